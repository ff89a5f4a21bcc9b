import type { Refusal } from "../../catalog/reasons.js";
import type { FileTypes, NodeSpan } from "../../checker/interface.js";
import { shortened } from "../../text/shorten.js";

export interface Typed {
  node: NodeSpan;
  types: FileTypes;
}

const LONGEST_TYPE = 120;

/**
 * "respelled" is one structure under two spellings: an alias, another union order, `Record` for an index signature, or
 * `import("…").Name` for a name whose import the rewrite has dropped.
 */
export function compareTypes(
  before: Typed,
  after: Typed,
  hasLostImport: (name: string) => boolean = () => false,
): "same" | "respelled" | Refusal {
  const [was, now] = [before.types.textOf(before.node), after.types.textOf(after.node)];
  if (was === now) return "same";
  const structure = after.types
    .structureOf(after.node)
    .replace(/import\("[^"]*"\)\.([\w$]+)/g, (whole, name: string) => (hasLostImport(name) ? name : whole));
  if (before.types.structureOf(before.node) === structure) return "respelled";
  return {
    reason: "type-changed",
    types: [was, now],
    detail: `\`${shortened(was, LONGEST_TYPE)}\` would become \`${shortened(now, LONGEST_TYPE)}\`.`,
  };
}
