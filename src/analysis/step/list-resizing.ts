/* reduce fixes the length before its first step. A loop goes on to items that are added, and `map` leaves holes for those that are taken. */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import {
  accessedName,
  asMethodCall,
  contains,
  descendants,
  excerptOf,
  isAccess,
  isInlineFunction,
  parametersOf,
  unwrap,
  wrapped,
  writerOf,
} from "../../syntax/nodes.js";
import {
  constantValueOf,
  declarationOf,
  globalCalled,
  identifiersIn,
  mayRepeatWithin,
  referencesTo,
} from "../../syntax/scope.js";
import { usesOf } from "../aliasing/accumulator-uses.js";
import { freshKindOf } from "../aliasing/allocations.js";
import { isOwnedAlong } from "../aliasing/exclusive-access.js";
import { describeSeed } from "../aliasing/seed-sharing.js";
import { accumulatorOf } from "../call/accumulator.js";
import { functionBehind, reduceCallsIn, type ReduceCall } from "../call/reduce-call.js";
import { refuse } from "../refusal.js";
import { methodNamed, type Resizing } from "../standard-library.js";
import { isChecked } from "../values/declared-types.js";
import { callsBuiltIn, isOnly, mayBe } from "../values/type-kinds.js";

function resizesArray(name: string | undefined, way: Resizing): boolean {
  const method = methodNamed(name);
  return Boolean(method?.on.includes("array") && method.writes?.includes(way));
}

const HARMLESS_GLOBALS: ReadonlySet<string | undefined> = new Set([
  "Array",
  "Boolean",
  "JSON",
  "Map",
  "Math",
  "Number",
  "Object",
  "Set",
  "String",
]);

/** The function or class that a name stands for. For a parameter, what the file's own calls pass. */
function codeBehind(name: ts.Identifier): ts.Node[] {
  const declaration = declarationOf(name);
  if (!declaration || !ts.isParameter(declaration))
    return declaration && ts.isClassDeclaration(declaration)
      ? [declaration]
      : [functionBehind(name)?.node ?? []].flat();
  const fn = declaration.parent;
  const named = ts.isFunctionDeclaration(fn) ? fn : ts.isVariableDeclaration(fn.parent) ? fn.parent : undefined;
  return (named ? referencesTo(named) : []).flatMap(({ parent }) => {
    const argument = ts.isCallExpression(parent) && parent.arguments[parametersOf(fn).indexOf(declaration)];
    return (argument && functionBehind(argument)?.node) || [];
  });
}

