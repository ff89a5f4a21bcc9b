import { ts } from "#ts";
import { isSamePath, presenceTestIn } from "../analysis/aliasing/access-paths.js";
import { isRealWrite, usesIn, writesThrough } from "../analysis/aliasing/accumulator-uses.js";
import { freshKindOf } from "../analysis/aliasing/allocations.js";
import type { Write } from "../analysis/aliasing/escape-tracer.js";
import { holdersAt } from "../analysis/aliasing/seed-parts.js";
import { sharedBucketIn } from "../analysis/aliasing/shared-bucket.js";
import { accumulatorOf } from "../analysis/call/accumulator.js";
import { functionBehind, reduceCallsIn, type ReduceCall, type Reducer } from "../analysis/call/reduce-call.js";
import { isUsedOnce } from "../analysis/call/used-once.js";
import { mayStartWithTarget, misuseOfFirstItem } from "../analysis/step/mixed-kinds.js";
import { nextValueOf } from "../analysis/step/next-value.js";
import { OldValues } from "../analysis/step/old-values.js";
import { conditionsAround } from "../analysis/values/conditions.js";
import { LEVELS, type Level } from "../catalog/rules.js";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, rootOf } from "../syntax/accesses.js";
import { functionAround, returnedExpressionsOf } from "../syntax/functions.js";
import { ancestors, excerptOf, tokensOf, unwrap, wrapped } from "../syntax/nodes.js";
import { isAssignment, isBinary, isDefaulting } from "../syntax/operators.js";
import { declarationOf, globalCalled, initialValueOf, referencesTo } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule, type Particulars } from "./rule.js";

/** Vue's and Svelte's ways to make state, which the framework goes on showing. */
const MAKES_STATE = /^((Vue\.)?(ref|shallowRef|toRef|reactive|computed)|defineModel|\$state(\.raw)?)$/;
/** The words for a value that is there to be filled. */
const NAMES_STORE = /\b(cached?|memo|registry|registered|store|pool|seen|known)\b/i;
/** The words for a value to start from. A field by another name may be the object's own collection. */
const NAMES_START = /\b(defaults?|init|initial|empty|blank|no|none|zeros?|base|seed|start|template)\b/i;

