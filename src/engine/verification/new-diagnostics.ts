import type { Refusal } from "../../catalog/reasons.js";
import type { Diagnostic } from "../../checker/interface.js";
import { groupBy } from "../../collections.js";
import { realNameOf } from "../../syntax/file-kinds.js";
import { inOrder, lastAtOrBefore, overlaps, rangesAfter, type Edit, type Range } from "../../text/edits.js";
import { shortened } from "../../text/shorten.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate, Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";

interface Side {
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
function newDiagnostics(before: Side, after: Side, edits: readonly Edit[], mustFix: readonly Range[]): Diagnostic[] {
  const ordered = inOrder(edits);
  const excused = before.diagnostics.filter((diagnostic) => !mustFix.some((range) => overlaps(range, diagnostic)));
  const known = groupBy(excused, (diagnostic) => identify(diagnostic, before.text, ordered));
  const moved = rangesAfter(ordered);
  return after.diagnostics.filter((diagnostic) => !known.get(identify(diagnostic, after.text, moved))?.pop());
}

const LONGEST_QUOTE = 240;

/** A chain of messages ends with the cause, and for overloads starts with nothing of use. */
function gistOf({ code, message }: Diagnostic): string {
  const lines = message.split("\n").map((line) => line.trim());
  const isBoilerplate = (line: string): boolean => /^(No overload matches|The last overload|Overload \d)/.test(line);
  const informative = lines.filter((line) => !isBoilerplate(line));
  return `TS${code}: ${shortened((lines[0]!.startsWith("No overload") ? informative.at(-1) : informative[0]) ?? message, LONGEST_QUOTE)}`;
}

/** An error in code that the user never wrote, and never sees, would send them to fix the wrong thing. */
function refusalFor(diagnostic: Diagnostic, { path, calls, proposal }: Candidate, edited: EditedFiles): Refusal {
  if (proposal.ifItFails) return proposal.ifItFails;
  const isInNewCode = proposal.edits.some((edit) => edit.text && overlaps(edited.placeOf(path, edit), diagnostic));
  if (!isInNewCode) return { reason: "new-error", detail: gistOf(diagnostic) };
  const type = shortened(edited.base.typesIn(path).textOf(calls[0]!.node), LONGEST_QUOTE);
  return { reason: "new-error", detail: `The new form does not fit the types in this call, which gives \`${type}\`.` };
}

function faultsIn(path: string, edited: EditedFiles): Fault[] {
  const applied = edited.candidatesIn(path);
  const sideOf = (each: ProjectState): Side => ({
    text: each.files.get(path)?.text ?? "",
    diagnostics: each.diagnosticsIn([path]).get(path) ?? [],
  });
  const mustFix = applied.flatMap(({ proposal }) => proposal.mustFix ?? []);
  const added = newDiagnostics(sideOf(edited.base), sideOf(edited.state), edited.editsIn(path), mustFix);
  if (!added.length) return [];
  const ranges = applied.flatMap((candidate) => edited.rangesOf(candidate).map((range) => ({ ...range, candidate })));
  return added.map((diagnostic) => {
    const suspect = ranges.find(({ start, end }) => start <= diagnostic.start && diagnostic.start < end)?.candidate;
    if (suspect) return { path, suspect, refusal: refusalFor(diagnostic, suspect, edited) };
    const elsewhere = applied.length ? "" : `In ${realNameOf(path).split("/").at(-1)}, `;
    return { path, suspect, refusal: { reason: "new-error", detail: elsewhere + gistOf(diagnostic) } };
  });
}

export function newErrorsIn(paths: readonly string[], edited: EditedFiles): Fault[] {
  const found = edited.state.recheck(paths);
  // A file with no error now has no new one, so most files are never checked as they were.
  const withErrors = paths.filter((path) => found.get(path)?.length);
  edited.base.diagnosticsIn(withErrors);
  return withErrors.flatMap((path) => faultsIn(path, edited));
}
