import { isOptedOut } from "../analysis/opt-out.js";
import { reduceCallsIn, territoryOf, type ReduceCall } from "../analysis/reduce-call.js";
import { isRefusal, orRefusal } from "../analysis/refusal.js";
import { accepts, type Assumption, type Tier } from "../catalog/assumptions.js";
import type { Refusal } from "../catalog/reasons.js";
import type { TransformName } from "../catalog/transforms.js";
import type { ProjectSettings } from "../checker/interface.js";
import { remember, unique } from "../collections.js";
import { isJavaScript } from "../syntax/file-kinds.js";
import { overlaps, type Range } from "../text/edits.js";
import { dialectOf, type Dialect } from "../transforms/code/dialect.js";
import type { Context, Proposal, Transform } from "../transforms/transform.js";
import { dependentsAmong, type Dependents } from "./dependents.js";
import type { ProjectState } from "./project-state.js";
import type { Candidate } from "./candidate.js";
import { verify } from "./verify.js";

/** What became of one call under one transform. */
export interface Outcome {
  /** Set once a rewrite is accepted. */
  assumes?: Assumption[];
  refusal?: Refusal | undefined;
  /** Whether it was refused for an assumption that a higher tier accepts. */
  needsHigherTier?: boolean;
}

interface Task extends Outcome {
  /** The code that the fields below speak of. When it changes, the call is looked at afresh. */
  subject?: string;
  /** How many of its proposals have failed. The first failure is the one reported. */
  rejections: number;
  proposalCount?: number;
  isDone: boolean;
}

/** Which calls of which files to work on. */
export type Selection = (path: string, callIndex: number) => boolean;

export function appliesTo(transform: Transform, call: ReduceCall, path: string): boolean {
  return !(transform.editsTypesOnly && isJavaScript(path)) && transform.concerns(call);
}

function refusalFor(assumption: Assumption): Refusal {
  return assumption === "seed-identity"
    ? { reason: "shared-seed" }
    : { reason: "needs-assumption", detail: `It needs ${assumption}.` };
}

/** Proposes, verifies and applies in rounds, until no transform has anything more to say of any call. */
export class Rewriter {
  state: ProjectState;
  readonly #settings: ProjectSettings;
  readonly #states: ProjectState[];
  readonly #tasks = new Map<string, Task>();
  readonly #dialects = new Map<string, Dialect>();
  #dependents: Dependents | undefined;
  /** Counts the rounds that changed types, after which a refusal anywhere may no longer hold. */
  #typeChanges = 0;

  constructor(state: ProjectState, settings: ProjectSettings) {
    this.state = state;
    this.#states = [state];
    this.#settings = settings;
  }

