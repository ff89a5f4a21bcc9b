/* Compares what two projects check, so that a file is checked under no more of them than it must be. */

import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { remember, unique } from "../../collections.js";
import { FEATURES, type Feature, type FeatureFacts } from "../../syntax/features.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { textOnDisk } from "../../syntax/parse.js";

export interface Checks {
  /** The options that give an expression another type. */
  typing: string;
  /** As `lib` names them, such as `es2019.array`. */
  libraries: string[];
  /** Every check that is made. */
  inForce: string[];
}

const STRICT_TYPING = [
  "strictNullChecks",
  "noImplicitAny",
  "noImplicitThis",
  "strictFunctionTypes",
  "strictBindCallApply",
  "strictBuiltinIteratorReturn",
  "useUnknownInCatchVariables",
];
const OTHER_TYPING = ["noUncheckedIndexedAccess", "exactOptionalPropertyTypes"];
/** These change types. The rest only add errors. */
const TYPING = [...STRICT_TYPING, ...OTHER_TYPING];
const STRICT = [...STRICT_TYPING, "strictPropertyInitialization"];
const OFF_BY_DEFAULT = [
  ...OTHER_TYPING,
  "checkJs",
  "importHelpers",
  "isolatedDeclarations",
  "noFallthroughCasesInSwitch",
  "noImplicitReturns",
  "noPropertyAccessFromIndexSignature",
  "noUnusedLocals",
  "noUnusedParameters",
  "verbatimModuleSyntax",
];
const ALLOWING = ["allowUnreachableCode", "allowUnusedLabels"];

export function writesDeclarations({ options }: Pick<ProjectSettings, "options">): boolean {
  return Boolean(options.declaration || options.composite);
}

/** The declaration file that an entry of `types` leads to. */
export function typesFileOf({ options, folder }: ProjectSettings, name: string): string | undefined {
  const found = ts.resolveTypeReferenceDirective(name, `${folder}/types.ts`, options, ts.sys);
  return found.resolvedTypeReferenceDirective?.resolvedFileName;
}

/** Most configs load `@types/node`, which brings in an edition of its own. */
function librariesOfNodeTypes(project: ProjectSettings): string[] {
  if (!project.options.types?.some((name) => name === "node" || name === "*")) return [];
  const entry = typesFileOf(project, "node");
  return entry ? ts.preProcessFile(textOnDisk(entry)).libReferenceDirectives.map(({ fileName }) => fileName) : [];
}

function librariesOf(project: ProjectSettings): string[] {
  const { options } = project;
  const nameOf = (file: string): string => file.replace(/^lib\.|(\.full)?\.?d\.ts$/g, "").replace(/^es6$/, "es2015");
  const declared = options.lib?.map(nameOf) ?? [nameOf(ts.getDefaultLibFileName(options)) || "es5", "dom"];
  return [...declared, ...librariesOfNodeTypes(project)];
}

/** An edition has the earlier ones and their parts. To our compilers, `dom` has `dom.iterable`. */
function hasLibrary(libraries: readonly string[], wanted: string): boolean {
  const yearOf = (name: string): number => (name.startsWith("esnext") ? Infinity : Number(/^es(\d+)/.exec(name)?.[1]));
  const includes = (name: string): boolean => wanted.startsWith(`${name}.`) || yearOf(name) >= yearOf(wanted);
  return libraries.some((name) => name === wanted || (!name.includes(".") && includes(name)));
}

const known = new WeakMap<ts.CompilerOptions, Checks>();

/** Each of those options, as it is in force. */
function flagsOf(options: ts.CompilerOptions): Record<string, boolean> {
  return Object.fromEntries([
    ...STRICT.map((name) => [name, Boolean(options[name] ?? options.strict ?? true)]),
    ...OFF_BY_DEFAULT.map((name) => [name, Boolean(options[name])]),
    ...ALLOWING.map((name) => [name, options[name] !== false]),
    ["declaration", writesDeclarations({ options })],
  ]);
}

const isEs5 = ({ target }: ts.CompilerOptions): boolean => target !== undefined && target < ts.ScriptTarget.ES2015;

/** Under `importHelpers`, the target decides which syntax needs a helper from tslib. */
const targetForHelpersOf = ({
  importHelpers,
  target = ts.ScriptTarget.ESNext,
}: ts.CompilerOptions): string | undefined =>
  importHelpers && target < ts.ScriptTarget.ESNext ? ts.ScriptTarget[target].toLowerCase() : undefined;

