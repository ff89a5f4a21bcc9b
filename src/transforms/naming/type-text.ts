/* What can be told from a type as the compiler prints it. */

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