/** The functions and methods of this file that go by a name which the code mentions. */
function functionsNamedIn(code: ts.Node): ts.Node[] {
  const namesakes = identifiersIn(code.getSourceFile());
  return descendants(code).flatMap((node): ts.Node[] => {
    if (ts.isIdentifier(node)) return codeBehind(node);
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
    if (globalCalled(node) === "Object.assign") return method.node.arguments[0];
    const borrowed = ["call", "apply"].includes(method.name) && unwrap(method.receiver);
    if (borrowed && isAccess(borrowed) && resizesArray(accessedName(borrowed), way)) return method.node.arguments[0];
    return resizesArray(method.name, way) ? method.receiver : undefined;
  }
  const writer = isAccess(node) && writerOf(node);
  if (!writer) return undefined;
  const isIndexed = ts.isElementAccessExpression(node) && ts.isDeleteExpression(writer) === (way === "shrinks");
  return isIndexed || accessedName(node) === "length" ? node.expression : undefined;
}

const isNewList = (list: ts.Expression, types: FileTypes): boolean =>
  freshKindOf(list, types) !== undefined || asMethodCall(unwrap(list))?.name === "split";

/** Whether a list that `fn` resizes is a new one, or in a constant that nothing before the call's end has handed on. */
function isMadeApart(list: ts.Expression, fn: ts.Node, call: ReduceCall, types: FileTypes): boolean {
  const declaration = declarationOf(list);
  if (!declaration) return isNewList(list, types);
  const value = constantValueOf(declaration);
  if (!value || !isNewList(value, types) || declaration === declarationOf(call.receiver)) return false;
  const staysPut = (reference: ts.Expression): boolean => {
    const { parent } = wrapped(reference);
    return (
      isAccess(parent) && methodNamed(accessedName(parent))?.gives !== "receiver" && !contains(call.receiver, reference)
    );
  };
  const isLater = (reference: ts.Node): boolean =>
    reference.pos >= call.node.end && !mayRepeatWithin(call.node, declaration);
  const isMadeInStep = contains(fn, declaration) && !contains(fn, call.node);
  return isMadeInStep || referencesTo(declaration).every((each) => isLater(each) || staysPut(each));
}

/** Whether a write goes to something that this reduce, or one inside it, made for its accumulator. */
function isOwnWrite(node: ts.Node, call: ReduceCall, types: FileTypes): boolean {
  return reduceCallsIn(node.getSourceFile()).some(({ node: inner, reducer, seed }) => {
    const accumulator = seed && reducer && !reducer.declaration && contains(call.node, inner) && accumulatorOf(reducer);
    const write = accumulator && usesOf(accumulator).writes.find((each) => each.node === node);
    if (!write) return false;
    const start = describeSeed(seed, types);
    if (!write.target.path.length) return start.status !== "shared";
    return (["array", "object"] as const).some((kind) =>
      isOwnedAlong(accumulator, [start], write.target.path, { kind, mustExist: false }, types),
    );
  });
}

function isOutOfReach({ receiver, reducer }: ReduceCall, types: FileTypes): boolean {
  return isNewList(receiver, types) && parametersOf(reducer!.node).length < 4;
}

/** Whether neither list could be taken for the other. */
function differsInType(list: ts.Expression, { receiver }: ReduceCall, types: FileTypes): boolean {
  const areArrays = [list, receiver].every((each) => isOnly(each, types, "array"));
  return (
    areArrays &&
    isChecked(list.getSourceFile(), types) &&
    !types.isAssignable(list, receiver) &&
    !types.isAssignable(receiver, list)
  );
}

function runsOtherCode(node: ts.Node, types: FileTypes): boolean {
  if (!ts.isCallOrNewExpression(node)) return ts.isTaggedTemplateExpression(node);
  const method = asMethodCall(node);
  const owner = globalCalled(node)?.replace("new ", "").split(".")[0];
  const isBuiltIn = HARMLESS_GLOBALS.has(owner) || (method !== undefined && callsBuiltIn(method, types));
  const [first] = node.arguments ?? [];
  const callsBack = method && methodNamed(method.name)?.callsBack && first && !isInlineFunction(unwrap(first));
  return !isBuiltIn || Boolean(callsBack);
}

/**
 * What it takes for the list not to be resized while it is walked. Refuses if the reducer, or a function of its file
 * that it may run, visibly may do that.
 */
export function assumptionsOfLength(call: ReduceCall, way: Resizing, types: FileTypes): Assumption[] {
  if (isOutOfReach(call, types)) return [];
  let isAssumed = descendants(call.reducer!.node).some((node) => runsOtherCode(node, types));
  const reached = new Set<ts.Node>([call.reducer!.node]);
  for (const fn of reached) {
    for (const node of descendants(fn)) {
      const list = listResizedBy(node, way);
      if (!list || !mayBe(list, types, "array", "any", "unresolved")) continue;
      const write = isAccess(node) ? writerOf(node)! : node;
      if (isOwnWrite(write, call, types) || isMadeApart(list, fn, call, types)) continue;
      if (!differsInType(list, call, types)) refuse("changing-list", `See ${excerptOf(node)}.`);
      isAssumed = true;
    }
    for (const other of functionsNamedIn(fn)) reached.add(other);
  }
  return isAssumed ? ["steady-list"] : [];
}
