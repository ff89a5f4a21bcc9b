/* A type that the author gave the accumulator or the seed, and that the call fails to have. */

import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { isSameType, movableAnnotationOf, writtenTypesOf } from "../../analysis/call/written-type.js";
import { compareTypes } from "../../analysis/values/same-type.js";
import { mayBe } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { parametersOf } from "../../syntax/functions.js";
import { withoutParentheses } from "../../syntax/nodes.js";
import type { Edit } from "../../text/edits.js";
import { removeAnnotation, removeCast } from "../code/type-edits.js";
import { takesItemType } from "../naming/overload.js";
import { mentionsAny, withoutNullish } from "../naming/type-text.js";

export interface TypeToAdd {
  /** A node if it moves, and its text if it also stays where it is. */
  type: ts.TypeNode | string;
  /** The edits that take it from where it was. */
  edits: Edit[];
}

/** The accumulator's parameter, in a reducer that the call spells out. */
export function inlineParameterOf({ reducer }: ReduceCall): ts.ParameterDeclaration | undefined {
  return reducer && !reducer.declaration ? parametersOf(reducer.node)[0] : undefined;
}

/** The annotation on the accumulator, the seed's cast or the annotation on the seed's variable. */
export function annotationOf(call: ReduceCall): ts.TypeNode | undefined {
  const { parameter, seedCast, seedVariableType } = writtenTypesOf(call);
  // A generic reducer's annotation may name its own type parameters.
  return (call.reducer?.node.typeParameters ? undefined : parameter?.type) ?? seedCast?.type ?? seedVariableType;
}

/** `new Map<string, Item>()` */
export function isTypedConstruction(seed: ts.Expression): boolean {
  const node = withoutParentheses(seed);
  return ts.isNewExpression(node) && node.typeArguments !== undefined;
}

const countOfAny = (type: string): number => type.split(/\bany\b/).length - 1;

/** Whether the call has `any`, or the items' type, in place of the one that is written at `written`. */
export function losesType(call: ReduceCall, written: ts.Node, types: FileTypes): boolean {
  if (
    mayBe(written, types, "any") ||
    typeof compareTypes({ node: call.node, types }, { node: written, types }) !== "object"
  )
    return false;
  const [actual, meant] = [withoutNullish(types.textOf(call.node)), types.textOf(written)];
  return (
    actual !== meant &&
    ((mentionsAny(actual) && countOfAny(actual) > countOfAny(meant)) || actual === "any" || takesItemType(call, types))
  );
}

/** Best form first. A cast that is doing work stays in the last. */
export function formsOfWritten(call: ReduceCall, written: ts.TypeNode): TypeToAdd[] {
  const [parameter, cast] = [movableAnnotationOf(call), writtenTypesOf(call).seedCast];
  const moves = written === parameter?.type || written === cast?.type;
  const type = moves ? written : written.getText();
  const unannotated = parameter ? [removeAnnotation(parameter, [written])] : [];
  const uncast = cast && isSameType(cast.type, written) ? removeCast(cast, [written]) : [];
  const withCast = { type: written === cast?.type ? written.getText() : type, edits: unannotated };
  return uncast.length ? [{ type, edits: [...unannotated, ...uncast] }, withCast] : [withCast];
}
