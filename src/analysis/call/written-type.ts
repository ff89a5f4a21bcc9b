/* Which types the author wrote for a call's accumulator, and where. Every transform and rule asks here. */

import { ts } from "#ts";
import { Attached, remember, unique } from "../../collections.js";
import { parametersOf, returnedExpressionsOf } from "../../syntax/functions.js";
import { isCollectionLiteral, isSpread } from "../../syntax/literals.js";
import {
  ancestors,
  castAround,
  castOf,
  descendants,
  isCast,
  tokensOf,
  unwrap,
  withoutParentheses,
  wrapped,
  type Cast,
} from "../../syntax/nodes.js";
import { branchesOf, isDefaulting } from "../../syntax/operators.js";
import { annotationOfVariable, globalCalled } from "../../syntax/scope.js";
import { membersIn } from "../aliasing/literal-members.js";
import { OldValues } from "../step/old-values.js";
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
  /** Those that give no type to the accumulator as a whole: on a part of it, on a spread, or behind `!` or `await`. */
  otherCasts: Cast[];
}

const writtenByCall = new Attached<ReduceCall, WrittenTypes>();

/** The expressions from which a value takes its type. `list[index as number]` takes none from its index. */
function typedPartsOf(value: ts.Expression): ts.Expression[] {
  const node = unwrap(value);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (isDefaulting(node)) return [node.left, node.right];
  if (!ts.isCallOrNewExpression(node))
    return membersIn(node).flatMap((member) => (!isSpread(member.node) && member.value) || []);
  const isData = (argument: ts.Expression): boolean =>
    globalCalled(node) === "Promise.resolve" || isCollectionLiteral(unwrap(argument));
  return node.arguments?.filter(isData) ?? [];
}

function castsInside(value: ts.Expression): Cast[] {
  return typedPartsOf(value).flatMap((part) => [castOf(part) ?? [], castsInside(part)].flat());
}

function castsOnNextValue(reducer: Reducer): Cast[] {
  const values = returnedExpressionsOf(reducer).flatMap((value) => (castOf(value) ? value : branchesOf(value)));
  return values.flatMap((value) => castOf(value) ?? []);
}

/** Each cast of the accumulator or of something in it, with whether it is of the whole. */
function castsOnOldValues(reducer: Reducer): { cast: Cast; isWhole: boolean }[] {
  const casts = descendants(reducer.body)
    .filter(isCast)
    .filter((cast) => !castAround(cast));
  const old = casts.length ? new OldValues(reducer) : undefined;
  return casts.flatMap((cast) => {
    const place = old!.placeOf(cast.expression);
    return place ? [{ cast, isWhole: !place.length }] : [];
  });
}

/** The casts among the wrappers of a value: parentheses, `!`, `satisfies` and `await`. */
function castsWrapping(value: ts.Expression): Cast[] {
  const outermost = wrapped(value);
  const own = ancestors(value, outermost.parent).filter(isCast).slice(0, 1);
  return own.length || !ts.isAwaitExpression(outermost.parent) ? own : castsWrapping(outermost.parent);
}

function castsBehind(seed: ts.Expression): Cast[] {
  const spread = membersIn(unwrap(seed)).flatMap(({ node }) => (isSpread(node) && castOf(node.expression)) || []);
  return castOf(seed) ? spread : [...ancestors(unwrap(seed), seed.parent).filter(isCast), ...spread];
}

export function writtenTypesOf(call: ReduceCall): WrittenTypes {
  return remember(writtenByCall, call, () => {
    const { node, reducer, seed } = call;
    const [first] = reducer ? parametersOf(reducer.node) : [];
    const inline = reducer?.declaration ? undefined : reducer;
    const onOldValues = inline ? castsOnOldValues(inline) : [];
    const onWhole = onOldValues.filter(({ isWhole }) => isWhole).map(({ cast }) => cast);
    const bodyCasts = unique([...onWhole, ...(inline ? castsOnNextValue(inline) : [])]);
    // What a curried call gives is a function, and not the accumulator.
    const onResult = call.passes === "many" ? [] : castsWrapping(node);
    const resultCast = onResult.find((cast) => cast === castAround(node));
    const others = [...(seed ? castsBehind(seed) : []), ...onResult, ...onOldValues.map(({ cast }) => cast)];
    return {
      parameter: first?.type && !first.dotDotDotToken ? (first as Annotated) : undefined,
      returnType: reducer?.node.type,
      seedCast: seed && castOf(seed),
      seedVariableType: seed && annotationOfVariable(seed),
      innerCasts: seed ? castsInside(seed) : [],
      resultCast,
      bodyCasts,
      otherCasts: others.filter((cast) => cast !== resultCast && !bodyCasts.includes(cast)),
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
  const { seedCast, innerCasts, resultCast, bodyCasts, otherCasts } = writtenTypesOf(call);
  return [seedCast, ...innerCasts, resultCast, ...bodyCasts, ...otherCasts].filter((cast) => cast !== undefined);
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
