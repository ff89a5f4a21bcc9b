/* Whether a seed is made for this call alone, or other code may hold it. */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { functionAround } from "../../syntax/functions.js";
import { ancestors, unwrap } from "../../syntax/nodes.js";
import {
  constantValueOf,
  declarationOf,
  globalCalled,
  isVisibleOutside,
  mayRepeatWithin,
  referencesTo,
} from "../../syntax/scope.js";
import { refuse } from "../refusal.js";
import { assumptionsOfDensity } from "../values/holes.js";
import { isOnly, isPlainArrayIfThere, isPrimitive, mayBe } from "../values/type-kinds.js";
import { freshKindOf, type CollectionKind } from "./allocations.js";

export type Seed =
  /** Made for this call alone. `value` is the expression that makes it. One that another reduce provides `assumes` what that does. */
  | { status: "fresh"; value: ts.Expression; kind: CollectionKind; assumes?: Assumption[] }
  /** Other code may hold it. */
  | { status: "shared"; value: ts.Expression }
  /** No plain collection: a primitive, or a new class instance, null-prototype object or literal with accessors. */
  | { status: "special"; value: ts.Expression };

/** The return statement that a reference runs in, if after it nothing else in the function can run. */
function finalReturnAround(reference: ts.Node, declaration: ts.Node): ts.Node | undefined {
  const above = ancestors(reference, functionAround(declaration));
  return above.some((node) => ts.isFunctionLike(node) || ts.isTryStatement(node))
    ? undefined
    : above.find(ts.isReturnStatement);
}

/** The value of a constant that nothing but this one reference can ever see. */
function privateValueOf(reference: ts.Expression): ts.Expression | undefined {
  const declaration = declarationOf(reference);
  const value = constantValueOf(declaration);
  if (!declaration || !value) return undefined;
  if (isVisibleOutside(declaration) || mayRepeatWithin(reference, declaration)) return undefined;
  const ownExit = finalReturnAround(reference, declaration);
  const isExclusive = (other: ts.Node): boolean => {
    const exit = finalReturnAround(other, declaration);
    return ownExit !== undefined && exit !== undefined && exit !== ownExit;
  };
  return referencesTo(declaration).every((other) => other === reference || isExclusive(other)) ? value : undefined;
}

/** The value inside `Promise.resolve(value)`, or else the expression itself. */
export function resolvedValueOf(seed: ts.Expression): ts.Expression {
  const node = unwrap(seed);
  return (ts.isCallExpression(node) && globalCalled(node) === "Promise.resolve" && node.arguments[0]) || seed;
}

/** The expression that makes a seed, through a constant that nothing else uses. */
export function valueOfSeed(expression: ts.Expression): ts.Expression {
  return unwrap(privateValueOf(unwrap(expression)) ?? expression);
}

export function describeSeed(expression: ts.Expression, types: FileTypes): Seed {
  const value = valueOfSeed(expression);
  const kind = freshKindOf(value, types);
  if (kind) return { status: "fresh", value, kind };
  const isNew =
    ts.isNewExpression(value) || ts.isObjectLiteralExpression(value) || globalCalled(value) === "Object.create";
  return isNew || isPrimitive(value, types) ? { status: "special", value } : { status: "shared", value: expression };
}

/** A spread fills an array's holes, so adding or dropping one is exact only for a seed that shows it has none. */
export function assumptionsOfSeeds(seeds: readonly Seed[], kind: CollectionKind): Assumption[] {
  const ofHoles = kind === "array" ? seeds.flatMap(({ value }) => assumptionsOfDensity(value)) : [];
  return [...assumptionsBehind(seeds), ...ofHoles];
}

/** What it takes for the seeds to be fresh at all. */
export function assumptionsBehind(seeds: readonly Seed[]): Assumption[] {
  return seeds.flatMap((seed) => (seed.status === "fresh" && seed.assumes) || []);
}

/** Refuses unless a shallow copy can stand in for a seed that other code holds. */
export function requireCopyableSeed(seed: ts.Expression, kind: CollectionKind, types: FileTypes): void {
  const isOtherArray = isOnly(seed, types, "array") && !isPlainArrayIfThere(seed, types);
  if (mayBe(seed, types, "instance") || isOtherArray) refuse("special-seed");
  if (!(kind === "object" ? isOnly(seed, types, "object", "open") : isOnly(seed, types, kind))) refuse("shared-seed");
}
