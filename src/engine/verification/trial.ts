/* Applies one batch of candidates in memory and runs every check on it, cheapest first. */

import type { Diagnostic } from "../../checker/interface.js";
import { groupBy } from "../../collections.js";
import { realNameOf } from "../../syntax/file-kinds.js";
import { shortened } from "../../text/shorten.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate, Fault } from "./candidate.js";
import { componentEditFaults } from "./component-faults.js";
import type { Dependents } from "./dependents.js";
import { EditedFiles } from "./edited-files.js";
import { newDiagnostics, type Side } from "./new-diagnostics.js";
import { syntaxFaults } from "./syntax-checks.js";
import { templateTypeFaults } from "./template-types.js";
import { typeChangeOf } from "./type-changes.js";

export interface Trial {
  state: ProjectState;
  edited: EditedFiles;
  /** The files that were checked. */
  affected: string[];
  faults: Fault[];
  /** Whether some call's type changed, so that one candidate may have caused a fault in another. */
  typesMoved: boolean;
  /** The candidates that changed a type with good right. */
  retyping: Candidate[];
}

const LONGEST_QUOTE = 240;

/** A chain of messages ends with the cause, and for overloads starts with nothing of use. */
function gistOf({ code, message }: Diagnostic): string {
  const lines = message.split("\n").map((line) => line.trim());
  const isBoilerplate = (line: string): boolean => /^(No overload matches|The last overload|Overload \d)/.test(line);
  const informative = lines.filter((line) => !isBoilerplate(line));
  return `TS${code}: ${shortened((lines[0]!.startsWith("No overload") ? informative.at(-1) : informative[0]) ?? message, LONGEST_QUOTE)}`;
}

function diagnosticFaults(
  base: ProjectState,
  state: ProjectState,
  edited: EditedFiles,
  path: string,
  applied: readonly Candidate[],
): Fault[] {
  const sideOf = (each: ProjectState): Side => ({
    text: each.files.get(path)?.text ?? "",
    diagnostics: each.diagnosticsIn([path]).get(path) ?? [],
  });
  const added = newDiagnostics(
    sideOf(base),
    sideOf(state),
    edited.editsIn(path),
    applied.flatMap(({ proposal }) => proposal.mustFix ?? []),
  );
  if (!added.length) return [];
  const ranges = applied.flatMap((candidate) => edited.rangesOf(candidate).map((range) => ({ ...range, candidate })));
  return added.map((diagnostic) => {
    const suspect = ranges.find(({ start, end }) => start <= diagnostic.start && diagnostic.start < end)?.candidate;
    const elsewhere = applied.length ? "" : `In ${realNameOf(path).split("/").at(-1)}, `;
    return { path, suspect, refusal: { reason: "new-error", detail: elsewhere + gistOf(diagnostic) } };
  });
}

/** Applies `settled` and `candidates` together in memory, and finds what is wrong with the latter. */
export function runTrial(
  base: ProjectState,
  settled: readonly Candidate[],
  candidates: readonly Candidate[],
  dependents: Dependents,
): Trial {
  const applied = [...settled, ...candidates];
  const edited = new EditedFiles(base, applied);
  const state = base.with(edited.files);
  const unchecked = { state, edited, affected: [], retyping: [] };
  const slips = syntaxFaults(base, edited, candidates);
  if (!slips.length) slips.push(...componentEditFaults(base, edited));
  if (slips.length) return { ...unchecked, faults: slips, typesMoved: false };

  const changes = candidates.map((suspect) => ({ suspect, ...typeChangeOf(suspect, base, state, edited) }));
  const typeFaults = changes.flatMap(({ suspect, refusal }): Fault[] =>
    refusal ? [{ path: suspect.path, suspect, refusal }] : [],
  );
  // A removal tries its tersest form first, so a wrong type is routine there and needs no diagnostics to explain it.
  const routine = typeFaults.filter(({ suspect }) => suspect!.proposal.removal);
  if (routine.length) return { ...unchecked, faults: routine, typesMoved: true };

  const byPath = groupBy(applied, ({ path }) => path);
  const errorsIn = (paths: readonly string[]): Fault[] => {
    const found = state.recheck(paths);
    // A file with no error now has no new one, so most files are never checked as they were.
    const withErrors = paths.filter((path) => found.get(path)?.length);
    base.diagnosticsIn(withErrors);
    return withErrors.flatMap((path) => diagnosticFaults(base, state, edited, path, byPath.get(path) ?? []));
  };
  const own = new Set(candidates.map(({ path }) => path));
  const ownFaults = [...errorsIn([...own]), ...typeFaults];
  const reaching = groupBy(
    changes.filter((change) => change.reachesOtherFiles).map(({ suspect }) => suspect),
    ({ path }) => path,
  );
  const exporting = [...reaching.keys()];
  const changed = new Map(
    Array.from(reaching, ([path, group]) => [path, group.flatMap((each) => edited.rangesOf(each))]),
  );
  const others =
    exporting.length && !ownFaults.length
      ? dependents({ changed, files: state.files }).filter((path) => !own.has(path))
      : [];
  const retyping = changes.filter(({ isRetyped }) => isRetyped).map(({ suspect }) => suspect);
  return {
    state,
    edited,
    affected: [...own, ...others],
    faults: [
      ...ownFaults,
      ...errorsIn(others),
      ...(ownFaults.length ? [] : templateTypeFaults(base, state, exporting, others)),
    ],
    typesMoved: typeFaults.length > 0 || exporting.length > 0 || retyping.length > 0,
    retyping,
  };
}
