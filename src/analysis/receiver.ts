import type { FileTypes } from "../checker/interface.js";
import { excerptOf } from "../syntax/nodes.js";
import type { ReduceCall } from "./reduce-call.js";
import { refuse } from "./refusal.js";
import { callsBuiltIn } from "./type-kinds.js";

/** Without a type for the receiver, the compiler would accept any rewrite. */
function requireTypedReceiver({ receiver }: ReduceCall, types: FileTypes): void {
  const kinds = types.membersOf(receiver).map(({ kind }) => kind);
  if (kinds.includes("unresolved")) refuse("unresolved-type", `It is the type of ${excerptOf(receiver)}.`);
  if (kinds.includes("any")) refuse("any-receiver");
}

export function requireBuiltInReduce(call: ReduceCall, types: FileTypes): void {
  if (callsBuiltIn(call, types)) return;
  requireTypedReceiver(call, types);
  if (!types.isBuiltIn(call.nameNode)) refuse("foreign-reduce");
  refuse("any-receiver", `Nothing checks the type of ${excerptOf(call.receiver)}.`);
}

export function requireGenericReduce(call: ReduceCall, types: FileTypes): void {
  requireTypedReceiver(call, types);
  if (!types.takesAccumulatorType(call.callee)) refuse("not-generic");
}
