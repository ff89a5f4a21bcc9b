/* `{ odd: [...acc.odd, n], even: acc.even }`: a literal that spells out every field is a copy too. */

import { ts } from "#ts";
import { isSamePath, pathOf } from "../../analysis/aliasing/access-paths.js";
import { usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import { keysOf } from "../../analysis/aliasing/literal-members.js";
import type { Seed } from "../../analysis/aliasing/seed-sharing.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { allParts, propertyParts } from "../../analysis/step/copy-expressions.js";
import { growsFieldByCopy } from "../../analysis/step/inner-copies.js";
import { copiesIn, leavesIn, type NextValue, type StepResult } from "../../analysis/step/next-value.js";
import { contains, unwrap } from "../../syntax/nodes.js";

/**
 * `{ odd: [...acc.odd, n], even: acc.even }` copies the accumulator without a spread. It is the same as
 * `{ ...acc, odd: […] }` when it lists the seed's keys in the seed's order and nothing ever adds or removes one.
 */
export function withRebuildsAsCopies(
  stepResults: StepResult[],
  seeds: readonly Seed[],
  accumulator: Accumulator,
): StepResult[] {
  const { isAccumulator, occurrences, variable } = accumulator;
  const keys = keysOf(seeds[0]!.value);
  const hasSameKeys = (node: ts.Expression): boolean => JSON.stringify(keysOf(node)) === JSON.stringify(keys);
  if (!keys || !variable || !seeds.every(({ value }) => hasSameKeys(value))) return stepResults;
  const isKnown = (name: string | undefined): boolean => name !== undefined && keys.includes(name);
  const parts = allParts(stepResults.flatMap(({ nextValue }) => copiesIn(nextValue)).flatMap((copy) => copy.parts));
  const writes = usesOf(accumulator).writes.filter(({ target }) => !target.path.length);
  if (!parts.every((part) => part.kind === "entry" && isKnown(part.slot.name))) return stepResults;
  if (!writes.every(({ action, slot }) => action === "assign" && isKnown(slot?.name))) return stepResults;

  const converted = (nextValue: NextValue): NextValue => {
    if (nextValue.kind === "choice")
      return { ...nextValue, whenTrue: converted(nextValue.whenTrue), whenFalse: converted(nextValue.whenFalse) };
    const node = unwrap(nextValue.node);
    if (
      nextValue.kind !== "other" ||
      !ts.isObjectLiteralExpression(node) ||
      !growsFieldByCopy(node, isAccumulator) ||
      !hasSameKeys(node)
    )
      return nextValue;
    const changed = propertyParts(node.properties).filter(
      (part) => part.kind !== "entry" || !isSamePath(pathOf(part.value, isAccumulator), [part.slot]),
    );
    const base = occurrences.find((occurrence) => contains(node, occurrence))!;
    return {
      kind: "copy",
      node: nextValue.node,
      copy: { node, kind: "object", base, parts: changed, argumentLists: [] },
    };
  };
  const rebuilt = stepResults.map(({ host, nextValue }) => ({ host, nextValue: converted(nextValue) }));
  // Any other result, such as an inner reduce's, may have other keys, or the same in another order.
  return leavesIn(rebuilt).some(({ kind }) => kind === "other") ? stepResults : rebuilt;
}
