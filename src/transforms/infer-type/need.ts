/* Whether a call with no type of its own needs one. */

import { ts } from "#ts";
import { usesOf, writesThrough } from "../../analysis/aliasing/accumulator-uses.js";
import { emptyKindOf } from "../../analysis/aliasing/allocations.js";
import { membersIn } from "../../analysis/aliasing/literal-members.js";
import { resolvedValueOf } from "../../analysis/aliasing/seed-sharing.js";
import { accumulatorOf } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { writtenTypesOf } from "../../analysis/call/written-type.js";
import { refuse } from "../../analysis/refusal.js";
import { copiesEachStep } from "../../analysis/step/recopies.js";
import { mayBe } from "../../analysis/values/type-kinds.js";
import { isAccess } from "../../syntax/accesses.js";
import { parametersOf } from "../../syntax/functions.js";
import { isCollectionLiteral, isSpread } from "../../syntax/literals.js";
import { rangeOf, withoutParentheses, type Cast } from "../../syntax/nodes.js";
import { annotationOfVariable, constantValueOf, declarationOf } from "../../syntax/scope.js";
import type { Range } from "../../text/edits.js";
import { takesItemType } from "../naming/overload.js";
import { isUninformative } from "../naming/type-text.js";
import type { Context } from "../transform.js";
import { typesOfHelpers } from "./declared.js";
import { withoutPlaceholder } from "./placeholders.js";

/** An empty collection that nothing gives a type, or a literal that holds one. */
function isUntyped(seed: ts.Expression): boolean {
  const node = withoutParentheses(seed);
  if (membersIn(node).some((member) => member.value && !isSpread(member.node) && isUntyped(member.value))) return true;
  const isBare = isCollectionLiteral(node) || (ts.isNewExpression(node) && !node.typeArguments);
  return isBare && emptyKindOf(node) !== undefined;
}

/** What the accumulator starts as: the seed, through a constant with no annotation and through `Promise.resolve`. */
export function startOf(written: ts.Expression): { value: ts.Expression; isPromised: boolean } {
  const seed = withoutPlaceholder(written);
  const outer = withoutParentheses(seed);
  const constant =
    ts.isIdentifier(outer) && !annotationOfVariable(outer) ? constantValueOf(declarationOf(outer)) : undefined;
  const spelled = withoutParentheses(constant ?? seed);
  const value = ts.isCallExpression(spelled) && !spelled.typeArguments ? resolvedValueOf(spelled) : spelled;
  // Any other constant has a better name than its value.
  return constant && !isUntyped(value) ? { value: seed, isPromised: false } : { value, isPromised: value !== spelled };
}

/** Where an error is the accumulator's fault. A type that leaves one standing is the wrong type. */
export function placesToFix({ nameNode, seed, reducer }: ReduceCall): Range[] {
  const withAccesses = (node: ts.Node): ts.Node =>
    isAccess(node.parent) && node.parent.expression === node ? withAccesses(node.parent) : node;
  const accumulator = accumulatorOf(reducer!);
  const uses = accumulator
    ? [...accumulator.occurrences.map(withAccesses), ...usesOf(accumulator).writes.map(({ node }) => node)]
    : [reducer!.body];
  return [nameNode, ...(seed ? [seed] : []), parametersOf(reducer!.node)[0]!, ...uses].map(rangeOf);
}

/** The cast in `list.reduce(step, []) as Row[]`, if it can go without the next line running on. */
export function resultCastOf(call: ReduceCall): Cast | undefined {
  const { resultCast } = writtenTypesOf(call);
  if (!resultCast || !call.seed || !isUntyped(startOf(call.seed).value)) return undefined;
  return /^\s*[([`+\-/<]/.test(resultCast.getSourceFile().text.slice(resultCast.end)) ? undefined : resultCast;
}

export function needsType(call: ReduceCall, context: Context): boolean {
  const { types } = context;
  const reducer = call.reducer!;
  const { name } = parametersOf(reducer.node)[0]!;
  const hasErrorIn = (...nodes: ts.Node[]): boolean => nodes.some((node) => context.hasErrorIn(rangeOf(node)));
  const hasTypedSeed = call.seed !== undefined && !isUntyped(startOf(call.seed).value);
  // An error that takes in the closing parenthesis is about what is done with the result.
  const isMisused = hasTypedSeed && context.hasErrorIn({ start: call.node.end - 1, end: call.node.end });
  if (!isMisused && placesToFix(call).some((range) => context.hasErrorIn(range))) return true;
  if (hasTypedSeed) {
    if (!takesItemType(call, types) || mayBe(name, types, "any", "unresolved")) return false;
    return types.textOf(name) === "unknown" || hasErrorIn(call.node.parent);
  }
  const fillsIn = copiesEachStep(call) || writesThrough(reducer).length > 0;
  if (fillsIn && mayBe(name, types, "unresolved")) refuse("unresolved-type");
  const isVague = isUninformative(types.textOf(name)) || ["object", "unknown"].includes(types.textOf(name));
  if (!isVague) return fillsIn && resultCastOf(call) !== undefined;
  return fillsIn || hasErrorIn(reducer.node) || typesOfHelpers(reducer, types).length > 0;
}
