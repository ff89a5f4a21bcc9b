/* All that the rest of the tool knows of a compiler. Answers are plain data. */

import type { Range } from "../text/edits.js";
import type { FileTypes } from "./questions/file-types.js";
import type { ProjectSettings } from "./project-settings.js";

export type { NodeSpan } from "./questions/compiler-api.js";
export type { CastGap, FileTypes } from "./questions/file-types.js";
export type { ProjectSettings, Runtime } from "./project-settings.js";
export type { TypeKind, TypeMember } from "./questions/type-members.js";

export interface Diagnostic extends Range {
  code: number;
  message: string;
}

/** What a file's importers see of it, as the compiler would write it in a declaration file. */
export interface Declarations {
  text: string;
  /** The places in the source whose types it could not write. */
  gaps: Range[];
}

/** New text by file name. */
export type Overlay = ReadonlyMap<string, string>;

/** One state of a project. It never changes: `withTexts` gives another. */
export interface Checker {
  typesIn(file: string): FileTypes;
  diagnosticsIn(files: readonly string[]): Map<string, Diagnostic[]>;
  /** Leaves out a file whose declarations the compiler does not write, or not reliably. */
  declarationsOf(files: readonly string[]): Map<string, Declarations>;
  /** Only the files whose texts the project was opened with may change. */
  withTexts(changed: Overlay): Checker;
  /** Every file of the program that is the project's own. */
  ownFiles(): string[];
  dispose(): void;
}

export interface Compiler {
  open(settings: ProjectSettings, texts: Overlay): Checker;
  close(): void;
}
