/* Reads a method or library call as receiver, reducer and seed. Every analysis starts from this model. */

import { ts } from "#ts";
import {
  isFromLibrary,
  METHOD,
  rowFor,
  stepsTo,
  UNKNOWN,
  type Argument,
  type Convention,
  type Row,
} from "../../catalog/libraries.js";
import { Attached, remember } from "../../collections.js";
import { asMethodCall, isAccess, keyNodeOf, type MethodCall } from "../../syntax/accesses.js";
import { isReduceMethod, possibleCallsIn, type PossibleCall } from "../../syntax/find-calls.js";
import { isInlineFunction, type InlineFunction } from "../../syntax/functions.js";
import { exportBehind, originOf } from "../../syntax/imports.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { rangeOf, unwrap } from "../../syntax/nodes.js";
import { constantValueOf, declarationOf } from "../../syntax/scope.js";
import type { Range } from "../../text/edits.js";

export type ReducerFunction = InlineFunction | ts.FunctionDeclaration;

export interface Reducer {
  node: ReducerFunction;
  body: ts.ConciseBody;
  /** Set when the call refers to the reducer by name. */
  declaration?: ts.NamedDeclaration;
}

/** A call of a reduce method or of a library's reduce function. */
export interface ReduceCall extends Convention {
  node: ts.CallExpression;
  callee: ts.Expression;
  /** The method's or the function's own name, whatever it was imported as. */
  name: string;
  /** The collection. A curried call has none yet, and its callee stands in. */
  receiver: ts.Expression;
  /** Counts the file's reduce calls in source order. Rewrites keep that order, so it identifies the call throughout. */
  index: number;
  nameNode: ts.Expression;
  /** The one that is the accumulator's type. */
  typeArgument: ts.TypeNode | undefined;
  seed: ts.Expression | undefined;
  /** The argument that gives the reducer. */
  callback: ts.Expression | undefined;
  /** Absent when the callback is not a function that this file spells out. */
  reducer: Reducer | undefined;
}

const callsByFile = new Attached<ts.SourceFile, ReduceCall[]>();

/** The function that an expression is, or names for good. */
export function functionBehind(callback: ts.Expression): Reducer | undefined {
  const inline = unwrap(callback);
  if (isInlineFunction(inline)) return { node: inline, body: inline.body };
  const declaration = declarationOf(inline);
  if (!declaration) return undefined;
  if (ts.isFunctionDeclaration(declaration))
    return declaration.body && { node: declaration, body: declaration.body, declaration };
  const constant = constantValueOf(declaration);
  const value = constant && unwrap(constant);
  return value && isInlineFunction(value) ? { node: value, body: value.body, declaration } : undefined;
}

type Arguments = Partial<Record<Argument, ts.Expression>>;

/** What a call runs, and which of its arguments is which. */
type Reading = Convention & Arguments & { name: string };

function readLibraryCall({ arguments: all }: ts.CallExpression, row: Row, name: string): Reading {
  const { library, typeParameters, withoutSeed } = row;
  const form = all.some(ts.isSpreadElement) ? [] : (row.forms.find(({ length }) => length === all.length) ?? []);
  // Ramda's `R.__` holds a place for an argument that comes later.
  const isPlaceholder = (argument: ts.Expression): boolean => {
    const value = exportBehind(argument);
    return value !== undefined && (isFromLibrary(value) || value.names.at(-1) === "__");
  };
  const given: Arguments = Object.fromEntries(
    form.map((role, index) => [role, all[index]!] as const).filter(([, argument]) => !isPlaceholder(argument)),
  );
  const isCurried = form.length > 0 && (!given.collection || (form.includes("seed") && !given.seed));
  return { library, typeParameters, withoutSeed, passes: isCurried ? "many" : row.passes, name, ...given };
}

function readMethodCall({ node, receiver, name }: MethodCall): Reading {
  const all = node.arguments.some(ts.isSpreadElement) ? [] : node.arguments;
  const [first, second, third] = all;
  const isData = (value: ts.Expression): boolean =>
    ts.isLiteralExpression(value) || isCollectionLiteral(value) || ts.isNewExpression(value);
  // `Promise.reduce(list, step, seed)` and `A.reduce([], step)`
  if (first && second && (third || isData(unwrap(first))) && !functionBehind(first) && functionBehind(second))
    return { ...UNKNOWN, name, collection: third && first, reducer: second, seed: third ?? first };
  return { ...METHOD, name, collection: receiver, reducer: first, seed: second };
}

function read({ node, imported }: PossibleCall): Reading | undefined {
  const origin = imported && originOf(imported, node.getSourceFile());
  const found = origin && rowFor(origin);
  if (found) return readLibraryCall(node, found.row, found.name);
  // The `reduceRight` of Ramda and lodash/fp gives its reducer the item first.
  if (origin && rowFor({ module: stepsTo(origin).slice(0, -1).join("/"), names: ["reduce"] })) return undefined;
  const method = asMethodCall(node);
  return method && isReduceMethod(method.name) ? readMethodCall(method) : undefined;
}

export function reduceCallsIn(file: ts.SourceFile): ReduceCall[] {
  return remember(callsByFile, file, () =>
    possibleCallsIn(file)
      .flatMap((possible) => {
        const reading = read(possible);
        return reading ? [{ ...reading, node: possible.node, callee: unwrap(possible.node.expression) }] : [];
      })
      .map(({ collection, reducer: callback, seed, ...call }, index) => ({
        ...call,
        index,
        nameNode: isAccess(call.callee) ? keyNodeOf(call.callee) : call.callee,
        receiver: collection ?? call.callee,
        typeArgument: call.node.typeArguments?.[call.typeParameters.indexOf("accumulator")],
        seed,
        callback,
        reducer: callback && functionBehind(callback),
      })),
  );
}

/** The part of a call's code that stands outside it: its reducer, if it names one. */
export function namedReducerOf({ reducer }: ReduceCall): ReducerFunction[] {
  return reducer?.declaration ? [reducer.node] : [];
}

/** The text that a rewrite of this call can touch: the call from its name on, a named reducer, and any `as T` after the call. */
export function editableRangesOf(call: ReduceCall): Range[] {
  const { end, parent } = call.node;
  const cast = { start: end, end: ts.isAsExpression(parent) ? parent.end : end };
  return [{ start: call.nameNode.getStart(), end }, ...namedReducerOf(call).map(rangeOf), cast];
}

/** The calls that have this function as their reducer. */
export function callsRunning(fn: ts.Node): ReduceCall[] {
  return reduceCallsIn(fn.getSourceFile()).filter(({ reducer }) => reducer?.node === fn);
}
