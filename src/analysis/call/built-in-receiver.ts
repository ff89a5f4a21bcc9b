/* Whether a call runs the built-in reduce, or a library's that behaves like it. */

import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { excerptOf } from "../../syntax/nodes.js";
import { refuse } from "../refusal.js";
import { isChecked } from "../values/declared-types.js";
import { callsBuiltIn, isOnly, knownMembersOf, mayBe, requireTyped } from "../values/type-kinds.js";
import type { ReduceCall } from "./reduce-call.js";

/** A library's function must walk once from its seed, and let nothing but the reducer see an accumulator before the last. */
function assumptionsOfFunction(call: ReduceCall, types: FileTypes): Assumption[] {
  const { passes, callee, receiver, library } = call;
  if (passes === "unknown") refuse("foreign-reduce");
  if (passes === "many") refuse("reused-seed");
  // Without the function's types the compiler would accept any rewrite. JavaScript has none to lose.
  if (!isJavaScript(callee.getSourceFile().fileName)) requireTyped(callee, types, "any");
  if (passes === "one" || isOnly(receiver, types, "array", "nullish")) return [];
  requireTyped(call.receiver, types);
  return knownMembersOf(receiver, types).some(({ kind }) => kind === "any")
    ? ["array-receiver"]
    : refuse("foreign-reduce", `${library} may call the reduce method of ${excerptOf(receiver)}.`, receiver);
}

/** What it takes for the call to behave as the built-in reduce: nothing if that is known, or else a receiver that is an array. */
export function assumptionsOfReceiver(call: ReduceCall, types: FileTypes): Assumption[] {
  if (call.library) return assumptionsOfFunction(call, types);
  if (callsBuiltIn(call, types)) return [];
  // Unchecked code has no errors that a missing type could hide.
  if (isChecked(call.node.getSourceFile(), types)) requireTyped(call.receiver, types);
  const isUntyped = mayBe(call.receiver, types, "any", "unresolved") || types.isBuiltIn(call.nameNode);
  return isUntyped ? ["array-receiver"] : refuse("foreign-reduce");
}

/** Whether a library's function is given an object in place of a list, and so walks its keys. */
export function walksObject({ library, passes, receiver }: ReduceCall, types: FileTypes): boolean {
  return Boolean(library) && passes !== "many" && types.elementTextOf(receiver) === undefined;
}
