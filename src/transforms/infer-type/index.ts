import { ts } from "ts-morph";
import { accumulatorOf, type Accumulator } from "../../analysis/accumulator.js";
import { copyingIn } from "../../analysis/copying.js";
import { emptyKindOf } from "../../analysis/fresh.js";
import { requireGenericReduce } from "../../analysis/receiver.js";
import type { ReduceCall } from "../../analysis/reduce-call.js";
import { orRefusal, refuse } from "../../analysis/refusal.js";
import { resolvedValueOf } from "../../analysis/seed.js";
import { usesOf, writesThrough } from "../../analysis/uses.js";
import type { Refusal } from "../../catalog/reasons.js";
import { unique } from "../../collections.js";
import { descendants, isAccess, isCast, parametersOf, rangeOf, withoutParentheses } from "../../syntax/nodes.js";
import type { Range } from "../../text/edits.js";
import { styleOf } from "../code/style.js";
import { addTypeArgument, removeCast } from "../code/type-edits.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { Collector } from "./collect.js";
import { declaredTypeFor, expectedTypeFor } from "./declared.js";
import { spell } from "./shape.js";
import { isUninformative, TypeNames } from "./type-names.js";

/** An empty collection that nothing gives a type, or a literal that holds one. */
function isUntyped(seed: ts.Expression): boolean {
  const node = withoutParentheses(seed);
  if (ts.isObjectLiteralExpression(node) && node.properties.length)
    return node.properties.some((each) => ts.isPropertyAssignment(each) && isUntyped(each.initializer));
  if (ts.isArrayLiteralExpression(node) && node.elements.length) return node.elements.every(isUntyped);
  const isBare =
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    (ts.isNewExpression(node) && !node.typeArguments);
  return isBare && emptyKindOf(node) !== undefined;
}

function concerns({ node, seed, reducer }: ReduceCall): boolean {
  const parameter = reducer && !reducer.declaration ? parametersOf(reducer.node)[0] : undefined;
  if (!seed || !parameter || parameter.type || node.typeArguments) return false;
  const outer = withoutParentheses(seed);
  return isUntyped(ts.isCallExpression(outer) && !outer.typeArguments ? resolvedValueOf(outer) : outer);
}

/** Best first: exact keys and types' own names, then what may compile where those do not. */
function inferredTypes(call: ReduceCall, accumulator: Accumulator, { types }: Context): (string | Refusal)[] {
  const value = resolvedValueOf(call.seed!);
  const variants = [
    { prefersDerived: false, widensKeys: false },
    { prefersDerived: true, widensKeys: false },
    { prefersDerived: false, widensKeys: true },
  ];
  return variants.map(({ prefersDerived, widensKeys }) =>
    orRefusal(() => {
      const collector = new Collector(accumulator, types, new TypeNames(call, types, prefersDerived), widensKeys);
      const type = spell(collector.shapeFrom(value));
      return value === call.seed ? type : `Promise<${type}>`;
    }),
  );
}

function inFileStyle(type: string, file: ts.SourceFile): string {
  const { singleQuotes, spacedBraces } = styleOf(file);
  return type.replace(/"(?:\\.|[^"])*"|\{ | \}/g, (token) => {
    if (!token.startsWith('"')) return spacedBraces ? token : token.trim();
    return singleQuotes && !/['\\]/.test(token) ? `'${token.slice(1, -1)}'` : token;
  });
}

/** Where an error is the accumulator's fault. A type that leaves one standing is the wrong type. */
function placesToFix({ nameNode, seed, reducer }: ReduceCall, accumulator: Accumulator | undefined): Range[] {
  const withAccesses = (node: ts.Node): ts.Node =>
    isAccess(node.parent) && node.parent.expression === node ? withAccesses(node.parent) : node;
  const uses = accumulator
    ? [...accumulator.roots.map(withAccesses), ...usesOf(accumulator).writes.map(({ node }) => node)]
    : [reducer!.body];
  return [nameNode, seed!, parametersOf(reducer!.node)[0]!, ...uses].map(rangeOf);
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  const { types } = context;
  const reducer = call.reducer!;
  const accumulator = accumulatorOf(reducer);
  const parameter = parametersOf(reducer.node)[0]!;
  const mustFix = placesToFix(call, accumulator);
  const hasErrors = (): boolean => mustFix.some((range) => context.hasErrorIn(range));
  const fillsIn = copyingIn(call).length > 0 || writesThrough(reducer).length > 0;
  if (!(fillsIn && isUninformative(types.textOf(parameter.name))) && !hasErrors()) return [];
  requireGenericReduce(call, types);

  const inferred = accumulator ? inferredTypes(call, accumulator, context) : [];
  const options = [declaredTypeFor(call.node, types), ...inferred, expectedTypeFor(call.node, types)].filter(
    (type) => typeof type === "string",
  );
  const refusal = inferred.find((each) => typeof each === "object");
  if (!options.length) refuse(refusal?.reason ?? "no-type-found", refusal?.detail);

  const workaround = `keyof typeof ${(accumulator?.variable ?? parameter).name.getText()}`;
  const workarounds = descendants(reducer.body)
    .filter(isCast)
    .filter(({ type }) => type.getText() === workaround);
  const cleanUps = workarounds.length ? [workarounds.flatMap((cast) => removeCast(cast)), []] : [[]];
  return unique(options).flatMap((type) =>
    cleanUps.map((edits) => ({
      edits: [addTypeArgument(call, inFileStyle(type, call.node.getSourceFile())), ...edits],
      assumes: [],
      mustFix,
    })),
  );
}

export const inferType: Transform = {
  name: "infer-type",
  worksOnJavaScript: false,
  changesTypes: true,
  concerns,
  propose,
};