  run(transforms: readonly Transform[], tier: Tier, isSelected: Selection): void {
    const retyping = transforms.filter((transform) => transform.changesTypes);
    const others = transforms.filter((transform) => !transform.changesTypes);
    for (const task of this.#tasks.values()) if (task.needsHigherTier) delete task.subject;
    // A rewrite by the others can give the first something new to type.
    let rounds;
    do {
      this.#settle(retyping, tier, isSelected);
      rounds = this.#settle(others, tier, isSelected);
    } while (rounds && retyping.length);
  }

  outcomeOf(path: string, callIndex: number, transform: TransformName): Outcome {
    const { assumes, refusal, needsHigherTier } = this.#task(path, callIndex, transform);
    return assumes ? { assumes } : { refusal, needsHigherTier: needsHigherTier ?? false };
  }

  dispose(): void {
    for (const state of this.#states) state.dispose();
  }

  #task(path: string, callIndex: number, transform: TransformName): Task {
    return remember(this.#tasks, `${transform} ${callIndex} ${path}`, () => ({ rejections: 0, isDone: false }));
  }

  #settle(transforms: readonly Transform[], tier: Tier, isSelected: Selection): number {
    const dependents: Dependents = (changed) =>
      (this.#dependents ??= dependentsAmong(this.state.checker.ownFiles(), this.#settings))(changed);
    for (let rounds = 0; ; rounds++) {
      const candidates = [...this.state.files.keys()].flatMap((path) =>
        this.#candidatesIn(path, transforms, tier, isSelected),
      );
      if (!candidates.length) return rounds;
      const { accepted, rejected, state } = verify(this.state, candidates, dependents);
      for (const [{ path, calls, transform }, refusal] of rejected) {
        for (const task of calls.map((call) => this.#task(path, call.index, transform.name))) {
          task.refusal ??= refusal;
          // With no proposal left, there is no need to ask the checker again.
          task.isDone = ++task.rejections === task.proposalCount;
        }
      }
      for (const { path, calls, transform, proposal } of accepted) {
        for (const task of calls.map((call) => this.#task(path, call.index, transform.name))) {
          task.assumes = unique([...(task.assumes ?? []), ...proposal.assumes]).sort();
        }
      }
      if (accepted.some(({ transform }) => transform.changesTypes)) this.#typeChanges++;
      if (state !== this.state) this.#states.push((this.state = state));
    }
  }

  /** At most one candidate for each call, and none that overlap. Inner calls go first; the rest wait a round. */
  #candidatesIn(path: string, transforms: readonly Transform[], tier: Tier, isSelected: Selection): Candidate[] {
    const calls = reduceCallsIn(this.state.files.get(path)!).filter((call) => isSelected(path, call.index));
    const candidates: Candidate[] = [];
    const taken: Range[] = [];
    const isFree = (call: ReduceCall): boolean =>
      territoryOf(call).every((range) => !taken.some((other) => overlaps(other, range)));
    for (const call of calls.toSorted((a, b) => a.node.end - b.node.end)) {
      for (const transform of transforms) {
        const task = this.#taskFor(path, call, transform);
        if (task.isDone) continue;
        if (!isFree(call)) break;
        const proposal = this.#nextProposal(task, path, call, transform, tier);
        if (!proposal) continue;
        const covered = [call, ...(proposal.alsoCovers ?? [])];
        if (!covered.every(isFree)) break;
        for (const each of covered) this.#taskFor(path, each, transform);
        candidates.push({
          path,
          calls: covered,
          transform,
          proposal,
          mayRetype: transform.changesTypes || !this.#dialectOf(path).isChecked,
        });
        taken.push(...covered.flatMap(territoryOf));
        break;
      }
    }
    return candidates;
  }

  #taskFor(path: string, call: ReduceCall, transform: Transform): Task {
    const { text } = call.node.getSourceFile();
    const subject = [this.#typeChanges, ...territoryOf(call).map(({ start, end }) => text.slice(start, end))].join(
      "\n",
    );
    const task = this.#task(path, call.index, transform.name);
    if (task.subject === subject) return task;
    return Object.assign(task, {
      subject,
      rejections: 0,
      refusal: undefined,
      needsHigherTier: false,
      isDone: !appliesTo(transform, call, path),
    });
  }

  /** The best proposal not yet tried. If there is none, the task is done and holds the reason. */
  #nextProposal(task: Task, path: string, call: ReduceCall, transform: Transform, tier: Tier): Proposal | undefined {
    const optedOut: Refusal = { reason: "opted-out" };
    const proposals = isOptedOut(call, transform.name)
      ? optedOut
      : orRefusal(() => transform.propose(call, this.#contextFor(path)));
    if (isRefusal(proposals)) task.refusal = proposals;
    else if (proposals[0]?.alsoCovers?.some((other) => isOptedOut(other, transform.name)))
      task.refusal = { reason: "shared-reducer" };
    else {
      const unaccepted = (proposal: Proposal): Assumption[] =>
        proposal.assumes.filter((assumption) => !accepts(tier, assumption));
      const next = proposals.filter((proposal) => !unaccepted(proposal).length)[task.rejections];
      task.proposalCount = proposals.length;
      if (next) return next;
      const needed = proposals.flatMap(unaccepted);
      const decisive = needed.find((assumption) => !accepts("default", assumption)) ?? needed[0];
      task.refusal ??= decisive && refusalFor(decisive);
      task.needsHigherTier = decisive !== undefined;
    }
    task.isDone = true;
    return undefined;
  }

  #dialectOf(path: string): Dialect {
    return remember(this.#dialects, path, () => dialectOf(this.state.files.get(path)!, this.#settings));
  }

  #contextFor(path: string): Context {
    const { state } = this;
    return {
      types: state.typesIn(path),
      dialect: this.#dialectOf(path),
      hasErrorIn: (range) =>
        (state.diagnosticsIn([path]).get(path) ?? []).some((diagnostic) => overlaps(diagnostic, range)),
    };
  }
}
