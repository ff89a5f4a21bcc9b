/* All that the rest of the tool knows of a compiler. Answers are plain data. */

import type { Range } from "../text/edits.js";
import type { FileTypes } from "./questions/file-types.js";
import type { ProjectSettings } from "./project-settings.js";

export type { NodeSpan } from "./questions/compiler-api.js";
export type { CastGap, FileTypes } from "./questions/file-types.js";
export type { ProjectSettings } from "./project-settings.js";
export type { TypeKind, TypeMember } from "./questions/type-members.js";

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

export interface Compiler {
  open(settings: ProjectSettings, texts: Overlay): Checker;
  close(): void;
}
