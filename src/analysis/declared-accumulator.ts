import type { ts } from "#ts";
import { parametersOf } from "../syntax/nodes.js";
import type { ReduceCall } from "./reduce-call.js";
import { seedCastOf } from "./seed-cast.js";

/** The accumulator's type, wherever in the call the author wrote it. */
export function writtenTypeOf(call: ReduceCall): ts.TypeNode | undefined {
  const fn = call.reducer?.node;
  return call.typeArgument ?? (fn && parametersOf(fn)[0]?.type) ?? seedCastOf(call)?.type ?? fn?.type;
}
