/* Seeds that another reduce provides: its result, or the accumulator of the reducer that the call stands in. */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { functionAround } from "../../syntax/functions.js";
import { ancestors, contains, unwrap, wrapped } from "../../syntax/nodes.js";
import { accumulatorOf, withOccurrences, type Accumulator } from "../call/accumulator.js";
import { callsRunning, reduceCallsIn, type ReduceCall } from "../call/reduce-call.js";
import { isRefusal, orRefusal, refuse, refuseAt } from "../refusal.js";
import { isInTry } from "../step/control-flow.js";
import { assumptionsOfKeyedWrites } from "../step/index-writes.js";
import { leavesIn, leavesOf, stepResultsOf, type StepResult } from "../step/next-value.js";
import { withWorkingCopies } from "../step/working-copies.js";
import { freshKindOf, type CollectionKind } from "./allocations.js";
import {
  callsSharingReducer,
  isBeingIterated,
  requirePlainReducer,
  requireUnseen,
  seedOf,
} from "./exclusive-access.js";
import { valueOfSeed, type Seed } from "./seed-sharing.js";

type FreshSeed = Seed & { status: "fresh" };

/** Reduces that feed each other are followed this far, which also ends a circle of them. */
const LONGEST_CHAIN = 8;

/** An optional call does not count, since it may give `undefined`. */
function reduceCallAt(expression: ts.Expression): ReduceCall | undefined {
  const node = unwrap(expression);
  if (ts.isOptionalChain(node)) return undefined;
  return ts.isCallExpression(node) ? reduceCallsIn(node.getSourceFile()).find((call) => call.node === node) : undefined;
}

/** The inner reduce that a step hands its accumulator to, if nothing can look at the accumulator meanwhile or afterwards. */
function continuationIn(leaf: ts.Expression, { host }: StepResult, accumulator: Accumulator): ReduceCall | undefined {
  const { reducer, occurrences, isAccumulator } = accumulator;
  const inner = reduceCallAt(leaf);
  if (!inner?.seed || !isAccumulator(unwrap(inner.seed))) return undefined;
  const isWatched =
    occurrences.filter((occurrence) => contains(inner.node, occurrence)).length > 1 ||
    isInTry(host, reducer) ||
    isBeingIterated(accumulator, [], host) ||
    ancestors(inner.node, reducer.node).some(ts.isFunctionLike);
  return isWatched ? undefined : inner;
}

/** The accumulator, without its uses as the seed of these inner reduces. */
export function apartFrom(continuations: readonly ReduceCall[], accumulator: Accumulator): Accumulator {
  const seeds = new Set(continuations.map(({ seed }) => unwrap(seed!)));
  return seeds.size
    ? withOccurrences(
        accumulator,
        accumulator.occurrences.filter((occurrence) => !seeds.has(occurrence)),
      )
    : accumulator;
}

/** The inner reduces that go on from the accumulator, and whose result the reducer returns. */
export function returnedContinuationsIn(stepResults: readonly StepResult[], accumulator: Accumulator): ReduceCall[] {
  return stepResults
    .filter(({ host }) => !ts.isExpressionStatement(host))
    .flatMap((stepResult) =>
      leavesOf(stepResult.nextValue).flatMap(({ node }) => continuationIn(node, stepResult, accumulator) ?? []),
    );
}

/** What it takes for an inner reduce to keep the accumulator that it is given to itself. */
export function assumptionsOfContinuation(inner: ReduceCall, kind: CollectionKind, types: FileTypes): Assumption[] {
  const owned = orRefusal(() => requireOwnedThroughout(inner, kind, types, LONGEST_CHAIN));
  return isRefusal(owned) ? refuseAt(inner.node, "accumulator-escapes") : owned.assumes;
}

/**
 * Refuses unless each step hands on a collection that only this reduce has. Gives what that assumes, and the inner
 * reduces that continue its accumulator.
 */
