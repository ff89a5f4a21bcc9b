import { ts } from "#ts";
import { isSamePath, presenceTestIn } from "../analysis/aliasing/access-paths.js";
import { isRealWrite, usesOf, writesThrough } from "../analysis/aliasing/accumulator-uses.js";
import { freshKindOf } from "../analysis/aliasing/allocations.js";
import type { Write } from "../analysis/aliasing/escape-tracer.js";
import { accumulatorOf } from "../analysis/call/accumulator.js";
import { functionBehind, reduceCallsIn, type ReduceCall, type Reducer } from "../analysis/call/reduce-call.js";
import { functionCalledBy, methodNamed } from "../analysis/standard-library.js";
import { returnedExpressionsOf } from "../analysis/step/control-flow.js";
import { misuseOfFirstItem } from "../analysis/step/mixed-kinds.js";
import { nextValueOf } from "../analysis/step/next-value.js";
import { OldValues } from "../analysis/step/old-values.js";
import { conditionsAround } from "../analysis/values/conditions.js";
import { originOf } from "../analysis/values/length.js";
import type { FileTypes } from "../checker/interface.js";
import {
  ancestors,
  asMethodCall,
  excerptOf,
  isAssignment,
  isBinary,
  isDefaulting,
  rootOf,
  tokensOf,
  unwrap,
  wrapped,
} from "../syntax/nodes.js";
import { declarationOf, globalCalled, initialValueOf } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule, type Particulars } from "./rule.js";
import { holdersAt } from "../analysis/aliasing/seed-parts.js";
import { sharedBucketIn } from "../analysis/aliasing/shared-bucket.js";
import { isUsedOnce } from "../analysis/call/used-once.js";

/** Vue's and Svelte's ways to make state, which the framework goes on showing. */
const MAKES_STATE: ReadonlySet<string> = new Set(["ref", "shallowRef", "reactive", "$state", "$state.raw"]);

function isReactiveState(value: ts.Expression): boolean {
  const source = initialValueOf(rootOf(value), { declared: "elsewhere" });
  const maker = source && unwrap(source);
  return maker !== undefined && ts.isCallExpression(maker) && MAKES_STATE.has(maker.expression.getText());
}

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
  if (root.kind === ts.SyntaxKind.ThisKeyword || isReactiveState(value)) return true;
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

/** A getter other than a Vue ref's may make its value anew, and `this.index = {}` just before the call does. */
function isMadeForCall(value: ts.Expression, { node }: ReduceCall, types: FileTypes): boolean {
  const name = unwrap(value);
  if (
    ts.isPropertyAccessExpression(name) &&
    types.isGetter(name.name) &&
    !/\b(Shallow|Model)?Ref</.test(types.textOf(name.expression))
  )
    return true;
  const resets = (statement: ts.Statement): boolean =>
    statement.end <= node.pos &&
    ts.isExpressionStatement(statement) &&
    ts.isBinaryExpression(statement.expression) &&
    isBinary(statement.expression, ts.SyntaxKind.EqualsToken) &&
    tokensOf(statement.expression.left) === tokensOf(name) &&
    freshKindOf(statement.expression.right, types) !== undefined;
  return ancestors(node, ts.findAncestor(node, ts.isFunctionLike)).some(
    (above) => ts.isBlock(above) && above.statements.some(resets),
  );
}

/** A result that is dropped, or stored back into the seed, shows that filling the seed is the point. */
function isDeliberate({ node, seed }: ReduceCall): boolean {
  const { parent } = wrapped(node);
  const start = seed && unwrap(seed);
  const place = start && ts.isBinaryExpression(start) && isDefaulting(start) ? unwrap(start.left) : start;
  const storesBack =
    ts.isBinaryExpression(parent) &&
    isAssignment(parent) &&
    place !== undefined &&
    tokensOf(parent.left) === tokensOf(place);
  return storesBack || ts.isExpressionStatement(parent);
}

