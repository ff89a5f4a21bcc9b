import type { ts } from "#ts";
import type { Range } from "../text/edits.js";

/** A node's offsets, leading trivia included, so a parsed node can stand for its own position. */
export interface NodeSpan {
  readonly pos: number;
  readonly end: number;
}

export type TypeKind =
  | "unresolved"
  | "any"
  | "never"
  | "nullish"
  | "string"
  | "number"
  | "bigint"
  | "boolean"
  | "symbol"
  | "array"
  | "map"
  | "set"
  | "function"
  /** An instance of a class. */
  | "instance"
  /** An object type that no array satisfies. */
  | "object"
  /** `unknown`, `{}`, an unconstrained type parameter: a type that an array could satisfy too. */
  | "open";

/** One member of a union, or the whole type. A type parameter is described by its constraint. */
export interface TypeMember {
  kind: TypeKind;
  /** The value of a type that has only one. */
  literal?: string;
  /** Bounds on a tuple's length. */
  minLength?: number;
  maxLength?: number;
}

/** What a cast claims and its operand does not have. */
export type CastGap = { kind: "keys"; keys: string[] } | { kind: "generic"; isTypeParameter: boolean };

/** Questions about one file, asked by position and answered in plain data. */
export interface FileTypes {
  membersOf(node: NodeSpan): TypeMember[];
  /** The type as it would be written at that place. */
  textOf(node: NodeSpan): string;
  /** The same with literals widened. */
  widenedTextOf(node: NodeSpan): string;
  /** The widened type of what iterating an array or a Set gives. */
  elementTextOf(node: NodeSpan): string | undefined;
  /** The type of a Record's values. */
  valueTextOf(node: NodeSpan): string | undefined;
  /** The type that a name is declared with, before any narrowing. */
  declaredTextOf(name: NodeSpan): string | undefined;
  /** The type that the surrounding code expects of an expression, without null and undefined. */
  expectedTextOf(node: NodeSpan): string | undefined;
  /** A form that is equal for equal types whatever their aliases and order, and not meant for people. */
  structureOf(node: NodeSpan): string;
  /** Whether an object may have any keys at all, as against a fixed set. */
  hasOpenKeys(node: NodeSpan): boolean;
  /** Whether a name is declared by the standard library alone. */
  isBuiltIn(name: NodeSpan): boolean;
  isGetter(name: NodeSpan): boolean;
  /** Whether a function has no overloads and no type parameters. */
  hasOnePlainSignature(node: NodeSpan): boolean;
  /** Whether a method has an overload whose one type parameter is the type of its seed. */
  takesAccumulatorType(method: NodeSpan): boolean;
  isAssignable(value: NodeSpan, type: NodeSpan): boolean;
  castGap(literal: NodeSpan, type: NodeSpan): CastGap | undefined;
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
  references: readonly ts.ProjectReference[];
  /** What this tool sets on top of the tsconfig, as a tsconfig spells it. */
  overrides: Readonly<Record<string, unknown>>;
  /** The options in force, overrides included. */
  options: ts.CompilerOptions;
  typeScriptMajor: number;
  /** The other projects known to use this one's files: its tests' config, and those that reference it. */
  neighbours(): readonly ProjectSettings[];
  /** The other projects that compile this very file, with other checks. */
  rivalsFor(file: string): readonly ProjectSettings[];
}

export interface Compiler {
  open(settings: ProjectSettings, texts: Overlay): Checker;
  close(): void;
}
