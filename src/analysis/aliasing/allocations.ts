/* Which expressions make a new collection each time, so that nothing else can hold it yet. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { isCollectionLiteral, isSpread } from "../../syntax/literals.js";
import { unwrap } from "../../syntax/nodes.js";
import { globalCalled } from "../../syntax/scope.js";
import { functionCalledBy, methodNamed } from "../standard-library.js";
import { mayBeProtoKey } from "../step/computed-keys.js";
import { mayHaveHoles } from "../values/holes.js";
import { isPlainArrayIfThere, knownMethodOf } from "../values/type-kinds.js";
import { ANY_SLOT, type Path, type Slot } from "./access-paths.js";
import { isPlainObjectLiteral, membersAt } from "./literal-members.js";

export type CollectionKind = "object" | "array" | "map" | "set";

/** The kind of collection that a slot is a way into. */
export function kindHolding({ inMap }: Slot): CollectionKind {
  return inMap ? "map" : "object";
}

/** The kind of plain collection that an expression makes anew each time, if it does. */
export function freshKindOf(expression: ts.Expression, types: FileTypes): CollectionKind | undefined {
  const node = unwrap(expression);
  if (isPlainObjectLiteral(node)) return "object";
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
  if (!isCollectionLiteral(node) && !emptyKindOf(node)) return false;
  const members = membersAt(node, slot);
  const isSpelledOut = slot.name !== undefined && members.some((member) => member.slot.name === slot.name);
  if (demand.mustExist && !isSpelledOut) return false;
  return members.every(
    (member) => member.value && !isSpread(member.node) && isFreshAlong(member.value, rest, demand, types),
  );
}
