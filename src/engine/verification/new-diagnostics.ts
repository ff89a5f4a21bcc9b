import type { Refusal } from "../../catalog/reasons.js";
import type { Diagnostic, ProjectSettings } from "../../checker/interface.js";
import { groupBy } from "../../collections.js";
import { inOrder, lastAtOrBefore, overlaps, rangesAfter, type Edit, type Range } from "../../text/edits.js";
import { shortened } from "../../text/shorten.js";
import type { ProjectState } from "../project-state.js";
import { filesByProject, shortNameOf } from "../surroundings.js";
import type { Candidate, Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";
import { unportableTypeFaults } from "./unportable-types.js";

interface Side {
  text: string;
  diagnostics: readonly Diagnostic[];
}

/** In no order, since the compiler may print a union either way round. */
const wordsOf = (message: string): string => message.split(/\W+/).sort().join();

/**
 * Wording changes with types, so a diagnostic is known by its code and place. Outside the edits, the place is
 * its distance from the last edit. Inside one, code may have moved, so it is that edit and the text underlined.
 */
function identify(
  { start, end, code, message }: Diagnostic,
  text: string,
  edited: readonly Range[],
  withWording: boolean,
): string {
  const index = lastAtOrBefore(edited, start, (range) => range.start);
  const editEnd = edited[index]?.end ?? 0;
  return start < editEnd
    ? `${code} in ${index} ${text.slice(start, end).replace(/\s+/g, "")}`
    : `${code} after ${index} ${start - editEnd} ${withWording ? wordsOf(message) : ""}`;
}

/** The diagnostics after the edits that were not there before, or that stand where they had to go. */
export function newDiagnostics(
  before: Side,
  after: Side,
  edits: readonly Edit[],
  mustFix: readonly Range[],
  isWordingCompared = false,
): Diagnostic[] {
  const ordered = inOrder(edits);
  const excused = before.diagnostics.filter((diagnostic) => !mustFix.some((range) => overlaps(range, diagnostic)));
  const known = groupBy(excused, (diagnostic) => identify(diagnostic, before.text, ordered, isWordingCompared));
  const moved = rangesAfter(ordered);
  return after.diagnostics.filter(
    (diagnostic) => !known.get(identify(diagnostic, after.text, moved, isWordingCompared))?.pop(),
  );
}

const LONGEST_QUOTE = 240;
const NO_OVERLOAD_MATCHES = 2769;
/** These say that tslib is missing or too old, which no type is to blame for. */
const NEEDS_HELPER = new Set([2343, 2354, 2807]);

/** A chain of messages ends with the cause, and for overloads starts with nothing of use. */
function gistOf({ code, message }: Diagnostic): string {
  const lines = message.split("\n").map((line) => line.trim());
  const isBoilerplate = (line: string): boolean => /^(No overload matches|The last overload|Overload \d)/.test(line);
  const informative = lines.filter((line) => !isBoilerplate(line));
  return `TS${code}: ${shortened((code === NO_OVERLOAD_MATCHES ? informative.at(-1) : informative[0]) ?? message, LONGEST_QUOTE)}`;
}

/** An error in code that the user never wrote, and never sees, would send them to fix the wrong thing. */
function refusalFor(diagnostic: Diagnostic, { path, calls, proposal }: Candidate, edited: EditedFiles): Refusal {
  if (proposal.ifItFails) return proposal.ifItFails;
  const isInNewCode = proposal.edits.some((edit) => edit.text && overlaps(edited.placeOf(path, edit), diagnostic));
  const errorCode = diagnostic.code;
  if (!isInNewCode || NEEDS_HELPER.has(errorCode))
    return { reason: "new-error", detail: gistOf(diagnostic), errorCode };
  const type = shortened(edited.base.typesIn(path).textOf(calls[0]!.node), LONGEST_QUOTE);
  return {
    reason: "new-error",
    detail: `The new form does not fit the types in this call, which gives \`${type}\`.`,
    errorCode,
  };
}

/** The refusal, naming the config if that is not the one being rewritten. */
export function refusedUnder(project: ProjectSettings, refusal: Refusal, { surroundings }: ProjectState): Refusal {
  if (project === surroundings.project) return refusal;
  const where = `That is under ${shortNameOf(project)}.`;
  return { ...refusal, detail: refusal.detail ? `${refusal.detail} ${where}` : where };
}

/** Gives the errors of some files in a state. */
type ErrorSource = (paths: readonly string[], state: ProjectState) => ReadonlyMap<string, readonly Diagnostic[]>;

/** An error that the edits brought, with the candidate whose code it lies in. */
interface AddedError {
  path: string;
  diagnostic: Diagnostic;
  suspect: Candidate | undefined;
  /** Set if an error with other words was there before. */
  isReworded?: boolean;
}

export function addedErrorsIn(
  paths: readonly string[],
  project: ProjectSettings,
  edited: EditedFiles,
  errorsIn: ErrorSource,
): AddedError[] {
  const after = errorsIn(paths, edited.state.under(project));
  // A file with no error now has no new one, so most files are never checked as they were.
  const withErrors = paths.filter((path) => after.get(path)?.length);
  if (!withErrors.length) return [];
  const before = errorsIn(withErrors, edited.base.under(project));
  return withErrors.flatMap((path) => {
    const applied = edited.candidatesIn(path);
    const was = { text: edited.base.files.get(path)?.text ?? "", diagnostics: before.get(path) ?? [] };
    const now = { text: edited.state.files.get(path)?.text ?? "", diagnostics: after.get(path)! };
    const mustFix = applied.flatMap(({ proposal }) => proposal.mustFix ?? []);
    const added = newDiagnostics(was, now, edited.editsIn(path), mustFix);
    // An old error may come only of reading a package from source, and hide the one that the real build would get.
    if (!added.length && edited.base.surroundings.hasBorrowedFiles(project)) {
      const reworded = newDiagnostics(was, now, edited.editsIn(path), mustFix, true);
      return reworded.map((diagnostic) => ({ path, diagnostic, suspect: undefined, isReworded: true }));
    }
    const ranges = applied.flatMap((candidate) => edited.rangesOf(candidate).map((range) => ({ ...range, candidate })));
    return added.map((diagnostic) => {
      const range = ranges.find(({ start, end }) => start <= diagnostic.start && diagnostic.start < end);
      return { path, diagnostic, suspect: range?.candidate };
    });
  });
}

function faultOf(
  { path, diagnostic, suspect, isReworded }: AddedError,
  project: ProjectSettings,
  edited: EditedFiles,
): Fault {
  const caveat = isReworded
    ? " An error is there already, but it may come only of reading a workspace package from source."
    : "";
  const refusal: Refusal = suspect
    ? refusalFor(diagnostic, suspect, edited)
    : { reason: "new-error", detail: gistOf(diagnostic) + caveat, errorCode: diagnostic.code, errorFile: path };
  return { path, suspect, refusal: refusedUnder(project, refusal, edited.base) };
}

/** Checks each file under each of its projects. */
export function newErrorsIn(
  paths: readonly string[],
  projectsOf: (path: string) => readonly ProjectSettings[],
  edited: EditedFiles,
): Fault[] {
  return [...filesByProject(paths, projectsOf)].flatMap(([project, files]) => {
    edited.state.under(project).forgetDiagnosticsOf(files);
    const added = addedErrorsIn(files, project, edited, (some, state) => state.diagnosticsIn(some));
    const faults = added.map((error) => faultOf(error, project, edited));
    // A project under another's checks names types as it does under its own.
    return faults.length || project.checksFrom ? faults : unportableTypeFaults(files, project, edited);
  });
}
