/* What a spread keeps of an object. The compiler does not check every value that a reducer stores, so this must be exact. */

import { ts } from "#ts";
import { slotOfName } from "../../analysis/aliasing/access-paths.js";
import { refuse } from "../../analysis/refusal.js";
import type { Part } from "../../analysis/step/copy-expressions.js";
import { mayBe } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { descendants, excerptOf } from "../../syntax/nodes.js";
import { isCompound, isIntersection, withoutNullish } from "../naming/type-text.js";
import type { TypeNames } from "./type-names.js";
import type { Base } from "./type-sketch.js";

type Entry = Extract<Part, { kind: "entry" }>;

const isNamedEntry = (part: Part): part is Entry => part.kind === "entry" && part.slot.name !== undefined;

/** `{ ...user, seen: true }`. Leaves out the entries that the base's own type already describes. */
export function extensionIn(
  [first, ...rest]: readonly Part[],
  types: FileTypes,
  names: TypeNames,
): { base: Base; entries: Entry[] } | undefined {
  if (first?.kind !== "merge" || !rest.every(isNamedEntry) || mayBe(first.value, types, "nullish")) return undefined;
  const fields = types.spreadFieldsOf(first.value);
  const type = fields && names.of(first.value);
  if (!fields || !type || (isCompound(type) && !type.startsWith("typeof "))) return undefined;
  const values = types.valueTextOf(first.value);
  const isDescribed = ({ slot, value }: Entry): boolean => {
    const old = fields.get(slot.name!);
    const isRequired = old !== undefined && old === withoutNullish(old);
    return isRequired && !mayBe(value, types, "any", "unresolved") && types.fitsField(value, first.value, slot.name!);
  };
  const entries = rest.filter((entry) => !isDescribed(entry));
  // An index signature speaks for every name, the new ones too.
  if (
    values !== undefined &&
    entries.some(({ value }) => values !== "unknown" && types.widenedTextOf(value) !== values)
  )
    return undefined;
  const allowsOmit = values === undefined && types.membersOf(first.value).length === 1;
  return { base: { type, fields, allowsOmit }, entries };
}

export function requireSpreadWhole(source: ts.Expression, types: FileTypes): void {
  if (!types.spreadFieldsOf(source) && !mayBe(source, types, "boolean"))
    refuse("no-type-found", `A copy of ${excerptOf(source)} has only a part of its type.`, source);
}

/** The compiler takes the spread of a generic value for an intersection, whatever it overrides or leaves behind. */
export function requireExactSpreads(value: ts.Expression, types: FileTypes): void {
  const isLiteral = (node: ts.Node): boolean => isCollectionLiteral(node) || ts.isPropertyAssignment(node);
  for (const literal of isLiteral(value) ? descendants(value, isLiteral).filter(ts.isObjectLiteralExpression) : []) {
    const sources = literal.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
    if (!sources.length) continue;
    // It also keeps the methods of a Date or a Map, which no class of the user's declares.
    if (!types.spreadFieldsOf(literal)) for (const source of sources) requireSpreadWhole(source, types);
    const printed = types.textOf(literal);
    if (!isIntersection(printed) && !sources.some((source) => types.textOf(source) === printed)) continue;
    for (const source of sources) requireSpreadWhole(source, types);
    const names = literal.properties.flatMap((property) =>
      ts.isSpreadAssignment(property)
        ? [...(types.spreadFieldsOf(property.expression)?.keys() ?? [])]
        : [slotOfName(property.name).name],
    );
    if (names.includes(undefined) || new Set(names).size < names.length)
      refuse("no-type-found", `${excerptOf(literal)} replaces a field of a generic type.`, literal);
  }
}