/** `acc.tags.push(tag)` after `acc.tags = [...acc.tags]`. A list that is made only where there was none does not count. */
function followsReplacement({ target, node }: Write, reducer: Reducer): boolean {
  const old = new OldValues(reducer);
  const isAccumulator = (value: ts.Expression): boolean => old.placeOf(value)?.length === 0;
  return writesThrough(reducer).some(({ target: holder, slot, node: earlier }) => {
    const isPlainAssignment = ts.isBinaryExpression(earlier) && isBinary(earlier, ts.SyntaxKind.EqualsToken);
    if (!slot || !isPlainAssignment || earlier.end > node.end || old.placeOf(earlier.right)) return false;
    const replaced = [...holder.path, slot];
    const onlyIfMissing = conditionsAround(earlier, reducer.node).some(({ test, holds }) => {
      const presence = presenceTestIn(test, isAccumulator);
      return presence && presence.isPresent !== holds && isSamePath(presence.path, replaced);
    });
    return isSamePath(target.path.slice(0, replaced.length), replaced) && !onlyIfMissing;
  });
}

/** The writes that can reach what the call started from. After `acc = { ...acc }`, they go to the copy. */
function writesBeforeCopy(reducer: Reducer): Write[] {
  const accumulator = accumulatorOf(reducer);
  // A helper that makes the copy may be declared below its calls.
  const positionOf = (node: ts.Node): number =>
    ts.findAncestor(node, ts.isFunctionLike) === reducer.node ? node.end : 0;
  const copiedAt = Math.min(...(accumulator ? usesOf(accumulator).reassignments : []).map(positionOf));
  return writesThrough(reducer).filter((write) => write.node.pos < copiedAt && !followsReplacement(write, reducer));
}

/** A function that gives a list may well have made its first item, for this very purpose. */
function isMadeOutOfSight(list: ts.Expression): boolean {
  const origin = originOf(list);
  return ts.isCallExpression(origin) && !functionCalledBy(origin) && !methodNamed(asMethodCall(origin)?.name);
}

function sharedFirstItem(call: ReduceCall, types: FileTypes): Particulars | undefined {
  const { withoutSeed, receiver, passes } = call;
  if (!withoutSeed.startsWith("first") || !isKnownReduce(call, types) || hasFreshFirstElement(receiver, types))
    return undefined;
  if (misuseOfFirstItem(call, types)) return undefined;
  const first = passes === "many" ? "the first value that arrives" : `an element of ${excerptOf(receiver)}`;
  const detail = `With no seed, that is ${first}.`;
  return passes !== "many" && isMadeOutOfSight(receiver) ? { level: "advice", detail } : { detail };
}

function reusedSeed({ library }: ReduceCall, seed: ts.Expression): Particulars {
  const pass = library === "RxJS" ? "subscription" : "call of the curried function";
  return {
    detail: `It is the seed ${excerptOf(unwrap(seed))}, from which every ${pass} starts.`,
    remedy: "Return a copy from the reducer, or make the seed anew for each pass.",
  };
}

function sharedSeed(call: ReduceCall, types: FileTypes): Particulars | undefined {
  const { seed } = call;
  const reducer = call.reducer!;
  const accumulator = accumulatorOf(reducer);
  const writes = writesBeforeCopy(reducer).filter((write) => isRealWrite(write, call, types));
  if (!writes.length) return undefined;
  if (call.passes === "many" && !isUsedOnce(call)) return seed ? reusedSeed(call, seed) : sharedFirstItem(call, types);
  if (isDeliberate(call)) return undefined;
  // With another result, later writes go to that: `(acc[key] ??= {})` walks down into the seed, in order to fill it.
  const movesOn = returnedExpressionsOf(reducer).some(
    (value) => accumulator && nextValueOf(value, accumulator).kind === "other",
  );
  if (movesOn) return undefined;
  if (!seed) return sharedFirstItem(call, types);
  const shared = writes
    .flatMap(({ target }) => holdersAt(seed, target.path))
    .find((value) => outlives(value, call) && !isMadeForCall(value, call, types));
  return shared ? { detail: `It is ${excerptOf(shared)}, which calls share.` } : undefined;
}

export const mutatesInput: AuditRule = {
  concerns: (call) =>
    call.reducer !== undefined &&
    writesThrough(call.reducer).length > 0 &&
    (!isDeliberate(call) || call.passes === "many" || sharedBucketIn(call) !== undefined),
  check(call, types) {
    const bucket = sharedBucketIn(call);
    if (!bucket || !isRealWrite(bucket.write, call, types)) return sharedSeed(call, types);
    return {
      detail: `It is ${excerptOf(bucket.value)}, which every group shares.`,
      remedy: "Give each group a copy of its own.",
    };
  },
};
