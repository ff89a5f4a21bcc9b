/* When a write can become a copy with no change in behaviour. */

import { ts } from "#ts";
import { isSamePath, presenceTestIn, type Slot } from "../../analysis/aliasing/access-paths.js";
import { pathsReadIn, usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import { kindHolding } from "../../analysis/aliasing/allocations.js";
import {
  isInUseAt,
  isOwnedAlong,
  requireOwnedAlong,
  requireUnseenAlong,
  writesWithin,
} from "../../analysis/aliasing/exclusive-access.js";
import { membersAt } from "../../analysis/aliasing/literal-members.js";
import type { Seed } from "../../analysis/aliasing/seed-sharing.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { callsRunning } from "../../analysis/call/reduce-call.js";
import { refuse, refuseAt } from "../../analysis/refusal.js";
import { isStablePath, mayBeInheritedKey, mayChangeKey } from "../../analysis/step/computed-keys.js";
import { isCaught } from "../../analysis/step/control-flow.js";
import { evaluatedBy, initialiserIn, slotsOf, type Mutation } from "../../analysis/step/mutations.js";
import { onlyReads } from "../../analysis/step/side-effects.js";
import { statementsBefore } from "../../analysis/values/conditions.js";
import { isOnly, PRIMITIVE_KINDS, seemsOnly } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { isAnonymousFunction } from "../../syntax/functions.js";
import { isSpread } from "../../syntax/literals.js";
import { ancestors, unwrap, wrapped } from "../../syntax/nodes.js";

/** What the seeds spell out for a slot. Without strictNullChecks that can show more than the slot's type does. */
function startingValuesAt(slot: Slot, { reducer }: Accumulator): ts.Expression[] {
  return callsRunning(reducer.node)
    .flatMap(({ seed }) => (seed ? membersAt(unwrap(seed), slot) : []))
    .flatMap(({ node, value }) => (!isSpread(node) && value) || []);
}

/** Whether a copy with the change spelled into it does what the write did. */
export function isExpressible(change: Mutation, accumulator: Accumulator, types: FileTypes): boolean {
  const { operation, path, fallback, writes } = change;
  const operands = evaluatedBy(change);
  const mentionsAccumulator = (node: ts.Node): boolean => pathsReadIn(node, accumulator.isAccumulator).length > 0;
  if (operands.some((node) => writesWithin(accumulator, node).length) || !isStablePath(path, types)) return false;
  if (slotsOf(change).some((slot) => operands.some((node) => mayChangeKey(slot, node, types)))) return false;
  const mayBeCaught = isCaught(writes[0]!, accumulator.reducer);
  // The original had created the empty collection by the time it evaluated the rest, or threw.
  if (fallback && (operands.some(mentionsAccumulator) || mayBeCaught)) return false;
  // On a key such as "constructor", a write evaluates its operands and then throws, and a copy throws at once.
  const catchesEarlyThrow = mayBeCaught && path.some((slot) => mayBeInheritedKey(slot, types));
  if (catchesEarlyThrow && !operands.every((node) => onlyReads(node, types))) return false;

  switch (operation.kind) {
    case "merge":
      // Object.assign evaluates all its arguments before it reads or writes any.
      return (
        !mayBeCaught &&
        operation.values.slice(1).every((value) => onlyReads(value, types) && !mentionsAccumulator(value))
      );
    case "update": {
      if (operation.value) return isStablePath([operation.slot], types);
      // `++` makes a number of anything, such as an inherited function. `+ 1` does not.
      const starts = path.length ? [] : startingValuesAt(operation.slot, accumulator);
      const isNumber = [operation.place, ...starts].every((node) => isOnly(node, types, "number"));
      return isNumber && !mayBeInheritedKey(operation.slot, types) && isStablePath([operation.slot], types);
    }
    case "put":
      return Boolean(operation.slot.inMap) || !isAnonymousFunction(operation.value);
    case "unshift":
      // Its values would run before a missing array made it throw.
      return !path.length || operation.values.every((value) => onlyReads(value, types));
    default:
      return true;
  }
}

/** Whether code on the way to the write has made sure that its target is there. */
function isEnsured({ path, writes: [write] }: Mutation, { reducer, isAccumulator }: Accumulator): boolean {
  return ancestors(write!, reducer.node).some((node) => {
    const earlier = statementsBefore(node);
    if (earlier.some((statement) => isSamePath(initialiserIn(statement, isAccumulator)?.path, path))) return true;
    const test = ts.isIfStatement(node.parent) && presenceTestIn(node.parent.expression, isAccumulator);
    return (
      test &&
      isSamePath(test.path, path) &&
      node === (test.isPresent ? node.parent.thenStatement : node.parent.elseStatement)
    );
  });
}

/** A collection inside the accumulator can be replaced by a copy only if nothing else has it. */
export function requireReplaceable(
  change: Mutation,
  accumulator: Accumulator,
  seeds: readonly Seed[],
  types: FileTypes,
): void {
  const { path, kind, operation, target, fallback } = change;
  const write = change.writes.at(-1)!;
  // Through "constructor", the original wrote to something that all objects share. No copy does the same.
  if (kind === "object" && path.some((slot) => mayBeInheritedKey(slot, types))) refuse("inherited-key");
  requireUnseenAlong(accumulator, path, kind, types);
  // Writing to a missing object, Map or Set throws, and copying one does not.
  const throwsAlike = kind === "array" || operation.kind === "update";
  const mustExist = !throwsAlike && !fallback && !isEnsured(change, accumulator);
  // The copies on the way down are written as objects and Maps, so that is what must be there.
  const isWayDown = path.every(
    (slot, depth) =>
      !depth ||
      isOwnedAlong(accumulator, seeds, path.slice(0, depth), { kind: kindHolding(slot), mustExist: false }, types),
  );
  if (!isWayDown || (kind === "object" && seemsOnly(target, types, "array"))) refuseAt(write, "unsupported-shape");
  requireOwnedAlong(accumulator, seeds, { path, place: target }, { kind, mustExist }, types);
  if (!isExpressible(change, accumulator, types) || isInUseAt(accumulator, path, write)) {
    refuse("evaluation-order");
  }
}

/** A helper that is handed a part of the accumulator may change it, and the step would then still mutate. */
export function requireNoPartHandedOut(accumulator: Accumulator, types: FileTypes): void {
  const handed = usesOf(accumulator).escapes.find(
    ({ into, node }) => into === "call" && !seemsOnly(node, types, ...PRIMITIVE_KINDS, "function", "any"),
  );
  if (handed) refuseAt(wrapped(handed.node).parent, "accumulator-escapes");
}
