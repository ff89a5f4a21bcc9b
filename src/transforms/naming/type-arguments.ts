/* A library's reduce function takes the accumulator's type last, and TypeScript wants all type arguments or none. */

import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { mayBe, requireTyped } from "../../analysis/values/type-kinds.js";
import type { TypeParameter } from "../../catalog/libraries.js";
import type { FileTypes } from "../../checker/interface.js";
import { parametersOf } from "../../syntax/functions.js";
import { shortened } from "../../text/shorten.js";
import { DerivedNames } from "./derived-names.js";
import { inFileStyle, isWritable, tidied, withoutNullish } from "./type-text.js";

const LONGEST_NAME = 40;

export function requireTypeParameter(call: ReduceCall, types: FileTypes): void {
  const { library, callee, receiver, passes } = call;
  if (library) requireTyped(callee, types, "any");
  if (library && (passes === "unknown" || (call.node.typeArguments && !call.typeArgument))) refuse("not-generic");
  requireTyped(receiver, types);
  if (library) return;
  // Without a type for the receiver, the compiler would accept any rewrite.
  if (mayBe(receiver, types, "any")) refuse("any-receiver");
  if (!types.takesAccumulatorType(callee)) refuse("not-generic");
}

/** A type's own name is best, then a name through a value, then a short object type spelled out. */
function bestOf(role: string, printed: string | undefined, derived: string | undefined): string {
  const spelled = printed && tidied(printed);
  const options = spelled?.includes("{") ? [derived, spelled] : [spelled, derived];
  const best =
    spelled !== undefined && !/^any\b/.test(spelled) && options.find((type) => isWritable(type, LONGEST_NAME));
  return best || refuse("unnamed-type-argument", spelled && `The ${role} is \`${shortened(spelled, 80)}\`.`);
}

function nameFor(parameter: TypeParameter, call: ReduceCall, types: FileTypes): string {
  const { receiver, callback, reducer, passes } = call;
  const names = new DerivedNames(call, types);
  const isCollection =
    parameter === "collection" ||
    (parameter === "item-or-collection" &&
      passes !== "many" &&
      !mayBe(receiver, types, "any") &&
      types.elementTextOf(receiver) === undefined);
  if (isCollection) return bestOf("collection", withoutNullish(types.textOf(receiver)), names.of(receiver));
  const index = parameter === "key" ? 2 : 1;
  const given = types.givenTextOf(callback!, index);
  const annotation = reducer && !reducer.declaration ? parametersOf(reducer.node)[index]?.type : undefined;
  if (annotation && types.textOf(annotation) === given && isWritable(annotation.getText(), LONGEST_NAME))
    return annotation.getText();
  return parameter === "key" ? bestOf("key", given, undefined) : bestOf("item", given, names.ofItems());
}

/** The type arguments that come before the accumulator's. None for a method. */
export function leadingTypeArguments(call: ReduceCall, types: FileTypes): string[] {
  return call.typeParameters
    .slice(0, -1)
    .map((parameter) => inFileStyle(nameFor(parameter, call, types), call.node.getSourceFile()));
}
