import { ts } from "#ts";
import { isRealWrite, writesThrough } from "../analysis/aliasing/accumulator-uses.js";
import { emptyKindOf } from "../analysis/aliasing/allocations.js";
import type { Write, WriteAction } from "../analysis/aliasing/escape-tracer.js";
import { resolvedValueOf } from "../analysis/aliasing/seed-sharing.js";
import type { ReduceCall, Reducer } from "../analysis/call/reduce-call.js";
import { allParts, copyOf } from "../analysis/step/copy-expressions.js";
import { fieldReadFromNumber } from "../analysis/step/mixed-kinds.js";
import { OldValues } from "../analysis/step/old-values.js";
import { lengthOf, objectWalkedBy } from "../analysis/values/length.js";
import { dependsOnItem, returnedOutcomesOf, valueBehind } from "../analysis/values/outcomes.js";
import { mayBe, seemsOnly } from "../analysis/values/type-kinds.js";
import type { FileTypes } from "../checker/interface.js";
import { accessedName, asMethodCall, isAccess, methodCalledOn } from "../syntax/accesses.js";
import { returnedExpressionsOf } from "../syntax/functions.js";
import { isCollectionLiteral, isSpread } from "../syntax/literals.js";
import { descendants, excerptOf, tokensOf, unwrap, wrapped } from "../syntax/nodes.js";
import { isBinary } from "../syntax/operators.js";
import { globalCalled } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule, type Particulars } from "./rule.js";

const GIVEN_BY_METHOD: ReadonlyMap<WriteAction, string> = new Map([
  ["push", "the new length"],
  ["unshift", "the new length"],
  ["splice", "what it removed"],
  ["delete", "a boolean"],
]);

function isLiteralCollection(seed: ts.Expression): boolean {
  return globalCalled(seed) === "Object.create" || isCollectionLiteral(seed) || emptyKindOf(seed) !== undefined;
}

/** Whether the result is the only way to what the seed becomes. Otherwise a reducer may walk down into it on purpose. */
function needsSeedBack({ seed, node, withoutSeed }: ReduceCall): boolean {
  const isOwn = seed ? isLiteralCollection(unwrap(resolvedValueOf(seed))) : withoutSeed === "empty-object";
  return isOwn && !ts.isExpressionStatement(wrapped(node).parent);
}

/** `acc.push(item)` and `acc[key] = value` as a step's result. */
function returnedWrites(reducer: Reducer): Write[] {
  // An assignment may be held in a constant for its value's sake, as a bucket is. A push has no such value.
  const results: ts.Node[] = returnedOutcomesOf(reducer).flatMap((result) => [
    result,
    ...[valueBehind(result)].filter(ts.isCallExpression),
  ]);
  return writesThrough(reducer).filter(
    ({ node, action }) => results.includes(node) && (action === "assign" || GIVEN_BY_METHOD.has(action)),
  );
}

function describeWrite(write: Write, call: ReduceCall, types: FileTypes): Particulars | undefined {
  const { node, action, target } = write;
  if (action === "assign") {
    const givesPrimitive = seemsOnly(node, types, "number", "string", "boolean");
    const walksDown = returnedOutcomesOf(call.reducer!).some(
      (each) => each !== node && (isAccess(each) || ts.isBinaryExpression(each)),
    );
    const isWrong = needsSeedBack(call) || (givesPrimitive && !walksDown);
    return isWrong
      ? { detail: `${excerptOf(node)} gives ${ts.isBinaryExpression(node) ? "the value that it stores" : "a number"}.` }
      : undefined;
  }
  // An immutable list's push does give the list.
  const isBuiltIn =
    seemsOnly(target.node, types, "array", "map", "set") || (call.seed && isLiteralCollection(valueBehind(call.seed)));
  const bucket = unwrap(target.node);
  const startsAsArray = ts.isBinaryExpression(bucket) && ts.isArrayLiteralExpression(unwrap(bucket.right));
  return startsAsArray || (isBuiltIn && isRealWrite(write, call, types))
    ? { detail: `${excerptOf(node)} gives ${GIVEN_BY_METHOD.get(action)}.` }
    : undefined;
}

/** The code that puts one more member into the accumulator, or adds a field of the item to a total. */
function additionsIn(reducer: Reducer, old: OldValues): ts.Node[] {
  const copied = descendants(reducer.body)
    .filter(ts.isExpression)
    .flatMap((node) => allParts(copyOf(node, (base) => old.placeOf(base) !== undefined)?.parts ?? []))
    .filter(({ kind }) => kind === "item" || kind === "entry");
  return [...writesThrough(reducer).filter(({ action }) => action !== "merge"), ...copied].map(({ node }) => node);
}

