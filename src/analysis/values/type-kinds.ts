/*
 * What a value is known to be. A checked type and one that someone wrote are taken at their word. In unchecked
 * JavaScript the compiler guesses, from a default or a first assignment, so only what the code shows counts there.
 */

import { ts } from "#ts";
import type { FileTypes, NodeSpan, TypeKind, TypeMember } from "../../checker/interface.js";
import { asMethodCall, keyNodeOf, type MethodCall } from "../../syntax/accesses.js";
import { excerptOf } from "../../syntax/nodes.js";
import { refuse } from "../refusal.js";
import { methodNamed, type StandardMethod } from "../standard-library.js";
import { isChecked } from "./declared-types.js";
import { evidenceOf, isFalsy, UNPROVEN } from "./evidence.js";

export const PRIMITIVE_KINDS: readonly TypeKind[] = [
  "never",
  "nullish",
  "string",
  "number",
  "bigint",
  "boolean",
  "symbol",
];

/** Like `types.membersOf`, with `any` in place of a guess. */
export function knownMembersOf(node: ts.Node, types: FileTypes): TypeMember[] {
  if (!ts.isExpression(node)) return types.membersOf(node);
  if (isChecked(node.getSourceFile(), types)) {
    // Without strictNullChecks, the type of `test && value` leaves out the test.
    const leftOut = types.strictness().tracksNull ? [] : evidenceOf(node, types).filter(isFalsy);
    return [...types.membersOf(node), ...leftOut.filter(({ kind }) => kind !== "nullish")];
  }
  const members = evidenceOf(node, types).filter((member) => member !== UNPROVEN);
  return members.length ? members : [{ kind: "nullish" }];
}

/** Whether a value is known to be of these kinds. A type can hide that it is missing: see `isSurelyThere`. */
export function isOnly(node: ts.Node, types: FileTypes, ...kinds: TypeKind[]): boolean {
  return knownMembersOf(node, types).every(({ kind }) => kinds.includes(kind));
}

/** Whether a value is known to be an `Array` itself, if it is not null or undefined: no subclass and no typed array. */
export function isPlainArrayIfThere(node: ts.Expression, types: FileTypes): boolean {
  const isPlain = (members: TypeMember[]): boolean => !members.some(({ isSubtype }) => isSubtype);
  const members = knownMembersOf(node, types).filter(({ kind }) => kind !== "nullish");
  // An annotation can hide a subclass that the initialiser shows.
  return (
    members.length > 0 &&
    members.every(({ kind }) => kind === "array") &&
    isPlain(members) &&
    isPlain(evidenceOf(node, types))
  );
}

/** Whether the method is known to be the standard library's. */
export function callsBuiltIn(
  call: { node: ts.CallExpression; library?: string | undefined },
  types: FileTypes,
): boolean {
  const method = call.library ? undefined : asMethodCall(call.node);
  if (!method) return false;
  const { receiver, callee } = method;
  if (isChecked(callee.getSourceFile(), types)) return types.isBuiltIn(keyNodeOf(callee));
  if (knownMembersOf(receiver, types).some(({ kind }) => kind === "any")) return false;
  return types.isBuiltIn(keyNodeOf(callee)) || isPlainArrayIfThere(receiver, types);
}

/** The compiler's opinion, guesses included. It can be a reason to leave a call alone, never to rewrite one. */
export function seemsOnly(node: NodeSpan, types: FileTypes, ...kinds: TypeKind[]): boolean {
  return types.membersOf(node).every(({ kind }) => kinds.includes(kind));
}

/** The compiler's opinion too, so a "no" proves nothing. */
export function mayBe(node: NodeSpan, types: FileTypes, ...kinds: TypeKind[]): boolean {
  return types.membersOf(node).some(({ kind }) => kinds.includes(kind));
}

/** What a method call does, if its receiver is known to be one that the standard library gives that method. */
export function knownMethodOf(call: MethodCall, types: FileTypes): StandardMethod | undefined {
  const method = methodNamed(call.name);
  if (!method) return undefined;
  const members = knownMembersOf(call.receiver, types).filter(({ kind }) => kind !== "nullish");
  if (!members.length || !members.every(({ kind }) => method.on.includes(kind))) return undefined;
  // A subclass may have a method of its own by that name.
  return members.some(({ isSubtype }) => isSubtype) && !callsBuiltIn(call, types) ? undefined : method;
}

/** Such a type accepts anything, so the compiler could not object to a wrong rewrite. */
export function requireTyped(node: ts.Node, types: FileTypes, ...alsoUnfit: TypeKind[]): void {
  if (mayBe(node, types, "unresolved", ...alsoUnfit))
    refuse("unresolved-type", `It is the type of ${excerptOf(node)}.`, node);
}

export const isPrimitive = (node: ts.Node, types: FileTypes): boolean => isOnly(node, types, ...PRIMITIVE_KINDS);
