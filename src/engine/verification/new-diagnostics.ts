import type { Diagnostic } from "../../checker/interface.js";
import { groupBy } from "../../collections.js";
import { inOrder, lastAtOrBefore, overlaps, rangesAfter, type Edit, type Range } from "../../text/edits.js";

export interface Side {
  text: string;
  diagnostics: readonly Diagnostic[];
}

/**
 * Wording changes with types, so a diagnostic is known by its code and place. Outside the edits, the place is
 * its distance from the last edit. Inside one, code may have moved, so it is that edit and the text underlined.
 */
function identify({ start, end, code }: Diagnostic, text: string, edited: readonly Range[]): string {
  const index = lastAtOrBefore(edited, start, (range) => range.start);
  const editEnd = edited[index]?.end ?? 0;
  return start < editEnd
    ? `${code} in ${index} ${text.slice(start, end).replace(/\s+/g, "")}`
    : `${code} after ${index} ${start - editEnd}`;
}

/** The diagnostics after the edits that were not there before, or that stand where they had to go. */
export function newDiagnostics(
  before: Side,
  after: Side,
  edits: readonly Edit[],
  mustFix: readonly Range[],
): Diagnostic[] {
  const ordered = inOrder(edits);
  const excused = before.diagnostics.filter((diagnostic) => !mustFix.some((range) => overlaps(range, diagnostic)));
  const known = groupBy(excused, (diagnostic) => identify(diagnostic, before.text, ordered));
  const moved = rangesAfter(ordered);
  return after.diagnostics.filter((diagnostic) => !known.get(identify(diagnostic, after.text, moved))?.pop());
}
