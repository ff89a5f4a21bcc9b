import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { isJavaScript } from "../../syntax/file-kinds.js";

/** What new code may use in a file, and how far its types can be trusted. */
export interface Dialect {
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

export function dialectOf(
  { fileName: file, text }: ts.SourceFile,
  { options, typeScriptMajor }: ProjectSettings,
): Dialect {
  // TypeScript is compiled down to the target, but JavaScript may run as it is.
  const runs = (edition: ts.ScriptTarget): boolean =>
    !isJavaScript(file) || (options.target ?? ts.ScriptTarget.Latest) >= edition;
  return {
    hasNullishSyntax: typeScriptMajor >= 4 && runs(ts.ScriptTarget.ES2021),
    hasObjectSpread: runs(ts.ScriptTarget.ES2018),
    isChecked: !isJavaScript(file) || Boolean(options.checkJs) || /^\s*\/\/\s*@ts-check\b/m.test(text),
    tracksNull: options.strictNullChecks ?? options.strict ?? true,
    tracksMissingKeys: options.noUncheckedIndexedAccess ?? false,
  };
}
