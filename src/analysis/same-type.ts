import type { Refusal } from "../catalog/reasons.js";
import type { FileTypes, NodeSpan } from "../checker/interface.js";
import { shortened } from "../text/shorten.js";

export interface Typed {
  node: NodeSpan;
  types: FileTypes;
}

/** Two checkers may print one type differently, so types that print differently are compared by structure. */
export function typeChangeBetween(before: Typed, after: Typed): Refusal | undefined {
  const [was, now] = [before.types.textOf(before.node), after.types.textOf(after.node)];
  if (was === now || before.types.structureOf(before.node) === after.types.structureOf(after.node)) return undefined;
  return { reason: "type-changed", detail: `\`${shortened(was, 120)}\` would become \`${shortened(now, 120)}\`.` };
}
