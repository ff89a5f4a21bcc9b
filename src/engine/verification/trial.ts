/* Applies one batch of candidates in memory and runs every check on it, cheapest first. */

import type { ProjectSettings } from "../../checker/interface.js";
import { groupBy, unique } from "../../collections.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate, Fault } from "./candidate.js";
import { componentEditFaults } from "./component-faults.js";
import type { AffectedFiles, Revision } from "./dependents.js";
import { EditedFiles } from "./edited-files.js";
import { newErrorsIn } from "./new-diagnostics.js";
import { olderCompilerFaults } from "./older-compiler.js";
import type { OtherFiles } from "./other-files.js";
import { unchangedInPrivate } from "./private-members.js";
import { syntaxFaults } from "./syntax-checks.js";
import { templateTypeFault } from "./template-types.js";
import { ownCheckOf, typeChangeOf, type TypeChange } from "./type-changes.js";

/** A file in which a candidate changed a type with good right. */
export interface Retyping {
  path: string;
  /** Whether other files see a change in it. */
  isExported: boolean;
}

export interface Trial {
  edited: EditedFiles;
  /** The files that were checked. Those that no chain of causes ties together have verdicts of their own. */
  checked: AffectedFiles;
  faults: Fault[];
  /** The candidates that respell what other files import, and have another form to try. */
  postponed: Candidate[];
  /** Whether some call's type changed, so that one candidate may have caused a fault in another. */
  typesMoved: boolean;
  retyping: Retyping[];
}

type SuspectedChange = TypeChange & { suspect: Candidate };

const faultsAmong = (changes: readonly SuspectedChange[]): Fault[] =>
  changes.flatMap(({ suspect, refusal }) => (refusal ? [{ path: suspect.path, suspect, refusal }] : []));

/** The candidates of one trial, with what its checks work out on the way and share. */
class Batch {
  readonly candidates: readonly Candidate[];
  readonly edited: EditedFiles;
  readonly otherFiles: OtherFiles;
  #ownErrors: Fault[] | undefined;
  #ownTypeChanges: SuspectedChange[] | undefined;
  #typeChanges: SuspectedChange[] | undefined;
  #exporters: string[] | undefined;

  constructor(candidates: readonly Candidate[], edited: EditedFiles, otherFiles: OtherFiles) {
    this.candidates = candidates;
    this.edited = edited;
    this.otherFiles = otherFiles;
  }

  get paths(): string[] {
    return unique(this.candidates.map(({ path }) => path));
  }

  /** Under the project that is being rewritten. */
  get ownErrors(): Fault[] {
    const { project } = this.edited.base.surroundings;
    return (this.#ownErrors ??= newErrorsIn(this.paths, () => [project], this.edited));
  }

  /** Likewise. */
  get ownTypeChanges(): SuspectedChange[] {
    const { project } = this.edited.base.surroundings;
    return (this.#ownTypeChanges ??= this.candidates.map((suspect) => this.#typeChangeOf(suspect, [project])));
  }

  /** Under every project that compiles the file, which opens those. */
  get typeChanges(): SuspectedChange[] {
    return (this.#typeChanges ??= this.ownTypeChanges.map((own) => {
      const projects = this.edited.base.surroundings.inferring(own.suspect.path);
      return own.refusal || projects.length === 1 ? own : this.#typeChangeOf(own.suspect, projects);
    }));
  }

  /** The edits that can change a type. Where the code and the call's type both stay, so does every other type. */
  get change(): Revision {
    const moving = this.typeChanges.filter(({ suspect, isSame }) => !isSame || !suspect.transform.editsTypesOnly);
    return this.changeBy(moving.map(({ suspect }) => suspect));
  }

