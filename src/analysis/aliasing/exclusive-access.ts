/*
 * Copying and mutating give the same result exactly when nothing else can see the collection in question.
 * Each `require` below establishes a part of that, or refuses the call.
 */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { methodTaking } from "../../syntax/accesses.js";
import { defers, isAsync, isInlineFunction, mayRepeat, returnedExpressionsOf } from "../../syntax/functions.js";
import { ancestors, contains, descendants, excerptOf, wrapped } from "../../syntax/nodes.js";
import { branchesOf, isBinary } from "../../syntax/operators.js";
import {
  declarationOf,
  identifiersIn,
  isReassigned,
  isVisibleOutside,
  lookUp,
  referencesTo,
} from "../../syntax/scope.js";
import type { Accumulator } from "../call/accumulator.js";
import { assumptionsOfReceiver } from "../call/built-in-receiver.js";
import { reduceCallsIn, type ReduceCall } from "../call/reduce-call.js";
import { isRefusal, orRefusal, refuse, refuseAt } from "../refusal.js";
import { methodNamed } from "../standard-library.js";
import { isStablePath } from "../step/computed-keys.js";
import { mayReturnNothing } from "../step/control-flow.js";
import { innerCopyStoredBy } from "../step/inner-copies.js";
import { initialiserInExpression } from "../step/mutations.js";
import { isChecked } from "../values/declared-types.js";
import { knownMethodOf, mayBe } from "../values/type-kinds.js";
import { ANY_SLOT, mayBeSamePath, mayLeadTo, pathOf, type Path, type Slot } from "./access-paths.js";
import { usesOf } from "./accumulator-uses.js";
import { isFreshAlong, kindHolding, type CollectionKind, type Demand } from "./allocations.js";
import type { Write, WriteAction } from "./escape-tracer.js";
import { describeSeed, resolvedValueOf, type Seed } from "./seed-sharing.js";

/** Every call that runs this call's reducer, itself first, and what they assume. A named reducer must have no other use. */
export function callsSharingReducer(
  call: ReduceCall,
  types: FileTypes,
): { calls: ReduceCall[]; assumes: Assumption[] } {
  const assumes = assumptionsOfReceiver(call, types);
  const { declaration } = call.reducer!;
  if (!declaration) return { calls: [call], assumes };
  if (isVisibleOutside(declaration) || isReassigned(declaration)) refuse("shared-reducer", "Other files can reach it.");
  const everyCall = reduceCallsIn(call.node.getSourceFile());
  const others = referencesTo(declaration)
    .map((reference) => everyCall.find(({ callback }) => callback === wrapped(reference)))
    .filter((other) => other !== call)
    .map((other) => (other?.seed ? other : refuse("shared-reducer")));
  const assumedByOthers = orRefusal(() => others.flatMap((other) => assumptionsOfReceiver(other, types)));
  if (isRefusal(assumedByOthers)) refuse("shared-reducer");
  return { calls: [call, ...others], assumes: [...assumes, ...assumedByOthers] };
}

export function seedOf({ seed, withoutSeed }: ReduceCall, accumulator: Accumulator, types: FileTypes): Seed {
  // The function makes this one for itself, so it stands in no file.
  if (!seed && withoutSeed === "empty-object")
    return { status: "fresh", kind: "object", value: ts.factory.createObjectLiteralExpression() };
  if (!seed) refuse("no-seed");
  return describeSeed(accumulator.isAsync ? resolvedValueOf(seed) : seed, types);
}