/** Whether an expression is taken apart as a collection in its own right, and so may well stand for an accumulator. */
function isMergedWhole(node: ts.Expression): boolean {
  const { parent } = wrapped(node);
  return (
    isSpread(parent) ||
    ts.isForInStatement(parent) ||
    ts.isForOfStatement(parent) ||
    objectWalkedBy(parent) !== undefined ||
    globalCalled(parent) === "Array.isArray" ||
    ["assign", "concat"].includes(asMethodCall(parent)?.name ?? "") ||
    methodCalledOn(node)?.name === "forEach"
  );
}

/** A result that comes from the item alone, and that another path puts into the accumulator as a member. */
function returnedElement(call: ReduceCall, reducer: Reducer): ts.Expression | undefined {
  const old = new OldValues(reducer);
  const isTotal = call.seed !== undefined && ts.isNumericLiteral(unwrap(call.seed));
  if (!isTotal && !needsSeedBack(call)) return undefined;
  const results = returnedOutcomesOf(reducer);
  const isElement = (result: ts.Expression): boolean => {
    const value = valueBehind(result);
    if (!(ts.isIdentifier(value) || isAccess(value)) || !dependsOnItem(value, reducer) || old.isMadeFromOne(value))
      return false;
    const isAlike = (node: ts.Node): node is ts.Expression =>
      node.kind === result.kind && tokensOf(node) === tokensOf(result);
    const mentions = descendants(reducer.body).filter(isAlike);
    if (isTotal) {
      // With a test of its type, the item may well be a total.
      if (mentions.some(({ parent }) => ts.isTypeOfExpression(parent))) return false;
      const sums = results.filter((each) => isBinary(each, "+") && old.isMadeFromOne(each));
      const uses = sums.flatMap((sum) => descendants(sum)).filter(isAlike);
      return (
        uses.length > 0 &&
        uses.every(({ parent }) => ts.isPropertyAccessExpression(parent) && !asMethodCall(parent.parent))
      );
    }
    const isStored = additionsIn(reducer, old).some((addition) => descendants(addition).some(isAlike));
    return isStored && !mentions.some(isMergedWhole);
  };
  return results.find(isElement);
}

/** `item.ok && [...acc, item]`, which gives the failed test. */
function returnedTest(call: ReduceCall, reducer: Reducer): ts.Expression | undefined {
  if (!needsSeedBack(call)) return undefined;
  const old = new OldValues(reducer);
  return returnedExpressionsOf(reducer)
    .map(unwrap)
    .filter((node) => isBinary(node, "&&"))
    .find(
      (node) =>
        dependsOnItem(node.left, reducer) &&
        !old.isMadeFromOne(node.left) &&
        copyOf(node.right, old.isWhole) !== undefined,
    )?.left;
}

/** `(a, b) => a.amount + b.amount`, which is right only if there is no second step. */
function returnedTotal({ reducer, receiver, seed }: ReduceCall, types: FileTypes): Particulars | undefined {
  const field = fieldReadFromNumber(reducer!);
  if (!field || lengthOf(receiver, types).most <= (seed ? 1 : 2)) return undefined;
  const givesText = returnedOutcomesOf(reducer!).some((result) => mayBe(result, types, "string"));
  // A string does have a length and an index.
  if (givesText && isAccess(field) && /^(length|\d+)$/.test(accessedName(field) ?? "")) return undefined;
  return {
    detail: `It gives a bare ${givesText ? "string" : "value"}, from which the next step reads ${excerptOf(field)}.`,
    remedy: givesText
      ? "Map the items to their text, and `join` that."
      : "Pass a seed of the result's kind, and use the accumulator itself in place of its field.",
  };
}

export const wrongReturn: AuditRule = {
  concerns: (call) =>
    call.reducer !== undefined &&
    (returnedWrites(call.reducer).length > 0 ||
      (returnedElement(call, call.reducer) ?? returnedTest(call, call.reducer) ?? fieldReadFromNumber(call.reducer)) !==
        undefined),
  check(call, types) {
    if (!isKnownReduce(call, types)) return undefined;
    const total = returnedTotal(call, types);
    if (total) return total;
    const element = returnedElement(call, call.reducer!);
    if (element) return { detail: `${excerptOf(element)} is an element.` };
    const test = returnedTest(call, call.reducer!);
    if (test) return { detail: `When ${excerptOf(test)} is falsy, that is what it returns.` };
    return returnedWrites(call.reducer!)
      .map((write) => describeWrite(write, call, types))
      .find(Boolean);
  },
};
