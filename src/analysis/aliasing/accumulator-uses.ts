/* The escape tracer's findings for a reducer, worked out once: its writes, its escapes and what it reads. */

import { ts } from "#ts";
import type { FileTypes, TypeMember } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { asMethodCall, isAccess, keyNodeOf, methodCalledOn } from "../../syntax/accesses.js";
import { parametersOf } from "../../syntax/functions.js";
import { descendants, unwrap, wrapped } from "../../syntax/nodes.js";
import { writerOf } from "../../syntax/operators.js";
import { globalCalled } from "../../syntax/scope.js";
import { accumulatorOf, type Accumulator } from "../call/accumulator.js";
import type { ReduceCall, Reducer } from "../call/reduce-call.js";
import { methodNamed } from "../standard-library.js";
import { isDiscarded } from "../step/control-flow.js";
import { knownMembersOf, mayBe } from "../values/type-kinds.js";
import { slotOfAccess, type IsAccumulator, type Path } from "./access-paths.js";
import { freshKindOf, type CollectionKind } from "./allocations.js";
import { Tracer, type Uses, type Write } from "./escape-tracer.js";
import { resolvedValueOf, valueOfSeed } from "./seed-sharing.js";

const usesByAccumulator = new Attached<object, Uses>();

export function usesOf(
  accumulator: Pick<Accumulator, "reducer" | "occurrences" | "isAccumulator" | "copiedVariables">,
): Uses {
  return remember(usesByAccumulator, accumulator, () => {
    const tracer = new Tracer(accumulator);
    for (const node of accumulator.occurrences) {
      const writer = writerOf(node);
      if (writer) tracer.uses.reassignments.push(writer);
      else tracer.follow({ node, path: [], isAliased: false });
    }
    return tracer.uses;
  });
}

/** The same for any reducer, also one that takes its accumulator apart in the parameter. */
export function usesIn(reducer: Reducer): Uses {
  const accumulator = accumulatorOf(reducer);
  if (accumulator) return usesOf(accumulator);
  return remember(usesByAccumulator, reducer.node, () => {
    const [pattern] = parametersOf(reducer.node);
    const tracer = new Tracer({ reducer, isAccumulator: () => false });
    if (pattern && !pattern.dotDotDotToken)
      tracer.followBinding({ node: reducer.node as ts.Expression, path: [], isAliased: true }, pattern);
    return tracer.uses;
  });
}

export const writesThrough = (reducer: Reducer): Write[] => usesIn(reducer).writes;

/** Whether a write changes its target. A library's `add` or `set`, as on a Decimal, usually gives a new value instead. */
export function isRealWrite({ target, node, action }: Write, call: ReduceCall, types: FileTypes): boolean {
  const method = action !== "merge" && asMethodCall(node);
  if (!method) return true;
  const seen = [...knownMembersOf(method.receiver, types), ...types.membersOf(method.receiver)];
  if (seen.some(({ kind }) => methodNamed(method.name)!.on.includes(kind))) return true;
  if (!target.path.length && isMethodOfSeed(method.name, call, types)) return true;
  if (mayBe(target.node, types, "instance", "object")) return types.isBuiltIn(keyNodeOf(method.callee));
  // With no type to go by, a call whose result is dropped can only be there for what it changes.
  return isDiscarded(method.node);
}

const WEAK_KINDS = new Map<string | undefined, CollectionKind>([
  ["new WeakMap", "map"],
  ["new WeakSet", "set"],
]);

/** Whether the seed is known to be a collection that has this standard method. */
export function isMethodOfSeed(name: string, { seed }: ReduceCall, types: FileTypes): boolean {
  if (!seed) return false;
  const value = valueOfSeed(resolvedValueOf(seed));
  const made = freshKindOf(value, types) ?? WEAK_KINDS.get(globalCalled(value));
  const members: TypeMember[] = made ? [{ kind: made }] : knownMembersOf(value, types);
  return members.every(({ kind, isSubtype }) => methodNamed(name)?.on.includes(kind) && !isSubtype);
}

/** The longest path that each mention of the accumulator inside `node` reads. */
export function pathsReadIn(node: ts.Node, isAccumulator: IsAccumulator): Path[] {
  const extend = (value: ts.Expression, path: Path): Path => {
    const { parent } = wrapped(value);
    const isStep = isAccess(parent) && unwrap(parent.expression) === value && !methodCalledOn(value);
    return isStep ? extend(parent, [...path, slotOfAccess(parent)]) : path;
  };
  return descendants(node)
    .filter(ts.isExpression)
    .filter(isAccumulator)
    .map((occurrence) => extend(occurrence, []));
}
