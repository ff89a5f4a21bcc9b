import type { Assumption } from "../catalog/assumptions.js";
import type { FileTypes } from "../checker/interface.js";
import { excerptOf } from "../syntax/nodes.js";
import type { ReduceCall } from "./reduce-call.js";
import { refuse } from "./refusal.js";
import { callsBuiltIn, mayBe } from "./type-kinds.js";

function requireResolvedReceiver({ receiver }: ReduceCall, types: FileTypes): void {
  if (mayBe(receiver, types, "unresolved")) refuse("unresolved-type", `It is the type of ${excerptOf(receiver)}.`);
}

/** What it takes for the call to be the built-in reduce: nothing if that is known, or else a receiver that is an array. */
export function assumptionsOfReceiver(call: ReduceCall, types: FileTypes): Assumption[] {
  if (callsBuiltIn(call, types)) return [];
  requireResolvedReceiver(call, types);
  const isUntyped = mayBe(call.receiver, types, "any") || types.isBuiltIn(call.nameNode);
  return isUntyped ? ["array-receiver"] : refuse("foreign-reduce");
}

export function requireBuiltInReduce(call: ReduceCall, types: FileTypes): void {
  if (assumptionsOfReceiver(call, types).length) refuse("any-receiver");
}

export function requireGenericReduce(call: ReduceCall, types: FileTypes): void {
  requireResolvedReceiver(call, types);
  // Without a type for the receiver, the compiler would accept any rewrite.
  if (mayBe(call.receiver, types, "any")) refuse("any-receiver");
  if (!types.takesAccumulatorType(call.callee)) refuse("not-generic");
}
