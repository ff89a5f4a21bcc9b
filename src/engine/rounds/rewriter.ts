import { isOptedOut } from "../../analysis/call/opt-out.js";
import { editableRangesOf, reduceCallsIn, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { isRefusal, orRefusal, refuse } from "../../analysis/refusal.js";
import { isChecked } from "../../analysis/values/declared-types.js";
import { accepts, ASSUMPTIONS, type Assumption, type Tier } from "../../catalog/assumptions.js";
import type { Refusal } from "../../catalog/reasons.js";
import { TRANSFORM_NAMES, type TransformName } from "../../catalog/transforms.js";
import { groupBy, remember } from "../../collections.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { rangeOf } from "../../syntax/nodes.js";
import { overlaps, type Range } from "../../text/edits.js";
import type { Dialect } from "../../transforms/code/dialect.js";
import { proposalsOf } from "../../transforms/code/too-new.js";
import type { Context, Proposal, Transform } from "../../transforms/transform.js";
import { dialectIn } from "../inputs/dialects.js";
import { awaitedBuildOf, awaitsType, withTrueCause } from "../outcomes/true-cause.js";
import type { ProjectState } from "../project-state.js";
import { verify } from "../verification/batches.js";
import type { Candidate } from "../verification/candidate.js";
import { OtherFiles } from "../verification/other-files.js";
import { History, type CallEdits } from "./history.js";
import { Task, type Outcome } from "./task.js";

/** Which calls of the original text a transform may work on. */
export type Selection = (call: ReduceCall, transform: TransformName) => boolean;

export function appliesTo(transform: Transform, call: ReduceCall, path: string): boolean {
  return !(transform.editsTypesOnly && isJavaScript(path)) && transform.concerns(call);
}

function refusalFor(assumption: Assumption): Refusal {
  const facts = ASSUMPTIONS[assumption];
  return "reason" in facts
    ? { reason: facts.reason }
    : { reason: "needs-assumption", detail: `It needs ${assumption}.` };
}

/** The code that must stay as it is while a proposal is verified. */
function claimsOf(calls: readonly ReduceCall[], { removal, edits, reliesOn = [] }: Proposal): Range[] {
  return [...(removal ? [removal.range] : calls.flatMap(editableRangesOf)), ...edits, ...reliesOn];
}

/** What a rewrite changes beyond a call that is still there: all of it, if the call is gone. */
function reachOf({ calls, proposal: { removal, edits } }: Candidate): CallEdits {
  const own = calls.flatMap(editableRangesOf);
  const isOwn = (edit: Range): boolean => own.some(({ start, end }) => start <= edit.start && edit.end <= end);
  const ranges = removal ? [removal.range, ...edits] : edits.filter((edit) => !isOwn(edit));
  return { index: calls[0]!.index, ranges, isRemoved: removal !== undefined };
}

const taskKey = (path: string, callId: number, transform: TransformName): string => `${transform} ${callId} ${path}`;

/** Proposes, verifies and applies in rounds, until no transform has anything more to say of any call. */
export class Rewriter {
  state: ProjectState;
  readonly #original: ProjectState;
  /** Those that are open: the ones that a run may go back to, and the latest two. */
  readonly #states = new Set<ProjectState>();
  readonly #starts = new Set<ProjectState>();
  #tasks = new Map<string, Task>();
  #histories = new Map<string, History>();
  /** Why the steps towards removing a call came to nothing, by task. */
  readonly #deadEnds = new Map<string, Refusal>();
  readonly #dialects = new Map<string, Dialect>();
  readonly #otherFiles: OtherFiles;

  constructor(state: ProjectState) {
    this.state = this.#original = state;
    this.#states.add(state);
    this.#otherFiles = new OtherFiles(state);
  }

  /** For each call, a transform has its turn once those before it in the list are done. */
  run(transforms: readonly Transform[], tier: Tier, isSelected: Selection): void {
    for (;;) {
      const { state } = this;
      this.#starts.add(state);
      const tasks = new Map(Array.from(this.#tasks, ([key, task]) => [key, task.copy()]));
      const histories = new Map(this.#histories);
      this.#runToRest(transforms, tier, isSelected);
      const halfDone = this.#halfDoneRemovals(transforms);
      if (!halfDone.length) return;
      // Nobody asked for those steps on their own, so the run is made again without them.
      for (const [key, refusal] of halfDone) this.#deadEnds.set(key, refusal);
      [this.state, this.#tasks, this.#histories] = [state, tasks, histories];
    }
  }

  #halfDoneRemovals(transforms: readonly Transform[]): [string, Refusal][] {
    return transforms
      .filter(({ removesCall }) => removesCall)
      .flatMap(({ name }) =>
        [...this.state.files].flatMap(([path, file]) =>
          reduceCallsIn(file).flatMap((call): [string, Refusal][] => {
            const { outcome, refusal = { reason: "unsupported-shape" } } = this.#taskOf(path, call, name);
            return outcome.status === "rewritten" ? [[this.#keyOf(path, call, name), refusal]] : [];
          }),
        ),
      );
  }

  #runToRest(transforms: readonly Transform[], tier: Tier, isSelected: Selection): void {
    const retyping = transforms.filter((transform) => transform.changesTypes);
    const others = transforms.filter((transform) => !transform.changesTypes);
    for (const task of this.#tasks.values()) if (task.waitsForHigherTier) task.forget();
    // A rewrite by the others can give the first something new to type.
    let rounds;
    do {
      this.#settle(retyping, tier, isSelected);
      rounds = this.#settle(others, tier, isSelected);
    } while (rounds && retyping.length);
  }

  /** `call` is from the original text. */
  outcomeOf(path: string, call: ReduceCall, transform: TransformName): Outcome {
    return withTrueCause(this.#task(taskKey(path, call.index, transform)).outcome, call, this.#original);
  }

  /** What a call of the original text has become. Nothing once it is removed. */
  successorOf(path: string, call: ReduceCall): ReduceCall | undefined {
    const index = this.historyOf(path).indexOf(call.index);
    return index === undefined ? undefined : reduceCallsIn(this.state.fileAt(path))[index];
  }

  historyOf(path: string): History {
    return remember(this.#histories, path, () =>
      History.ofOriginal(reduceCallsIn(this.#original.files.get(path)!).length),
    );
  }

  dispose(): void {
    for (const state of this.#states) state.dispose();
  }

  #task(key: string): Task {
    return remember(this.#tasks, key, () => new Task());
  }

  #keyOf(path: string, call: ReduceCall, transform: TransformName): string {
    return taskKey(path, this.historyOf(path).idAt(call.index), transform);
  }

  /** `call` is from the current text. */
  #taskOf(path: string, call: ReduceCall, transform: TransformName): Task {
    return this.#task(this.#keyOf(path, call, transform));
  }

  #settle(transforms: readonly Transform[], tier: Tier, isSelected: Selection): number {
    for (let rounds = 0; ; rounds++) {
      const candidates = [...this.state.files.keys()].flatMap((path) =>
        this.#candidatesIn(path, transforms, tier, isSelected),
      );
      if (!candidates.length) return rounds;
      const { accepted, rejected, postponed, retyping, state } = verify(this.state, candidates, this.#otherFiles);
      for (const { path, calls, transform } of postponed) this.#taskOf(path, calls[0]!, transform.name).postpone();
      for (const [{ path, calls, transform, proposal }, refusal] of rejected)
        for (const call of calls) this.#taskOf(path, call, transform.name).fail(refusal, Boolean(proposal.removal));
      for (const [path, group] of groupBy(accepted, (candidate) => candidate.path)) this.#record(path, group);
      // After that, a refusal anywhere may no longer hold.
      if (retyping.length) for (const task of this.#tasks.values()) task.forget();
      if (state !== this.state) this.#moveTo(state);
    }
  }

  /** Each state holds a checker's memory. The present one stays, since the next may yet be opened from it. */
  #moveTo(next: ProjectState): void {
    for (const state of this.#states) {
      if (state === this.state || this.#starts.has(state)) continue;
      state.dispose();
      this.#states.delete(state);
    }
    this.#states.add((this.state = next));
  }

  #record(path: string, accepted: readonly Candidate[]): void {
    for (const { calls, transform, proposal } of accepted)
      for (const call of calls) this.#taskOf(path, call, transform.name).accept(proposal.assumes);
    const edits = accepted.flatMap(({ transform, proposal }) => (transform.editsTypesOnly ? [] : proposal.edits));
    // A call that is carried along in an edit stands in new surroundings.
    for (const call of edits.length ? reduceCallsIn(this.state.files.get(path)!) : []) {
      const { start, end } = rangeOf(call.node);
      if (edits.some((edit) => edit.start <= start && end <= edit.end))
        for (const name of TRANSFORM_NAMES) this.#taskOf(path, call, name).forget();
    }
    this.#histories.set(
      path,
      this.historyOf(path).after(
        accepted.flatMap(({ proposal }) => proposal.edits),
        accepted.map(reachOf),
      ),
    );
  }

  /** At most one candidate for each call, and none that overlap. Inner calls go first; the rest wait a round. */
  #candidatesIn(path: string, transforms: readonly Transform[], tier: Tier, isSelected: Selection): Candidate[] {
    const history = this.historyOf(path);
    const originals = reduceCallsIn(this.#original.files.get(path)!);
    const candidates: Candidate[] = [];
    const taken: Range[] = [];
    const areFree = (ranges: readonly Range[]): boolean =>
      ranges.every((range) => !taken.some((other) => overlaps(other, range)));
    for (const call of reduceCallsIn(this.state.files.get(path)!).toSorted((a, b) => a.node.end - b.node.end)) {
      for (const transform of transforms.filter(({ name }) => isSelected(originals[history.idAt(call.index)]!, name))) {
        const task = this.#refreshedTask(path, call, transform);
        if (!task.isOpen) continue;
        if (!areFree(editableRangesOf(call))) break;
        const proposal = this.#nextProposal(task, path, call, transform, tier);
        if (!proposal) continue;
        const calls = [call, ...(proposal.alsoCovers ?? [])];
        if (!areFree(claimsOf(calls, proposal))) break;
        for (const each of calls) this.#refreshedTask(path, each, transform);
        const dialect = this.#dialectOf(path);
        const isGuessed = isJavaScript(path) && !isChecked(call.node.getSourceFile(), this.state.typesIn(path));
        const mayRetype = transform.changesTypes || isGuessed;
        candidates.push({ path, calls, transform, proposal, dialect, mayRetype, canWait: !mayRetype && task.canWait });
        taken.push(...claimsOf(calls, proposal));
        break;
      }
    }
    return candidates;
  }

  #refreshedTask(path: string, call: ReduceCall, transform: Transform): Task {
    const { text } = call.node.getSourceFile();
    const code = [rangeOf(call.node), ...editableRangesOf(call).slice(1)].map(({ start, end }) =>
      text.slice(start, end),
    );
    const task = this.#taskOf(path, call, transform.name);
    task.lookAt(code.join("\n"), () => appliesTo(transform, call, path));
    return task;
  }

  /** The best proposal not yet tried. If there is none, the task is closed and holds the reason. */
  #nextProposal(task: Task, path: string, call: ReduceCall, transform: Transform, tier: Tier): Proposal | undefined {
    const proposals = orRefusal(() => {
      if (isOptedOut(call, transform.name)) refuse("opted-out");
      const deadEnd = this.#deadEnds.get(this.#keyOf(path, call, transform.name));
      if (deadEnd) refuse(deadEnd.reason, deadEnd.detail);
      const all = proposalsOf(transform, call, this.#contextFor(path));
      return all[0]?.alsoCovers?.some((other) => isOptedOut(other, transform.name)) ? refuse("shared-reducer") : all;
    });
    if (isRefusal(proposals)) {
      task.refuse(proposals);
      return undefined;
    }
    const awaited = proposals.length ? this.#awaitedTypeOf(path, call, transform) : undefined;
    if (awaited) {
      task.refuse(awaited);
      return undefined;
    }
    const unaccepted = (proposal: Proposal): Assumption[] =>
      proposal.assumes.filter((assumption) => !accepts(tier, assumption));
    const usable = proposals.filter((proposal) => !unaccepted(proposal).length);
    const next = task.nextOf(usable, proposals.length);
    if (next) return next;
    const needed = proposals.flatMap(unaccepted);
    const decisive = needed.find((assumption) => !accepts("default", assumption)) ?? needed[0];
    task.exhaust(decisive && refusalFor(decisive));
    return undefined;
  }

  /** A call does not settle for a worse form while a type is missing that would allow a better one. */
  #awaitedTypeOf(
    path: string,
    call: ReduceCall,
    { name, editsTypesOnly, changesTypes }: Transform,
  ): Refusal | undefined {
    const original = reduceCallsIn(this.#original.files.get(path)!)[this.historyOf(path).idAt(call.index)]!;
    for (const better of TRANSFORM_NAMES.slice(TRANSFORM_NAMES.indexOf("builtin"), TRANSFORM_NAMES.indexOf(name))) {
      const outcome = this.outcomeOf(path, original, better);
      if (outcome.status === "skipped" && awaitsType(outcome.refusal)) return outcome.refusal;
    }
    // A type that is only moved has one form, and `type-argument` sees to it that it is resolved.
    return editsTypesOnly && !changesTypes ? undefined : awaitedBuildOf(original, this.#original);
  }

  /** By the original text, so that one rewrite's syntax is no precedent for the next. */
  #dialectOf(path: string): Dialect {
    return remember(this.#dialects, path, () => dialectIn(path, this.#original));
  }

  #contextFor(path: string): Context {
    const { state } = this;
    return {
      types: state.typesIn(path),
      dialect: this.#dialectOf(path),
      originalOf: ({ index }) => reduceCallsIn(this.#original.files.get(path)!)[this.historyOf(path).idAt(index)]!,
      hasErrorIn: (range) =>
        (state.diagnosticsIn([path]).get(path) ?? []).some((diagnostic) => overlaps(diagnostic, range)),
    };
  }
}
