import type { Refusal } from "../../catalog/reasons.js";
import type { FileTypes, NodeSpan } from "../../checker/interface.js";
import { shortened } from "../../text/shorten.js";

export interface Typed {
  node: NodeSpan;
  types: FileTypes;
}

const LONGEST_TYPE = 120;

/** "respelled" is one structure under two spellings: an alias, another union order, `Record` for an index signature. */
export function compareTypes(before: Typed, after: Typed): "same" | "respelled" | Refusal {
  const [was, now] = [before.types.textOf(before.node), after.types.textOf(after.node)];
  if (was === now) return "same";
  if (before.types.structureOf(before.node) === after.types.structureOf(after.node)) return "respelled";
  return {
    reason: "type-changed",
    detail: `\`${shortened(was, LONGEST_TYPE)}\` would become \`${shortened(now, LONGEST_TYPE)}\`.`,
  };
}
