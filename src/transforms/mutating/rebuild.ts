import { ts } from "#ts";
import type { Accumulator } from "../../analysis/accumulator.js";
import { allParts, propertyParts } from "../../analysis/copies.js";
import { growsFieldByCopy } from "../../analysis/copying.js";
import { isDenseLiteral, isSpecialLiteral } from "../../analysis/fresh.js";
import { copiesIn, type Handover, type Step } from "../../analysis/handover.js";
import { isSamePath, pathOf, slotOfName, type Slot } from "../../analysis/paths.js";
import type { Seed } from "../../analysis/seed.js";
import { usesOf } from "../../analysis/uses.js";
import { contains, unwrap } from "../../syntax/nodes.js";

export interface Field {
  slot: Slot;
  value: ts.Expression;
}

/** The members of an object or array literal, if each has a fixed key of its own and a plain value. */
export function fieldsOf(node: ts.Expression): Field[] | undefined {
  if (ts.isArrayLiteralExpression(node)) {
    const isPlain = isDenseLiteral(node) && !node.elements.some(ts.isSpreadElement);
    return isPlain ? node.elements.map((value, index) => ({ slot: { name: String(index) }, value })) : undefined;
  }
  if (!keysOf(node)) return undefined;
  const parts = propertyParts((node as ts.ObjectLiteralExpression).properties);
  return parts.every((part) => part.kind === "entry") ? parts.map(({ slot, value }) => ({ slot, value })) : undefined;
}

function keysOf(node: ts.Expression): string[] | undefined {
  if (!ts.isObjectLiteralExpression(node) || isSpecialLiteral(node)) return undefined;
  const keys = node.properties.map(({ name }) => name && slotOfName(name).name);
  return keys.every((key) => key !== undefined) && new Set(keys).size === keys.length ? keys : undefined;
}

/**
 * `{ odd: [...acc.odd, n], even: acc.even }` copies the accumulator without a spread. It is the same as
 * `{ ...acc, odd: […] }` when it lists the seed's keys in the seed's order and nothing ever adds or removes one.
 */
export function withRebuildsAsCopies(steps: Step[], seeds: readonly Seed[], accumulator: Accumulator): Step[] {
  const { isRoot, roots, variable } = accumulator;
  const keys = keysOf(seeds[0]!.value);
  const hasSameKeys = (node: ts.Expression): boolean => JSON.stringify(keysOf(node)) === JSON.stringify(keys);
  if (!keys || !variable || !seeds.every(({ value }) => hasSameKeys(value))) return steps;
  const isKnown = (name: string | undefined): boolean => name !== undefined && keys.includes(name);
  const parts = allParts(steps.flatMap(({ handover }) => copiesIn(handover)).flatMap((copy) => copy.parts));
  const writes = usesOf(accumulator).writes.filter(({ subject }) => !subject.path.length);
  if (!parts.every((part) => part.kind === "entry" && isKnown(part.slot.name))) return steps;
  if (!writes.every(({ action, slot }) => action === "assign" && isKnown(slot?.name))) return steps;

  const converted = (handover: Handover): Handover => {
    if (handover.kind === "choice")
      return { ...handover, whenTrue: converted(handover.whenTrue), whenFalse: converted(handover.whenFalse) };
    const node = unwrap(handover.node);
    if (
      handover.kind !== "other" ||
      !ts.isObjectLiteralExpression(node) ||
      !growsFieldByCopy(node, isRoot) ||
      !hasSameKeys(node)
    )
      return handover;
    const changed = propertyParts(node.properties).filter(
      (part) => part.kind !== "entry" || !isSamePath(pathOf(part.value, isRoot), [part.slot]),
    );
    const base = roots.find((root) => contains(node, root))!;
    return {
      kind: "copy",
      node: handover.node,
      copy: { node, kind: "object", base, parts: changed, argumentLists: [] },
    };
  };
  return steps.map(({ host, handover }) => ({ host, handover: converted(handover) }));
}
