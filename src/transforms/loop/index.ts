import { ts } from "#ts";
import { isRealWrite, usesOf, writesThrough } from "../../analysis/aliasing/accumulator-uses.js";
import { accumulatorOf, type Accumulator } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { assumptionsOfRemoving } from "../../analysis/call/removable.js";
import { isRefusal, orRefusal, refuse, refuseAt, refuseWith, thoseThatWork } from "../../analysis/refusal.js";
import { assumptionsOfLength } from "../../analysis/step/list-resizing.js";
import { leavesIn, requireOwnMethods, returnedLeavesOf, stepResultsOf } from "../../analysis/step/next-value.js";
import { copiesEachStep, holdsString } from "../../analysis/step/recopies.js";
import { isInvariant, onlyReads } from "../../analysis/step/side-effects.js";
import { assumptionsOfDensity } from "../../analysis/values/holes.js";
import { uniqueBy } from "../../collections.js";
import { isAnonymousFunction, parametersOf } from "../../syntax/functions.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { unwrap } from "../../syntax/nodes.js";
import { mentionsOf } from "../../syntax/type-scope.js";
import { mutating } from "../mutating/index.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { requireMovableBody } from "./body.js";
import { TYPINGS } from "./declarations.js";
import { needsOwnName, requireHeader, requireNoTypesInComments } from "./header.js";
import { oneKeyMergesIn } from "./one-key-merges.js";
import { positionOf } from "./position.js";
import { loopFor } from "./rewrite.js";
import { holdingsOf } from "./variables.js";

/** `merge(acc, item); return acc;`, from a literal. */
function isFilledByHelper({ seed, reducer }: ReduceCall): boolean {
  const accumulator = accumulatorOf(reducer!);
  const start = unwrap(seed!);
  if (!accumulator || !isCollectionLiteral(start)) return false;
  const leaves = returnedLeavesOf(accumulator);
  return leaves.every(({ kind }) => kind === "same") && usesOf(accumulator).escapes.some(({ into }) => into === "call");
}

function buildsCollection(call: ReduceCall): boolean {
  const { reducer, seed } = call;
  if (!reducer || reducer.declaration || !seed || accumulatorOf(reducer)?.isAsync) return false;
  return writesThrough(reducer).length > 0 || copiesEachStep(call) || isFilledByHelper(call);
}

function requireSameAccumulator(call: ReduceCall, accumulator: Accumulator, { types }: Context): void {
  const leaves = leavesIn(stepResultsOf(accumulator));
  requireOwnMethods(leaves, call, types);
  const other = leaves.find(({ kind }) => kind !== "same");
  if (other) refuseAt(other.node, "foreign-return");
  if (usesOf(accumulator).reassignments.length) refuse("unsupported-shape", "The accumulator is reassigned.");
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  const { types } = context;
  const { receiver, reducer } = call;
  const seed = call.seed!;
  const copies = copiesEachStep(call);
  const builds = copies
    ? !holdsString(call, types)
    : isFilledByHelper(call) || writesThrough(reducer!).some((write) => isRealWrite(write, call, types));
  if (!builds) return [];
  const accumulator = accumulatorOf(reducer!) ?? refuse("unsupported-shape", "The accumulator is destructured.");
  const position = positionOf(call.node);
  const mentions = mentionsOf(accumulator.parameter, reducer!.body);
  const reduce = { call, accumulator, parameters: parametersOf(reducer!.node).slice(1), position, mentions };
  const assumes = [
    ...assumptionsOfRemoving(call, types),
    ...assumptionsOfDensity(receiver),
    ...assumptionsOfLength(call, "grows", types),
  ];
  if (isAnonymousFunction(seed)) refuse("special-seed");
  requireNoTypesInComments(call);
  requireHeader(reduce, context);
  requireMovableBody(accumulator);
  if (ts.isIdentifier(unwrap(seed)) && !position.isDropped)
    refuse("unsupported-shape", "The loop's variable would be a second name for the seed.");
  // The seed is now made before the list is.
  if (
    !needsOwnName(reduce) &&
    ![seed, receiver].some((each) => isInvariant(each, types)) &&
    !(onlyReads(seed, types) && onlyReads(receiver, types))
  )
    refuse("evaluation-order", "The seed would be evaluated before the list.");

  // Copies go first, in steps of their own. The engine takes those back if no loop comes of them.
  const linear = copies ? orRefusal(() => mutating.propose(call, context)) : [];
  const steps = isRefusal(linear) ? [] : linear.map((step) => ({ ...step, assumes: [...step.assumes, ...assumes] }));
  const loops = orRefusal(() => {
    requireSameAccumulator(call, accumulator, context);
    const holdings = holdingsOf(reduce, types);
    const merges = oneKeyMergesIn(call, accumulator, types);
    // An assignment reads better than `Object.assign`, but does not compile for every type.
    const attempts = [merges, ...(merges.length ? [[]] : [])].flatMap((assigned) =>
      holdings.flatMap((holding) =>
        TYPINGS.map((typing) => () => loopFor(reduce, { holding, typing, assigned }, context)),
      ),
    );
    return uniqueBy(thoseThatWork([...attempts, () => refuse("no-type-found")]), ({ edits }) => edits[0]!.text).map(
      (loop) => ({ ...loop, assumes }),
    );
  });
  if (!isRefusal(loops)) return [...steps, ...loops];
  return steps.length ? steps : refuseWith(isRefusal(linear) ? linear : loops);
}

export const loop: Transform = {
  name: "loop",
  editsTypesOnly: false,
  changesTypes: false,
  removesCall: true,
  concerns: buildsCollection,
  propose,
};