export function checksOf(project: ProjectSettings): Checks {
  const { options } = project;
  return remember(known, options, () => {
    const flags = flagsOf(options);
    const inForce = Object.keys(flags).filter((name) => flags[name] !== ALLOWING.includes(name));
    const helpers = targetForHelpersOf(options);
    if (helpers) inForce.push(`helpers for ${helpers}`);
    const typing = inForce.filter((name) => TYPING.includes(name));
    const iteration = isEs5(options) ? ["es5", Boolean(options.downlevelIteration)] : [];
    return { typing: [...typing, ...iteration].join(), libraries: librariesOf(project), inForce };
  });
}

export function withOptions(project: ProjectSettings, json: Record<string, unknown>): ProjectSettings {
  const { options } = ts.convertCompilerOptionsFromJson(json, project.folder);
  return { ...project, overrides: { ...project.overrides, ...json }, options: { ...project.options, ...options } };
}

/** A project's own files and imports, under the checks of another. */
export function withChecksOf(other: ProjectSettings, project: ProjectSettings): ProjectSettings {
  const { options } = other;
  const target = isEs5(options)
    ? "es5"
    : (targetForHelpersOf(options) ?? (isEs5(project.options) ? "es2015" : undefined));
  const checks = {
    ...flagsOf(options),
    composite: false,
    lib: checksOf(other).libraries,
    downlevelIteration: Boolean(options.downlevelIteration),
    ...(target && { target }),
  };
  return { ...withOptions(project, checks), checksFrom: other.configPath ?? other.folder };
}

/**
 * With the editions that other projects' sources are written for. Without them, a type that such a source infers would
 * be `any` here, where its real declarations have it. What new code may use still goes by the project's own `lib`.
 */
export function withEditionsOf(others: readonly ProjectSettings[], project: ProjectSettings): ProjectSettings {
  const own = checksOf(project).libraries;
  const theirs = unique(others.flatMap((other) => checksOf(other).libraries));
  const lacking = theirs.filter((name) => name.startsWith("es") && !hasLibrary(own, name));
  return lacking.length ? withOptions(project, { lib: [...own, ...lacking] }) : project;
}

/** With the options without which the compiler would not load the kinds of file that others' sources have. */
export function withFileKindsOf(
  others: readonly ProjectSettings[],
  sources: readonly string[],
  project: ProjectSettings,
): ProjectSettings {
  const { jsx, allowJs, checkJs, resolveJsonModule } = project.options;
  const needed = {
    ...(jsx === undefined && sources.some((file) => /\.[jt]sx$/.test(file)) && { jsx: "preserve" }),
    ...(!(allowJs ?? checkJs) && sources.some(isJavaScript) && { allowJs: true }),
    ...(!resolveJsonModule && others.some(({ options }) => options.resolveJsonModule) && { resolveJsonModule: true }),
  };
  return Object.keys(needed).length ? withOptions(project, needed) : project;
}

/** The options that another project has on top of this one's, of those that change types. Editions are left out. */
export function extraTypingOf(other: ProjectSettings, project: ProjectSettings): { flags: string[]; lib: string[] } {
  const [own, theirs] = [checksOf(project), checksOf(other)];
  return {
    flags: theirs.inForce.filter((name) => TYPING.includes(name) && !own.inForce.includes(name)),
    lib: theirs.libraries.filter((name) => !name.startsWith("es") && !hasLibrary(own.libraries, name)),
  };
}

/** By its `lib` and `@types/node`. */
export function declares(project: ProjectSettings, feature: Feature): boolean {
  const { year, lib }: FeatureFacts = FEATURES[feature];
  return hasLibrary(checksOf(project).libraries, `es${year}.${lib}`);
}

/** With what `@types/node` brings in, unless the project is for browsers. */
export function withEditionOfNode(project: ProjectSettings): ProjectSettings {
  const { libraries } = checksOf(project);
  return libraries.some((name) => /^(dom|webworker)/.test(name)) ? project : withOptions(project, { lib: libraries });
}

/** Whether another project types code as one does. More libraries only add names, as more packages of types do. */
export function typesAlike(one: ProjectSettings, other: ProjectSettings): boolean {
  const [own, theirs] = [checksOf(one), checksOf(other)];
  return own.typing === theirs.typing && own.libraries.every((name) => hasLibrary(theirs.libraries, name));
}

/** Whether what compiles under one project is sure to under another. */
export function covers(one: ProjectSettings, other: ProjectSettings): boolean {
  return typesAlike(one, other) && checksOf(other).inForce.every((name) => checksOf(one).inForce.includes(name));
}

/** The fewest that cover all that `count`. Of two that check alike the earlier stays, and the later is not asked about. */
export function fewestCovering(
  projects: readonly ProjectSettings[],
  counts: (project: ProjectSettings) => boolean,
): ProjectSettings[] {
  let kept: ProjectSettings[] = [];
  for (const project of projects) {
    if (kept.some((each) => covers(each, project)) || !counts(project)) continue;
    kept = [...kept.filter((each) => !covers(project, each)), project];
  }
  return kept;
}
