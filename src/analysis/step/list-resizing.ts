/* reduce fixes the length before its first step. A loop goes on to items that are added, and `map` leaves holes for those that are taken. */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess } from "../../syntax/accesses.js";
import { functionAround, isInlineFunction, parametersOf } from "../../syntax/functions.js";
import { contains, descendants, tokensOf, unwrap, wrapped } from "../../syntax/nodes.js";
import { writerOf } from "../../syntax/operators.js";
import {
  constantValueOf,
  declarationOf,
  globalCalled,
  initialValueOf,
  mayRepeatWithin,
  referencesTo,
} from "../../syntax/scope.js";
import { usesOf, writesThrough } from "../aliasing/accumulator-uses.js";
import { freshKindOf } from "../aliasing/allocations.js";
import { isOwnedAlong } from "../aliasing/exclusive-access.js";
import { describeSeed } from "../aliasing/seed-sharing.js";
import { accumulatorOf } from "../call/accumulator.js";
import { functionBehind, reduceCallsIn, type ReduceCall } from "../call/reduce-call.js";
import { refuseAt } from "../refusal.js";
import { isMutator, methodNamed, resizesArray, type Resizing } from "../standard-library.js";
import { argumentsFor, functionsNamedBy } from "../values/namesakes.js";
import { directResultsOf } from "../values/origins.js";
import { dependsOnItem, valueBehind } from "../values/outcomes.js";
import { callsBuiltIn, isOnly, mayBe } from "../values/type-kinds.js";
import { mayBeSameList } from "../values/value-flow.js";
import { OldValues } from "./old-values.js";
import { onlyReads } from "./side-effects.js";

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

/** The functions or the class that a name stands for. For a parameter, what the file's own calls pass. */
function codeBehind(node: ts.Node): ts.Node[] {
  const declaration = ts.isIdentifier(node) ? declarationOf(node) : undefined;
  if (declaration && ts.isClassDeclaration(declaration)) return [declaration];
  if (!declaration || !ts.isParameter(declaration)) return functionsNamedBy(node);
  return argumentsFor(declaration).flatMap((argument) => functionBehind(argument)?.node ?? []);
}

/** A function, and all the code of its file that it may run. */
function codeReachedFrom(fn: ts.Node): Set<ts.Node> {
  const reached = new Set([fn]);
  for (const code of reached) for (const other of descendants(code).flatMap(codeBehind)) reached.add(other);
  return reached;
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

function runsOtherCode(node: ts.Node, types: FileTypes): boolean {
  if (!ts.isCallOrNewExpression(node)) return ts.isTaggedTemplateExpression(node);
  const method = asMethodCall(node);
  const owner = globalCalled(node)?.replace("new ", "").split(".")[0];
  const isOnData = method && isOnly(method.receiver, types, "array", "map", "set", "string", "number", "nullish");
  if (!HARMLESS_GLOBALS.has(owner) && !(isOnData && callsBuiltIn(method, types))) return true;
  // An inline callback is looked at with the rest of the reducer.
  const takesCallback = (position: number): boolean =>
    globalCalled(node) === "Array.from"
      ? position === 1
      : position === 0 && Boolean(methodNamed(method?.name)?.callsBack);
  return (node.arguments ?? []).some(
    (argument, position) =>
      !isInlineFunction(unwrap(argument)) && (takesCallback(position) || mayBe(argument, types, "function")),
  );
}

interface Resize {
  node: ts.Node;
  list: ts.Expression;
  /** The function that does it. */
  fn: ts.Node;
}

function resizesReachedFrom(start: ts.Node, way: Resizing, types: FileTypes): Resize[] {
  return [...codeReachedFrom(start)].flatMap((fn) =>
    descendants(fn).flatMap((node) => {
      const list = listResizedBy(node, way);
      return list && mayBe(list, types, "array", "any", "unresolved") ? [{ node, list, fn }] : [];
    }),
  );
}

/** It may also be the walked list by way of the accumulator, as after `acc[key] = list`. */
function mayBeWalkedList(list: ts.Expression, { reducer, receiver }: ReduceCall): boolean {
  const isInAccumulator = Boolean(new OldValues(reducer!).placeOf(list)?.length);
  const stored = isInAccumulator ? writesThrough(reducer!).flatMap(({ operands }) => operands) : [];
  const isReceiver = (value: ts.Expression): boolean =>
    tokensOf(valueBehind(value)) === tokensOf(valueBehind(receiver));
  return stored.some(isReceiver) || mayBeSameList(list, receiver);
}

/** Whether a step runs code that its item brings, as it does a listener. */
function callsItem({ reducer }: ReduceCall, types: FileTypes): boolean {
  const isOfItem = (value: ts.Expression): boolean => dependsOnItem(value, reducer!);
  const runsItem = ({ expression, arguments: given }: ts.CallExpression): boolean =>
    isOfItem(expression) || given.some((each) => isOfItem(each) && mayBe(each, types, "function"));
  const calls = descendants(reducer!.body).filter(ts.isCallExpression);
  return calls.some((node) => runsItem(node) && runsOtherCode(node, types));
}

/** What another function of the file does to the walked list, which an item that is called may set off. */
function resizeByItem(call: ReduceCall, way: Resizing, types: FileTypes): ts.Node | undefined {
  if (!callsItem(call, types)) return undefined;
  return descendants(call.node.getSourceFile()).find((node) => {
    const list = listResizedBy(node, "shrinks") ?? (asMethodCall(node) && listResizedBy(node, way));
    const fn = list && functionAround(node);
    return (
      fn && fn !== functionAround(call.node) && !ts.isConstructorDeclaration(fn) && mayBeSameList(list, call.receiver)
    );
  });
}

/**
 * What it takes for the list not to be resized while it is walked. Refuses if the reducer, or a function of its file
 * that it may run, is seen to resize that very list.
 */
export function assumptionsOfLength(call: ReduceCall, way: Resizing, types: FileTypes): Assumption[] {
  if (isOutOfReach(call, types)) return [];
  const reducer = call.reducer!.node;
  const resizes = resizesReachedFrom(reducer, way, types).filter(
    ({ node, list, fn }) =>
      !isOwnWrite(isAccess(node) ? writerOf(node)! : node, call, types) && !isMadeApart(list, fn, call, types),
  );
  const evident = resizes.find(({ list }) => mayBeWalkedList(list, call))?.node ?? resizeByItem(call, way, types);
  if (evident) refuseAt(evident, "changing-list");
  return resizes.length || descendants(reducer).some((node) => runsOtherCode(node, types)) ? ["steady-list"] : [];
}

/** What it takes for a callback to leave alone the lists that it has given. Nothing if it is seen to change some list. */
export function assumptionsOfResults(callback: ts.Expression, types: FileTypes): Assumption[] | undefined {
  const fn = functionBehind(callback)?.node;
  if (!fn) return ["steady-list"];
  if (onlyReads(fn, types) || directResultsOf(fn)?.every((result) => freshKindOf(result, types))) return [];
  const changesOuterList = (code: ts.Node): boolean =>
    descendants(code).some((node) => {
      const method = asMethodCall(node);
      const list = isMutator(method?.name)
        ? method!.receiver
        : (listResizedBy(node, "grows") ?? listResizedBy(node, "shrinks"));
      if (!list || !mayBe(list, types, "array", "any", "unresolved")) return false;
      return !isNewList(initialValueOf(list, { kind: "const", within: code }) ?? list, types);
    });
  return [...codeReachedFrom(fn)].some(changesOuterList) ? undefined : ["steady-list"];
}