function requireOwnedThroughout(
  call: ReduceCall,
  kind: CollectionKind,
  types: FileTypes,
  room: number,
): { assumes: Assumption[]; continuations: ReduceCall[] } {
  const original = call.reducer && accumulatorOf(call.reducer);
  if (!original || original.isAsync || !room) refuse("shared-seed");
  const { assumes } = callsSharingReducer(call, types);
  requirePlainReducer(original, types);
  const accumulator = withWorkingCopies(original);
  const continuations = stepResultsOf(accumulator).flatMap((stepResult) =>
    leavesOf(stepResult.nextValue).flatMap((leaf) => {
      if (leaf.kind === "same" || (leaf.kind === "copy" ? leaf.copy.kind : freshKindOf(leaf.node, types)) === kind)
        return [];
      // After `acc = reduce(…, copy)`, the copy can still be seen.
      if (accumulator !== original && ts.isExpressionStatement(stepResult.host)) refuse("shared-seed");
      return continuationIn(leaf.node, stepResult, accumulator) ?? refuse("shared-seed");
    }),
  );
  const rest = apartFrom(continuations, accumulator);
  requireUnseen(rest, [], kind, types);
  const further = continuations.flatMap((inner) => requireOwnedThroughout(inner, kind, types, room - 1).assumes);
  return { assumes: [...assumes, ...further, ...assumptionsOfKeyedWrites(rest, kind, types)], continuations };
}

function freshSeedOf(call: ReduceCall, types: FileTypes, room: number): FreshSeed {
  const accumulator = call.reducer && accumulatorOf(call.reducer);
  const seed = accumulator && room ? ownedSeedOf(call, accumulator, types, room - 1) : undefined;
  return seed?.status === "fresh" ? seed : refuse("shared-seed");
}

/** `second.reduce(step, first.reduce(step, {}))` */
function resultAsSeed(value: ts.Expression, types: FileTypes, room: number): FreshSeed | undefined {
  const first = reduceCallAt(value);
  if (!first) return undefined;
  const { kind, assumes = [] } = freshSeedOf(first, types, room);
  const own = requireOwnedThroughout(first, kind, types, room);
  return { status: "fresh", value, kind, assumes: [...assumes, ...own.assumes] };
}

/** `rows.reduce((acc, row) => row.reduce(step, acc), {})` */
function accumulatorAsSeed(call: ReduceCall, types: FileTypes, room: number): FreshSeed | undefined {
  const around = functionAround(call.node);
  const outer = around && callsRunning(around)[0];
  if (!outer) return undefined;
  const [seed, ...others] = callsSharingReducer(outer, types).calls.map((each) => freshSeedOf(each, types, room));
  const { assumes, continuations } = requireOwnedThroughout(outer, seed!.kind, types, room);
  if (others.length || !continuations.includes(call)) return undefined;
  // What lies inside is the outer seed's and this reducer's alone if the outer reducer only passes it along.
  const accumulator = accumulatorOf(outer.reducer!)!;
  const leaves = leavesIn(stepResultsOf(accumulator)).map(({ node }) => unwrap(node));
  const onlyPasses =
    accumulator.occurrences.every((occurrence) => wrapped(occurrence) === call.seed || leaves.includes(occurrence)) &&
    leaves.every((leaf) => leaf === call.node || accumulator.isAccumulator(leaf));
  return { ...seed!, value: onlyPasses ? seed!.value : call.seed!, assumes: [...(seed!.assumes ?? []), ...assumes] };
}

/** Like `seedOf`, and also takes for fresh what another reduce has made and keeps to itself. */
export function ownedSeedOf(
  call: ReduceCall,
  accumulator: Accumulator,
  types: FileTypes,
  room: number = LONGEST_CHAIN,
): Seed {
  const seed = seedOf(call, accumulator, types);
  if (seed.status !== "shared" || accumulator.isAsync) return seed;
  const nested = orRefusal(
    () => resultAsSeed(valueOfSeed(seed.value), types, room) ?? accumulatorAsSeed(call, types, room) ?? seed,
  );
  return isRefusal(nested) ? seed : nested;
}
