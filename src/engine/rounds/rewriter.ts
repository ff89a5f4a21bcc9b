/* Proposes, verifies and applies in rounds, until no transform has anything more to say of any call. */

import { reduceCallsIn, type ReduceCall } from "../../analysis/call/reduce-call.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { TransformName } from "../../catalog/transforms.js";
import type { ProjectState } from "../project-state.js";
import { verify } from "../verification/batches.js";
import { OtherFiles } from "../verification/other-files.js";
import { takeCandidates, type Request } from "./next-candidates.js";
import type { Progress } from "./progress.js";
import { needsHigherTier, outcomeOf, outdated } from "./task.js";

/** A call that a removing transform has taken steps on, and that is still there. */
interface HalfDone {
  path: string;
  original: ReduceCall;
  transform: TransformName;
  refusal: Refusal;
}

function halfDoneRemovals(progress: Progress, { transforms }: Request): HalfDone[] {
  const calls = [...progress.state.files].flatMap(([path, file]) =>
    reduceCallsIn(file).map((call) => ({ path, call })),
  );
  const removers = transforms.filter(({ removesCall }) => removesCall);
  return removers.flatMap(({ name }) =>
    calls.flatMap(({ path, call }): HalfDone[] => {
      const outcome = outcomeOf(progress.taskOf(path, call, name));
      if (outcome.status !== "rewritten") return [];
      const { refusal = { reason: "unsupported-shape" } } = outcome;
      return [{ path, original: progress.originalOf(path, call), transform: name, refusal }];
    }),
  );
}

/** Runs on one project. It owns the states that they pass through, each of which holds a checker's memory. */
export class Rewriter {
  readonly #open: Set<ProjectState>;
  /** Those that a run began or ended with, which another may start from. */
  readonly #kept = new Set<ProjectState>();
  readonly #otherFiles: OtherFiles;

  constructor(original: ProjectState) {
    this.#open = new Set([original]);
    this.#otherFiles = new OtherFiles(original);
  }

  /** Where a request leads from `start`, which stays as it is. */
  run(start: Progress, request: Request): Progress {
    this.#kept.add(start.state);
    const progress = start.copy();
    progress.moveAllTasks((task) => (needsHigherTier(task) ? outdated(task) : task));
    this.#runToRest(progress, request);
    const halfDone = halfDoneRemovals(progress, request);
    if (!halfDone.length) {
      this.#kept.add(progress.state);
      return progress;
    }
    // Nobody asked for those steps on their own, so the run is made again without them.
    const again = start.copy();
    for (const { path, original, transform, refusal } of halfDone)
      again.markDeadEnd(path, original, transform, refusal);
    return this.run(again, request);
  }

  dispose(): void {
    for (const state of this.#open) state.dispose();
  }

  #runToRest(progress: Progress, request: Request): void {
    const retyping = request.transforms.filter((transform) => transform.changesTypes);
    const others = request.transforms.filter((transform) => !transform.changesTypes);
    // A rewrite by the others can give the first something new to type.
    let rounds;
    do {
      this.#runRounds(progress, { ...request, transforms: retyping });
      rounds = this.#runRounds(progress, { ...request, transforms: others });
    } while (rounds && retyping.length);
  }

  /** Gives how many it took. */
  #runRounds(progress: Progress, request: Request): number {
    for (let rounds = 0; ; rounds++) {
      const { state } = progress;
      const candidates = [...state.files.keys()].flatMap((path) => takeCandidates(progress, path, request));
      if (!candidates.length) return rounds;
      const verdicts = verify(state, candidates, this.#otherFiles);
      progress.record(verdicts);
      if (verdicts.retyping.length) this.#otherFiles.forgetRefusals();
      if (progress.state === state) continue;
      // The next state may yet be opened from this one.
      this.#disposeAllBut(state);
      this.#open.add(progress.state);
    }
  }

  #disposeAllBut(latest: ProjectState): void {
    for (const state of this.#open) {
      if (state === latest || this.#kept.has(state)) continue;
      state.dispose();
      this.#open.delete(state);
    }
  }
}
