/* The escape tracer's findings for a reducer, worked out once: its writes, its escapes and what it reads. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import {
  asMethodCall,
  descendants,
  isAccess,
  keyNodeOf,
  parametersOf,
  unwrap,
  wrapped,
  writerOf,
} from "../../syntax/nodes.js";
import { accumulatorOf, type Accumulator } from "../call/accumulator.js";
import type { Reducer } from "../call/reduce-call.js";
import { mayBe } from "../values/type-kinds.js";
import { slotOfAccess, type IsAccumulator, type Path } from "./access-paths.js";
import { Tracer, type Uses, type Write } from "./escape-tracer.js";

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

/** The writes that reach the accumulator a step was given, also through a destructured parameter. */
export function writesThrough(reducer: Reducer): Write[] {
  const accumulator = accumulatorOf(reducer);
  if (accumulator) return usesOf(accumulator).writes;
  const [pattern] = parametersOf(reducer.node);
  const tracer = new Tracer({ reducer, isAccumulator: () => false });
  if (pattern && !pattern.dotDotDotToken)
    tracer.followBinding({ node: reducer.node as ts.Expression, path: [], isAliased: true }, pattern);
  return tracer.uses.writes;
}

/** A library's `add` or `set`, as on a Decimal, usually returns a new value and changes nothing. */
export function isRealWrite({ target, node, action }: Write, types: FileTypes): boolean {
  if (!ts.isCallExpression(node) || action === "merge") return true;
  return !mayBe(target.node, types, "instance", "object") || types.isBuiltIn(keyNodeOf(asMethodCall(node)!.callee));
}

/** The longest path that each mention of the accumulator inside `node` reads. */
export function pathsReadIn(node: ts.Node, isAccumulator: IsAccumulator): Path[] {
  const extend = (value: ts.Expression, path: Path): Path => {
    const { parent } = wrapped(value);
    const isStep =
      isAccess(parent) &&
      unwrap(parent.expression) === value &&
      asMethodCall(wrapped(parent).parent)?.callee !== parent;
    return isStep ? extend(parent, [...path, slotOfAccess(parent)]) : path;
  };
  return descendants(node)
    .filter(ts.isExpression)
    .filter(isAccumulator)
    .map((occurrence) => extend(occurrence, []));
}
