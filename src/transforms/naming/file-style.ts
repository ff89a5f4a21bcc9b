import type { ts } from "#ts";
import { styleOf } from "../code/style.js";

/** A type as the compiler prints it, with the quotes and brace spacing of a file. */
export function inFileStyle(type: string, file: ts.SourceFile): string {
  const { singleQuotes, spacedBraces } = styleOf(file);
  return type.replace(/"(?:\\.|[^"])*"|\{ | \}/g, (token) => {
    if (!token.startsWith('"')) return spacedBraces ? token : token.trim();
    return singleQuotes && !/['\\]/.test(token) ? `'${token.slice(1, -1)}'` : token;
  });
}
