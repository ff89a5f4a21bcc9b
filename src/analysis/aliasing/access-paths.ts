/* Names a place inside the accumulator, such as `acc.byId[key]`, and tells whether two places may be one. */

import { ts } from "#ts";
import { accessedName, asMethodCall, isAccess, type Access } from "../../syntax/accesses.js";
import { literalTextOf } from "../../syntax/literals.js";
import { tokensOf, unwrap } from "../../syntax/nodes.js";
import { INEQUALITIES, isBinary, isNot } from "../../syntax/operators.js";
import { isGlobal, isNullish } from "../../syntax/scope.js";

/** One way into a collection: `.name`, `[key]` or `.get(key)`. With neither name nor key it stands for any. */
export interface Slot {
  name?: string | undefined;
  /** The expression in brackets, or a Map's key. */
  key?: ts.Expression | undefined;
  inMap?: boolean;
}

/** The way from the accumulator to something in it. Empty for the accumulator itself. */
export type Path = readonly Slot[];

export type IsAccumulator = (node: ts.Expression) => boolean;

export const ANY_SLOT: Slot = {};

export function slotOfAccess(access: Access): Slot {
  return {
    name: accessedName(access),
    key: ts.isElementAccessExpression(access) ? access.argumentExpression : undefined,
  };
}

export function slotOfName(name: ts.PropertyName): Slot {
  if (ts.isComputedPropertyName(name)) return { name: literalTextOf(name.expression), key: name.expression };
  // `1n` is the key "1", which its text is not.
  if (ts.isBigIntLiteral(name)) return { key: name };
  return { name: name.text, key: ts.isIdentifier(name) || ts.isPrivateIdentifier(name) ? undefined : name };
}

/** The slot that an element of a pattern takes its value from. */
export function slotOfBinding(element: ts.BindingElement): Slot {
  const pattern = element.parent;
  if (ts.isArrayBindingPattern(pattern)) return { name: String(pattern.elements.indexOf(element)) };
  const key = element.propertyName ?? element.name;
  return ts.isPropertyName(key) ? slotOfName(key) : ANY_SLOT;
}

export function slotInMap(key: ts.Expression): Slot {
  return { key, inMap: true };
}

export function mayBeSameSlot(a: Slot, b: Slot): boolean {
  return a.name === undefined || b.name === undefined || a.name === b.name;
}

/** Whether `outer` could lead to `inner` or to something that holds it. */
export function mayLeadTo(outer: Path, inner: Path): boolean {
  return outer.length <= inner.length && outer.every((slot, depth) => mayBeSameSlot(slot, inner[depth]!));
}

export function mayBeSamePath(a: Path, b: Path): boolean {
  return a.length === b.length && mayLeadTo(a, b);
}

export function mayOverlap(a: Path, b: Path): boolean {
  return mayLeadTo(a, b) || mayLeadTo(b, a);
}

/** Spelled alike. They are the same place only if their keys are pure too. */
export function isSamePath(a: Path | undefined, b: Path): boolean {
  const spell = ({ name, key, inMap }: Slot): string =>
    name === undefined ? `${inMap ? "get" : "at"} ${key && tokensOf(unwrap(key))}` : `.${name}`;
  return a?.length === b.length && a.every((slot, depth) => spell(slot) === spell(b[depth]!));
}

/** The collection that an expression reads from, and the slot that it reads. */
export function lastStepOf(node: ts.Expression): { holder: ts.Expression; slot: Slot } | undefined {
  const inner = unwrap(node);
  if (isAccess(inner)) return { holder: inner.expression, slot: slotOfAccess(inner) };
  const call = asMethodCall(inner);
  const [key, ...more] = call?.node.arguments ?? [];
  return call?.name === "get" && key && !more.length ? { holder: call.receiver, slot: slotInMap(key) } : undefined;
}

export function pathOf(node: ts.Expression, isAccumulator: IsAccumulator): Path | undefined {
  if (isAccumulator(unwrap(node))) return [];
  const step = lastStepOf(node);
  const above = step && pathOf(step.holder, isAccumulator);
  return above && [...above, step.slot];
}

/** The place that a condition tests for being there: `acc[k]`, `k in acc`, `acc.has(k)`, `acc[k] !== undefined`. */
export function presenceTestIn(
  condition: ts.Expression,
  isAccumulator: IsAccumulator,
): { path: Path; isPresent: boolean } | undefined {
  const node = unwrap(condition);
  const within = (holder: ts.Expression, slot: Slot): Path | undefined => pathOf(holder, isAccumulator)?.concat(slot);
  const found = (path: Path | undefined, isPresent = true): ReturnType<typeof presenceTestIn> =>
    path && { path, isPresent };
  if (isNot(node)) {
    const opposite = presenceTestIn(node.operand, isAccumulator);
    return found(opposite?.path, !opposite?.isPresent);
  }
  if (isBinary(node, "in")) return found(within(node.right, { name: literalTextOf(node.left), key: node.left }));
  if (ts.isBinaryExpression(node)) {
    const isNullishTest = isBinary(node, "==", "!=")
      ? isNullish(node.right)
      : isBinary(node, "===", "!==") && isGlobal(node.right, "undefined");
    return isNullishTest ? found(pathOf(node.left, isAccumulator), isBinary(node, ...INEQUALITIES)) : undefined;
  }
  const call = asMethodCall(node);
  const key = call?.node.arguments[0];
  return found(call?.name === "has" && key ? within(call.receiver, slotInMap(key)) : pathOf(node, isAccumulator));
}