function isReactiveState(value: ts.Expression, types: FileTypes): boolean {
  const node = unwrap(value);
  if (
    ts.isPropertyAccessExpression(node) &&
    node.name.text === "value" &&
    /^\w*Ref</.test(types.textOf(node.expression))
  )
    return true;
  const source = initialValueOf(rootOf(value), { declared: "elsewhere" });
  const maker = source && unwrap(source);
  return maker !== undefined && ts.isCallExpression(maker) && MAKES_STATE.test(maker.expression.getText());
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

const strongest = (levels: readonly (Level | undefined)[]): Level | undefined =>
  LEVELS.find((level) => levels.includes(level));

/** How bad it is to write to a value that is still there for the next run of this call, or is another call's seed. */
function levelOfSharing(value: ts.Expression, call: ReduceCall, types: FileTypes): Level | undefined {
  const node = unwrap(value);
  if (isDefaulting(node)) return strongest([node.left, node.right].map((side) => levelOfSharing(side, call, types)));
  // Starting from `list[0]` is the same as having no seed.
  const isFirstItem =
    ts.isElementAccessExpression(node) && call.receiver.getText().startsWith(node.expression.getText());
  if (isFirstItem || isReactiveState(value, types)) return "bug";
  const source = initialValueOf(node);
  return strongest([source && levelOfSharing(source, call, types), levelOfName(value, call)]);
}

function levelOfName(value: ts.Expression, call: ReduceCall): Level | undefined {
  const root = rootOf(value);
  const words = unwrap(value)
    .getText()
    .replace(/_|(?<=[a-z])(?=[A-Z])/g, " ");
  if (root.kind === ts.SyntaxKind.ThisKeyword) return NAMES_START.test(words) ? "bug" : "advice";
  const declaration = declarationOf(root);
  // A parameter is the caller's way of asking for this.
  if (!declaration || ts.findAncestor(declaration, (node) => (ts.isBlock(node) ? "quit" : ts.isParameter(node))))
    return undefined;

  const home = functionAround(declaration);
  // A function's own variable is new for each of its calls, and its callback may run only once.
  if (home !== functionAround(call.node) || ts.findAncestor(declaration, ts.isImportDeclaration))
    return home || NAMES_STORE.test(words) ? "advice" : "bug";
  const isSameSeed = ({ seed }: ReduceCall): boolean =>
    seed !== undefined &&
    declarationOf(rootOf(seed)) === declaration &&
    tokensOf(unwrap(seed)) === tokensOf(unwrap(value));
  const isReturned = (each: ReduceCall): boolean => ts.findAncestor(each.node, ts.isReturnStatement) !== undefined;
  const servesTwice = reduceCallsIn(value.getSourceFile()).some(
    (other) => other !== call && isSameSeed(other) && !(isReturned(other) && isReturned(call)),
  );
  return servesTwice ? "bug" : undefined;
}

/** A getter other than a Vue ref's may make its value anew, and `this.index = {}` just before the call does. */
function isMadeForCall(value: ts.Expression, { node }: ReduceCall, types: FileTypes): boolean {
  const name = unwrap(value);
  if (ts.isPropertyAccessExpression(name) && types.isGetter(name.name) && !isReactiveState(name, types)) return true;
  const resets = (statement: ts.Statement): boolean =>
    statement.end <= node.pos &&
    ts.isExpressionStatement(statement) &&
    isBinary(statement.expression, "=") &&
    tokensOf(statement.expression.left) === tokensOf(name) &&
    freshKindOf(statement.expression.right, types) !== undefined;
  return ancestors(node, functionAround(node)).some((above) => ts.isBlock(above) && above.statements.some(resets));
}

/** A result that is dropped, or stored back into the seed, shows that filling the seed is the point. */
function isDeliberate({ node, seed }: ReduceCall): boolean {
  const { parent } = wrapped(node);
  const start = seed && unwrap(seed);
  const place = start && isDefaulting(start) ? unwrap(start.left) : start;
  const storesBack = (result: ts.Expression): boolean => {
    const use = wrapped(result).parent;
    return isAssignment(use) && place !== undefined && tokensOf(use.left) === tokensOf(place);
  };
  const results = ts.isVariableDeclaration(parent) ? referencesTo(parent) : [node];
  return results.some(storesBack) || ts.isExpressionStatement(parent);
}

/** `acc.tags.push(tag)` after `acc.tags = [...acc.tags]`. A list that is made only where there was none does not count. */
function followsReplacement({ target, node }: Write, reducer: Reducer): boolean {
  const old = new OldValues(reducer);
  return writesThrough(reducer).some(({ target: holder, slot, node: earlier }) => {
    if (!slot || !isBinary(earlier, "=") || earlier.end > node.end || old.placeOf(earlier.right)) return false;
    const replaced = [...holder.path, slot];
    const onlyIfMissing = conditionsAround(earlier, reducer.node).some(({ test, holds }) => {
      const presence = presenceTestIn(test, old.isWhole);
      return presence && presence.isPresent !== holds && isSamePath(presence.path, replaced);
    });
    return isSamePath(target.path.slice(0, replaced.length), replaced) && !onlyIfMissing;
  });
}

/** The writes that can reach what the call started from. After `acc = { ...acc }`, they go to the copy. */
function writesBeforeCopy(reducer: Reducer): Write[] {
  // A helper that makes the copy may be declared below its calls.
  const positionOf = (node: ts.Node): number => (functionAround(node) === reducer.node ? node.end : 0);
  const copiedAt = Math.min(...usesIn(reducer).reassignments.map(positionOf));
  return writesThrough(reducer).filter((write) => write.node.pos < copiedAt && !followsReplacement(write, reducer));
}

function sharedFirstItem(call: ReduceCall, types: FileTypes): Particulars | undefined {
  const { withoutSeed, receiver, passes } = call;
  if (!withoutSeed.startsWith("first") || !isKnownReduce(call, types) || hasFreshFirstElement(receiver, types))
    return undefined;
  if (misuseOfFirstItem(call, types)) return undefined;
  const first = passes === "many" ? "the first value that arrives" : `an element of ${excerptOf(receiver)}`;
  return {
    level: passes !== "many" && mayStartWithTarget(receiver) ? "advice" : "bug",
    detail: `With no seed, that is ${first}.`,
    remedy: "Pass a new seed of the result's kind.",
  };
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
  const findings = writes
    .flatMap(({ target }) => holdersAt(seed, target.path))
    .flatMap((value) => {
      const level = levelOfSharing(value, call, types);
      return level && !isMadeForCall(value, call, types)
        ? [{ level, detail: `It is ${excerptOf(value)}, which calls share.` }]
        : [];
    });
  return findings.find(({ level }) => level === "bug") ?? findings[0];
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
