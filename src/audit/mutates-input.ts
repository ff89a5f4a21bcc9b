import { ts } from "#ts";
import { accumulatorOf } from "../analysis/accumulator.js";
import { returnedExpressionsOf } from "../analysis/flow.js";
import { freshKindOf, valuesInSlot } from "../analysis/fresh.js";
import { handoverOf } from "../analysis/handover.js";
import { functionBehind, reduceCallsIn, type ReduceCall } from "../analysis/reduce-call.js";
import type { Write } from "../analysis/tracer.js";
import { isRealWrite, usesOf, writesThrough } from "../analysis/uses.js";
import type { FileTypes } from "../checker/interface.js";
import {
  asMethodCall,
  excerptOf,
  isAssignment,
  isDefaulting,
  rootOf,
  tokensOf,
  unwrap,
  wrapped,
} from "../syntax/nodes.js";
import { declarationOf, globalCalled, initialValueOf } from "../syntax/scope.js";
import type { AuditRule } from "./rule.js";

function hasFreshFirstElement(receiver: ts.Expression, types: FileTypes): boolean {
  const node = unwrap(receiver);
  if (ts.isArrayLiteralExpression(node))
    return node.elements[0] !== undefined && freshKindOf(node.elements[0], types) !== undefined;
  const source = initialValueOf(node);
  if (source) return hasFreshFirstElement(source, types);
  if (globalCalled(node) === "structuredClone") return true;
  const call = asMethodCall(node);
  const mapper = call?.name === "map" && call.node.arguments[0] && functionBehind(call.node.arguments[0]);
  // What a call makes is most likely new too, and the rule would rather miss than nag.
  const isNew = (value: ts.Expression): boolean =>
    freshKindOf(value, types) !== undefined || ts.isCallOrNewExpression(unwrap(value));
  if (mapper) return returnedExpressionsOf(mapper).every(isNew);
  return call?.name === "filter" && hasFreshFirstElement(call.receiver, types);
}

/** Whether a value is still there for the next run of this call, or serves another call as its seed. */
function outlives(value: ts.Expression, call: ReduceCall): boolean {
  const node = unwrap(value);
  if (ts.isBinaryExpression(node))
    return isDefaulting(node) && [node.left, node.right].some((side) => outlives(side, call));
  const source = initialValueOf(node);
  if (source && outlives(source, call)) return true;
  // Starting from `list[0]` is the same as having no seed.
  if (ts.isElementAccessExpression(node) && call.receiver.getText().startsWith(node.expression.getText())) return true;
  const root = rootOf(value);
  if (root.kind === ts.SyntaxKind.ThisKeyword) return true;
  const declaration = declarationOf(root);
  // A parameter is the caller's way of asking for this.
  if (!declaration || ts.findAncestor(declaration, (node) => (ts.isBlock(node) ? "quit" : ts.isParameter(node))))
    return false;
  const functionAround = (node: ts.Node): ts.Node | undefined => ts.findAncestor(node.parent, ts.isFunctionLike);
  if (functionAround(declaration) !== functionAround(call.node) || ts.findAncestor(declaration, ts.isImportDeclaration))
    return true;
  const isSameSeed = ({ seed }: ReduceCall): boolean =>
    seed !== undefined &&
    declarationOf(rootOf(seed)) === declaration &&
    tokensOf(unwrap(seed)) === tokensOf(unwrap(value));
  const isReturned = (each: ReduceCall): boolean => ts.findAncestor(each.node, ts.isReturnStatement) !== undefined;
  return reduceCallsIn(value.getSourceFile()).some(
    (other) => other !== call && isSameSeed(other) && !(isReturned(other) && isReturned(call)),
  );
}

/** The values that a write may land in: the seed, or what a literal seed borrows. */
function targetsOf({ subject }: Write, seed: ts.Expression): ts.Expression[] {
  const node = unwrap(seed);
  const [slot] = subject.path;
  if (!ts.isObjectLiteralExpression(node) || !slot) return [seed];
  return (
    valuesInSlot(node, slot) ??
    node.properties.flatMap((each) =>
      ts.isSpreadAssignment(each)
        ? [each.expression]
        : ts.isShorthandPropertyAssignment(each) && each.name.text === slot.name
          ? [each.name]
          : [],
    )
  );
}

/** A result that is dropped, or stored back into the seed, shows that filling the seed is the point. */
function isDeliberate({ node, seed }: ReduceCall): boolean {
  const { parent } = wrapped(node);
  const storesBack =
    ts.isBinaryExpression(parent) &&
    isAssignment(parent) &&
    seed !== undefined &&
    tokensOf(parent.left) === tokensOf(unwrap(seed));
  return storesBack || ts.isExpressionStatement(parent);
}

export const mutatesInput: AuditRule = {
  concerns: (call) => call.reducer !== undefined && writesThrough(call.reducer).length > 0 && !isDeliberate(call),
  check(call, types) {
    const { seed, receiver, nameNode } = call;
    const accumulator = accumulatorOf(call.reducer!);
    // After `acc = { ...acc }`, the writes go to the copy.
    const copiedAt = Math.min(...(accumulator ? usesOf(accumulator).reassignments : []).map(({ end }) => end));
    const writes = writesThrough(call.reducer!).filter(
      (write) => write.node.pos < copiedAt && isRealWrite(write, types),
    );
    // `(acc[key] ??= {})` as the result walks down into the seed, in order to fill it.
    const walksDown = returnedExpressionsOf(call.reducer!).some(
      (value) => accumulator && handoverOf(value, accumulator).kind === "other",
    );
    if (!writes.length || (walksDown && seed)) return undefined;
    if (!seed) {
      const startsFromFirst = call.library ? call.withoutSeed.startsWith("first") : types.isBuiltIn(nameNode);
      if (!startsFromFirst || hasFreshFirstElement(receiver, types)) return undefined;
      const first = call.passes === "many" ? "the first value that arrives" : `an element of ${excerptOf(receiver)}`;
      return { detail: `With no seed, that is ${first}.` };
    }
    if (call.passes === "many")
      return {
        detail: `It is the seed ${excerptOf(unwrap(seed))}, from which every ${call.library === "RxJS" ? "subscription" : "call of the curried function"} starts.`,
        remedy: "Return a copy from the reducer, or make the seed anew for each pass.",
      };
    const shared = writes.flatMap((write) => targetsOf(write, seed)).find((value) => outlives(value, call));
    return shared && { detail: `It is ${excerptOf(shared)}, which calls share.` };
  },
};
