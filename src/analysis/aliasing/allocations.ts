/* Which expressions make a new collection each time, so that nothing else can hold it yet. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall, unwrap } from "../../syntax/nodes.js";
import { globalCalled } from "../../syntax/scope.js";
import { functionCalledBy, methodNamed } from "../standard-library.js";
import { mayBeProtoKey } from "../step/computed-keys.js";
import { mayHaveHoles } from "../values/holes.js";
import { isPlainArrayIfThere, knownMethodOf } from "../values/type-kinds.js";
import { ANY_SLOT, mayBeSameSlot, slotOfName, type Path, type Slot } from "./access-paths.js";

export type CollectionKind = "object" | "array" | "map" | "set";

/** The kind of collection that a slot is a way into. */
export function kindHolding({ inMap }: Slot): CollectionKind {
  return inMap ? "map" : "object";
}

/** Whether spreading the literal would lose something: an accessor, a prototype, or a method's `super`. */
export function isSpecialLiteral({ properties }: ts.ObjectLiteralExpression): boolean {
  return properties.some(
    (property) =>
      ts.isAccessor(property) ||
      (ts.isMethodDeclaration(property) && /\bsuper\b/.test(property.getText())) ||
      (property.name && slotOfName(property.name).name === "__proto__"),
  );
}

/** The kind of plain collection that an expression makes anew each time, if it does. */
export function freshKindOf(expression: ts.Expression, types: FileTypes): CollectionKind | undefined {
  const node = unwrap(expression);
  if (ts.isObjectLiteralExpression(node)) return isSpecialLiteral(node) ? undefined : "object";
  if (ts.isArrayLiteralExpression(node)) return "array";
  const maker = globalCalled(node);
  const method = asMethodCall(node);
  const target = method?.node.arguments[0];
  if (maker === "Object.assign") return target && freshKindOf(target, types) === "object" ? "object" : undefined;
  const made = functionCalledBy(node)?.makes;
  const standard = methodNamed(method?.name);
  if (made || !method || !standard) return made;
  // `new Map().set(key, value)`
  if (standard.gives === "receiver") {
    const kind = freshKindOf(method.receiver, types);
    return kind && standard.on.includes(kind) ? kind : undefined;
  }
  const makesArray = (standard.gives === "copy" || standard.gives === "array") && !ts.isOptionalChain(node);
  if (!makesArray || !knownMethodOf(method, types)) return undefined;
  return method.name === "split" || isPlainArrayIfThere(method.receiver, types) ? "array" : undefined;
}

/** `Object.create(null)` or `{ __proto__: null }`: an empty object that inherits nothing. */
export function isBareObject(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  const isNull = (value: ts.Expression): boolean => unwrap(value).kind === ts.SyntaxKind.NullKeyword;
  if (ts.isCallExpression(node))
    return globalCalled(node) === "Object.create" && node.arguments.length === 1 && isNull(node.arguments[0]!);
  const [only, ...more] = ts.isObjectLiteralExpression(node) ? node.properties : [];
  if (!only || more.length || !ts.isPropertyAssignment(only) || ts.isComputedPropertyName(only.name)) return false;
  return only.name.text === "__proto__" && isNull(only.initializer);
}

/** `[]`, `{}`, `new Map()` or `new Set()`. */
export function emptyKindOf(expression: ts.Expression): CollectionKind | undefined {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.length ? undefined : "array";
  if (ts.isObjectLiteralExpression(node)) return node.properties.length ? undefined : "object";
  return ts.isNewExpression(node) && !node.arguments?.length ? functionCalledBy(node)?.makes : undefined;
}

/** The expressions that a new collection may hold in a slot; nothing if that cannot be told. */
export function valuesInSlot(expression: ts.Expression, slot: Slot): ts.Expression[] | undefined {
  const node = unwrap(expression);
  if (emptyKindOf(node)) return [];
  if (ts.isArrayLiteralExpression(node)) {
    if (node.elements.some(ts.isSpreadElement)) return undefined;
    return node.elements.filter((_, index) => mayBeSameSlot(slot, { name: String(index) }));
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const values: ts.Expression[] = [];
  for (const property of node.properties.toReversed()) {
    const own = property.name && slotOfName(property.name);
    if (own && !mayBeSameSlot(own, slot)) continue;
    if (!ts.isPropertyAssignment(property)) return undefined;
    values.push(property.initializer);
    if (slot.name !== undefined && own?.name === slot.name) break;
  }
  return values;
}

function mayMakeHoles(node: ts.Expression): boolean {
  return mayHaveHoles(node) || methodNamed(asMethodCall(node)?.name)?.holes === "kept";
}

export interface Demand {
  kind: CollectionKind;
  /** Whether something must be there, or the place may be empty. */
  mustExist: boolean;
}

/** Whether a value is new, and so is everything on a path into it, down to a collection of the given kind. */
export function isFreshAlong(value: ts.Expression, path: Path, demand: Demand, types: FileTypes): boolean {
  const node = unwrap(value);
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].every((each) => isFreshAlong(each, path, demand, types));
  const [slot, ...rest] = path;
  const kind = freshKindOf(node, types);
  if (!slot) return kind === demand.kind && !mayMakeHoles(node);
  if (isBareObject(node)) return !slot.inMap && !demand.mustExist;
  if (!kind || (kind === "map") !== Boolean(slot.inMap)) return false;
  // The prototype of an array is an array too, which a push would change for everyone.
  if (kind === "array" && slot !== ANY_SLOT && mayBeProtoKey(slot, types)) return false;
  const values = valuesInSlot(node, slot);
  if (!values || (demand.mustExist && !isSlotSpelledOut(node, slot))) return false;
  return values.every((each) => isFreshAlong(each, rest, demand, types));
}

function isSlotSpelledOut(node: ts.Expression, { name }: Slot): boolean {
  if (name === undefined) return false;
  if (ts.isArrayLiteralExpression(node)) return Number(name) in node.elements;
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.some((property) => property.name && slotOfName(property.name).name === name)
  );
}
