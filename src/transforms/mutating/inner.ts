/* `acc[key] = [...acc[key], item]` becomes a push: the copies of collections inside the accumulator. */

import { ts } from "#ts";
import { lastStepOf } from "../../analysis/aliasing/access-paths.js";
import { pathsReadIn, usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import { emptyKindOf, isBareObject } from "../../analysis/aliasing/allocations.js";
import {
  isInUseAt,
  requireOwnedAlong,
  requireUnseenAlong,
  writesWithin,
} from "../../analysis/aliasing/exclusive-access.js";
import { assumptionsBehind, type Seed } from "../../analysis/aliasing/seed-sharing.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse, refuseAt, thoseThatWork } from "../../analysis/refusal.js";
import { isStablePath, keepsItsKeys, mayBeInheritedKey, mayChangeKey } from "../../analysis/step/computed-keys.js";
import { isCaught } from "../../analysis/step/control-flow.js";
import { innerCopyStoredBy, type InnerCopy } from "../../analysis/step/inner-copies.js";
import { recopiesIn } from "../../analysis/step/recopies.js";
import { onlyReads } from "../../analysis/step/side-effects.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { asMethodCall, isAccess } from "../../syntax/accesses.js";
import { mayRepeat } from "../../syntax/functions.js";
import { ancestors, contains, excerptOf, rangeOf, unwrap, wrapped } from "../../syntax/nodes.js";
import { referencesTo } from "../../syntax/scope.js";
import type { Draft } from "../code/draft.js";
import { Names } from "../code/names.js";
import { replaceBodyWithBlock, replaceStatements, statementBefore } from "../code/placement.js";
import type { Context, Proposal } from "../transform.js";
import { assumptionsOf, canAddOneByOne, isOneWrite, resolved } from "./parts.js";
import { addOneByOne } from "./statements.js";

/** An inner copy together with the write that puts it back. */
type Stored = InnerCopy & { write: ts.Expression };

/** The `?.` tokens on the way to a place. */
function optionalLinksTo(place: ts.Expression): (ts.OptionalChain & { questionDotToken: ts.Node })[] {
  const node = unwrap(place);
  if (!isAccess(node) && !ts.isCallExpression(node)) return [];
  const above = optionalLinksTo(node.expression);
  return node.questionDotToken ? [...above, node as ts.OptionalChain & { questionDotToken: ts.Node }] : above;
}

/** The code for a place that is written to, which cannot be an optional chain. The accumulator itself is always there. */
function quoteCertain(place: ts.Expression, draft: Draft): string {
  const [link] = optionalLinksTo(place);
  if (!link) return draft.carryOver(place);
  const { start, end } = rangeOf(link.questionDotToken);
  return draft.carryOver(place, { start, end: ts.isPropertyAccessExpression(link) ? end - 1 : end });
}

/** The constant must still be the bucket when the write runs, and must not be looked at from then on. */
function requireCurrent(
  { path, write, copy }: Stored,
  declaration: ts.VariableDeclaration,
  accumulator: Accumulator,
  { types }: Context,
): void {
  const block = declaration.parent.parent.parent;

  const seesWrite = (reference: ts.Node): boolean =>
    ancestors(reference, block).some(mayRepeat) ||
    reference.pos >= write.end ||
    copy.parts.some(({ node }) => contains(node, reference));
  const isStale = writesWithin(accumulator, block).some(({ pos, end }) => end > declaration.end && pos < write.pos);
  if (
    !ts.isBlock(block) ||
    !contains(block, write) ||
    isStale ||
    referencesTo(declaration).some(seesWrite) ||
    !keepsItsKeys(path, declaration, write, types)
  )
    refuse("evaluation-order");
}

/** Whether the rewrite starts the collection when there is none. Only a list is started for a copy that never names it. */
function createsIfMissing({ copy, fallback, variable }: Stored): boolean {
  if (copy.kind === "array") return fallback !== undefined;
  const value = variable?.hasFallback && unwrap(variable.declaration.initializer!);
  return Boolean(value && ts.isBinaryExpression(value) && emptyKindOf(value.right) === copy.kind);
}

/** Gives what the rewrite assumes of the key. */
function requireSafe(stored: Stored, accumulator: Accumulator, seeds: readonly Seed[], context: Context): Assumption[] {
  const { path, copy, write, place, variable } = stored;
  const { parts } = copy;
  const { types } = context;
  const mayStopShort = [...optionalLinksTo(place), ...optionalLinksTo(write)].some(
    (link) => !isAccess(link) || !accumulator.isAccumulator(unwrap(link.expression)),
  );
  if (mayStopShort) refuse("unsupported-shape", `A write cannot go through the \`?.\` in ${excerptOf(write)}.`);
  const isInherited = path.map(
    (slot, depth) => (depth > 0 || !seeds.every(({ value }) => isBareObject(value))) && mayBeInheritedKey(slot, types),
  );
  // Pushing to something inherited throws, as spreading it did. Any other write could land on Object.prototype.
  const onlyPushes = copy.kind === "array" && !copy.takesAnyBase;
  if ((onlyPushes ? isInherited.slice(0, -1) : isInherited).includes(true)) refuse("inherited-key");
  const failsAlike = onlyPushes && parts.length > 0 && parts.every(({ kind }) => kind === "item");
  if (variable) requireCurrent(stored, variable.declaration, accumulator, context);
  requireUnseenAlong({ ...accumulator, bucketVariable: variable?.declaration }, path, copy.kind, types);
  // Only an array's copy fails on a missing value as a write to it does.
  const createsFirst = createsIfMissing(stored);
  requireOwnedAlong(accumulator, seeds, stored, { kind: copy.kind, mustExist: !createsFirst && !failsAlike }, types);
  const isDisturbed =
    !isStablePath(path, types) ||
    path.some((slot) => mayChangeKey(slot, copy.node, types)) ||
    !parts.length ||
    !canAddOneByOne(copy, path, accumulator.isAccumulator, context) ||
    (isCaught(write, accumulator.reducer) && (createsFirst || !isOneWrite(parts, copy) || isInherited.at(-1))) ||
    (createsFirst && parts.some(({ node }) => pathsReadIn(node, accumulator.isAccumulator).length)) ||
    writesWithin(accumulator, write).length > 1 ||
    isInUseAt(accumulator, path, write);
  if (isDisturbed) refuse("evaluation-order");
  // With nothing to push, nothing throws.
  return isInherited.at(-1) && !failsAlike ? ["no-inherited-key"] : [];
}

/** A constant that reads the place without its fallback, and serves the write alone, gives way to the write. */
function statementReplacedWith({ variable, fallback, write }: Stored, host: ts.Node): ts.Statement[] {
  if (!variable || variable.hasFallback || !fallback) return [];
  const { declaration } = variable;
  const statement = statementBefore(host);
  const isOnlyForWrite =
    statement === declaration.parent.parent &&
    (declaration.parent as ts.VariableDeclarationList).declarations.length === 1 &&
    referencesTo(declaration).every((reference) => contains(write, reference));
  return isOnlyForWrite ? [statement] : refuse("unsupported-shape", `${excerptOf(declaration.name)} may be missing.`);
}

function statementsFor(stored: Stored, draft: Draft, names: Names, { dialect, types }: Context): string[] {
  const { path, copy, place, fallback, variable, write } = stored;
  const { parts } = copy;
  const add = (target: string): string[] => addOneByOne(parts, { target, copy, draft, names });
  const isOnePush = parts.every(({ kind }) => kind === "item");
  const named = (value: string, between: (name: string) => string[]): string[] => {
    const name = names.claim("group", "bucket", "list");
    return [draft.statement(`const ${name} = ${value}`), ...between(name)];
  };
  const { holder, slot } = lastStepOf(place)!;
  const addAndStore = (name: string): string[] => {
    const store = draft.statement(
      ts.isBinaryExpression(write)
        ? `${draft.carryOver(write.left)} = ${name}`
        : `${quoteCertain(holder, draft)}.set(${draft.carryOver(slot.key!)}, ${name})`,
    );
    const keyStaysPut = parts.every((part) => part.kind === "item" && onlyReads(part.value, types));
    return keyStaysPut ? [...add(name), store] : [store, ...add(name)];
  };
  if (variable && (variable.hasFallback || !fallback)) {
    const name = variable.declaration.name.getText();
    return createsIfMissing(stored) ? addAndStore(name) : add(name);
  }
  if (!fallback || copy.kind !== "array") {
    const read = quoteCertain(place, draft);
    const target = ts.isLeftHandSideExpression(place) ? read : `(${read})`;
    const isFixed = path.every(({ name }) => name !== undefined);
    return isFixed || isOneWrite(parts, copy) ? add(target) : named(read, add);
  }

  const read = quoteCertain(unwrap(place), draft);
  const operator = dialect.has("??=") ? fallback : "||";
  if (slot.inMap) return named(`${read} ${operator} []`, addAndStore);
  const created = dialect.has("??=") ? `(${read} ${operator}= [])` : `(${read} = ${read} || [])`;
  return isOnePush ? add(created) : named(created, add);
}

function proposalFor(
  found: Stored,
  accumulator: Accumulator,
  seeds: readonly Seed[],
  names: Names,
  context: Context,
): Proposal {
  const stored = { ...found, copy: resolved(found.copy, context) };
  const assumes = [
    ...requireSafe(stored, accumulator, seeds, context),
    ...assumptionsOf(stored.copy, context),
    ...assumptionsBehind(seeds),
  ];
  const compose = (draft: Draft): string[] => statementsFor(stored, draft, names, context);
  const outer = wrapped(stored.write);
  const before = statementReplacedWith(stored, outer.parent);
  if (ts.isExpressionStatement(outer.parent))
    return { edits: [replaceStatements([...before, outer.parent], compose)], assumes };

  // `return acc.set(key, […])` hands back the accumulator as well.
  const receiver = asMethodCall(stored.write)?.receiver;
  const { reducer } = accumulator;
  if (!receiver || !ts.isIdentifier(receiver) || (outer !== reducer.body && !ts.isReturnStatement(outer.parent)))
    refuse("unsupported-shape", `The value of ${excerptOf(stored.write)} is used.`);
  const andReturn = (draft: Draft): string[] => [...compose(draft), draft.statement(`return ${receiver.text}`)];
  const edit = ts.isReturnStatement(outer.parent)
    ? replaceStatements([...before, outer.parent], andReturn)
    : replaceBodyWithBlock(reducer.node as ts.ArrowFunction, andReturn);
  return { edits: [edit], assumes };
}

/**
 * Turns `acc[key] = [...acc[key], item]` into a push. It takes the outermost such copies; the ones that
 * those hold, and the ones that rewriting `{ ...acc, [key]: […] }` lays bare, come up in the next round.
 */
export function proposeInner(
  call: ReduceCall,
  accumulator: Accumulator,
  seeds: readonly Seed[],
  context: Context,
): Proposal[] {
  const stored = usesOf(accumulator).writes.flatMap((write): Stored[] => {
    const inner = innerCopyStoredBy(write, accumulator.isAccumulator);
    return inner ? [{ ...inner, write: write.node as ts.Expression }] : [];
  });
  if (!stored.length) refuseAt(recopiesIn(call)[0]!.node, "unsupported-shape");
  const names = new Names(accumulator.reducer.node);
  const proposals = thoseThatWork(stored.map((each) => () => proposalFor(each, accumulator, seeds, names, context)));
  const together = {
    edits: proposals.flatMap(({ edits }) => edits),
    assumes: proposals.flatMap(({ assumes }) => assumes),
  };
  // One that does not compile, such as a push to a readonly array, need not hold back the rest.
  return proposals.length > 1 ? [together, ...proposals] : proposals;
}
