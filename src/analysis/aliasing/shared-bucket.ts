/* Finds one collection that serves as every group's bucket, and is written to. */

import { ts } from "#ts";
import { asMethodCall, isAccess, rootOf } from "../../syntax/accesses.js";
import { isSpread } from "../../syntax/literals.js";
import { contains, descendants, tokensOf, unwrap } from "../../syntax/nodes.js";
import { isAssignment, isDefaulting } from "../../syntax/operators.js";
import { declarationOf, initialValueOf, isReassigned, isValueReference } from "../../syntax/scope.js";
import type { ReduceCall, Reducer } from "../call/reduce-call.js";
import { OldValues } from "../step/old-values.js";
import { outcomesOf, valueBehind } from "../values/outcomes.js";
import { mayBeSamePath, type Path } from "./access-paths.js";
import { writesThrough } from "./accumulator-uses.js";
import type { Write } from "./escape-tracer.js";
import { holdersAt } from "./seed-parts.js";

export interface SharedBucket {
  value: ts.Expression;
  write: Write;
}

/** What an expression may be, other than something that the accumulator already holds. */
function newValuesOf(value: ts.Expression, reducer: Reducer, old: OldValues): ts.Expression[] {
  return outcomesOf(value).flatMap((node) => {
    const further = (each: ts.Expression): ts.Expression[] => newValuesOf(each, reducer, old);
    if (isDefaulting(node) || isAssignment(node)) return [node.left, node.right].flatMap(further);
    const source = initialValueOf(node);
    if (source && contains(reducer.body, source)) return further(source);
    return old.placeOf(node) ? [] : [node];
  });
}

/** Whether an expression names the same object at every step. */
function isSameEachStep(value: ts.Expression, reducer: Reducer): boolean {
  const isOutside = (node: ts.Identifier): boolean => {
    const declaration = declarationOf(node);
    return !declaration || (!contains(reducer.node, declaration) && !isReassigned(declaration));
  };
  const root = rootOf(value);
  const isNamed = root.kind === ts.SyntaxKind.ThisKeyword || declarationOf(root) !== undefined;
  const reads = descendants(value).filter(ts.isIdentifier).filter(isValueReference);
  return isNamed && reads.every(isOutside) && !(isAccess(value) && descendants(value).some(ts.isCallExpression));
}

function storedByReducer(path: Path, write: Write, reducer: Reducer): ts.Expression | undefined {
  const old = new OldValues(reducer);
  const stored = writesThrough(reducer).flatMap(({ target, slot, action, operands }) => {
    const isThere = slot && mayBeSamePath([...target.path, slot], path);
    const value = operands[action === "set" ? 1 : 0];
    return (isThere && value) || [];
  });
  const own = path.length === write.target.path.length ? [write.target.node] : [];
  const values = [...stored, ...own].flatMap((value) => newValuesOf(value, reducer, old));
  return values.every((value) => isSameEachStep(value, reducer)) ? values[0] : undefined;
}

/** `Array(3).fill([])`, and `{ odd: none, even: none }`. */
function repeatedInSeed(seed: ts.Expression, [slot]: Path): ts.Expression | undefined {
  const node = valueBehind(seed);
  const fill = asMethodCall(node);
  if (fill?.name === "fill") return fill.node.arguments[0];
  const named = holdersAt(node, [{}])
    .map(unwrap)
    .filter((value) => ts.isIdentifier(value) && !isSpread(value.parent));
  const isRepeated = (value: ts.Expression): boolean =>
    named.includes(value) && named.filter((other) => tokensOf(other) === tokensOf(value)).length > 1;
  return holdersAt(node, [slot!]).map(unwrap).find(isRepeated);
}

export function sharedBucketIn({ reducer, seed }: ReduceCall): SharedBucket | undefined {
  const writes = writesThrough(reducer!);
  const replacesBuckets = writes.some(({ target, slot }) => !target.path.length && slot);
  for (const write of writes.filter(({ target }) => target.path.length)) {
    const { path } = write.target;
    const groups = path.flatMap(({ name }, depth) => (name === undefined ? [path.slice(0, depth + 1)] : []));
    const value =
      groups.map((group) => storedByReducer(group, write, reducer!)).find(Boolean) ??
      (seed && !replacesBuckets ? repeatedInSeed(seed, path) : undefined);
    if (value) return { value, write };
  }
  return undefined;
}