/** The reducer is an ordinary function whose every path returns, with no side door to its parameters. */
export function requirePlainReducer(accumulator: Accumulator, types: FileTypes): void {
  const { reducer, parameter, variable, occurrences, promises } = accumulator;
  const names = identifiersIn(reducer.node);
  const isRecursive = ts.isFunctionExpression(reducer.node) && referencesTo(reducer.node).length > 0;
  if (reducer.node.asteriskToken || isRecursive || names.has("arguments") || names.has("eval"))
    refuse("unsupported-shape", "It is a generator, calls itself, or uses `arguments` or `eval`.");
  if (descendants(reducer.body).some(ts.isWithStatement))
    refuse("unsupported-shape", "Inside `with`, a name may mean anything.");
  const isRedeclared = [parameter, variable ?? parameter].some(({ name }) => lookUp(name.getText(), name).length > 1);
  if (parameter.initializer || isRedeclared || occurrences.some((occurrence) => !contains(reducer.body, occurrence)))
    refuse("unsupported-shape", "The accumulator has a default, is declared again, or is used in the signature.");
  if (isChecked(parameter.getSourceFile(), types) && mayBe(parameter.name, types, "unresolved"))
    refuse("unresolved-type", "It is the accumulator's.");
  if (mayReturnNothing(reducer, { types })) refuse("foreign-return", "One path returns nothing.");
  // Handing the promise on is fine, but only before its value has been touched.
  const isHandedOn = (node: ts.Expression): boolean =>
    returnedExpressionsOf(reducer).flatMap(branchesOf).includes(wrapped(node));
  const isLate = (node: ts.Node): boolean => variable !== undefined && node.pos >= variable.pos;
  const isAwaitedInLoop = variable && variable !== parameter && ancestors(variable, reducer.node).some(mayRepeat);
  if (isAwaitedInLoop || promises.some((node) => !isHandedOn(node) || isLate(node)))
    refuse("accumulator-escapes", "Its promise is used for more than one await.");
}

/** Whether a function is a callback that a built-in method has finished with by the time it returns. */
function runsOnTheSpot(fn: ts.Node, types: FileTypes): boolean {
  if (!isInlineFunction(fn) || fn.name || fn.asteriskToken || isAsync(fn)) return false;
  const call = methodTaking(fn);
  // An iterator's map and filter are lazy, so the receiver must be a collection.
  return Boolean(call && knownMethodOf(call, types)?.callsBack);
}

/** Every place where what lies at `path` may have been, or may go. In an array that is reordered, that is any index. */
function wanderingsOf(accumulator: Accumulator, path: Path): Path {
  const moves = usesOf(accumulator).writes.filter(({ action }) => methodNamed(action)?.writes?.includes("moves"));
  const widened: Slot[] = [];
  for (const slot of path) {
    const isMoved = moves.some(({ target }) => mayBeSamePath(target.path, widened));
    widened.push(isMoved && /^\d+$/.test(slot.name ?? "") ? ANY_SLOT : slot);
  }
  return widened;
}

/** The collection at `place` is not stored, captured or passed on. */
export function requireUnseen(accumulator: Accumulator, place: Path, kind: CollectionKind, types: FileTypes): void {
  const { escapes, shallowCopies, flattenings, methods, loans } = usesOf(accumulator);
  const path = wanderingsOf(accumulator, place);
  const isCaptured = (occurrence: ts.Node, owner: ts.Node = accumulator.reducer.node): boolean =>
    ancestors(occurrence, owner).some((node) => defers(node) && !runsOnTheSpot(node, types));
  const exposed =
    accumulator.occurrences.find((occurrence) => isCaptured(occurrence)) ??
    loans.find((loan) => mayLeadTo(loan.path, path) && isCaptured(loan.node, loan.helper))?.argument ??
    escapes.find(
      (escape) => mayLeadTo(escape.path, path) && !(escape.variable && escape.variable === accumulator.bucketVariable),
    )?.node ??
    shallowCopies.find((shallowCopy) => mayLeadTo([...shallowCopy.path, ANY_SLOT], path))?.node ??
    flattenings.find((each) => kind !== "array" && mayLeadTo(each.path, path))?.node ??
    // On a plain object, a method is the user's own code and receives it as `this`.
    methods.find((method) => kind === "object" && method.name !== "hasOwnProperty" && mayBeSamePath(method.path, path))
      ?.node;
  if (exposed) refuseAt(wrapped(exposed).parent, "accumulator-escapes");
}

/** The same for a collection inside the accumulator, and for each one on the way to it. */
export function requireUnseenAlong(accumulator: Accumulator, path: Path, kind: CollectionKind, types: FileTypes): void {
  for (let depth = 1; depth < path.length; depth++)
    requireUnseen(accumulator, path.slice(0, depth), kindHolding(path[depth]!), types);
  requireUnseen(accumulator, path, kind, types);
}

const STORES_ARGUMENTS: ReadonlySet<WriteAction> = new Set(["push", "unshift", "add", "set"]);

