import { ts } from "#ts";
import { accumulatorOf, type Accumulator } from "../../analysis/accumulator.js";
import { copyingIn } from "../../analysis/copying.js";
import { emptyKindOf } from "../../analysis/fresh.js";
import type { ReduceCall } from "../../analysis/reduce-call.js";
import { orRefusal, refuse } from "../../analysis/refusal.js";
import { resolvedValueOf } from "../../analysis/seed.js";
import { usesOf, writesThrough } from "../../analysis/uses.js";
import type { Refusal } from "../../catalog/reasons.js";
import { unique } from "../../collections.js";
import { descendants, isAccess, parametersOf, rangeOf, withoutParentheses, type Cast } from "../../syntax/nodes.js";
import type { Range } from "../../text/edits.js";
import { addTypeArgument, removeCast } from "../code/type-edits.js";
import { inFileStyle } from "../naming/file-style.js";
import { leadingTypeArguments, requireTypeParameter } from "../naming/type-arguments.js";
import { isUninformative } from "../naming/type-text.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { Collector, type Variant } from "./collect.js";
import { declaredTypeFor, expectedTypeFor } from "./declared.js";
import { Shape, spell } from "./shape.js";
import { isWorkaround } from "./workarounds.js";

/** An empty collection that nothing gives a type, or a literal that holds one. */
function isUntyped(seed: ts.Expression): boolean {
  const node = withoutParentheses(seed);
  if (ts.isObjectLiteralExpression(node) && node.properties.length)
    return node.properties.some((each) => ts.isPropertyAssignment(each) && isUntyped(each.initializer));
  if (ts.isArrayLiteralExpression(node) && node.elements.length) return node.elements.some(isUntyped);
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

const VARIANTS: readonly Variant[] = [{}, { avoidsForeignNames: true }, { takesLiterally: true }, { widensKeys: true }];

function inferredTypes(call: ReduceCall, { types }: Context): (string | Refusal)[] {
  const value = resolvedValueOf(call.seed!);
  return VARIANTS.map((variant) =>
    orRefusal(() => {
      const shape = new Shape();
      new Collector(call, shape, types, variant).collect(value);
      return value === call.seed ? spell(shape) : `Promise<${spell(shape)}>`;
    }),
  );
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
  const fillsIn = copyingIn(call).length > 0 || writesThrough(reducer).length > 0;
  const isVague = isUninformative(types.textOf(parameter.name));
  if (
    !(isVague && fillsIn) &&
    !(isVague ? [rangeOf(reducer.node), ...mustFix] : mustFix).some((range) => context.hasErrorIn(range))
  )
    return [];
  requireTypeParameter(call, types);
  const leading = leadingTypeArguments(call, types);

  const inferred = inferredTypes(call, context);
  const options = [declaredTypeFor(call.node, types), ...inferred, expectedTypeFor(call.node, types)].filter(
    (type) => typeof type === "string",
  );
  const refusal = inferred.find((each) => typeof each === "object");
  if (!options.length) refuse(refusal?.reason ?? "no-type-found", refusal?.detail);

  const isForAccumulator = ({ type }: Cast): boolean =>
    !type.getText().startsWith("keyof") ||
    type.getText().endsWith(` ${(accumulator?.variable ?? parameter).name.getText()}`);
  const workarounds = descendants(reducer.body).filter(isWorkaround).filter(isForAccumulator);
  const cleanUps = workarounds.length ? [workarounds.flatMap((cast) => removeCast(cast)), []] : [[]];
  return unique(options).flatMap((type) =>
    cleanUps.map((edits) => ({
      edits: [addTypeArgument(call, inFileStyle(type, call.node.getSourceFile()), leading), ...edits],
      assumes: [],
      mustFix,
    })),
  );
}

export const inferType: Transform = {
  name: "infer-type",
  editsTypesOnly: true,
  changesTypes: true,
  concerns,
  propose,
};
