/* All that the rest of the tool knows of a compiler. Answers are plain data. */

import type { ts } from "#ts";
import type { Component } from "../syntax/components/component.js";
import type { Range } from "../text/edits.js";
import type { FileTypes } from "./file-types.js";

export type { CastGap, FileTypes } from "./file-types.js";
export type { TypeKind, TypeMember } from "./type-members.js";

/** A node's offsets, leading trivia included, so a parsed node can stand for its own position. */
export interface NodeSpan {
  readonly pos: number;
  readonly end: number;
}

export interface Diagnostic extends Range {
  code: number;
  message: string;
}

/** New text by file name. */
export type Overlay = ReadonlyMap<string, string>;

/** One state of a project. It never changes: `withTexts` gives another. */
export interface Checker {
  typesIn(file: string): FileTypes;
  diagnosticsIn(files: readonly string[]): Map<string, Diagnostic[]>;
  withTexts(changed: Overlay): Checker;
  /** Every file of the program that is the project's own. */
  ownFiles(): string[];
  dispose(): void;
}

export interface ProjectSettings {
  configPath: string | undefined;
  folder: string;
  packageName: string;
  rootFiles: ReadonlySet<string>;
  /** Its Vue, Svelte and Astro files, which no compiler reads as they are. */
  componentFiles: readonly string[];
  /** Those files by their scripts' names, once the engine has made the scripts root files. */
  components: ReadonlyMap<string, Component>;
  references: readonly ts.ProjectReference[];
  /** What this tool sets on top of the tsconfig, as a tsconfig spells it. */
  overrides: Readonly<Record<string, unknown>>;
  /** The options in force, overrides included. */
  options: ts.CompilerOptions;
  typeScriptMajor: number;
  typeScriptMinor: number;
  /** The oldest major version of Node that the package says it runs on. */
  oldestNode: number | undefined;
  /** The readable projects among `references`, in that order. Their files resolve imports under their own options. */
  referenced(): readonly ProjectSettings[];
  /** The other projects known to use this one's files: its tests' config, and those that reference it. */
  consumers(): readonly ProjectSettings[];
  /** The other projects that compile this very file, with other checks. */
  coOwnersOf(file: string): readonly ProjectSettings[];
}

export interface Compiler {
  open(settings: ProjectSettings, texts: Overlay): Checker;
  close(): void;
}
