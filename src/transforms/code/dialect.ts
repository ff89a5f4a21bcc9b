import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import type { Feature } from "../../syntax/features.js";
import { featuresFor, isAtLeast } from "./editions.js";

/** What new code may use in a file. */
export interface Dialect {
  has(feature: Feature): boolean;
  /** Whether `for…of` and spreads take more than arrays. ES5 needs `downlevelIteration` for that. */
  iteratesAnything: boolean;
  /** Whether a list typed as an array may be none. A MobX 4 observable spreads, but `concat` and `flatMap` do not flatten it. */
  hasArrayLikes: boolean;
  /** Whether the project's compiler narrows through `filter((item) => isThing(item))`, as ours does. */
  infersPredicates: boolean;
  /** Whether an import that gives only types still loads its module. */
  keepsImports: boolean;
  /** Whether other files may owe global declarations to this file's import of a module. */
  bringsGlobals(specifier: string): boolean;
  /** The variables that JSX compiles to calls of, such as `React`. */
  jsxFactories: readonly string[];
}

/** A pragma may be meant for another compiler than TypeScript, so it adds to what the options say. */
function jsxFactoriesOf({ text }: ts.SourceFile, options: ts.CompilerOptions): string[] {
  const { jsx, jsxFactory = options.reactNamespace ?? "React", jsxFragmentFactory = jsxFactory } = options;
  const isAutomatic = jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev;
  const configured = isAutomatic && !/@jsxRuntime\s+classic/i.test(text) ? [] : [jsxFactory, jsxFragmentFactory];
  const pragmas = Array.from(text.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/gi), ([, name]) => name!);
  return [...configured.map((factory) => factory.split(".")[0]!), ...pragmas];
}

export function dialectOf(source: ts.SourceFile, settings: ProjectSettings): Dialect {
  const { options } = settings;
  const has = featuresFor(source, settings);
  const isEs5 = options.target !== undefined && options.target < ts.ScriptTarget.ES2015;
  return {
    has,
    iteratesAnything: !isEs5 || Boolean(options.downlevelIteration),
    hasArrayLikes: (settings.runtimeOf(source.fileName).oldestMobx ?? Infinity) <= 4,
    infersPredicates: isAtLeast(settings, 5, 5),
    keepsImports: Boolean(
      options.verbatimModuleSyntax || options.preserveValueImports || options.importsNotUsedAsValues,
    ),
    bringsGlobals: (specifier) => settings.bringsGlobals(specifier, source.fileName),
    jsxFactories: jsxFactoriesOf(source, options),
  };
}
