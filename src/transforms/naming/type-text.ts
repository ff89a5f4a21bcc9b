/* Reads and respells a type as the compiler prints it. */

import type { ts } from "#ts";
import { styleOf } from "../code/style.js";

const STRING = /"(\\.|[^"])*"|'(\\.|[^'])*'/g;

export const withoutStrings = (type: string): string => type.replace(STRING, '""');

export const withoutNullish = (type: string): string => type.replace(/( \| (null|undefined))+$/, "");

/** The type with everything inside brackets and quotes blanked out, and its length kept. */
function outlineOf(type: string): string {
  const blank = (text: string): string => "_".repeat(text.length);
  let outline = type.replace(STRING, blank).replaceAll("=>", "==");
  for (let previous = ""; previous !== outline;) {
    previous = outline;
    outline = outline.replace(/<[^<>]*>|\([^()]*\)|\{[^{}]*\}|\[[^[\]]*\]/g, blank);
  }
  return outline;
}

/** Whether it needs parentheses before `[]` or beside `&`. */
export function isCompound(type: string): boolean {
  return /\s/.test(outlineOf(type));
}

export function isIntersection(type: string): boolean {
  return outlineOf(type).includes("&");
}

export function isFunctionType(type: string): boolean {
  return outlineOf(type).includes("==");
}

export function unionMembersOf(type: string): string[] {
  if (isFunctionType(type)) return [type];
  return [...outlineOf(type).matchAll(/[^|]+/g)].map(({ 0: member, index }) =>
    type.slice(index, index + member.length).trim(),
  );
}

export function mentionsAny(type: string): boolean {
  return /\bany\b(?!\??:)/.test(withoutStrings(type));
}

/** The marks of a seed that nothing has typed. */
export function isUninformative(type: string): boolean {
  return mentionsAny(type) || /\{\}|\b(never|undefined)\[\]|<(never|unknown)\b/.test(withoutStrings(type));
}

/** `T[]` for `readonly T[]`, `Map<K, V>` for `ReadonlyMap<K, V>` and `T` for `Readonly<T>`. What it holds stays as it is. */
export function withoutReadonly(type: string): string {
  const outline = outlineOf(type);
  if (/^readonly \S+$/.test(outline)) return type.slice("readonly ".length);
  if (/^Readonly(Array|Map|Set)_+$/.test(outline)) return type.slice("Readonly".length);
  const [, wrapper, inner] = (/^(Readonly|Partial|Promise)_+$/.test(outline) && /^(\w+)<(.*)>$/s.exec(type)) || [];
  if (!inner || outlineOf(inner).includes(">")) return type;
  return wrapper === "Readonly" ? withoutReadonly(inner) : `${wrapper}<${withoutReadonly(inner)}>`;
}

/** A type as the compiler prints it, with the quotes and brace spacing of a file. */
export function inFileStyle(type: string, file: ts.SourceFile): string {
  const { singleQuotes, spacedBraces } = styleOf(file);
  return type.replace(/"(?:\\.|[^"])*"|\{ | \}/g, (token) => {
    if (!token.startsWith('"')) return spacedBraces ? token : token.trim();
    return singleQuotes && !/['\\]/.test(token) ? `'${token.slice(1, -1)}'` : token;
  });
}

/** Without the semicolon that the compiler puts after an object type's last member. */
export const tidied = (type: string): string => type.replaceAll("; }", " }");

/** Whether a type is fit to go into code as it is: short, on one line with no comment, and with no `any` or `import(…)`. */
export function isWritable(type: string | undefined, longest: number): type is string {
  return type !== undefined && type.length <= longest && !mentionsAny(type) && !/import\(|\n|\/[/*]/.test(type);
}
