import { ts } from "#ts";
import { Attached, remember } from "../collections.js";
import {
  asMethodCall,
  descendants,
  isInlineFunction,
  keyNodeOf,
  rangeOf,
  unwrap,
  type InlineFunction,
  type MethodCall,
} from "../syntax/nodes.js";
import { constantValueOf, declarationOf } from "../syntax/scope.js";
import { lastAtOrBefore, type Range } from "../text/edits.js";

export type ReducerFunction = InlineFunction | ts.FunctionDeclaration;

export interface Reducer {
  node: ReducerFunction;
  body: ts.ConciseBody;
  /** Set when the call refers to the reducer by name. */
  declaration?: ts.NamedDeclaration;
}

export interface ReduceCall extends MethodCall {
  /** Counts the file's reduce calls in source order. Rewrites keep that order, so it identifies the call throughout. */
  index: number;
  nameNode: ts.Expression;
  seed: ts.Expression | undefined;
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

function nodesAroundMentions(file: ts.SourceFile): ts.Node[] {
  const mentions = Array.from(file.text.matchAll(/reduce/g), ({ index }) => index);
  return descendants(file, ({ pos, end }) => (mentions[lastAtOrBefore(mentions, end, Number)] ?? -1) >= pos);
}

export function reduceCallsIn(file: ts.SourceFile): ReduceCall[] {
  return remember(callsByFile, file, () =>
    nodesAroundMentions(file)
      .flatMap((node) => {
        const call = asMethodCall(node);
        return call && (call.name === "reduce" || call.name === "reduceRight") ? [call] : [];
      })
      .sort((a, b) => a.callee.end - b.callee.end)
      .map((call, index) => {
        const { arguments: all } = call.node;
        const [callback, seed] = all.some(ts.isSpreadElement) ? [] : all;
        return {
          ...call,
          index,
          nameNode: keyNodeOf(call.callee),
          seed,
          reducer: callback && functionBehind(callback),
        };
      }),
  );
}

/** The part of a call's code that stands outside it: its reducer, if it names one. */
export function namedReducerOf({ reducer }: ReduceCall): ReducerFunction[] {
  return reducer?.declaration ? [reducer.node] : [];
}

/** The text that a rewrite of this call can touch: the call from its name on, and a named reducer. */
export function territoryOf(call: ReduceCall): Range[] {
  return [{ start: call.nameNode.getStart(), end: call.node.end }, ...namedReducerOf(call).map(rangeOf)];
}
