import type { FileTypes } from "../checker/interface.js";
import { excerptOf } from "../syntax/nodes.js";
import type { ReduceCall } from "./reduce-call.js";
import { refuse } from "./refusal.js";

/** Without a type for the receiver, the compiler would accept any rewrite. */
function requireTypedReceiver({ receiver }: ReduceCall, types: FileTypes): void {
  const kinds = types.membersOf(receiver).map(({ kind }) => kind);
  if (kinds.includes("unresolved")) refuse("unresolved-type", `It is the type of ${excerptOf(receiver)}.`);
  if (kinds.includes("any")) refuse("any-receiver");
}

export function requireBuiltInReduce(call: ReduceCall, types: FileTypes): void {
  requireTypedReceiver(call, types);
  if (!types.isBuiltIn(call.nameNode)) refuse("foreign-reduce");
}

export function requireGenericReduce(call: ReduceCall, types: FileTypes): void {
  requireTypedReceiver(call, types);
  if (!types.takesAccumulatorType(call.callee)) refuse("not-generic");
}
