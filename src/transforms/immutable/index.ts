import { ts } from "#ts";
import { ANY_SLOT } from "../../analysis/aliasing/access-paths.js";
import { isRealWrite, usesOf, writesThrough } from "../../analysis/aliasing/accumulator-uses.js";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import { callsSharingReducer, requirePlainReducer, requireUnseen } from "../../analysis/aliasing/exclusive-access.js";
import { ownedSeedOf } from "../../analysis/aliasing/nested-seeds.js";
import { assumptionsOfSeeds, type Seed } from "../../analysis/aliasing/seed-sharing.js";
import { accumulatorOf, type Accumulator } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse, refuseAt, thoseThatWork } from "../../analysis/refusal.js";
import { mayBeProtoKey } from "../../analysis/step/computed-keys.js";
import { isArrayIndex } from "../../analysis/step/index-writes.js";
import { changeAt, mutationOf, type StatementChange } from "../../analysis/step/mutations.js";
import { leavesIn, stepResultsOf } from "../../analysis/step/next-value.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { uniqueBy } from "../../collections.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { descendants, excerptOf } from "../../syntax/nodes.js";
import { lookUp } from "../../syntax/scope.js";
import { statementBefore } from "../code/placement.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { borrowingsIn, copyBorrowed, requireCopyable } from "./borrowed.js";
import { copyOnce, liftToTopLevel } from "./copy-once.js";
import { eitherChangesIn, liftEither, returnEither } from "./either-target.js";
import { ExpressionForm } from "./expression-form.js";
import { requireNoPartHandedOut, requireReplaceable } from "./safety.js";

function kindOf(seeds: readonly Seed[]): CollectionKind {
  const [kind, ...others] = new Set(
    seeds.map((seed) => (seed.status === "fresh" ? seed.kind : refuse(`${seed.status}-seed`))),
  );
  return others.length ? refuse("shared-reducer") : kind!;
}

/** In source order. An initialiser that a later change has taken in is not listed again. */
function statementChangesIn({ reducer, isAccumulator }: Accumulator): StatementChange[] {
  const changes = descendants(reducer.body)
    .filter(ts.isExpressionStatement)
    .flatMap((statement) => {
      return changeAt(statement, statementBefore(statement), isAccumulator) ?? [];
    });
  const takenIn = new Set(changes.flatMap(({ writes }) => writes.slice(0, -1)));
  return changes.filter(({ writes }) => !takenIn.has(writes.at(-1)!));
}

/** A copy keeps an object's own keys and an array's items, and nothing else that a write could set. */
function assumptionsOfCopying(
  accumulator: Accumulator,
  seeds: readonly Seed[],
  kind: CollectionKind,
  { types }: Context,
): Assumption[] {
  const assumes = assumptionsOfSeeds(seeds, kind);
  for (const { target, action, slot = ANY_SLOT, node } of usesOf(accumulator).writes) {
    if (action !== "assign" && action !== "merge") continue;
    const isIndex = kind === "array" && (isArrayIndex(slot, accumulator.reducer) || slot.name === "length");
    if (slot.name === "__proto__" || (!target.path.length && kind !== "object" && !isIndex)) {
      refuse("unsupported-shape", `${excerptOf(node)} may set a property that a copy would lose.`);
    }
    if ((target.path.length || kind === "object") && mayBeProtoKey(slot, types)) assumes.push("no-proto-key");
  }
  return assumes;
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  const { types, dialect } = context;
  if (!writesThrough(call.reducer!).some((write) => isRealWrite(write, call, types))) return [];
  const { calls, assumes: ofReceivers } = callsSharingReducer(call, types);
  const original = accumulatorOf(call.reducer!) ?? refuse("unsupported-shape", "The accumulator is destructured.");
  const borrowings = borrowingsIn(original, types);
  const copiedVariables = new Map(borrowings.map(({ declaration, kind }) => [declaration, kind]));
  const accumulator = borrowings.length ? { ...original, copiedVariables } : original;
  const seeds = calls.map((each) => ownedSeedOf(each, accumulator, types));
  const kind = kindOf(seeds);
  requirePlainReducer(accumulator, types);
  const { writes, reassignments } = usesOf(accumulator);
  if (!accumulator.variable || reassignments.length)
    refuse("unsupported-shape", "The accumulator is reassigned, or awaited in place.");
  if (
    !dialect.has("{ ...object }") &&
    (kind === "object" || writes.some(({ target, slot }) => target.path.length && slot))
  ) {
    refuse("unsupported-shape", "The project's target has no object spread.");
  }
  if (["Map", "Set"].some((name) => lookUp(name, accumulator.reducer.body).length && kind === name.toLowerCase()))
    refuse("special-seed");
  const stepResults = stepResultsOf(accumulator);
  const foreign = leavesIn(stepResults).find(
    (leaf) => leaf.kind === "other" || (leaf.kind === "copy" && leaf.copy.kind !== kind),
  );
  if (foreign) refuseAt(foreign.node, "foreign-return");
  requireUnseen(accumulator, [], kind, types);
  requireNoPartHandedOut(accumulator, types);

  const changes = statementChangesIn(accumulator);
  const eithers = eitherChangesIn(accumulator);
  const innerChanges = writes
    .filter(({ target, node }) => target.path.length && !eithers.some(({ statement }) => statement.expression === node))
    .map(({ node }) => {
      const change =
        changes.find((each) => each.writes.includes(node)) ??
        (ts.isExpression(node) ? mutationOf(node, accumulator.isAccumulator) : undefined);
      return change ?? refuseAt(node, "unsupported-shape");
    });
  for (const change of [...innerChanges, ...eithers.flatMap((each) => each.changes)])
    requireReplaceable(change, accumulator, seeds, types);

  const assumes = [
    ...ofReceivers,
    ...assumptionsOfCopying(accumulator, seeds, kind, context),
    ...borrowings.flatMap((each) => requireCopyable(each, accumulator, seeds, types)),
  ];
  const lifted = uniqueBy(innerChanges, ({ writes: own }) => own.at(-1));
  const copyingOnce = (keepsType: boolean) => (): Proposal["edits"] => [
    ...copyOnce(accumulator, kind, keepsType),
    ...lifted.map((change) => liftToTopLevel(change, dialect)),
    ...eithers.map((each) => liftEither(each, dialect)),
  ];
  const asExpression = (keepsLiterals: boolean) => (): Proposal["edits"] | undefined =>
    new ExpressionForm(accumulator, kind, context, keepsLiterals).edits(changes, stepResults);
  const asChoice = (): Proposal["edits"] | undefined => {
    const edit = eithers[0] && returnEither(eithers[0], accumulator, kind, dialect);
    return edit && [edit];
  };
  // The second of each pair is type syntax.
  const variants = isJavaScript(call.node.getSourceFile().fileName) ? [false] : [false, true];
  const forms = thoseThatWork([asChoice, ...variants.map(asExpression), ...variants.map(copyingOnce)]);
  return uniqueBy(forms, (edits) => JSON.stringify(edits)).map((edits) => ({
    edits: [...borrowings.flatMap(copyBorrowed), ...edits],
    assumes,
    alsoCovers: calls.slice(1),
  }));
}

export const immutable: Transform = {
  name: "immutable",
  editsTypesOnly: false,
  changesTypes: false,
  concerns: ({ reducer }) => reducer !== undefined && writesThrough(reducer).length > 0,
  propose,
};
