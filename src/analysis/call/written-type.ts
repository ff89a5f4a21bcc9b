/* Which types the author wrote for a call's accumulator, and where. Every transform and rule asks here. */

import { ts } from "#ts";
import { Attached, remember, unique } from "../../collections.js";
import { parametersOf, returnedExpressionsOf } from "../../syntax/functions.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { castAround, castOf, tokensOf, unwrap, withoutParentheses, type Cast } from "../../syntax/nodes.js";
import { branchesOf, isDefaulting } from "../../syntax/operators.js";
import { annotationOfVariable, globalCalled } from "../../syntax/scope.js";
import { membersIn } from "../aliasing/literal-members.js";
import { accumulatorOf } from "./accumulator.js";
import type { ReduceCall, Reducer } from "./reduce-call.js";

export type Annotated = ts.ParameterDeclaration & { type: ts.TypeNode };

export interface WrittenTypes {
  /** `(acc: T, item) =>`, also in a reducer that the call only names. */
  parameter: Annotated | undefined;
  /** `(acc, item): T =>` */
  returnType: ts.TypeNode | undefined;
  /** `{} as T` */
  seedCast: Cast | undefined;
  /** `const seed: T = {}` */
  seedVariableType: ts.TypeNode | undefined;
  /** `{ odd: [] as T }` */
  innerCasts: Cast[];
  /** `list.reduce(step, {}) as T` */
  resultCast: Cast | undefined;
  /** `(acc as T)[key]` and `return { ...acc } as T`, in an inline reducer. */
  bodyCasts: Cast[];
}

const writtenByCall = new Attached<ReduceCall, WrittenTypes>();

/** The expressions from which a value takes its type. `list[index as number]` takes none from its index. */
function typedPartsOf(value: ts.Expression): ts.Expression[] {
  const node = unwrap(value);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (isDefaulting(node)) return [node.left, node.right];
  if (!ts.isCallOrNewExpression(node)) return membersIn(node).flatMap((member) => member.value ?? []);
  const isData = (argument: ts.Expression): boolean =>
    globalCalled(node) === "Promise.resolve" || isCollectionLiteral(unwrap(argument));
  return node.arguments?.filter(isData) ?? [];
}

function castsInside(value: ts.Expression): Cast[] {
  return typedPartsOf(value).flatMap((part) => [castOf(part) ?? [], castsInside(part)].flat());
}

function castsInBody(reducer: Reducer): Cast[] {
  const onAccumulator = (accumulatorOf(reducer)?.occurrences ?? []).map(castAround);
  const onNextValue = returnedExpressionsOf(reducer)
    .flatMap((value) => (castOf(value) ? value : branchesOf(value)))
    .map(castOf);
  return unique([...onAccumulator, ...onNextValue]).filter((cast) => cast !== undefined);
}

export function writtenTypesOf(call: ReduceCall): WrittenTypes {
  return remember(writtenByCall, call, () => {
    const { node, reducer, seed } = call;
    const [first] = reducer ? parametersOf(reducer.node) : [];
    return {
      parameter: first?.type && !first.dotDotDotToken ? (first as Annotated) : undefined,
      returnType: reducer?.node.type,
      seedCast: seed && castOf(seed),
      seedVariableType: seed && annotationOfVariable(seed),
      innerCasts: seed ? castsInside(seed) : [],
      // What a curried call gives is a function, and not the accumulator.
      resultCast: call.passes === "many" ? undefined : castAround(node),
      bodyCasts: reducer && !reducer.declaration ? castsInBody(reducer) : [],
    };
  });
}

/** The accumulator's type, wherever in the call or its reducer the author wrote it whole. */
export function writtenTypeOf(call: ReduceCall): ts.TypeNode | undefined {
  const { parameter, seedCast, returnType } = writtenTypesOf(call);
  return call.typeArgument ?? parameter?.type ?? seedCast?.type ?? returnType;
}

/** Every cast that speaks of the accumulator: the seed's, the result's, then those in the reducer. */
export function castsOf(call: ReduceCall): Cast[] {
  const { seedCast, innerCasts, resultCast, bodyCasts } = writtenTypesOf(call);
  return [seedCast, ...innerCasts, resultCast, ...bodyCasts].filter((cast) => cast !== undefined);
}

/** The annotated accumulator, if a type argument would type it. Nothing else types a named reducer's. */
export function movableAnnotationOf(call: ReduceCall): Annotated | undefined {
  const { parameter } = writtenTypesOf(call);
  const isInline = call.callback && withoutParentheses(call.callback) === call.reducer?.node;
  return isInline && !parameter?.questionToken && !parameter?.initializer ? parameter : undefined;
}

export const isSameType = (a: ts.TypeNode, b: ts.TypeNode): boolean => tokensOf(a) === tokensOf(b);

/** `any` or `any[]`, which only silence the compiler. */
export const isPlaceholder = (type: ts.TypeNode): boolean => /^(any|any\[\]|Array<any>)$/.test(type.getText());
