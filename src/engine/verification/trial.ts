/* Applies one batch of candidates in memory and runs every check on it, cheapest first. */

import type { ProjectSettings } from "../../checker/interface.js";
import { groupBy, unique } from "../../collections.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate, Fault } from "./candidate.js";
import { componentEditFaults } from "./component-faults.js";
import type { Change, Reach } from "./dependents.js";
import { EditedFiles } from "./edited-files.js";
import { newErrorsIn } from "./new-diagnostics.js";
import { olderCompilerFaults } from "./older-compiler.js";
import type { OtherFiles } from "./other-files.js";
import { syntaxFaults } from "./syntax-checks.js";
import { templateTypeFault } from "./template-types.js";
import { ownCheckOf, typeChangeOf, type TypeChange } from "./type-changes.js";

export interface Trial {
  edited: EditedFiles;
  /** The files that were checked. Those that no chain of causes ties together have verdicts of their own. */
  checked: Reach;
  faults: Fault[];
  /** The candidates that respell what other files import, and have another form to try. */
  postponed: Candidate[];
  /** Whether some call's type changed, so that one candidate may have caused a fault in another. */
  typesMoved: boolean;
  /** The candidates that changed a type with good right. */
  retyping: Candidate[];
}

type SuspectedChange = TypeChange & { suspect: Candidate };

const faultsAmong = (changes: readonly SuspectedChange[]): Fault[] =>
  changes.flatMap(({ suspect, refusal }) => (refusal ? [{ path: suspect.path, suspect, refusal }] : []));

/** A file with a fault is spared the later checks, which open other projects. */
function faultsInEditedFiles(
  candidates: readonly Candidate[],
  typeFaults: readonly Fault[],
  change: Change,
  edited: EditedFiles,
): Fault[] {
  const { surroundings, settings } = edited.base;
  const paths = unique(candidates.map(({ path }) => path));
  const faults = newErrorsIn(paths, () => [surroundings.project], edited);
  const isSound = (path: string): boolean => !faults.some((fault) => fault.path === path);
  faults.push(...newErrorsIn(paths.filter(isSound), (path) => surroundings.alsoChecking(path), edited), ...typeFaults);
  const inSoundFiles = candidates.filter(({ path }) => isSound(path));
  faults.push(...olderCompilerFaults(inSoundFiles, edited));
  const components = [...change.edited.keys()].filter((path) => settings.components.has(path) && isSound(path));
  return [...faults, ...components.flatMap((path) => templateTypeFault(edited, [path], []) ?? [])];
}

/** Applies `settled` and `candidates` together in memory, and finds what is wrong with the latter. */
export function runTrial(
  base: ProjectState,
  settled: readonly Candidate[],
  candidates: readonly Candidate[],
  otherFiles: OtherFiles,
): Trial {
  const edited = new EditedFiles(base, [...settled, ...candidates]);
  const unchecked = { edited, checked: new Map(), postponed: [], retyping: [] };
  const slips = syntaxFaults(edited, candidates);
  if (!slips.length) slips.push(...componentEditFaults(edited));
  if (slips.length) return { ...unchecked, faults: slips, typesMoved: false };

  const changeBy = (some: readonly Candidate[]): Change => {
    const groups = [...groupBy(some, ({ path }) => path)];
    const ranges = groups.map(([path, group]) => [path, group.flatMap((each) => edited.rangesOf(each))] as const);
    return { base, state: edited.state, edited: new Map(ranges) };
  };
  const changeOf = (suspect: Candidate, projects: readonly ProjectSettings[]): SuspectedChange => {
    const change = typeChangeOf(suspect, edited, projects);
    const isSeen = change.ifSeenElsewhere && otherFiles.dependents.altersExports(changeBy([suspect]));
    return {
      suspect,
      ...change,
      refusal: isSeen ? change.ifSeenElsewhere : (change.refusal ?? ownCheckOf(suspect, edited)),
    };
  };
  const { surroundings } = base;
  const ownChanges = candidates.map((suspect) => changeOf(suspect, [surroundings.project]));
  // A removal tries its tersest form first, so a wrong type is routine there and needs no diagnostics to explain it.
  const routine = faultsAmong(ownChanges).filter(({ suspect }) => suspect!.proposal.removal);
  if (routine.length) return { ...unchecked, faults: routine, typesMoved: true };

  const postponed = ownChanges
    .filter(
      ({ suspect, isRespelled, refusal }) => isRespelled && !refusal && suspect.turn.canWait && !suspect.mayRetype,
    )
    .map(({ suspect }) => suspect)
    .filter((candidate) => otherFiles.dependents.originsOf(changeBy([candidate])).length);
  if (postponed.length) return { ...unchecked, postponed, faults: [], typesMoved: true };

  // Only now are other projects opened.
  const changes = ownChanges.map((own) => {
    const projects = surroundings.inferring(own.suspect.path);
    return own.refusal || projects.length === 1 ? own : changeOf(own.suspect, projects);
  });
  // Where the code and the call's type both stay, so does every other type.
  const moving = changes.filter(({ suspect, isSame }) => !isSame || !suspect.transform.editsTypesOnly);
  const change = changeBy(moving.map(({ suspect }) => suspect));
  const own = unique(candidates.map(({ path }) => path));
  const ownFaults = faultsInEditedFiles(candidates, faultsAmong(changes), change, edited);

  const origins = otherFiles.dependents.originsOf(change);
  const trial = {
    ...unchecked,
    typesMoved: origins.length > 0 || changes.some(({ isSame }) => !isSame),
    retyping: changes.filter(({ isRetyped }) => isRetyped).map(({ suspect }) => suspect),
  };
  const tiedTo = (causes: readonly string[]): Reach => new Map(own.map((path) => [path, new Set(causes)]));
  // Other files wait until every call has a form that holds in its own.
  if (ownFaults.length || !origins.length) return { ...trial, faults: ownFaults, checked: tiedTo(origins) };

  const { faults, reach } = otherFiles.check(change, origins, edited, own);
  return { ...trial, faults, checked: new Map([...tiedTo([]), ...reach]) };
}
