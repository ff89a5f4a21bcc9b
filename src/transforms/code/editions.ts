/* Which features a file may use, from what its project declares and not from the library that our checker loads. */

import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { FEATURES, featuresIn, type Feature, type FeatureFacts } from "../../syntax/features.js";
import { isJavaScript } from "../../syntax/file-kinds.js";

const ES5 = 2009;

/** The first Node major with all that we use of an edition, newest first. */
const EDITIONS_BY_NODE: readonly (readonly [node: number, year: number])[] = [
  [21, 2024],
  [15, 2021],
  [14, 2020],
  [11, 2019],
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

function editionOfTarget({ target = ts.ScriptTarget.ES2025 }: ts.CompilerOptions): number {
  return target < ts.ScriptTarget.ES2015 ? ES5 : 2015 + target - ts.ScriptTarget.ES2015;
}

function isInDeclaredLibrary({ year, lib }: FeatureFacts, settings: ProjectSettings): boolean {
  const { options } = settings;
  // `esnext` means whatever the project's own compiler had heard of, and `Map.groupBy` came with 5.4.
  const next = isAtLeast(settings, 5, 4) ? Infinity : 2023;
  if (!options.lib) return year <= (options.target === ts.ScriptTarget.ESNext ? next : editionOfTarget(options));
  return options.lib.some((file) => {
    const [, edition, part] = /^lib\.es(\d{4}|next)\.(?:(\w+)\.)?d\.ts$/.exec(file) ?? [];
    if (!edition) return false;
    return part ? Number(edition) === year && part === lib : year <= (edition === "next" ? next : Number(edition));
  });
}

function editionOfNode(major: number): number {
  return EDITIONS_BY_NODE.find(([node]) => major >= node)?.[1] ?? ES5;
}

/** JavaScript that no config speaks for: it has what its `engines` promise, and the syntax that it already uses. */
function inferredFeatures(file: ts.SourceFile, { oldestNode }: ProjectSettings): (feature: Feature) => boolean {
  const years = [...featuresIn([file])].filter((each) => !isLibrary(each)).map((each) => FEATURES[each].year);
  const written = Math.max(ts.isExternalModule(file) ? EDITION_OF_MODULES : ES5, ...years);
  const promised = oldestNode === undefined ? written : editionOfNode(oldestNode);
  // A file that keeps to ES5 probably has to, whatever runs the rest of its package.
  if (written === ES5) return () => false;
  return (feature) => FEATURES[feature].year <= (isLibrary(feature) ? promised : Math.max(promised, written));
}

export function featuresFor(file: ts.SourceFile, settings: ProjectSettings): (feature: Feature) => boolean {
  const { options, typeScriptMajor, configPath } = settings;
  const isScript = isJavaScript(file.fileName);
  if (isScript && configPath === undefined) return inferredFeatures(file, settings);
  return (feature) => {
    if (typeScriptMajor < (TYPESCRIPT_NEEDED[feature] ?? 0)) return false;
    if (isLibrary(feature)) return isInDeclaredLibrary(FEATURES[feature], settings);
    // TypeScript is compiled down to the target, but JavaScript may run as it is.
    return !isScript || FEATURES[feature].year <= editionOfTarget(options);
  };
}