/** The values that a write may store; nothing if they cannot be told. */
function valuesStoredBy(
  { node, action, target, slot }: Write,
  accumulator: Accumulator,
  types: FileTypes,
): ts.Expression[] | undefined {
  if (ts.isCallExpression(node)) {
    if (methodNamed(action)?.writes?.every((write) => write === "shrinks" || write === "moves")) return [];
    return STORES_ARGUMENTS.has(action) ? node.arguments.slice(action === "set" ? 1 : 0) : undefined;
  }
  if (action === "delete-key") return [];
  if (!isBinary(node, "=", "??=", "||=")) return undefined;
  const own = pathOf(node.left, accumulator.isAccumulator);
  if (!own || !slot || own.length !== target.path.length + 1) return undefined;
  // `acc[key] = acc[key] ?? []` stores nothing new on its left.
  const initialiser = isStablePath(own, types) ? initialiserInExpression(node, accumulator.isAccumulator) : undefined;
  return [initialiser?.value ?? node.right];
}

/** Whether everything that can ever lie along `place` was made for this accumulator: in the seeds, and by every write. */
export function isOwnedAlong(
  accumulator: Accumulator,
  seeds: readonly Seed[],
  place: Path,
  demand: Demand,
  types: FileTypes,
): boolean {
  const path = wanderingsOf(accumulator, place);
  const storesFresh = (write: Write): boolean => {
    const stored = [...write.target.path, write.slot ?? ANY_SLOT];
    // A write by index can leave a hole, which a copy would fill.
    if (demand.kind === "array" && write.slot && mayBeSamePath(write.target.path, path)) return false;
    if (!mayLeadTo(stored, path)) return true;
    // A copy of what was there is as fresh as that was, whatever the types say of it.
    if (stored.length === path.length && innerCopyStoredBy(write, accumulator.isAccumulator)?.copy.kind === demand.kind)
      return true;
    const values = valuesStoredBy(write, accumulator, types);
    if (!values?.length) return values !== undefined && !demand.mustExist;
    const isOwnCopy = (value: ts.Expression): boolean =>
      stored.length === path.length && accumulator.copiedVariables?.get(declarationOf(value)) === demand.kind;
    return values.every((value) => isOwnCopy(value) || isFreshAlong(value, path.slice(stored.length), demand, types));
  };
  return (
    seeds.every((seed) => seed.status !== "shared" && isFreshAlong(seed.value, path, demand, types)) &&
    usesOf(accumulator).writes.every(storesFresh)
  );
}

/** Refuses, with the reason that applies, unless `isOwnedAlong` holds. `place` is the code for `path`. */
export function requireOwnedAlong(
  accumulator: Accumulator,
  seeds: readonly Seed[],
  { path, place }: { path: Path; place: ts.Expression },
  demand: Demand,
  types: FileTypes,
): void {
  if (isOwnedAlong(accumulator, seeds, path, demand, types)) return;
  if (demand.mustExist && isOwnedAlong(accumulator, seeds, path, { ...demand, mustExist: false }, types))
    refuse(
      "unsupported-shape",
      `${excerptOf(place)} may be missing, which only one of a copy and a write puts up with.`,
    );
  refuse("shared-seed", `${excerptOf(place)} may hold something that this reduce did not make.`);
}

/** Whether the collection at `path` is being walked over when `node` runs. */
export function isBeingIterated(accumulator: Accumulator, path: Path, node: ts.Node): boolean {
  return usesOf(accumulator).iterations.some(
    (iteration) => contains(iteration.scope, node) && mayLeadTo(iteration.path, wanderingsOf(accumulator, path)),
  );
}

export function writesWithin(accumulator: Accumulator, node: ts.Node): ts.Node[] {
  const { writes, reassignments } = usesOf(accumulator);
  return [...writes.map((write) => write.node), ...reassignments].filter((write) => contains(node, write));
}

/** Whether other code is halfway through with the collection at `path` when `node` runs: a walk, or an expression around a callback. */
export function isInUseAt(accumulator: Accumulator, path: Path, node: ts.Node): boolean {
  const isWholeStatement = (fn: ts.Expression): boolean => {
    const call = methodTaking(fn);
    return call !== undefined && ts.isExpressionStatement(call.node.parent);
  };
  const callbacks = ancestors(node, accumulator.reducer.node).filter(isInlineFunction);
  return isBeingIterated(accumulator, path, node) || !callbacks.every(isWholeStatement);
}
