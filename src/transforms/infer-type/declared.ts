/* The types that the code around a call has for its accumulator. */

import { ts } from "#ts";
import { usesIn } from "../../analysis/aliasing/accumulator-uses.js";
import type { Reducer } from "../../analysis/call/reduce-call.js";
import { mayBe } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { globalCalled } from "../../syntax/scope.js";
import { annotationFor } from "../naming/destination.js";
import { isUninformative, tidied, withoutReadonly } from "../naming/type-text.js";

const SAYS_NOTHING = /^(unknown|object|Object|void)$|^(Iterable|ArrayLike)<|import\(/;

function ifUseful(type: string | undefined): string | undefined {
  return type === undefined || isUninformative(type) || SAYS_NOTHING.test(type) ? undefined : type;
}

/** The type that the result's variable, function or cast is declared with, in the author's own words. */
export function declaredTypeFor(call: ts.CallExpression, types: FileTypes, isWrittenTo: boolean): string | undefined {
  const annotation = annotationFor(call);
  if (!annotation || mayBe(annotation, types, "any", "unresolved")) return undefined;
  const isNullish = (member: ts.TypeNode): boolean => /^(null|undefined)$/.test(member.getText());
  const [only, ...others] = ts.isUnionTypeNode(annotation)
    ? annotation.types.filter((member) => !isNullish(member))
    : [annotation];
  const text = only?.getText();
  if (!only || !text || others.length || /\n|\/[/*]/.test(text)) return undefined;
  // The caller takes `Readonly` off, but cannot see it behind a name.
  if (isWrittenTo && withoutReadonly(text) === text && types.isReadonly(only)) return undefined;
  return ifUseful(text.replaceAll(/\bany\b/g, "_")) && text;
}

/** The type that any other place, such as a parameter, expects of the result. */
export function expectedTypeFor(value: ts.Expression, types: FileTypes): string | undefined {
  const type = ifUseful(types.expectedTextOf(value));
  return type && tidied(type);
}

/** The types that the functions which a reducer hands its accumulator to expect of it. */
export function typesOfHelpers(reducer: Reducer, types: FileTypes): string[] {
  const handedOver = usesIn(reducer).escapes.filter(({ into, path }) => into === "call" && !path.length);
  return handedOver
    .filter(({ node: { parent } }) => ts.isCallExpression(parent) && !globalCalled(parent))
    .flatMap(({ node }) => expectedTypeFor(node, types) ?? []);
}
