/* The type of a seed that has casts inside it, as in `{ odd: [] as number[], count: 0 }`. */

import { ts } from "#ts";
import { fieldsOf } from "../../analysis/aliasing/literal-members.js";
import { resolvedValueOf } from "../../analysis/aliasing/seed-sharing.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { writtenTypesOf } from "../../analysis/call/written-type.js";
import { mayBe } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { isCast, withoutParentheses } from "../../syntax/nodes.js";
import { Draft } from "../code/draft.js";
import { annotationFor } from "../naming/destination.js";
import { inFileStyle, isUninformative, isWritable, tidied, withoutNullish } from "../naming/type-text.js";
import type { Proposal } from "../transform.js";

const LONGEST_PRINTED = 120;

/** One type to try as the call's type argument. */
export interface TypeArgument extends Pick<Proposal, "allowsType"> {
  type: ts.TypeNode | string;
  /** The types in the old code that it quotes, with their comments. */
  moved?: readonly ts.TypeNode[];
}

function printed(type: string, at: ts.Node): string | undefined {
  const isFit = isWritable(type, LONGEST_PRINTED) && !isUninformative(type);
  return isFit ? inFileStyle(tidied(type), at.getSourceFile()) : undefined;
}

function objectTypeOf(literal: ts.ObjectLiteralExpression, types: FileTypes, draft: Draft): string | undefined {
  const members = fieldsOf(literal)?.map(({ node, value }) => {
    const type = typeOf(value, types, draft);
    return type && `${(node as ts.ObjectLiteralElement).name!.getText()}: ${type}`;
  });
  if (!members?.length || !members.every((member) => member !== undefined)) return undefined;
  const flat = draft.flatList("{", [members.join("; ")], "}");
  const isWanted = draft.fits(flat, ".reduce<>(".length);
  return isWanted ? flat : draft.block(members.map((member) => member + (draft.style.semicolons ? ";" : "")));
}

/** In the author's own words as far as they go. */
function typeOf(value: ts.Expression, types: FileTypes, draft: Draft): string | undefined {
  const node = withoutParentheses(value);
  if (isCast(node)) return draft.carryOver(node.type);
  if (ts.isAssertionExpression(node)) return printed(types.textOf(node), node);
  const promised = resolvedValueOf(node);
  const inner = promised === node ? undefined : typeOf(promised, types, draft);
  if (inner) return `Promise<${inner}>`;
  const spelled = ts.isObjectLiteralExpression(node) ? objectTypeOf(node, types, draft) : undefined;
  return spelled ?? printed(types.widenedTextOf(node), node);
}

/** Whether a type that the code around the call declares is the seed's, under a name. */
function namesTypeOf({ node }: ReduceCall, declared: ts.TypeNode, types: FileTypes): boolean {
  const fieldsAt = (each: ts.Node): string =>
    Array.from(types.spreadFieldsOf(each) ?? [], String)
      .sort()
      .join();
  return (
    ts.isTypeReferenceNode(declared) &&
    types.isAssignable(node, declared) &&
    types.isAssignable(declared, node) &&
    !types.isReadonly(declared) &&
    !mayBe(declared, types, "any", "unresolved") &&
    fieldsAt(node) === fieldsAt(declared)
  );
}

/** Best first: a name that the type has, the casts' own types put together, then the compiler's spelling. */
export function typesOfSeed(call: ReduceCall, types: FileTypes): TypeArgument[] {
  const { returnType, parameter, innerCasts } = writtenTypesOf(call);
  const names = [parameter?.type, returnType, annotationFor(call.node)]
    .filter((declared) => declared !== undefined)
    .filter((declared) => namesTypeOf(call, declared, types))
    .map((declared) => ({ type: declared.getText(), allowsType: (type: string) => type === types.textOf(declared) }));
  const expected = types.expectedTextOf(call.node);
  const alias = expected && /^[A-Z][\w$]*$/.test(expected) && !names.length ? [{ type: expected }] : [];
  const composed = typeOf(call.seed!, types, new Draft(call.nameNode));
  const whole = printed(withoutNullish(types.textOf(call.node)), call.node);
  return [
    ...names,
    ...alias,
    ...(composed ? [{ type: composed, moved: innerCasts.map(({ type }) => type) }] : []),
    ...(whole ? [{ type: whole }] : []),
  ];
}
