import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import type { Feature } from "../../syntax/features.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { featuresFor, isAtLeast } from "./editions.js";

/** What new code may use in a file, and how far its types can be trusted. */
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
  /** False in JavaScript that the compiler does not check, where a type is only its guess. */
  isChecked: boolean;
}

export function dialectOf(source: ts.SourceFile, settings: ProjectSettings): Dialect {
  const { fileName: file, text } = source;
  const { options } = settings;
  const has = featuresFor(source, settings);
  const isEs5 = options.target !== undefined && options.target < ts.ScriptTarget.ES2015;
  return {
    has,
    iteratesAnything: !isEs5 || Boolean(options.downlevelIteration),
    hasArrayLikes: settings.oldestMobx !== undefined && settings.oldestMobx <= 4,
    infersPredicates: isAtLeast(settings, 5, 5),
    keepsImports: Boolean(
      options.verbatimModuleSyntax || options.preserveValueImports || options.importsNotUsedAsValues,
    ),
    isChecked: !isJavaScript(file) || Boolean(options.checkJs) || /^\s*\/\/\s*@ts-check\b/m.test(text),
  };
}
