/* Decides which of a round's candidates stand, with as few trials as it can. */

import { basename } from "node:path";
import type { Refusal } from "../../catalog/reasons.js";
import type { Diagnostic } from "../../checker/interface.js";
import { realNameOf } from "../../syntax/file-kinds.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate, Fault } from "./candidate.js";
import { hasChangedInputs } from "./changed-inputs.js";
import { EditedFiles } from "./edited-files.js";
import type { OtherFiles } from "./other-files.js";
import { runTrial, type Retyping, type Trial } from "./trial.js";

export interface Verdicts {
  accepted: Candidate[];
  rejected: Map<Candidate, Refusal>;
  /** Those to come back to if no other form of their calls keeps an exported type as it is spelled. */
  postponed: Candidate[];
  /** The project with the accepted candidates applied. */
  state: ProjectState;
  /** Where accepted candidates changed a type. */
  retyping: Retyping[];
}

/** The faulty files, and all that are tied to one by a changed declaration. The verdict on any other stands. */
function filesInDoubt({ faults, checked }: Trial): Set<string> {
  const doubted = new Set(faults.map(({ path }) => path));
  const ties = Array.from(checked, ([path, exporters]) => [path, ...exporters]);
  for (let size = 0; size < doubted.size;) {
    size = doubted.size;
    for (const tied of ties) if (tied.some((path) => doubted.has(path))) for (const path of tied) doubted.add(path);
  }
  return doubted;
}

/** The candidates in the files of some faults, and those whose declarations reach one. */
function implicatedIn(group: readonly Candidate[], faults: readonly Fault[], { checked }: Trial): Candidate[] {
  const files = new Set(faults.flatMap(({ path }) => [path, ...(checked.get(path) ?? [])]));
  return group.filter(({ path }) => files.has(path));
}

/** The only candidate that can have caused a fault, or else the one that it lies in, if no other has misled that one. */
function culpritOf(fault: Fault, group: readonly Candidate[], trial: Trial): Candidate | undefined {
  const possible = group.length > 1 && trial.checked.size ? implicatedIn(group, [fault], trial) : group;
  if (possible.length === 1) return possible[0];
  const { suspect } = fault;
  if (!suspect || !group.includes(suspect)) return undefined;
  return trial.typesMoved && hasChangedInputs(suspect, trial.edited) ? undefined : suspect;
}

/** An error in another file is quoted with that file's name. */
function toldTo({ path }: Candidate, refusal: Refusal): Refusal {
  const { errorFile = path, detail } = refusal;
  return errorFile === path ? refusal : { ...refusal, detail: `In ${basename(realNameOf(errorFile))}, ${detail}` };
}

/** Each culprit with its first fault. */
function blame(trial: Trial, group: readonly Candidate[]): Map<Candidate, Refusal> {
  const blamed = new Map<Candidate, Refusal>();
  for (const fault of trial.faults) {
    const culprit = culpritOf(fault, group, trial);
    if (culprit && !blamed.has(culprit)) blamed.set(culprit, toldTo(culprit, fault.refusal));
  }
  return blamed;
}

/**
 * Those that a fault lies in go first, each on its own. Failing that, those in the faulty files, then those whose
 * declarations reach one, or else a half.
 */
function split(group: readonly Candidate[], trial: Trial): (readonly Candidate[])[] {
  const { faults } = trial;
  const suspects = new Set(faults.map(({ suspect }) => suspect));
  const faultyFiles = new Set(faults.map(({ path }) => path));
  const implicated = implicatedIn(group, faults, trial);
  const isSuspect = (candidate: Candidate): boolean => suspects.has(candidate);
  const isNear = ({ path }: Candidate): boolean => faultyFiles.has(path);
  const half = Math.ceil(group.length / 2);
  return [
    [...group.filter(isSuspect).map((candidate) => [candidate]), group.filter((each) => !isSuspect(each))],
    [group.filter(isNear), group.filter((each) => !isNear(each))],
    [implicated, group.filter((each) => !implicated.includes(each))],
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
export function verify(base: ProjectState, candidates: readonly Candidate[], otherFiles: OtherFiles): Verdicts {
  const accepted: Candidate[] = [];
  const rejected = new Map<Candidate, Refusal>();
  const diagnostics = new Map<string, Diagnostic[]>();
  const retyping: Retyping[] = [];
  const postponed: Candidate[] = [];
  // The last trial that passed. While it has all that is accepted, what it found out need not be asked again.
  let passed = { state: base, count: 0 };
  const groups = [candidates];
  for (let group = groups.pop(); group; group = groups.pop()) {
    const trial = runTrial(base, accepted, group, otherFiles);
    const { state } = trial.edited;
    const doubted = filesInDoubt(trial);
    const clean = new Set([...trial.checked.keys()].filter((path) => !doubted.has(path)));
    const isClean = ({ path }: { path: string }): boolean => clean.has(path);
    accepted.push(...group.filter(isClean));
    retyping.push(...trial.retyping.filter(isClean));
    postponed.push(...trial.postponed);
    for (const [path, found] of state.diagnosticsSoFar) if (clean.has(path)) diagnostics.set(path, found);

    if (!trial.faults.length && !trial.postponed.length) {
      if (passed.state !== base) passed.state.dispose();
      passed = { state, count: accepted.length };
      continue;
    }
    const open = group.filter((candidate) => !isClean(candidate));
    const blamed = blame(trial, open);
    for (const [candidate, refusal] of blamed) rejected.set(candidate, refusal);
    if (trial.faults.length && !blamed.size) groups.push(...split(open, trial).reverse());
    state.dispose();
  }
  if (passed.count === accepted.length) return { accepted, rejected, postponed, retyping, state: passed.state };
  if (passed.state !== base) passed.state.dispose();
  const state = base.with(new EditedFiles(base, accepted).files, diagnostics);
  return { accepted, rejected, postponed, retyping, state };
}
