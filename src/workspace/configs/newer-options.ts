/* What a tsconfig may say that TypeScript 7 knows and the bundled compiler does not. */

import type { ts } from "#ts";
import type { Edit } from "../../text/edits.js";

const UNKNOWN_OPTION_OR_VALUE = new Set([5023, 5025, 6046]);

const ONLY_IN_SEVEN = new Set([
  "deduplicatepackages",
  "disabledynamicimportextensionrewriting",
  "es2022.sharedmemory",
  "es2026",
  "es2026.array",
  "es2026.collection",
  "es2026.error",
  "es2026.iterator",
  "es2026.json",
  "es2026.math",
  "es2026.typedarrays",
  "esnext.modulesource",
]);

/** The name or value that the compiler has not heard of, if that is its complaint. */
function unknownWordOf({ code, file, start = 0, length = 0 }: ts.Diagnostic): string | undefined {
  return UNKNOWN_OPTION_OR_VALUE.has(code) ? file?.text.slice(start + 1, start + length - 1).toLowerCase() : undefined;
}

/** A project on a later compiler may use options that not even TypeScript 7 has. Elsewhere those are typing slips. */
export function isAboutNewerOption(error: ts.Diagnostic, isOnLaterCompiler: () => boolean): boolean {
  const word = unknownWordOf(error);
  return word !== undefined && (ONLY_IN_SEVEN.has(word) || isOnLaterCompiler());
}

/** The edit that puts `esnext` for a later edition, as a target or a library. It is as long, so positions hold. */
export function standInFor(error: ts.Diagnostic): Edit | undefined {
  const edition = /^es20\d\d(?=$|\.)/.exec(unknownWordOf(error) ?? "")?.[0];
  const start = (error.start ?? 0) + 1;
  return edition === undefined ? undefined : { start, end: start + edition.length, text: "esnext" };
}
