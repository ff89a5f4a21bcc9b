/* Reads a literal that spells out each of its members, such as `{ odd: [], even: [] }` or `[[], 0]`. */

import { ts } from "#ts";
import { isDenseLiteral } from "../../syntax/nodes.js";
import { slotOfName, type Slot } from "../aliasing/access-paths.js";
import { isSpecialLiteral } from "../aliasing/allocations.js";
import { propertyParts } from "./copy-expressions.js";

export interface Field {
  slot: Slot;
  value: ts.Expression;
}

/** The keys of a plain object literal, if they are fixed and all differ. */
export function keysOf(node: ts.Expression): string[] | undefined {
  if (!ts.isObjectLiteralExpression(node) || isSpecialLiteral(node)) return undefined;
  const keys = node.properties.map(({ name }) => name && slotOfName(name).name);
  return keys.every((key) => key !== undefined) && new Set(keys).size === keys.length ? keys : undefined;
}

/** The members of an object or array literal, if each has a fixed key of its own and a plain value. */
export function fieldsOf(node: ts.Expression): Field[] | undefined {
  if (ts.isArrayLiteralExpression(node)) {
    const isPlain = isDenseLiteral(node) && !node.elements.some(ts.isSpreadElement);
    return isPlain ? node.elements.map((value, index) => ({ slot: { name: String(index) }, value })) : undefined;
  }
  if (!ts.isObjectLiteralExpression(node) || !keysOf(node)) return undefined;
  const parts = propertyParts(node.properties);
  return parts.every((part) => part.kind === "entry") ? parts.map(({ slot, value }) => ({ slot, value })) : undefined;
}
