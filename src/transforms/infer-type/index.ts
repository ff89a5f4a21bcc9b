import { ts } from "#ts";
import { writesThrough } from "../../analysis/aliasing/accumulator-uses.js";
import { accumulatorOf } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { isPlaceholder, writtenTypesOf } from "../../analysis/call/written-type.js";
import { orRefusal, refuse, refuseWith } from "../../analysis/refusal.js";
import { seemsOnly } from "../../analysis/values/type-kinds.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { FileTypes } from "../../checker/interface.js";
import { unique } from "../../collections.js";
import { castAround, castOf, descendants, type Cast } from "../../syntax/nodes.js";
import type { Edit } from "../../text/edits.js";
import { addTypeArgument, removeCast } from "../code/type-edits.js";
import { leadingTypeArguments, requireTypeParameter } from "../naming/type-arguments.js";
import { inFileStyle, isUninformative, mentionsAny, withoutReadonly } from "../naming/type-text.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { requireResolved } from "../type-argument/unresolved.js";
import { Collector, type Variant } from "./collect.js";
import { declaredTypeFor, expectedTypeFor, typesOfHelpers } from "./declared.js";
import { needsType, placesToFix, resultCastOf, startOf } from "./need.js";
import { placeholderRemovalsIn, requireFilledInPlace, whyStillUntyped, withoutPlaceholder } from "./placeholders.js";
import { spell, TypeSketch } from "./type-sketch.js";
import { isWorkaround } from "./workarounds.js";
import {
  annotationOf,
  formsOfWritten,
  inlineParameterOf,
  isTypedConstruction,
  losesType,
  type TypeToAdd,
} from "./written.js";

const VARIANTS: readonly Variant[] = [
  {},
  { avoidsForeignNames: true },
  { takesLiterally: true },
  { keepsLiterals: true },
  { keepsLiterals: true, takesLiterally: true },
  { widensKeys: true },
  { mixesWithAny: true },
];

function hasBareAccumulator(call: ReduceCall): boolean {
  const parameter = inlineParameterOf(call);
  return parameter !== undefined && !parameter.type;
}

function concerns(call: ReduceCall): boolean {
  const hasSeed = call.seed !== undefined || call.withoutSeed === "empty-object";
  if (!hasSeed || call.node.typeArguments) return hasSeed && placeholderRemovalsIn(call) !== undefined;
  return hasBareAccumulator(call) || annotationOf(call) !== undefined;
}

function inferredTypes(call: ReduceCall, types: FileTypes): (string | Refusal)[] {
  const start = call.seed && startOf(call.seed);
  return VARIANTS.map((variant) =>
    orRefusal(() => {
      if (placeholderRemovalsIn(call)) requireFilledInPlace(call.reducer!);
      const sketch = new TypeSketch();
      if (!start) sketch.startEmpty("object");
      new Collector(call, sketch, types, variant).collect(start?.value);
      return start?.isPromised ? `Promise<${spell(sketch)}>` : spell(sketch);
    }),
  );
}

/** The types to try, best first, for an accumulator that has none. */
function typesFor(call: ReduceCall, types: FileTypes): string[] {
  const { node } = call;
  const seed = call.seed && withoutPlaceholder(call.seed);
  const reducer = call.reducer!;
  const isWrittenTo = writesThrough(reducer).length > 0;
  const declared = declaredTypeFor(node, types, isWrittenTo);
  const isLoose = declared !== undefined && mentionsAny(declared);
  const startsAsPrimitive = seed && seemsOnly(seed, types, "string", "number", "bigint", "boolean");
  const startsAsNothing = seed && seemsOnly(seed, types, "nullish");
  const inferred = inferredTypes(call, types);
  const options = [
    !isLoose && (declared && startsAsNothing ? `${declared} | ${types.textOf(seed)}` : declared),
    ...writtenTypesOf(call).bodyCasts.map(({ type }) => !isUninformative(type.getText()) && type.getText()),
    startsAsPrimitive && types.widenedTextOf(seed),
    ...inferred,
    ...typesOfHelpers(reducer, types),
    call.passes !== "many" && expectedTypeFor(node, types),
    isLoose && declared !== types.textOf(node) && declared,
  ].filter((type) => typeof type === "string");
  const refusal = inferred.find((each) => typeof each === "object");
  if (!options.length) refuseWith(refusal ?? { reason: "no-type-found" });
  return unique(isWrittenTo ? options.map(withoutReadonly) : options);
}

