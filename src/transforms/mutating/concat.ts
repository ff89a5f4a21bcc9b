import { ts } from "#ts";
import { refuse } from "../../analysis/refusal.js";
import { isChecked } from "../../analysis/values/declared-types.js";
import { isSurelyThere } from "../../analysis/values/presence.js";
import { isOnly, knownMembersOf, mayBe, PRIMITIVE_KINDS, seemsOnly } from "../../analysis/values/type-kinds.js";
import { excerptOf, isCast, unwrap, withoutParentheses } from "../../syntax/nodes.js";
import { constantValueOf, declarationOf, initialValueOf } from "../../syntax/scope.js";
import type { Context } from "../transform.js";

/** A cast changes nothing about what concat does, so the value under it counts, also where a constant holds it. */
function beforeCasts(value: ts.Expression): ts.Expression {
  const initial = initialValueOf(value);
  const isCastConstant = initial && isCast(withoutParentheses(initial)) && constantValueOf(declarationOf(value));
  return isCastConstant ? beforeCasts(initial) : unwrap(value);
}

/** concat flattens an array and appends anything else, so its rewrite rests on what the argument really is. */
export function concatKindOf(value: ts.Expression, { types }: Context): "item" | "items" {
  const typed = beforeCasts(value);
  if (ts.isObjectLiteralExpression(typed)) return "item";
  if (isChecked(value.getSourceFile(), types) && mayBe(typed, types, "unresolved"))
    refuse("unresolved-type", `It is the type of ${excerptOf(value)}.`);
  if (
    !isOnly(typed, types, "never") &&
    isOnly(typed, types, ...PRIMITIVE_KINDS, "object", "instance", "function", "map", "set")
  )
    return "item";
  if (!isOnly(typed, types, "array", "nullish")) {
    const known = knownMembersOf(typed, types);
    if (!mayBe(typed, types, "any") && known.some(({ kind }) => kind === "any"))
      refuse("ambiguous-concat", `Nothing checks the type of ${excerptOf(value)}.`);
    const isHidden = seemsOnly(typed, types, "array");
    refuse(
      "ambiguous-concat",
      isHidden
        ? `${excerptOf(value)} may be no array, whatever its type says.`
        : `${excerptOf(value)} is \`${types.textOf(typed)}\`.`,
    );
  }
  // concat appends a missing list as one undefined item, where a loop over it would throw.
  return isSurelyThere(typed, types)
    ? "items"
    : refuse("ambiguous-concat", `${excerptOf(value)} may be undefined, whatever its type says.`);
}
