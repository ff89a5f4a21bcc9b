import { structuredPatch } from "diff";
import { unique } from "../collections.js";
import { BOM, decodeUtf8, encode, type Decoded } from "./encoding.js";

export interface Diffs {
  diff: string;
  byteDiff?: string;
}

/** What the change to some lines assumes. */
export interface Note {
  line: number;
  endLine: number;
  assumes: readonly string[];
}

// oxlint-disable-next-line no-control-regex
const NEEDS_QUOTING = /["\\\x00-\x1f\x7f]/g;

function gitName(name: string): string {
  const escaped = name.replace(NEEDS_QUOTING, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return escaped === name ? name : `"${escaped}"`;
}

/** Git ignores what follows a hunk's `@@`, so even a bare patch can say what it assumes. */
function headingFor(firstLine: number, lineCount: number, notes: readonly Note[]): string {
  const inside = notes.filter(({ line, endLine }) => line < firstLine + lineCount && endLine >= firstLine);
  const assumes = unique(inside.flatMap((note) => note.assumes)).sort();
  return assumes.length ? ` assumes ${assumes.join(", ")}` : "";
}

function unifiedDiff(path: string, before: string, after: string, notes: readonly Note[]): string {
  const [from, to] = [gitName(`a/${path}`), gitName(`b/${path}`)];
  // Git marks the end of a name that has spaces with a tab.
  const nameEnd = path.includes(" ") ? "\t" : "";
  const hunks = structuredPatch("", "", before, after, "", "", { context: 3 }).hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@${headingFor(hunk.oldStart, hunk.oldLines, notes)}`,
    ...hunk.lines,
  ]);
  return [`diff --git ${from} ${to}`, `--- ${from}${nameEnd}`, `+++ ${to}${nameEnd}`, ...hunks, ""].join("\n");
}

export function diffFile(path: string, before: Decoded, after: string, notes: readonly Note[]): Diffs {
  const mark = before.encoding === "utf8-bom" ? BOM : "";
  const diff = unifiedDiff(path, mark + before.text, mark + after, notes);
  if (before.encoding.startsWith("utf8")) return { diff };
  const asBytes = (text: string): string => decodeUtf8(encode({ text, encoding: before.encoding }));
  return { diff, byteDiff: unifiedDiff(path, asBytes(before.text), asBytes(after), notes) };
}