/** The edits that drop casts which only got a value past an untyped accumulator, and then none. */
function cleanUpsIn(call: ReduceCall, type: string): Edit[][] {
  const reducer = call.reducer!;
  const { name } = accumulatorOf(reducer)?.variable ?? inlineParameterOf(call)!;
  const isForAccumulator = (cast: Cast): boolean =>
    !cast.type.getText().startsWith("keyof") || cast.type.getText().endsWith(` ${name.getText()}`);
  const isNeedless = (cast: Cast): boolean =>
    !castOf(cast.expression) && !castAround(cast) && (isPlaceholder(cast.type) || cast.type.getText() === type);
  const casts = unique([
    ...descendants(reducer.body).filter(isWorkaround).filter(isForAccumulator),
    ...writtenTypesOf(call).bodyCasts.filter(isNeedless),
  ]);
  return casts.length ? [casts.flatMap((cast) => removeCast(cast)), []] : [[]];
}

function withCleanUps(call: ReduceCall, type: string, removals: readonly Edit[]): TypeToAdd[] {
  const cast = resultCastOf(call);
  const ofResult = cast && type === cast.type.getText() ? removeCast(cast) : [];
  return cleanUpsIn(call, type).map((edits) => ({
    type: inFileStyle(type, call.node.getSourceFile()),
    edits: [...removals, ...edits, ...ofResult],
  }));
}

function realTypes(call: ReduceCall, removals: readonly Edit[], types: FileTypes): TypeToAdd[] {
  requireTypeParameter(call, types);
  const real = typesFor(call, types).filter((type) => !mentionsAny(type));
  return real.length ? real.flatMap((type) => withCleanUps(call, type, removals)) : refuse("only-any");
}

function newTypes(call: ReduceCall, context: Context): TypeToAdd[] {
  const { types } = context;
  if (!hasBareAccumulator(call) || !needsType(call, context)) return [];
  requireTypeParameter(call, types);
  const { seed, callback } = call;
  // The error has another cause if the accumulator and the seed have that type already.
  const isNew = (type: string): boolean =>
    !seed || type !== types.givenTextOf(callback!, 0) || type !== types.widenedTextOf(seed);
  return typesFor(call, types)
    .filter(isNew)
    .flatMap((type) => withCleanUps(call, type, []));
}

function lostTypes(call: ReduceCall, written: ts.Node, types: FileTypes): TypeToAdd[] {
  if (!losesType(call, written, types)) return [];
  requireTypeParameter(call, types);
  if (!ts.isTypeNode(written)) return [{ type: types.textOf(written), edits: [] }];
  requireResolved(written, call, types);
  return formsOfWritten(call, written);
}

function typesToAdd(call: ReduceCall, context: Context): TypeToAdd[] {
  const removals = placeholderRemovalsIn(call);
  if (removals) return realTypes(call, removals, context.types);
  const written = annotationOf(call) ?? (call.seed && isTypedConstruction(call.seed) ? call.seed : undefined);
  return written ? lostTypes(call, written, context.types) : newTypes(call, context);
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  const { types } = context;
  const options = typesToAdd(call, context);
  const leading = options.length ? leadingTypeArguments(call, types) : [];
  const mustFix = inlineParameterOf(call) ? placesToFix(call) : [];
  return options.map(({ type, edits }) => ({
    edits: [addTypeArgument(call, type, leading), ...edits],
    assumes: [],
    mustFix,
    checkResult: placeholderRemovalsIn(call) && whyStillUntyped,
    ifItFails: { reason: "no-type-found", detail: "The reducer does not compile with any type that was tried." },
  }));
}

export const inferType: Transform = {
  name: "infer-type",
  editsTypesOnly: true,
  changesTypes: true,
  concerns,
  propose,
};
