import { territoryOf } from "../analysis/reduce-call.js";
import { compareTypes } from "../analysis/same-type.js";
import type { Diagnostic } from "../checker/interface.js";
import { groupBy, unique } from "../collections.js";
import { shortened } from "../text/shorten.js";
import { counterpart, editedFiles, type Candidate, type Fault } from "./candidate.js";
import { canReachOtherFiles, type Dependents } from "./dependents.js";
import { editFaults } from "./edit-faults.js";
import { newDiagnostics, type Side } from "./new-diagnostics.js";
import type { ProjectState } from "./project-state.js";

export interface Trial {
  state: ProjectState;
  /** The files that were checked. */
  affected: string[];
  faults: Fault[];
  /** Whether some call's type changed, so that one candidate may have caused a fault in another. */
  typesMoved: boolean;
}

const LONGEST_QUOTE = 240;

function compareResults(
  base: ProjectState,
  state: ProjectState,
  { path, calls }: Candidate,
): ReturnType<typeof compareTypes> {
  const comparisons = calls.map((call) =>
    compareTypes(
      { node: call.node, types: base.typesIn(path) },
      { node: counterpart(call, state.files, path).node, types: state.typesIn(path) },
    ),
  );
  return (
    comparisons.find((each) => typeof each === "object") ?? (comparisons.includes("respelled") ? "respelled" : "same")
  );
}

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
  path: string,
  applied: readonly Candidate[],
): Fault[] {
  const sideOf = (each: ProjectState): Side => ({
    text: each.files.get(path)?.text ?? "",
    diagnostics: each.diagnosticsIn([path]).get(path) ?? [],
  });
  const edits = applied.flatMap(({ proposal }) => proposal.edits);
  const added = newDiagnostics(
    sideOf(base),
    sideOf(state),
    edits,
    applied.flatMap(({ proposal }) => proposal.mustFix ?? []),
  );
  if (!added.length) return [];
  const territories = applied.flatMap((candidate) =>
    candidate.calls
      .flatMap((call) => territoryOf(counterpart(call, state.files, path)))
      .map((range) => ({ ...range, candidate })),
  );
  return added.map((diagnostic) => {
    const suspect = territories.find(
      ({ start, end }) => start <= diagnostic.start && diagnostic.start < end,
    )?.candidate;
    const elsewhere = applied.length ? "" : `In ${path.split("/").at(-1)}, `;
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
  const edited = editedFiles(base, applied);
  const state = base.with(edited);
  const slips = editFaults(base, edited, candidates);
  if (slips.length) return { state, affected: [], faults: slips, typesMoved: false };

  const results = candidates.map((suspect) => ({ suspect, result: compareResults(base, state, suspect) }));
  const typeFaults = results.flatMap(({ suspect, result }): Fault[] =>
    typeof result === "object" && !suspect.mayRetype ? [{ path: suspect.path, suspect, refusal: result }] : [],
  );
  // Even a respelling can show: `keyof` tells a Record from an index signature.
  const moved = results
    .filter(
      ({ suspect, result }) =>
        suspect.transform.changesTypes || result === "respelled" || (suspect.mayRetype && result !== "same"),
    )
    .map(({ suspect }) => suspect);
  const exported = moved
    .filter(({ calls }) => calls.some(({ node }) => canReachOtherFiles(node)))
    .map(({ path }) => path);
  const affected = unique([...candidates.map(({ path }) => path), ...(exported.length ? dependents(exported) : [])]);

  const found = state.recheck(affected);
  // A file with no error now has no new one, so most files are never checked as they were.
  const withErrors = affected.filter((path) => found.get(path)?.length);
  base.diagnosticsIn(withErrors);
  const byPath = groupBy(applied, ({ path }) => path);
  const errors = withErrors.flatMap((path) => diagnosticFaults(base, state, path, byPath.get(path) ?? []));
  return {
    state,
    affected,
    faults: [...errors, ...typeFaults],
    typesMoved: typeFaults.length > 0 || exported.length > 0 || moved.some(({ transform }) => transform.changesTypes),
  };
}
