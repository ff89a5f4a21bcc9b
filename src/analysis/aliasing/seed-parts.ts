/* What a seed holds at a place in the accumulator. */

import type { ts } from "#ts";
import { isCollectionLiteral, isSpread } from "../../syntax/literals.js";
import { unwrap } from "../../syntax/nodes.js";
import { valueBehind } from "../values/outcomes.js";
import type { Path } from "./access-paths.js";
import { membersAt } from "./literal-members.js";
import { resolvedValueOf } from "./seed-sharing.js";

/** The values that a write at `path` may land in or inside of: the seed, or what a literal seed borrows. */
export function holdersAt(seed: ts.Expression, [slot, ...rest]: Path): ts.Expression[] {
  if (!slot || !isCollectionLiteral(unwrap(seed))) return [seed];
  return membersAt(unwrap(seed), slot).flatMap(
    ({ node, value }) => (value && (isSpread(node) ? value : holdersAt(value, rest))) ?? [],
  );
}

/** The one value that the seed spells out at `path`, also through constants. */
export function startingValueAt(seed: ts.Expression, [slot, ...rest]: Path): ts.Expression | undefined {
  const node = valueBehind(resolvedValueOf(seed));
  if (!slot) return node;
  const [only, ...others] = membersAt(node, slot);
  return only?.value && !isSpread(only.node) && !others.length ? startingValueAt(only.value, rest) : undefined;
}
