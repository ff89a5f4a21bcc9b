/* Whether `acc[i] = value` stays within an array, or may leave a hole or a property that a copy would drop. */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { parametersOf } from "../../syntax/functions.js";
import { ancestors, unwrap } from "../../syntax/nodes.js";
import { constantValueOf, declarationOf, isReassigned } from "../../syntax/scope.js";
import { ANY_SLOT, type Slot } from "../aliasing/access-paths.js";
import { usesOf } from "../aliasing/accumulator-uses.js";
import type { CollectionKind } from "../aliasing/allocations.js";
import type { Write } from "../aliasing/escape-tracer.js";
import type { Accumulator } from "../call/accumulator.js";
import { callsRunning, type Reducer } from "../call/reduce-call.js";
import { refuse } from "../refusal.js";
import { isMutator } from "../standard-library.js";
import { mayBeProtoKey } from "./computed-keys.js";

function isGuardedAgainstMiss(key: ts.Expression): boolean {
  return [key, ...ancestors(key)].some((branch) => {
    const test = branch.parent;
    if (!test || !ts.isIfStatement(test) || branch === test.expression) return false;
    const comparisons = branch === test.thenStatement ? [">-1", ">=0", "!==-1", "!=-1"] : ["<0", "===-1", "==-1"];
    return comparisons.some(
      (comparison) => test.expression.getText().replace(/\s/g, "") === key.getText() + comparison,
    );
  });
}

/** The list in which a search has found the item that a key is the index of. */
function listSearchedFor({ key }: Slot): ts.Expression | undefined {
  const value = key && constantValueOf(declarationOf(key));
  const search = value && asMethodCall(value);
  const isSearch = search && ["findIndex", "findLastIndex", "indexOf", "lastIndexOf"].includes(search.name);
  return isSearch && isGuardedAgainstMiss(key) ? unwrap(search.receiver) : undefined;
}

/** Whether a key is surely an index. Any other, -1 included, makes a property that a copy of the array would lose. */
export function isArrayIndex(slot: Slot, reducer: Reducer): boolean {
  if (slot.name !== undefined || !slot.key) return /^\d+$/.test(slot.name ?? "");
  const declaration = declarationOf(slot.key);
  if (!declaration || declaration !== parametersOf(reducer.node)[2]) return listSearchedFor(slot) !== undefined;
  // A library may pass an object's key there.
  return !isReassigned(declaration) && !callsRunning(reducer.node).some(({ library }) => library);
}

/** A copy at each step fills an array's holes and drops a prototype, whichever write has brought them about. */
export function assumptionsOfKeyedWrites(
  accumulator: Accumulator,
  kind: CollectionKind,
  types: FileTypes,
): Assumption[] {
  const keyed = usesOf(accumulator).writes.filter(({ target, action }) => !target.path.length && !isMutator(action));
  if (kind === "object") return keyed.some(({ slot = ANY_SLOT }) => mayBeProtoKey(slot, types)) ? ["no-proto-key"] : [];
  const replacesItem = ({ action, slot }: Write): boolean => {
    const searched = kind === "array" && action === "assign" && slot && listSearchedFor(slot);
    return Boolean(searched && accumulator.isAccumulator(searched));
  };
  if (!keyed.every(replacesItem))
    refuse("unsupported-shape", "A write may leave a hole or a property that each copy does away with.");
  return [];
}
