/* reduce fixes the length before its first step. A loop goes on to items that are added, and `map` leaves holes for those that are taken. */

import { ts } from "#ts";
import type { Assumption } from "../catalog/assumptions.js";
import type { FileTypes } from "../checker/interface.js";
import {
  accessedName,
  asMethodCall,
  contains,
  descendants,
  excerptOf,
  isAccess,
  parametersOf,
  rootOf,
  unwrap,
  wrapped,
  writerOf,
} from "../syntax/nodes.js";
import { constantValueOf, declarationOf, globalCalled, identifiersIn, referencesTo } from "../syntax/scope.js";
import { accumulatorOf } from "./accumulator.js";
import { freshKindOf } from "./fresh.js";
import { functionBehind, type ReduceCall } from "./reduce-call.js";
import { refuse } from "./refusal.js";
import { callsBuiltIn, mayBe } from "./type-kinds.js";
import { usesOf } from "./uses.js";

export type Resizing = "grows" | "shrinks";

const METHODS: Readonly<Record<Resizing, readonly string[]>> = {
  grows: ["push", "unshift", "splice"],
  shrinks: ["pop", "shift", "splice"],
};

/** The functions and methods of this file that go by a name which the code mentions. */
function functionsNamedIn(code: ts.Node): ts.Node[] {
  const namesakes = identifiersIn(code.getSourceFile());
  return descendants(code).flatMap((node): ts.Node[] => {
    if (ts.isIdentifier(node)) return [functionBehind(node)?.node ?? []].flat();
    if (!ts.isPropertyAccessExpression(node)) return [];
    return (namesakes.get(node.name.text) ?? []).flatMap(({ parent }) => {
      const value = ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent) ? parent.initializer : parent;
      return value && ts.isFunctionLike(value) ? [value] : [];
    });
  });
}

/** The list whose length a node may change. */
function listResizedBy(node: ts.Node, way: Resizing): ts.Expression | undefined {
  const method = asMethodCall(node);
  if (method) {
    const borrowed = ["call", "apply"].includes(method.name) && unwrap(method.receiver);
    if (borrowed && isAccess(borrowed) && METHODS[way].includes(accessedName(borrowed) ?? ""))
      return method.node.arguments[0];
    return METHODS[way].includes(method.name) ? method.receiver : undefined;
  }
  const writer = isAccess(node) && writerOf(node);
  if (!writer) return undefined;
  const isIndexed = ts.isElementAccessExpression(node) && ts.isDeleteExpression(writer) === (way === "shrinks");
  return isIndexed || accessedName(node) === "length" ? node.expression : undefined;
}

/** Whether a list is a new one, or one in a constant that nothing before the call's end has handed on. */
function isAnotherList(list: ts.Expression, call: ReduceCall, types: FileTypes): boolean {
  const declaration = declarationOf(list);
  if (!declaration) return freshKindOf(list, types) !== undefined;
  const value = constantValueOf(declaration);
  if (!value || !freshKindOf(value, types) || declaration === declarationOf(call.receiver)) return false;
  const staysPut = (reference: ts.Expression): boolean =>
    isAccess(wrapped(reference).parent) && !contains(call.receiver, reference);
  const isMadeInStep =
    contains(call.node, declaration) ||
    !contains(ts.findAncestor(declaration, ts.isFunctionLike) ?? call.node.getSourceFile(), call.node);
  return isMadeInStep || referencesTo(declaration).every((each) => each.pos >= call.node.end || staysPut(each));
}

function isOutOfReach({ receiver, reducer }: ReduceCall, types: FileTypes): boolean {
  const isNew = freshKindOf(receiver, types) === "array" || asMethodCall(unwrap(receiver))?.name === "split";
  return isNew && parametersOf(reducer!.node).length < 4;
}

/** Refuses if the reducer, or a function of its file that it may run, may resize the list that it is reducing. */
export function requireSteadyList(call: ReduceCall, way: Resizing, types: FileTypes): void {
  if (isOutOfReach(call, types)) return;
  const accumulator = accumulatorOf(call.reducer!)!;
  const ownWrites = new Set(usesOf(accumulator).writes.map(({ node }) => node));
  const isInAccumulator = (list: ts.Expression, node: ts.Node): boolean =>
    ownWrites.has(node) || accumulator.isRoot(rootOf(list));
  const reached = new Set<ts.Node>([call.reducer!.node]);
  for (const fn of reached) {
    for (const node of descendants(fn)) {
      const list = listResizedBy(node, way);
      if (!list || isInAccumulator(list, node) || !mayBe(list, types, "array", "any", "unresolved")) continue;
      if (!isAnotherList(list, call, types)) refuse("changing-list", `See ${excerptOf(node)}.`);
    }
    for (const other of functionsNamedIn(fn)) reached.add(other);
  }
}

/** What it takes for the list to get no longer while it is walked. */
export function assumptionsOfLength(call: ReduceCall, types: FileTypes): Assumption[] {
  requireSteadyList(call, "grows", types);
  const runsOtherCode = (node: ts.Node): boolean => {
    const method = asMethodCall(node);
    const isCall = ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node);
    return (
      isCall &&
      !globalCalled(node)?.match(/^(new )?(Array|Map|Math|Number|Object|Set|String)\b/) &&
      !(method && callsBuiltIn(method, types))
    );
  };
  return isOutOfReach(call, types) || !descendants(call.reducer!.node).some(runsOtherCode) ? [] : ["steady-list"];
}
