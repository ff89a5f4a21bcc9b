/* What a cast claims of the accumulator beyond what the seed has. */

import { ts } from "#ts";
import type { Refusal } from "../../catalog/reasons.js";
import type { CastGap, FileTypes } from "../../checker/interface.js";
import { isAccess } from "../../syntax/accesses.js";
import { isEmptyLiteral } from "../../syntax/literals.js";
import {
  castAround,
  castOf,
  contains,
  excerptOf,
  tokensOf,
  unwrap,
  withoutParentheses,
  type Cast,
} from "../../syntax/nodes.js";
import { shortened } from "../../text/shorten.js";
import type { ReduceCall } from "./reduce-call.js";
import { writtenTypeOf, writtenTypesOf } from "./written-type.js";

const KEYS_NAMED = 4;

/** A literal, and the type that a cast lets it pass for. */
export interface CastClaim {
  literal: ts.Expression;
  type: ts.TypeNode;
  gap: CastGap;
}

/** A cast to `never` or `any` lets the seed pass for whichever other type the call has. */
function claimedBy(cast: Cast, call: ReduceCall): ts.TypeNode {
  const { seedCast } = writtenTypesOf(call);
  const fitsAnything = cast.type.kind === ts.SyntaxKind.NeverKeyword || cast.type.kind === ts.SyntaxKind.AnyKeyword;
  if (cast !== seedCast || !fitsAnything) return cast.type;
  return writtenTypeOf(call)!;
}

/** Nothing unless the type asks for something that an object literal, or an empty array, does not have. */
export function falseClaim(value: ts.Expression, type: ts.TypeNode, types: FileTypes): CastClaim | undefined {
  const literal = unwrap(value);
  if (!ts.isObjectLiteralExpression(literal) && !isEmptyLiteral(literal)) return undefined;
  const gap = types.castGap(literal, type);
  // A spread may well hold what a generic type asks for.
  const spreads = ts.isObjectLiteralExpression(literal) && literal.properties.some(ts.isSpreadAssignment);
  return !gap || (gap.kind === "generic" && spreads) ? undefined : { literal, type, gap };
}

/** A cast on the result or in the reducer claims it of the seed. */
export function falseClaimOf(cast: Cast, call: ReduceCall, types: FileTypes): CastClaim | undefined {
  const { resultCast, bodyCasts } = writtenTypesOf(call);
  const speaksOfSeed = cast === resultCast || bodyCasts.includes(cast);
  const value = speaksOfSeed ? call.seed : cast.expression;
  return value && falseClaim(value, claimedBy(cast, call), types);
}

export function describeKeys(keys: readonly string[]): string {
  const named = keys.slice(0, KEYS_NAMED).map((key) => JSON.stringify(key));
  const rest = keys.length > KEYS_NAMED ? [`${keys.length - KEYS_NAMED} more`] : [];
  const all = [...named, ...rest];
  return [all.slice(0, -1).join(", "), all.at(-1)].filter(Boolean).join(" or ");
}

/** Why a cast cannot go, where that shows without a round of verification. */
export function whyCastIsNeeded(cast: Cast, call: ReduceCall, types: FileTypes): Refusal | undefined {
  if (castOf(cast.expression) || castAround(cast)) return { reason: "double-cast" };
  const gap = falseClaimOf(cast, call, types)?.gap;
  if (gap?.kind === "keys") return { reason: "missing-keys", detail: `It has no ${describeKeys(gap.keys)}.` };
  if (gap) return { reason: "generic-seed" };
  // A literal or a call takes its type from where it stands, so only verification can judge those.
  const operand = withoutParentheses(cast.expression);
  const isNamedSeed = call.seed && contains(call.seed, cast) && (ts.isIdentifier(operand) || isAccess(operand));
  if (!isNamedSeed || types.isAssignable(operand, claimedBy(cast, call))) return undefined;
  return {
    reason: "narrowing-cast",
    detail: `${excerptOf(operand)} is \`${shortened(types.textOf(operand), 80)}\`.`,
    about: tokensOf(operand),
  };
}
