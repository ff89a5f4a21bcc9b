/*
 * The work of one transform on one call. A task is a value, and each move gives the next:
 *
 *   any      --lookedAt-->  trying, or idle if the transform has no business with the call as it now reads
 *   trying   --failed, postponed-->  trying, or refused after the last proposal
 *   trying   --refused, exhausted-->  refused, or idle if there was nothing to propose
 *   any      --accepted, outdated-->  the same state, until the next look starts afresh
 */

import type { Assumption } from "../../catalog/assumptions.js";
import type { Refusal } from "../../catalog/reasons.js";
import { unique } from "../../collections.js";
import type { Candidate, Turn } from "../verification/candidate.js";

/** What became of one call under one transform. */
export type Outcome =
  /** `refusal`: why it left a part of its work undone. */
  | { status: "rewritten"; assumes: Assumption[]; refusal?: Refusal | undefined }
  /** `needsHigherTier`: it was refused for an assumption that a higher tier accepts. */
  | { status: "skipped"; refusal: Refusal; needsHigherTier: boolean }
  /** The transform had no business with the call. */
  | { status: "untouched" };

/** Proposals are known by their places among the usable ones. */
interface Trying {
  name: "trying";
  failed: readonly number[];
  postponed: readonly number[];
  /** Why those that failed did. */
  refusal?: Refusal;
}

type State =
  { name: "idle"; refusal?: undefined } | Trying | { name: "refused"; refusal: Refusal; needsHigherTier: boolean };

export interface Task {
  readonly state: State;
  /** The code that the state speaks of. Absent once the call or its surroundings have changed. */
  readonly code: string | undefined;
  /** Of every rewrite accepted so far, since a transform may work in steps. Absent before the first. */
  readonly assumes: Assumption[] | undefined;
}

export const NEW_TASK: Task = { state: { name: "idle" }, code: undefined, assumes: undefined };

export const needsHigherTier = ({ state }: Task): boolean => state.name === "refused" && state.needsHigherTier;

export function outcomeOf(task: Task): Outcome {
  const { assumes, state } = task;
  if (assumes) return { status: "rewritten", assumes, refusal: state.refusal };
  if (!state.refusal) return { status: "untouched" };
  return { status: "skipped", refusal: state.refusal, needsHigherTier: needsHigherTier(task) };
}

/** The first proposal not yet tried, or else the first that was postponed. `usable` and `all` count the proposals. */
export function nextTurn({ state }: Task, usable: number, all: number): Turn | undefined {
  if (state.name !== "trying") return undefined;
  const left = [...Array(usable).keys()].filter((index) => !state.failed.includes(index));
  const fresh = left.filter((index) => !state.postponed.includes(index));
  const index = fresh[0] ?? left[0];
  if (index === undefined) return undefined;
  return { index, canWait: fresh.length > 0 && left.length > 1, isLast: state.failed.length + 1 === all };
}

export function lookedAt(task: Task, code: string, applies: () => boolean): Task {
  if (code === task.code) return task;
  return { ...task, code, state: applies() ? { name: "trying", failed: [], postponed: [] } : { name: "idle" } };
}

export const outdated = (task: Task): Task => ({ ...task, code: undefined });

export function accepted(task: Task, assumes: readonly Assumption[]): Task {
  return { ...outdated(task), assumes: unique([...(task.assumes ?? []), ...assumes]).sort() };
}

export function refused(task: Task, refusal: Refusal): Task {
  return { ...task, state: { name: "refused", refusal, needsHigherTier: false } };
}

/** No usable proposal is left. `forTier` is the refusal of those that the tier does not accept. */
export function exhausted(task: Task, forTier: Refusal | undefined): Task {
  const refusal = task.state.refusal ?? forTier;
  if (!refusal) return { ...task, state: { name: "idle" } };
  return { ...task, state: { name: "refused", refusal, needsHigherTier: forTier !== undefined } };
}

export function postponed(task: Task, { turn }: Candidate): Task {
  const { state } = task;
  return state.name === "trying" ? { ...task, state: { ...state, postponed: [...state.postponed, turn.index] } } : task;
}

/** The first failure is the one reported, unless that was only a removal's form with too few types. */
export function failed(task: Task, { turn, proposal }: Candidate, latest: Refusal): Task {
  const { state } = task;
  if (state.name !== "trying") return task;
  const saysMore = proposal.removal && state.refusal?.reason === "type-changed" && latest.reason !== "type-changed";
  const refusal = saysMore ? latest : (state.refusal ?? latest);
  // With no proposal left, there is no need to ask the checker again.
  if (turn.isLast) return refused(task, refusal);
  return { ...task, state: { ...state, failed: [...state.failed, turn.index], refusal } };
}
