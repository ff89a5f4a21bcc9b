import { ts } from "#ts";
import { isSurelyThere } from "../../analysis/presence.js";
import { refuse } from "../../analysis/refusal.js";
import { isOnly, knownMembersOf, mayBe, PRIMITIVE_KINDS } from "../../analysis/type-kinds.js";
import { excerptOf, unwrap } from "../../syntax/nodes.js";
import type { Context } from "../transform.js";

/** concat flattens an array and appends anything else, so its rewrite rests on what the argument really is. */
export function concatKindOf(value: ts.Expression, { types }: Context): "item" | "items" {
  // A cast changes nothing about what concat does, so the type under it counts.
  const typed = unwrap(value);
  if (ts.isObjectLiteralExpression(typed)) return "item";
  if (mayBe(typed, types, "unresolved")) refuse("unresolved-type", `It is the type of ${excerptOf(value)}.`);
  if (
    !isOnly(typed, types, "never") &&
    isOnly(typed, types, ...PRIMITIVE_KINDS, "object", "instance", "function", "map", "set")
  )
    return "item";
  if (!isOnly(typed, types, "array", "nullish")) {
    const isGuess = !mayBe(typed, types, "any") && knownMembersOf(typed, types).some(({ kind }) => kind === "any");
    refuse(
      "ambiguous-concat",
      isGuess
        ? `Nothing checks the type of ${excerptOf(value)}.`
        : `${excerptOf(value)} is \`${types.textOf(typed)}\`.`,
    );
  }
  // concat appends a missing list as one undefined item, where a loop over it would throw.
  return isSurelyThere(typed, types)
    ? "items"
    : refuse("ambiguous-concat", `${excerptOf(value)} may be undefined, whatever its type says.`);
}
