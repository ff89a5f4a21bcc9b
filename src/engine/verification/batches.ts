/* Decides which of a round's candidates stand, with as few trials as it can. */

import type { Refusal } from "../../catalog/reasons.js";
import type { Diagnostic } from "../../checker/interface.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate } from "./candidate.js";
import { hasChangedInputs } from "./changed-inputs.js";
import type { Dependents } from "./dependents.js";
import { EditedFiles } from "./edited-files.js";
import { runTrial, type Trial } from "./trial.js";

export interface Verdicts {
  accepted: Candidate[];
  rejected: Map<Candidate, Refusal>;
  /** The project with the accepted candidates applied. */
  state: ProjectState;
  /** The accepted candidates that changed a type. */
  retyping: Candidate[];
}

function blame(base: ProjectState, trial: Trial, group: readonly Candidate[]): Map<Candidate, Refusal> {
  const [first] = trial.faults;
  if (group.length === 1 && first) return new Map([[group[0]!, first.refusal]]);
  const members = new Set(group);
  const blamed = new Map<Candidate, Refusal>();
  for (const { suspect, refusal } of trial.faults) {
    if (!suspect || !members.delete(suspect)) continue;
    if (!trial.typesMoved || !hasChangedInputs(suspect, base, trial)) blamed.set(suspect, refusal);
  }
  return blamed;
}

/** Those that a fault lies in go first, each on its own. Failing that, those in the faulty files, or else a half. */
function split(group: readonly Candidate[], { faults }: Trial): (readonly Candidate[])[] {
  const suspects = new Set(faults.map(({ suspect }) => suspect));
  const faultyFiles = new Set(faults.map(({ path }) => path));
  const isSuspect = (candidate: Candidate): boolean => suspects.has(candidate);
  const isNear = ({ path }: Candidate): boolean => faultyFiles.has(path);
  const half = Math.ceil(group.length / 2);
  return [
    [...group.filter(isSuspect).map((candidate) => [candidate]), group.filter((each) => !isSuspect(each))],
    [group.filter(isNear), group.filter((each) => !isNear(each))],
    [group.slice(0, half), group.slice(half)],
  ]
    .map((parts) => parts.filter(({ length }) => length))
    .find(({ length }) => length > 1)!;
}

/**
 * Checks candidates together, so that the cost follows the number of rounds and not of calls. A fault is pinned
 * on the candidate it lies in; where that does not settle it, the group is split. A candidate that is neither
 * accepted nor rejected stood beside a faulty one and must be put forward again.
 */
export function verify(base: ProjectState, candidates: readonly Candidate[], dependents: Dependents): Verdicts {
  const accepted: Candidate[] = [];
  const rejected = new Map<Candidate, Refusal>();
  const diagnostics = new Map<string, Diagnostic[]>();
  const retyping: Candidate[] = [];
  const groups = [candidates];
  for (let group = groups.pop(); group; group = groups.pop()) {
    const trial = runTrial(base, accepted, group, dependents);
    if (!trial.faults.length && group === candidates)
      return { accepted: [...candidates], rejected, state: trial.state, retyping: trial.retyping };

    const blamed = blame(base, trial, group);
    for (const [candidate, refusal] of blamed) rejected.set(candidate, refusal);
    if (trial.faults.length && !blamed.size) {
      groups.push(...split(group, trial).reverse());
    } else if (!trial.faults.length || !trial.typesMoved) {
      // While no type has moved, files do not affect one another, so a clean file's verdict stands.
      const faulty = new Set(trial.faults.map(({ path }) => path));
      const clean = new Set(trial.affected.filter((path) => !faulty.has(path)));
      for (const candidate of group) if (clean.has(candidate.path)) accepted.push(candidate);
      retyping.push(...trial.retyping);
      for (const path of clean) diagnostics.set(path, trial.state.diagnosticsIn([path]).get(path) ?? []);
    }
    trial.state.dispose();
  }
  return {
    accepted,
    rejected,
    retyping,
    state: accepted.length ? base.with(new EditedFiles(base, accepted).files, diagnostics) : base,
  };
}
