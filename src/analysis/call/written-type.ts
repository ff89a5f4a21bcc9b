/* The type that the author gave the accumulator, and what a cast on the seed claims beyond the truth. */

import { ts } from "#ts";
import type { CastGap, FileTypes } from "../../checker/interface.js";
import { parametersOf } from "../../syntax/functions.js";
import { isEmptyLiteral } from "../../syntax/literals.js";
import { castOf, unwrap, type Cast } from "../../syntax/nodes.js";
import type { ReduceCall } from "./reduce-call.js";

const KEYS_NAMED = 4;

export function seedCastOf({ seed }: ReduceCall): Cast | undefined {
  return seed && castOf(seed);
}

/** The accumulator's type, wherever in the call the author wrote it. */
export function writtenTypeOf(call: ReduceCall): ts.TypeNode | undefined {
  const fn = call.reducer?.node;
  return call.typeArgument ?? (fn && parametersOf(fn)[0]?.type) ?? seedCastOf(call)?.type ?? fn?.type;
}

/** What a cast claims that its object literal, or its empty array, does not have. */
export function gapIn(cast: Cast, types: FileTypes): CastGap | undefined {
  const literal = unwrap(cast.expression);
  if (!ts.isObjectLiteralExpression(literal) && !isEmptyLiteral(literal)) return undefined;
  const gap = types.castGap(literal, cast.type);
  // A spread may well hold what a generic type asks for.
  const spreads = ts.isObjectLiteralExpression(literal) && literal.properties.some(ts.isSpreadAssignment);
  return gap?.kind === "generic" && spreads ? undefined : gap;
}

export function describeKeys(keys: readonly string[]): string {
  const named = keys.slice(0, KEYS_NAMED).map((key) => JSON.stringify(key));
  const rest = keys.length > KEYS_NAMED ? [`${keys.length - KEYS_NAMED} more`] : [];
  const all = [...named, ...rest];
  return [all.slice(0, -1).join(", "), all.at(-1)].filter(Boolean).join(" or ");
}
