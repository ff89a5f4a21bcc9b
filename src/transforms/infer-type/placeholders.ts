/* `{} as any`, `(acc: any)` and `reduce<any>`: types that stand where the author had no real one. */

import type { ts } from "#ts";
import { usesIn } from "../../analysis/aliasing/accumulator-uses.js";
import type { ReduceCall, Reducer } from "../../analysis/call/reduce-call.js";
import { isPlaceholder, movableAnnotationOf, writtenTypesOf } from "../../analysis/call/written-type.js";
import { refuse } from "../../analysis/refusal.js";
import { returnedOutcomesOf } from "../../analysis/values/outcomes.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { FileTypes } from "../../checker/interface.js";
import { castOf, excerptOf } from "../../syntax/nodes.js";
import type { Edit } from "../../text/edits.js";
import { removeAnnotation, removeCast } from "../code/type-edits.js";
import { mentionsAny } from "../naming/type-text.js";
import { givesAny } from "./type-names.js";
import { inlineParameterOf } from "./written.js";

/** The edits that take each away, if the accumulator has such a type and no other. */
export function placeholderRemovalsIn(call: ReduceCall): Edit[] | undefined {
  const { node, typeArgument } = call;
  const { parameter, seedCast, returnType } = writtenTypesOf(call);
  const written = [typeArgument, parameter?.type, seedCast?.type, returnType].filter((type) => type !== undefined);
  const canDrop = inlineParameterOf(call) !== undefined && parameter === movableAnnotationOf(call);
  if (!canDrop || !written.length || !written.every(isPlaceholder) || (node.typeArguments?.length ?? 1) > 1)
    return undefined;
  if (seedCast && castOf(seedCast.expression)) return undefined;
  return [
    ...(typeArgument ? [{ start: typeArgument.pos - 1, end: node.arguments.pos - 1, text: "" }] : []),
    ...(parameter ? [removeAnnotation(parameter)] : []),
    ...(returnType
      ? [{ start: node.getSourceFile().text.lastIndexOf(")", returnType.pos) + 1, end: returnType.end, text: "" }]
      : []),
    ...(seedCast ? removeCast(seedCast) : []),
  ];
}

/** Under `any`, other code can put in whatever it likes, and the compiler would not object to a type that leaves that out. */
export function requireFilledInPlace(reducer: Reducer): void {
  const escape = usesIn(reducer).escapes.find(({ path, into }) => !path.length || into !== "variable");
  if (escape) refuse("no-type-found", `Other code may add to it: see ${excerptOf(escape.node.parent)}.`);
}

export function withoutPlaceholder(seed: ts.Expression): ts.Expression {
  const cast = castOf(seed);
  return cast && isPlaceholder(cast.type) ? cast.expression : seed;
}

/** The compiler takes a returned `any` for whatever type is tried, so it would have checked nothing. */
export function whyStillUntyped({ reducer }: ReduceCall, types: FileTypes): Refusal | undefined {
  const loose = returnedOutcomesOf(reducer!).find((result) => mentionsAny(types.textOf(result)));
  return loose && givesAny(loose, types.textOf(loose));
}
