import { remember } from "../../collections.js";
import { applyEdits, inOrder, overlaps, rangesAfter, type Edit, type Range } from "../../text/edits.js";

/**
 * The edits that do to a text what `earlier` and then `later` do. A later edit within an earlier one's text becomes a
 * part of it. Nothing if one lies half in and half out.
 */
export function composeEdits(earlier: readonly Edit[], later: readonly Edit[]): Edit[] | undefined {
  const ordered = inOrder(earlier);
  const places = rangesAfter(ordered);
  const inner = new Map<number, Edit[]>();
  const outer: Edit[] = [];
  for (const { start, end, text } of later) {
    // Two insertions at one offset would have no order, so a later one joins the earlier.
    const isWithin = (place: Range, at: number): boolean =>
      place.start <= start &&
      end <= place.end &&
      (overlaps(place, { start, end }) || ordered[at]!.start === ordered[at]!.end);
    const index = places.findIndex(isWithin);
    const shifted = (by: number): Edit => ({ start: start - by, end: end - by, text });
    if (index >= 0) {
      remember(inner, index, () => []).push(shifted(places[index]!.start));
      continue;
    }
    if (places.some((place) => overlaps(place, { start, end }))) return undefined;
    const last = places.findLastIndex((place) => place.end <= start);
    outer.push(shifted(last < 0 ? 0 : places[last]!.end - ordered[last]!.end));
  }
  const merged = earlier.map((edit) => ({
    ...edit,
    text: applyEdits(edit.text, inner.get(ordered.indexOf(edit)) ?? []),
  }));
  return [...merged, ...outer];
}
