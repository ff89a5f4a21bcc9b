/* What a seed holds at a place in the accumulator. */

import { ts } from "#ts";
import { unwrap } from "../../syntax/nodes.js";
import { valueBehind } from "../values/outcomes.js";
import { mayBeSameSlot, slotOfName, type Path, type Slot } from "./access-paths.js";
import { resolvedValueOf } from "./seed-sharing.js";

/** What a literal may hold in a slot, and the spreads that may fill it. A later property hides those before it. */
function contentsOf(
  node: ts.Expression,
  slot: Slot,
): { values: ts.Expression[]; spreads: ts.Expression[] } | undefined {
  const [values, spreads]: [ts.Expression[], ts.Expression[]] = [[], []];
  if (ts.isArrayLiteralExpression(node)) {
    for (const [index, element] of node.elements.entries()) {
      if (ts.isSpreadElement(element)) spreads.push(element.expression);
      else if (mayBeSameSlot(slot, { name: String(index) })) values.push(element);
    }
    return { values, spreads };
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  for (const property of node.properties.toReversed()) {
    if (ts.isSpreadAssignment(property)) spreads.push(property.expression);
    else if (mayBeSameSlot(slotOfName(property.name), slot)) {
      if (ts.isPropertyAssignment(property)) values.push(property.initializer);
      if (ts.isShorthandPropertyAssignment(property)) values.push(property.name);
      if (slot.name !== undefined && slotOfName(property.name).name === slot.name) break;
    }
  }
  return { values, spreads };
}

/** The values that a write at `path` may land in or inside of: the seed, or what a literal seed borrows. */
export function holdersAt(seed: ts.Expression, [slot, ...rest]: Path): ts.Expression[] {
  const contents = slot && contentsOf(unwrap(seed), slot);
  return contents ? [...contents.values.flatMap((value) => holdersAt(value, rest)), ...contents.spreads] : [seed];
}

/** The one value that the seed spells out at `path`, also through constants. */
export function startingValueAt(seed: ts.Expression, [slot, ...rest]: Path): ts.Expression | undefined {
  const node = valueBehind(resolvedValueOf(seed));
  if (!slot) return node;
  const { values: [only, ...others] = [], spreads = [] } = contentsOf(node, slot) ?? {};
  return only && !others.length && !spreads.length ? startingValueAt(only, rest) : undefined;
}
