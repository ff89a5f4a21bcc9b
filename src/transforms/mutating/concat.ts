import { ts } from "#ts";
import { freshKindOf } from "../../analysis/aliasing/allocations.js";
import { refuse } from "../../analysis/refusal.js";
import { isChecked } from "../../analysis/values/declared-types.js";
import { guardOn } from "../../analysis/values/guards.js";
import { isSurelyThere } from "../../analysis/values/presence.js";
import { isOnly, knownMembersOf, mayBe, PRIMITIVE_KINDS, seemsOnly } from "../../analysis/values/type-kinds.js";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { castOf, excerptOf, unwrap } from "../../syntax/nodes.js";
import { branchesOf } from "../../syntax/operators.js";
import { initialValueOf } from "../../syntax/scope.js";
import type { Context } from "../transform.js";

/** A cast changes nothing about what concat does, so the value under it counts, also where a constant holds it. */
function beforeCasts(value: ts.Expression): ts.Expression {
  const initial = initialValueOf(value, { kind: "const" });
  return initial && castOf(initial) ? beforeCasts(initial) : unwrap(value);
}

function isMadeAsArray(list: ts.Expression, types: FileTypes): boolean {
  return branchesOf(list)
    .map(unwrap)
    .every(
      (node) =>
        guardOn(node) === "array" || freshKindOf(initialValueOf(node, { kind: "const" }) ?? node, types) === "array",
    );
}

/** A spread or a loop takes any iterable apart, and `concat` and `flatMap` only a true array. */
export function assumptionsOfFlattening(list: ts.Expression, types: FileTypes): Assumption[] {
  return isMadeAsArray(list, types) ? [] : ["real-arrays"];
}

/** Whether a list may be one that its type calls an array, and `Array.isArray` does not. */
export function mayBeArrayLike(list: ts.Expression, { types, dialect }: Context): boolean {
  return dialect.hasArrayLikes && !isMadeAsArray(list, types);
}

export function requireRealArray(list: ts.Expression, context: Context): void {
  if (mayBeArrayLike(list, context))
    refuse("ambiguous-concat", `Under MobX 4, ${excerptOf(list)} may be no true array.`, list);
}

/** Whether concat appends a value as it is. */
export function isNeverArray(value: ts.Expression, types: FileTypes): boolean {
  const typed = beforeCasts(value);
  if (ts.isObjectLiteralExpression(typed)) return true;
  return (
    !isOnly(typed, types, "never") &&
    isOnly(typed, types, ...PRIMITIVE_KINDS, "object", "instance", "function", "map", "set")
  );
}

function whyNoArray(value: ts.Expression, types: FileTypes): string {
  const typed = beforeCasts(value);
  const isGuessed = !mayBe(typed, types, "any") && knownMembersOf(typed, types).some(({ kind }) => kind === "any");
  if (isGuessed) return `Nothing checks the type of ${excerptOf(value)}.`;
  if (seemsOnly(typed, types, "array")) return `${excerptOf(value)} may be no array, whatever its type says.`;
  return `${excerptOf(value)} is \`${types.textOf(typed)}\`.`;
}

/** concat flattens an array and appends anything else, so its rewrite rests on what the argument really is. */
export function concatKindOf(value: ts.Expression, context: Context): "item" | "items" {
  const { types } = context;
  if (isNeverArray(value, types)) return "item";
  const typed = beforeCasts(value);
  if (isChecked(value.getSourceFile(), types) && mayBe(typed, types, "unresolved"))
    refuse("unresolved-type", `It is the type of ${excerptOf(value)}.`, value);

  if (!isOnly(typed, types, "array", "nullish")) refuse("ambiguous-concat", whyNoArray(value, types), value);
  requireRealArray(typed, context);
  // concat appends a missing list as one undefined item, where a loop over it would throw.
  return isSurelyThere(typed, types)
    ? "items"
    : refuse("ambiguous-concat", `${excerptOf(value)} may be undefined, whatever its type says.`, value);
}
