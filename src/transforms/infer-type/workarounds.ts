import type { ts } from "#ts";
import { isCast, type Cast } from "../../syntax/nodes.js";

/** `key as keyof typeof acc` and `item as never`: casts that only get a value past an untyped accumulator. */
export function isWorkaround(node: ts.Node): node is Cast {
  return isCast(node) && /^(keyof typeof [\w$]+|never)$/.test(node.type.getText());
}
