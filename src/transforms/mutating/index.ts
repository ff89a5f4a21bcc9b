import { ts } from "#ts";
import { isBareObject, type CollectionKind } from "../../analysis/aliasing/allocations.js";
import { callsSharingReducer, requirePlainReducer, requireUnseen } from "../../analysis/aliasing/exclusive-access.js";
import { membersIn } from "../../analysis/aliasing/literal-members.js";
import {
  apartFrom,
  assumptionsOfContinuation,
  ownedSeedOf,
  returnedContinuationsIn,
} from "../../analysis/aliasing/nested-seeds.js";
import { assumptionsOfSeeds, type Seed } from "../../analysis/aliasing/seed-sharing.js";
import { accumulatorOf, type Accumulator } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { writtenTypeOf } from "../../analysis/call/written-type.js";
import { refuse, refuseAt, thoseThatWork } from "../../analysis/refusal.js";
import type { Copy } from "../../analysis/step/copy-expressions.js";
import { assumptionsOfKeyedWrites } from "../../analysis/step/index-writes.js";
import { growsFieldByCopy } from "../../analysis/step/inner-copies.js";
import { copiesIn, leavesIn, stepResultsOf, type StepResult } from "../../analysis/step/next-value.js";
import { copiesEachStep, holdsString } from "../../analysis/step/recopies.js";
import { withWorkingCopies, workingCopiesOf } from "../../analysis/step/working-copies.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { uniqueBy } from "../../collections.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { isSpread } from "../../syntax/literals.js";
import { excerptOf, unwrap } from "../../syntax/nodes.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { proposeDestructured } from "./destructured.js";
import { proposeInner } from "./inner.js";
import { assumptionsOf, resolved } from "./parts.js";
import { withRebuildsAsCopies } from "./rebuild.js";
import { copySeedOnce } from "./shared-seed.js";
import { TopLevelRewrite, WRITE_STYLES } from "./top-level.js";
import { dropWorkingCopy, requireOriginalUnread } from "./working-copy.js";

function requireOwnNextValues(
  stepResults: readonly StepResult[],
  continuations: readonly ReduceCall[],
  { isAccumulator }: Accumulator,
): void {
  const foreign = leavesIn(stepResults).find(
    ({ kind, node }) => kind === "other" && !continuations.some((inner) => inner.node === unwrap(node)),
  );
  if (!foreign) return;
  const node = unwrap(foreign.node);
  const call = asMethodCall(node);
  const later = membersIn(node)
    .slice(1)
    .flatMap((member) => (isSpread(member.node) ? member.node.expression : []));
  // A library's `concat(acc, more)` takes the accumulator first, and appends.
  const isOnList = call !== undefined && ts.isArrayLiteralExpression(call.receiver);
  const appended = call?.name === "concat" ? call.node.arguments.slice(isOnList ? 0 : -1) : [];
  if ([...later, ...appended].some((each) => isAccumulator(unwrap(each)))) refuse("prepends");
  if (growsFieldByCopy(node, isAccumulator))
    refuse(
      "unsupported-shape",
      `${excerptOf(node)} does not spell out the seed's keys in the seed's order, or a step adds others.`,
    );
  refuseAt(node, "foreign-return");
}

function kindOf(seeds: readonly Seed[], copies: readonly Copy[]): CollectionKind {
  // An object without a prototype stays so as long as only what is inside it is copied.
  if (!copies.length && seeds.every(({ value }) => isBareObject(value))) return "object";
  if (seeds.some(({ status }) => status === "special")) refuse("special-seed");
  const [kind, ...others] = new Set([
    ...seeds.flatMap((seed) => (seed.status === "fresh" ? [seed.kind] : [])),
    ...copies.map((copy) => copy.kind),
  ]);
  if (!kind) refuse("shared-seed");
  return others.length
    ? refuse("unsupported-shape", "The seed and its copies are different kinds of collection.")
    : kind;
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  const { types } = context;
  const original = accumulatorOf(call.reducer!);
  if (holdsString(call, types)) return [];
  const { calls, assumes: ofReceivers } = callsSharingReducer(call, types);
  const alsoCovers = calls.slice(1);
  const completed = ({ edits, assumes }: Proposal): Proposal => ({
    edits,
    assumes: [...ofReceivers, ...assumes],
    alsoCovers,
  });
  if (!original) return [completed(proposeDestructured(calls, call.reducer!, context))];
  const seeds = calls.map((each) => ownedSeedOf(each, original, types));
  requirePlainReducer(original, types);

  const workingCopies = workingCopiesOf(original);
  for (const each of workingCopies) requireOriginalUnread(each, original);
  const accumulator = withWorkingCopies(original);
  const stepResults = withRebuildsAsCopies(stepResultsOf(accumulator), seeds, accumulator);
  const continuations = seeds.every(({ status }) => status === "fresh")
    ? returnedContinuationsIn(stepResults, accumulator)
    : [];
  requireOwnNextValues(stepResults, continuations, accumulator);
  const handedOn = stepResults.flatMap(({ nextValue }) => copiesIn(nextValue));
  const kind = kindOf(seeds, [...workingCopies.map(({ copy }) => copy), ...handedOn]);
  requireUnseen(apartFrom(continuations, accumulator), [], kind, types);

  // Working copies go first and alone, since dropping one renames things inside the other copies.
  const copies = workingCopies.length ? workingCopies.map(({ copy }) => copy) : handedOn;
  if (!copies.length) return proposeInner(call, accumulator, seeds, context).map(completed);

  const seedEdits = seeds.flatMap(({ status, value }) =>
    status === "shared" ? copySeedOnce(value, kind, original, types) : [],
  );
  const assumes: Assumption[] = [
    ...copies.flatMap((copy) => assumptionsOf(resolved(copy, context), context)),
    ...assumptionsOfKeyedWrites(accumulator, kind, types),
    ...assumptionsOfSeeds(seeds, kind),
    ...continuations.flatMap((inner) => assumptionsOfContinuation(inner, kind, types)),
    ...(seedEdits.length ? ["seed-identity" as const] : []),
  ];
  const proposals = thoseThatWork(
    WRITE_STYLES.map((form) => (): Proposal => {
      const rewrite = new TopLevelRewrite(accumulator, form, writtenTypeOf(call), context);
      const edits = workingCopies.length
        ? workingCopies.flatMap((each) => dropWorkingCopy(each, original, rewrite))
        : rewrite.editsFor(stepResults);
      return completed({ edits: [...edits, ...seedEdits], assumes });
    }),
  );
  return uniqueBy(proposals, ({ edits }) => JSON.stringify(edits));
}

export const mutating: Transform = {
  name: "mutating",
  editsTypesOnly: false,
  changesTypes: false,
  concerns: copiesEachStep,
  propose,
};
