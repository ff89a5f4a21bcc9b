import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { isAnnotated } from "../../syntax/annotations.js";
import { parametersOf } from "../../syntax/functions.js";
import { descendants, excerptOf } from "../../syntax/nodes.js";
import { requirePlainReducer } from "../aliasing/exclusive-access.js";
import { refuse } from "../refusal.js";
import { isPlainArrayIfThere } from "../values/type-kinds.js";
import { accumulatorOf, type Accumulator } from "./accumulator.js";
import { assumptionsOfReceiver } from "./built-in-receiver.js";
import type { ReduceCall } from "./reduce-call.js";

/** A reduce call with an inline reducer that takes an accumulator by name. */
export interface InlineReduce {
  call: ReduceCall;
  accumulator: Accumulator;
  /** The reducer's other parameters: the item, its index and the list. */
  parameters: readonly ts.ParameterDeclaration[];
}

/** What a `function` has of its own, and code moved out of it would take from its surroundings. */
function needsOwnFunction(fn: ts.FunctionExpression): boolean {
  const sharesThis = (node: ts.Node): boolean => !ts.isFunctionExpression(node) && !ts.isFunctionDeclaration(node);
  return descendants(fn, sharesThis).some((node) => node.kind === ts.SyntaxKind.ThisKeyword || ts.isMetaProperty(node));
}

/** What it takes to do without reduce at all: a plain array, walked from the left by a reducer that can be moved. */
export function assumptionsOfRemoving(call: ReduceCall, types: FileTypes): Assumption[] {
  const { node, receiver, reducer } = call;
  if (call.library) refuse("foreign-reduce");
  const assumes = assumptionsOfReceiver(call, types);
  if (!assumes.length && !isPlainArrayIfThere(receiver, types))
    refuse("not-plain-array", `${excerptOf(receiver)} is \`${types.textOf(receiver)}\`.`, receiver);
  if (call.name === "reduceRight") refuse("unsupported-shape", "It runs from the right.");
  if (!ts.isPropertyAccessExpression(node.expression) || node.questionDotToken || node.arguments.length > 2)
    refuse("unsupported-shape", "It is not a plain method call.");
  if (isAnnotated(node)) refuse("unfaithful-edit", "The comment before the call speaks of that very call.");
  requirePlainReducer(accumulatorOf(reducer!)!, types);
  const fn = reducer!.node;
  const [, ...others] = parametersOf(fn);
  const isOdd = ({ dotDotDotToken, initializer }: ts.ParameterDeclaration): boolean =>
    Boolean(dotDotDotToken ?? initializer);
  if (fn.typeParameters || others.length > 3 || others.some(isOdd))
    refuse("unsupported-shape", "See the reducer's parameters.");
  const [opening] = ts.isBlock(reducer!.body) ? reducer!.body.statements : [];
  const hasDirective = opening && ts.isExpressionStatement(opening) && ts.isStringLiteral(opening.expression);
  if (hasDirective || (ts.isFunctionExpression(fn) && needsOwnFunction(fn)))
    refuse("unsupported-shape", "The reducer relies on being a function of its own.");
  return assumes;
}
