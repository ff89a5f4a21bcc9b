import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import type { Feature } from "../../syntax/features.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { featuresFor } from "./editions.js";

/** What new code may use in a file, and how far its types can be trusted. */
export interface Dialect {
  has(feature: Feature): boolean;
  /** Whether `for…of` and spreads take more than arrays. ES5 needs `downlevelIteration` for that. */
  iteratesAnything: boolean;
  /** `??` and `??=`. */
  hasNullishSyntax: boolean;
  hasObjectSpread: boolean;
  /** False in JavaScript that the compiler does not check, where a type is only its guess. */
  isChecked: boolean;
  /** Whether a type without `undefined` rules it out. */
  tracksNull: boolean;
  /** Whether that holds for `list[i]` too. */
  tracksMissingKeys: boolean;
}

export function dialectOf(source: ts.SourceFile, settings: ProjectSettings): Dialect {
  const { fileName: file, text } = source;
  const { options } = settings;
  const has = featuresFor(source, settings);
  const isEs5 = options.target !== undefined && options.target < ts.ScriptTarget.ES2015;
  return {
    has,
    iteratesAnything: !isEs5 || Boolean(options.downlevelIteration),
    hasNullishSyntax: has("??="),
    hasObjectSpread: has("{ ...object }"),
    isChecked: !isJavaScript(file) || Boolean(options.checkJs) || /^\s*\/\/\s*@ts-check\b/m.test(text),
    tracksNull: options.strictNullChecks ?? options.strict ?? true,
    tracksMissingKeys: options.noUncheckedIndexedAccess ?? false,
  };
}
