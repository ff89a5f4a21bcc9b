import type { FileResult, Location } from "../result.js";

// Controls other than tab, line separators, and the marks that reorder text on screen.
// oxlint-disable-next-line no-control-regex
const INVISIBLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

function escaped(char: string): string {
  const code = char.charCodeAt(0).toString(16);
  return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
}

/** One line that neither a terminal nor a CI runner, which obeys `::command` and `##[command]`, acts on. */
export function inert(text: string): string {
  return text.replace(INVISIBLE, escaped).replace(/(?<=^\s*):(?=:)|(?<=##(?:vso)?)\[/g, escaped);
}

/** The same for JSON, whose own escapes leave the value as it was. */
export function toJson(value: unknown): string {
  const json = JSON.stringify(value, null, 2);
  return `${json.replace(/[\x7f-\x9f]|(?<=##(?:vso)?)\[/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`;
}

export function placeOf({ path }: Pick<FileResult, "path">, { line, column }: Location): string {
  return `${path}:${line}:${column}`;
}

/** A diff's hunks as lines for people: no file headers, byte-order mark or carriage returns at line ends. */
export function hunkLinesOf(diff: string): string[] {
  return diff
    .split("\n")
    .slice(3, -1)
    .map((line) => line.replace(/\r$/, "").replace(/^(.)\ufeff/, "$1"));
}
