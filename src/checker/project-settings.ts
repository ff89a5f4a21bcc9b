/* What the workspace found out about a project, for the checker and the transforms. */

import type { ts } from "#ts";
import type { Component } from "../syntax/components/component.js";
import type { Feature } from "../syntax/features.js";
import { isJavaScript } from "../syntax/file-kinds.js";

/** What a package says that it runs on. */
export interface Runtime {
  /** Each is a major version. */
  oldestNode: number | undefined;
  oldestMobx: number | undefined;
  /** What its browserslist says, if it has one. */
  browsers: "with-explorer" | "without-explorer" | undefined;
}

export interface ProjectSettings {
  configPath: string | undefined;
  /** The other config whose checks are laid over this one's, if any. */
  checksFrom?: string;
  folder: string;
  packageName: string;
  rootFiles: ReadonlySet<string>;
  /** Its Vue, Svelte and Astro files, which no compiler reads as they are. */
  componentFiles: readonly string[];
  /** Those files by their scripts' names, once the engine has made the scripts root files. */
  components: ReadonlyMap<string, Component>;
  /** Whether its config has an error. Its options are then a guess, under which nothing is checked. */
  isBroken: boolean;
  /** What this tool sets on top of the tsconfig, as a tsconfig spells it. */
  overrides: Readonly<Record<string, unknown>>;
  /** The options in force, overrides included. */
  options: ts.CompilerOptions;
  typeScriptMajor: number;
  typeScriptMinor: number;
  /** By the file, since one tsconfig may cover several packages. */
  runtimeOf(file: string): Runtime;
  /** The files that show, by calling a function such as `Map.groupBy`, that the code which ships with a file has it. */
  callersOf(feature: Feature, file: string): string[];
  /** Whether other files may owe global declarations to this import of a file. */
  bringsGlobals(specifier: string, file: string): boolean;
  /** The readable projects that it references, directly or not. Their files resolve imports under their own options. */
  referenced(): readonly ProjectSettings[];
}

/** Whether a type without `undefined` rules it out. */
export function tracksNull(options: Pick<ts.CompilerOptions, "strict" | "strictNullChecks">): boolean {
  return options.strictNullChecks ?? options.strict ?? true;
}

/** By the text alone, which errs towards yes. */
export function mayBeChecked(file: string, text: string, { checkJs }: ts.CompilerOptions): boolean {
  return !isJavaScript(file) || Boolean(checkJs) || text.includes("@ts-check");
}
