/* The record of a run: the project as it now reads, and what each transform has made of each call. */

import { editableRangesOf, reduceCallsIn, type ReduceCall } from "../../analysis/call/reduce-call.js";
import type { Refusal } from "../../catalog/reasons.js";
import { TRANSFORM_NAMES, type TransformName } from "../../catalog/transforms.js";
import { Attached, groupBy, remember, unique } from "../../collections.js";
import { rangeOf } from "../../syntax/nodes.js";
import type { Range } from "../../text/edits.js";
import { withTrueCause } from "../outcomes/true-cause.js";
import type { ProjectState } from "../project-state.js";
import type { Verdicts } from "../verification/batches.js";
import type { Candidate } from "../verification/candidate.js";
import type { Retyping } from "../verification/trial.js";
import { History, type CallEdits } from "./history.js";
import { accepted, failed, NEW_TASK, outcomeOf, outdated, postponed, type Outcome, type Task } from "./task.js";

const keyOf = (path: string, callId: number, transform: TransformName): string => `${transform} ${callId} ${path}`;

/** To find a true cause can take many type questions. */
const outcomes = new Attached<Task, Outcome>();

/** What a rewrite changes beyond a call that is still there: all of it, if the call is gone. */
function editsOf({ calls, proposal: { removal, edits } }: Candidate): CallEdits {
  const own = calls.flatMap(editableRangesOf);
  const isOwn = (edit: Range): boolean => own.some(({ start, end }) => start <= edit.start && edit.end <= end);
  const ranges = removal ? [removal.range, ...edits] : edits.filter((edit) => !isOwn(edit));
  return { index: calls[0]!.index, ranges, isRemoved: removal !== undefined };
}

/** A run works on a copy of its own, so one that it has given back never changes. */
export class Progress {
  readonly original: ProjectState;
  #state: ProjectState;
  #tasks = new Map<string, Task>();
  #histories = new Map<string, History>();
  /** Why the steps towards removing a call came to nothing. */
  #deadEnds = new Map<string, Refusal>();

  constructor(original: ProjectState) {
    this.original = original;
    this.#state = original;
  }

  get state(): ProjectState {
    return this.#state;
  }

  copy(): Progress {
    const copy = new Progress(this.original);
    copy.#state = this.#state;
    copy.#tasks = new Map(this.#tasks);
    copy.#histories = new Map(this.#histories);
    copy.#deadEnds = new Map(this.#deadEnds);
    return copy;
  }

  historyOf(path: string): History {
    return remember(this.#histories, path, () =>
      History.ofOriginal(reduceCallsIn(this.original.files.get(path)!).length),
    );
  }

  /** A call of the present text, as it was before any rewrite. */
  originalOf(path: string, call: ReduceCall): ReduceCall {
    return reduceCallsIn(this.original.files.get(path)!)[this.historyOf(path).idAt(call.index)]!;
  }

  /** What a call of the original text has become. Nothing once it is removed. */
  successorOf(path: string, original: ReduceCall): ReduceCall | undefined {
    const index = this.historyOf(path).indexOf(original.index);
    return index === undefined ? undefined : reduceCallsIn(this.#state.fileAt(path))[index];
  }

  outcomeOf(path: string, original: ReduceCall, transform: TransformName): Outcome {
    const task = this.#tasks.get(keyOf(path, original.index, transform)) ?? NEW_TASK;
    return remember(outcomes, task, () => withTrueCause(outcomeOf(task), original, this.original));
  }

  taskOf(path: string, call: ReduceCall, transform: TransformName): Task {
    return this.#tasks.get(this.#keyOf(path, call, transform)) ?? NEW_TASK;
  }

  moveTask(path: string, call: ReduceCall, transform: TransformName, move: (task: Task) => Task): void {
    this.#tasks.set(this.#keyOf(path, call, transform), move(this.taskOf(path, call, transform)));
  }

  moveAllTasks(move: (task: Task) => Task): void {
    for (const [key, task] of this.#tasks) this.#tasks.set(key, move(task));
  }

  deadEndOf(path: string, call: ReduceCall, transform: TransformName): Refusal | undefined {
    return this.#deadEnds.get(this.#keyOf(path, call, transform));
  }

  markDeadEnd(path: string, original: ReduceCall, transform: TransformName, refusal: Refusal): void {
    this.#deadEnds.set(keyOf(path, original.index, transform), refusal);
  }

  /** Takes in the verdicts of one round, whose candidates are from the present text. */
  record(verdicts: Verdicts): void {
    const moveTasksOf = (candidate: Candidate, move: (task: Task) => Task): void => {
      for (const call of candidate.calls) this.moveTask(candidate.path, call, candidate.transform.name, move);
    };
    for (const candidate of verdicts.postponed) moveTasksOf(candidate, (task) => postponed(task, candidate));
    for (const [candidate, why] of verdicts.rejected) moveTasksOf(candidate, (task) => failed(task, candidate, why));
    for (const candidate of verdicts.accepted)
      moveTasksOf(candidate, (task) => accepted(task, candidate.proposal.assumes));
    for (const [path, group] of groupBy(verdicts.accepted, (candidate) => candidate.path)) {
      this.#outdateCallsWithin(path, group);
      const edits = group.flatMap(({ proposal }) => proposal.edits);
      this.#histories.set(path, this.historyOf(path).after(edits, group.map(editsOf)));
    }
    this.#state = verdicts.state;
    this.#outdateAfter(verdicts.retyping);
  }

  /** Wherever a changed type is seen, a refusal may no longer hold. */
  #outdateAfter(retyping: readonly Retyping[]): void {
    if (!retyping.length) return;
    const isExported = retyping.some((each) => each.isExported);
    const paths = unique(retyping.map(({ path }) => path));
    const hasErrorThere = ({ state }: Task): boolean => paths.some((path) => path === state.refusal?.errorFile);
    this.moveAllTasks((task) => (isExported || hasErrorThere(task) ? outdated(task) : task));
    for (const path of paths) for (const call of reduceCallsIn(this.#state.files.get(path)!)) this.#outdate(path, call);
  }

  #outdate(path: string, call: ReduceCall): void {
    for (const name of TRANSFORM_NAMES) this.moveTask(path, call, name, outdated);
  }

  /** A call that is carried along in an edit stands in new surroundings. */
  #outdateCallsWithin(path: string, rewrites: readonly Candidate[]): void {
    const edits = rewrites.flatMap(({ transform, proposal }) => (transform.editsTypesOnly ? [] : proposal.edits));
    if (!edits.length) return;
    for (const call of reduceCallsIn(this.#state.files.get(path)!)) {
      const { start, end } = rangeOf(call.node);
      if (edits.some((edit) => edit.start <= start && end <= edit.end)) this.#outdate(path, call);
    }
  }

  #keyOf(path: string, call: ReduceCall, transform: TransformName): string {
    return keyOf(path, this.historyOf(path).idAt(call.index), transform);
  }
}
