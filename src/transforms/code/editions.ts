/* Which features a file may use, from what its project declares and not from the library that our checker loads. */

import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { FEATURES, featuresIn, type Feature, type FeatureFacts } from "../../syntax/features.js";
import { isJavaScript, realNameOf } from "../../syntax/file-kinds.js";

const ES5 = 2009;
/** Whatever is still in use has this edition. A later one must be promised by more than `esnext`. */
const EDITION_OF_EVERY_RUNTIME = 2020;

/** The first Node major with all that we use of an edition, newest first. */
const EDITIONS_BY_NODE: readonly (readonly [node: number, year: number])[] = [
  [21, 2024],
  [15, 2021],
  [14, 2020],
  [12, 2019],
  [9, 2018],
  [8, 2017],
  [6, 2015],
];

/** No engine loads a module without having this edition. */
const EDITION_OF_MODULES = 2019;

/** The first TypeScript major of which every release knows a feature. */
const TYPESCRIPT_NEEDED: Partial<Record<Feature, number>> = {
  "?.": 4,
  "??": 4,
  "??=": 4,
  flat: 3,
  flatMap: 3,
  "Object.fromEntries": 4,
};

const isLibrary = (feature: Feature): boolean => "lib" in FEATURES[feature];

export function isAtLeast(
  { typeScriptMajor, typeScriptMinor }: ProjectSettings,
  major: number,
  minor: number,
): boolean {
  return typeScriptMajor > major || (typeScriptMajor === major && typeScriptMinor >= minor);
}

/** Nothing for `esnext`, and for a target that is left to its default. */
function editionOfTarget({ target }: ts.CompilerOptions): number | undefined {
  if (target === undefined || target === ts.ScriptTarget.ESNext) return undefined;
  return target < ts.ScriptTarget.ES2015 ? ES5 : 2015 + target - ts.ScriptTarget.ES2015;
}

/** Whether `lib`, or else `target`, has a function, if `esnext` is read as the edition `next`. */
function isInLibrary({ year, lib }: FeatureFacts, options: ts.CompilerOptions, next: number): boolean {
  if (!options.lib) return year <= (editionOfTarget(options) ?? next);
  return options.lib.some((file) => {
    const [, name, part] = /^lib\.es(\d{4}|next)\.(?:(\w+)\.)?d\.ts$/.exec(file) ?? [];
    const edition = name === "next" ? next : Number(name);
    if (!part) return year <= edition;
    // A part of `esnext` keeps only the latest additions: `esnext.array` no longer has `flatMap`.
    const isOfEdition = name === "next" ? EDITION_OF_EVERY_RUNTIME < year && year <= next : year === edition;
    return part === lib && isOfEdition;
  });
}

/** A jsconfig.json that is there only for its paths says no more than none at all. */
const isUnconfigured = (file: string, { configPath, options }: ProjectSettings): boolean =>
  isJavaScript(file) && (configPath === undefined || (options.target === undefined && !options.lib));

/** A config that names no `lib` has `dom` too. */
function hasBrowserLibrary(file: string, settings: ProjectSettings): boolean {
  const { options, configPath } = settings;
  if (!options.lib) return configPath !== undefined && !isUnconfigured(file, settings);
  return options.lib.some((library) => /^lib\.(dom|webworker)\./.test(library));
}

/** The newest edition that the runtimes which a package names allow, and the one that they promise, if any. */
function editionsOfRuntime({ fileName }: ts.SourceFile, settings: ProjectSettings): { cap: number; promised?: number } {
  const { oldestNode, browsers } = settings.runtimeOf(fileName);
  if (browsers === "with-explorer") return { cap: ES5 };
  if (oldestNode === undefined) return { cap: Infinity };
  const cap = EDITIONS_BY_NODE.find(([node]) => oldestNode >= node)?.[1] ?? ES5;
  // Where the code is for browsers, Node may be no more than what builds it.
  const isForBrowsers = browsers || hasBrowserLibrary(fileName, settings);
  return isForBrowsers ? { cap } : { cap, promised: cap };
}

const editionsWritten = new Attached<ts.SourceFile, number>();

/** The newest edition whose syntax a file uses. */
function editionWrittenIn(file: ts.SourceFile): number {
  const years = [...featuresIn([file])].filter((each) => !isLibrary(each)).map((each) => FEATURES[each].year);
  return Math.max(ts.isExternalModule(file) ? EDITION_OF_MODULES : ES5, ...years);
}

/** Whether a file's calls of a feature are of the standard library's, and not of a method with the same name. */
export type CallsStandard = (feature: Feature, caller: string) => boolean;

export function featuresFor(
  file: ts.SourceFile,
  settings: ProjectSettings,
  callsStandard: CallsStandard,
): (feature: Feature) => boolean {
  const { options, typeScriptMajor } = settings;
  const isScript = isJavaScript(file.fileName);
  const { cap, promised } = editionsOfRuntime(file, settings);
  const target = editionOfTarget(options);
  const written = (): number => remember(editionsWritten, file, () => editionWrittenIn(file));
  const isCalled = (feature: Feature): boolean =>
    settings.callersOf(feature, realNameOf(file.fileName)).some((caller) => callsStandard(feature, caller));

  const isInferred = (feature: Feature, year: number): boolean => {
    // A file that keeps to ES5 probably has to, whatever runs the rest of its package.
    if (written() === ES5) return false;
    if (!isLibrary(feature)) return year <= Math.max(promised ?? ES5, written());
    if (year > cap || promised !== undefined) return year <= cap;
    return year > EDITION_OF_EVERY_RUNTIME ? isCalled(feature) : year <= written();
  };

  const hasFunction = (feature: Feature, year: number): boolean => {
    // `Map.groupBy` came with TypeScript 5.4, before which not even `esnext` has it.
    if (year > cap || (year > 2023 && !isAtLeast(settings, 5, 4))) return false;
    // `esnext` has every function, and promises none beyond what the runtime does.
    const isDeclared = isInLibrary(FEATURES[feature], options, promised ?? EDITION_OF_EVERY_RUNTIME);
    // `@types/node` or a `/// <reference lib>` can bring in more than `lib` names.
    return isDeclared || isCalled(feature);
  };

  const hasSyntax = (year: number): boolean => {
    // TypeScript is compiled down to the target, but JavaScript may run as it is.
    if (target !== undefined && year > target) return !isScript;
    const assumed = promised ?? target ?? (isScript ? EDITION_OF_EVERY_RUNTIME : Infinity);
    return year <= Math.min(cap, assumed) || year <= written();
  };

  return (feature) => {
    const { year } = FEATURES[feature];
    if (isUnconfigured(file.fileName, settings)) return isInferred(feature, year);
    if (typeScriptMajor < (TYPESCRIPT_NEEDED[feature] ?? 0)) return false;
    return isLibrary(feature) ? hasFunction(feature, year) : hasSyntax(year);
  };
}
