import { diffLines, diffWordsWithSpace, type ChangeObject } from "diff";
import { groupBy } from "../collections.js";
import { applyEdits, lastAtOrBefore, rangesAfter, type Edit } from "./edits.js";

/** Past this many differences in one run of lines, comparing words would take too long. */
const MOST_WORD_CHANGES = 4000;

function editsFrom(changes: readonly ChangeObject<string>[], start: number): Edit[] {
  const edits: Edit[] = [];
  let offset = start;
  for (const { value, added, removed } of changes) {
    if ((added || removed) && edits.at(-1)?.end !== offset) edits.push({ start: offset, end: offset, text: "" });
    if (added) edits.at(-1)!.text += value;
    else offset += value.length;
    if (removed) edits.at(-1)!.end = offset;
  }
  return edits;
}

/** Edits of words and spaces, in order, that turn one text into another. */
export function editsBetween(before: string, after: string): Edit[] {
  return editsFrom(diffLines(before, after), 0).flatMap((lines) => {
    const words = diffWordsWithSpace(before.slice(lines.start, lines.end), lines.text, {
      maxEditLength: MOST_WORD_CHANGES,
    });
    return words ? editsFrom(words, lines.start) : lines;
  });
}

/**
 * Folds later edits into earlier ones, each into the nearest. `earlier` apply to some text and give `between`,
 * and `later` apply to that. Both are in order. There is one result for each earlier edit.
 */
export function foldInto(earlier: readonly Edit[], between: string, later: readonly Edit[]): Edit[] {
  const places = rangesAfter(earlier);
  const nearestTo = ({ start, end }: Edit): number => {
    const index = Math.max(
      0,
      lastAtOrBefore(places, start, (place) => place.start),
    );
    const next = places[index + 1];
    return next && next.start - end < start - places[index]!.end ? index + 1 : index;
  };
  const byPlace = groupBy(later, nearestTo);
  return earlier.map((edit, index) => {
    const [place, own] = [places[index]!, byPlace.get(index) ?? []];
    const start = Math.min(place.start, own[0]?.start ?? Infinity);
    const end = Math.max(place.end, own.at(-1)?.end ?? 0);
    const shifted = own.map((each) => ({ ...each, start: each.start - start, end: each.end - start }));
    return {
      start: edit.start - (place.start - start),
      end: edit.end + (end - place.end),
      text: applyEdits(between.slice(start, end), shifted),
    };
  });
}