  /** The edited files whose declarations changed where another file can see it. */
  get exporters(): string[] {
    if (this.#exporters) return this.#exporters;
    const possible = this.otherFiles.dependents.exportersIn(this.change);
    const unchanged = unchangedInPrivate(possible, this.change);
    return (this.#exporters = possible.filter((path) => !unchanged.includes(path)));
  }

  changeBy(some: readonly Candidate[]): Revision {
    const { edited } = this;
    const groups = [...groupBy(some, ({ path }) => path)];
    const ranges = groups.map(([path, group]) => [path, group.flatMap((each) => edited.rangesOf(each))] as const);
    return { base: edited.base, state: edited.state, edited: new Map(ranges) };
  }

  /** The result of a trial that got as far as the compiler's errors. `causes` are what each edited file may owe one to. */
  result(faults: Fault[], causes: readonly string[], affected: AffectedFiles = new Map()): TrialResult {
    return {
      faults,
      checked: new Map([...this.paths.map((path) => [path, new Set(causes)] as const), ...affected]),
      typesMoved: this.exporters.length > 0 || this.typeChanges.some(({ isSame }) => !isSame),
      retyping: this.typeChanges
        .filter(({ isRetyped }) => isRetyped)
        .map(({ suspect: { path } }) => ({ path, isExported: this.exporters.includes(path) })),
    };
  }

  #typeChangeOf(suspect: Candidate, projects: readonly ProjectSettings[]): SuspectedChange {
    const change = typeChangeOf(suspect, this.edited, projects);
    const isSeen = change.ifSeenElsewhere && this.otherFiles.dependents.altersExports(this.changeBy([suspect]));
    const refusal = isSeen ? change.ifSeenElsewhere : (change.refusal ?? ownCheckOf(suspect, this.edited));
    return { suspect, ...change, refusal };
  }
}

type TrialResult = Partial<Omit<Trial, "edited">>;

/** Gives a result if the trial ends with it. */
type Check = (batch: Batch) => TrialResult | undefined;

const keepsSyntax: Check = ({ edited, candidates }) => {
  const slips = syntaxFaults(edited, candidates);
  const faults = slips.length ? slips : componentEditFaults(edited);
  return faults.length ? { faults } : undefined;
};

/** A removal tries its tersest form first, so a wrong type is routine there and needs no diagnostics to explain it. */
const removalsKeepTypes: Check = ({ ownTypeChanges }) => {
  const faults = faultsAmong(ownTypeChanges).filter(({ suspect }) => suspect!.proposal.removal);
  return faults.length ? { faults, typesMoved: true } : undefined;
};

/** Another form may leave an imported type as it is spelled, and spare its importers a check. */
const keepsImportedSpellings: Check = (batch) => {
  const postponed = batch.ownTypeChanges
    .filter(
      ({ suspect, isRespelled, refusal }) => isRespelled && !refusal && suspect.turn.canWait && !suspect.mayRetype,
    )
    .map(({ suspect }) => suspect)
    .filter((candidate) => batch.otherFiles.dependents.exportersIn(batch.changeBy([candidate])).length);
  return postponed.length ? { postponed, typesMoved: true } : undefined;
};

/** If every file fails under its own config, the other configs have nothing left to decide. */
const someFileCompiles: Check = ({ paths, ownErrors, ownTypeChanges }) => {
  if (!paths.every((path) => ownErrors.some((fault) => fault.path === path))) return undefined;
  return { faults: [...ownErrors, ...faultsAmong(ownTypeChanges)], typesMoved: true };
};

/** A file with a fault is spared the later steps, which open other projects. */
const editedFilesCompile: Check = (batch) => {
  const { candidates, edited, paths, typeChanges } = batch;
  const { surroundings, settings } = edited.base;
  const faults = [...batch.ownErrors];
  const isSound = (path: string): boolean => !faults.some((fault) => fault.path === path);
  faults.push(...newErrorsIn(paths.filter(isSound), (path) => surroundings.alsoChecking(path), edited));
  faults.push(...faultsAmong(typeChanges));
  const inSoundFiles = candidates.filter(({ path }) => isSound(path));
  faults.push(...olderCompilerFaults(inSoundFiles, edited));
  const components = [...batch.change.edited.keys()].filter((path) => settings.components.has(path) && isSound(path));
  faults.push(...components.flatMap((path) => templateTypeFault(edited, [path], []) ?? []));
  return faults.length ? batch.result(faults, batch.exporters) : undefined;
};

const importersCompile: Check = (batch) => {
  if (!batch.exporters.length) return batch.result([], []);
  const { faults, affected } = batch.otherFiles.check(batch.change, batch.exporters, batch.edited, batch.paths);
  return batch.result(faults, [], affected);
};

/** Cheapest first. Other files wait until every call has a form that holds in its own. */
const CHECKS: readonly Check[] = [
  keepsSyntax,
  removalsKeepTypes,
  keepsImportedSpellings,
  someFileCompiles,
  editedFilesCompile,
  importersCompile,
];

/** Applies `settled` and `candidates` together in memory, and finds what is wrong with the latter. */
export function runTrial(
  base: ProjectState,
  settled: readonly Candidate[],
  candidates: readonly Candidate[],
  otherFiles: OtherFiles,
): Trial {
  const edited = new EditedFiles(base, [...settled, ...candidates]);
  const batch = new Batch(candidates, edited, otherFiles);
  let result: TrialResult | undefined;
  for (const check of CHECKS) {
    result = check(batch);
    if (result) break;
  }
  return { edited, checked: new Map(), faults: [], postponed: [], typesMoved: false, retyping: [], ...result };
}
