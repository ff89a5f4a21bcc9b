import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { remember } from "../../collections.js";
import type { Feature } from "../../syntax/features.js";
import { featuresFor, type CallsStandard } from "./editions.js";
import { styleOf } from "./style.js";

/** What new code may use in a file. */
export interface Dialect {
  has(feature: Feature): boolean;
  /** Whether `for…of` and spreads take more than arrays. ES5 needs `downlevelIteration` for that. */
  iteratesAnything(): boolean;
  /** Whether a list typed as an array may be none. A MobX 4 observable spreads, but `concat` and `flatMap` do not flatten it. */
  hasArrayLikes: boolean;
  /** Whether an import that gives only types still loads its module. */
  keepsImports(): boolean;
  /** Whether other files may owe global declarations to this file's import of a module. */
  bringsGlobals(specifier: string): boolean;
  /** Whether JSX compiles to calls of a variable, as it may to `React`. */
  isJsxFactory(name: string): boolean;
  /** Whether the nearest file that shows a habit writes `item => value`. */
  hasBareParametersNearby(): boolean;
}

/** A pragma may be meant for another compiler than TypeScript, so it adds to what the options say. */
function jsxFactoriesOf({ text }: ts.SourceFile, options: ts.CompilerOptions): string[] {
  const { jsx, jsxFactory = options.reactNamespace ?? "React", jsxFragmentFactory = jsxFactory } = options;
  const isAutomatic = jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev;
  const configured = isAutomatic && !/@jsxRuntime\s+classic/i.test(text) ? [] : [jsxFactory, jsxFragmentFactory];
  const pragmas = Array.from(text.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/gi), ([, name]) => name!);
  return [...configured.map((factory) => factory.split(".")[0]!), ...pragmas];
}

const iteratesAnything = ({ target, downlevelIteration }: ts.CompilerOptions): boolean =>
  target === undefined || target >= ts.ScriptTarget.ES2015 || Boolean(downlevelIteration);

const keepsImports = (options: ts.CompilerOptions): boolean =>
  Boolean(options.verbatimModuleSyntax || options.preserveValueImports || options.importsNotUsedAsValues);

function hasBareParameters(files: Iterable<ts.SourceFile>): boolean {
  for (const file of files) {
    const { bareParameters } = styleOf(file);
    if (bareParameters !== undefined) return bareParameters;
  }
  return false;
}

/** Two projects that agree in these give a file the same dialect. */
export function dialectOptionsOf({ options, typeScriptMajor, typeScriptMinor }: ProjectSettings): string {
  const { target, lib, types, downlevelIteration, jsx, jsxFactory, jsxFragmentFactory, reactNamespace } = options;
  const forJsx = [jsx, jsxFactory, jsxFragmentFactory, reactNamespace];
  const version = [typeScriptMajor, typeScriptMinor];
  return JSON.stringify([target, lib, types, downlevelIteration, keepsImports(options), forJsx, version]);
}

/** Whether another project that compiles the file passes a test. */
export type AnyOtherProject = (test: (project: ProjectSettings) => boolean) => boolean;

/**
 * What all the projects that compile a file allow. To find them can take a search of the repository, so each answer
 * waits until it is asked for. `neighbours` come nearest first.
 */
export function dialectOf(
  source: ts.SourceFile,
  own: ProjectSettings,
  anyOther: AnyOtherProject,
  callsStandard: CallsStandard,
  neighbours: Iterable<ts.SourceFile>,
): Dialect {
  const anyProject: AnyOtherProject = (test) => test(own) || anyOther(test);
  const isLacking = (feature: Feature): boolean =>
    anyProject((project) => !featuresFor(source, project, callsStandard)(feature));
  const lacking = new Map<Feature, boolean>();
  let isBareNearby: boolean | undefined;
  return {
    has: (feature) => !remember(lacking, feature, () => isLacking(feature)),
    iteratesAnything: () => !anyProject(({ options }) => !iteratesAnything(options)),
    hasArrayLikes: (own.runtimeOf(source.fileName).oldestMobx ?? Infinity) <= 4,
    keepsImports: () => anyProject(({ options }) => keepsImports(options)),
    bringsGlobals: (specifier) => own.bringsGlobals(specifier, source.fileName),
    isJsxFactory: (name) => anyProject(({ options }) => jsxFactoriesOf(source, options).includes(name)),
    hasBareParametersNearby: () => (isBareNearby ??= hasBareParameters(neighbours)),
  };
}
