import { diffLines } from "diff";
import type { Edit } from "./edits.js";

/** Edits of whole lines that turn one text into another. */
export function editsBetween(before: string, after: string): Edit[] {
  let offset = 0;
  return diffLines(before, after).flatMap(({ value, added, removed }) => {
    const start = offset;
    if (!added) offset += value.length;
    return added || removed ? [{ start, end: offset, text: added ? value : "" }] : [];
  });
}
