/* What an object or array literal puts in which slot. */

import { ts } from "#ts";
import { isDenseLiteral } from "../../syntax/literals.js";
import { ANY_SLOT, mayBeSameSlot, slotOfName, type Slot } from "./access-paths.js";

export interface Member {
  node: ts.Node;
  /** Any slot, for a spread and for the items after one. */
  slot: Slot;
  /** For a spread, what is spread. Nothing for a method or an accessor. */
  value: ts.Expression | undefined;
}

/** A member with a fixed key and a plain value. */
export type Field = Member & { value: ts.Expression };

export function memberOfObject(node: ts.ObjectLiteralElementLike): Member {
  if (ts.isSpreadAssignment(node)) return { node, slot: ANY_SLOT, value: node.expression };
  const slot = slotOfName(node.name);
  if (ts.isShorthandPropertyAssignment(node)) return { node, slot, value: node.name };
  return { node, slot, value: ts.isPropertyAssignment(node) ? node.initializer : undefined };
}

/** None for anything but a literal. */
export function membersIn(literal: ts.Node): Member[] {
  if (ts.isObjectLiteralExpression(literal)) return literal.properties.map(memberOfObject);
  const items = ts.isArrayLiteralExpression(literal) ? literal.elements : [];
  const firstSpread = items.findIndex(ts.isSpreadElement);
  return items.map((node, index) => ({
    node,
    slot: firstSpread < 0 || index < firstSpread ? { name: String(index) } : ANY_SLOT,
    value: ts.isSpreadElement(node) ? node.expression : node,
  }));
}

/** The members that may fill a slot. A later one by that very name hides those before it. */
export function membersAt(literal: ts.Node, slot: Slot): Member[] {
  const members = membersIn(literal).filter((member) => mayBeSameSlot(member.slot, slot));
  const last = members.findLastIndex((member) => slot.name !== undefined && member.slot.name === slot.name);
  return members.slice(Math.max(last, 0));
}

/** The keys of a plain object literal, if they are fixed and all differ. */
export function keysOf(node: ts.Expression): string[] | undefined {
  if (!isPlainObjectLiteral(node)) return undefined;
  const keys = membersIn(node).map(({ slot }) => slot.name);
  return keys.every((key) => key !== undefined) && new Set(keys).size === keys.length ? keys : undefined;
}

/** The members of a literal that spells out each, such as `{ odd: [], even: [] }` or `[[], 0]`. */
export function fieldsOf(node: ts.Expression): Field[] | undefined {
  const members = membersIn(node);
  const isField = (member: Member): member is Field => member.value !== undefined && member.slot.name !== undefined;
  return (ts.isArrayLiteralExpression(node) ? isDenseLiteral(node) : keysOf(node)) && members.every(isField)
    ? members
    : undefined;
}

/** Whether it is an object literal that loses nothing when spread: no accessor, prototype or method with `super`. */
export function isPlainObjectLiteral(node: ts.Node): node is ts.ObjectLiteralExpression & { _plainBrand: true } {
  const isSpecial = ({ node: property, slot }: Member): boolean =>
    ts.isAccessor(property) ||
    (ts.isMethodDeclaration(property) && /\bsuper\b/.test(property.getText())) ||
    slot.name === "__proto__";
  return ts.isObjectLiteralExpression(node) && !membersIn(node).some(isSpecial);
}
