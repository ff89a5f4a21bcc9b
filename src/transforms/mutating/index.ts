import { ts } from "#ts";
import { accumulatorOf, withRoots, type Accumulator } from "../../analysis/accumulator.js";
import { isFoundIndex } from "../../analysis/array-index.js";
import type { Copy } from "../../analysis/copies.js";
import { copyingIn, holdsString } from "../../analysis/copying.js";
import type { CollectionKind } from "../../analysis/fresh.js";
import { copiesIn, leavesOf, stepsOf, type Step } from "../../analysis/handover.js";
import { mayBeProtoKey } from "../../analysis/keys.js";
import { callsSharingReducer, requirePlainReducer, requireUnseen, seedOf } from "../../analysis/ownership.js";
import { ANY_SLOT } from "../../analysis/paths.js";
import type { ReduceCall } from "../../analysis/reduce-call.js";
import { refuse, thoseThatWork } from "../../analysis/refusal.js";
import { seedCastOf } from "../../analysis/seed-cast.js";
import { assumptionsOfSeeds, type Seed } from "../../analysis/seed.js";
import { usesOf } from "../../analysis/uses.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { uniqueBy } from "../../collections.js";
import { asMethodCall, excerptOf, unwrap } from "../../syntax/nodes.js";
import { referencesTo } from "../../syntax/scope.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { proposeInner } from "./inner.js";
import { assumptionsOf, resolvedParts } from "./parts.js";
import { withRebuildsAsCopies } from "./rebuild.js";
import { copySeedOnce } from "./shared-seed.js";
import { FORMS, TopLevelRewrite } from "./top-level.js";
import { dropWorkingCopy, requireOriginalUnused, workingCopiesOf } from "./working-copy.js";

function requireOwnHandovers(steps: readonly Step[], { isRoot }: Accumulator): void {
  const foreign = steps.flatMap(({ handover }) => leavesOf(handover)).find(({ kind }) => kind === "other");
  if (!foreign) return;
  const node = unwrap(foreign.node);
  const call = asMethodCall(node);
  const members = ts.isArrayLiteralExpression(node)
    ? node.elements
    : ts.isObjectLiteralExpression(node)
      ? node.properties
      : [];
  const later = members
    .slice(1)
    .flatMap((member) => (ts.isSpreadElement(member) || ts.isSpreadAssignment(member) ? [member.expression] : []));
  const prepends = [...later, ...(call?.name === "concat" ? call.node.arguments : [])].some((each) =>
    isRoot(unwrap(each)),
  );
  refuse(prepends ? "prepends" : "foreign-return", prepends ? undefined : `See ${excerptOf(node)}.`);
}

function kindOf(seeds: readonly Seed[], copies: readonly Copy[]): CollectionKind {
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

/** Each copy used to fill an array's holes and drop a prototype, whoever had brought them about. */
function assumptionsOfDroppingCopies(
  accumulator: Accumulator,
  seeds: readonly Seed[],
  kind: CollectionKind,
  { types }: Context,
): Assumption[] {
  const writes = usesOf(accumulator).writes.filter(({ subject }) => !subject.path.length);
  const keyed = writes.filter(({ action }) => /^(assign|delete-key|merge)$/.test(action));
  if (kind === "object") return keyed.some(({ slot = ANY_SLOT }) => mayBeProtoKey(slot, types)) ? ["no-proto-key"] : [];
  if (keyed.some(({ action, slot }) => kind !== "array" || action !== "assign" || !slot || !isFoundIndex(slot)))
    refuse("unsupported-shape", "A write may leave a hole or a property that each copy does away with.");
  return assumptionsOfSeeds(seeds, kind);
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  const { types } = context;
  const original = accumulatorOf(call.reducer!);
  if (holdsString(call, types)) return [];
  const { calls, assumes: ofReceivers } = callsSharingReducer(call, types);
  if (!original) refuse("unsupported-shape", "The accumulator is destructured.");
  const seeds = calls.map((each) => seedOf(each, original, types));
  requirePlainReducer(original, types);

  const workingCopies = workingCopiesOf(original);
  for (const each of workingCopies) requireOriginalUnused(each, original);
  const aliases = workingCopies.flatMap(({ declaration }) => referencesTo(declaration));
  const accumulator = aliases.length ? withRoots(original, [...original.roots, ...aliases]) : original;
  const steps = withRebuildsAsCopies(stepsOf(accumulator), seeds, accumulator);
  requireOwnHandovers(steps, accumulator);
  const handedOn = steps.flatMap(({ handover }) => copiesIn(handover));
  const kind = kindOf(seeds, [...workingCopies.map(({ copy }) => copy), ...handedOn]);
  requireUnseen(accumulator, [], kind, types);

  // Working copies go first and alone, since dropping one renames things inside the other copies.
  const copies = workingCopies.length ? workingCopies.map(({ copy }) => copy) : handedOn;
  const alsoCovers = calls.slice(1);
  if (!copies.length)
    return proposeInner(accumulator, seeds, context).map(({ edits, assumes }) => ({
      edits,
      assumes: [...ofReceivers, ...assumes],
      alsoCovers,
    }));

  const seedEdits = seeds.flatMap(({ status, value }) =>
    status === "shared" ? copySeedOnce(value, kind, original, types) : [],
  );
  const assumes: Assumption[] = [
    ...ofReceivers,
    ...copies.flatMap((copy) => assumptionsOf(resolvedParts(copy, context), copy, context)),
    ...assumptionsOfDroppingCopies(accumulator, seeds, kind, context),
    ...(seedEdits.length ? ["seed-identity" as const] : []),
  ];
  const declaredType = call.typeArgument ?? original.parameter.type ?? seedCastOf(call)?.type;
  const proposals = thoseThatWork(
    FORMS.map((form) => (): Proposal => {
      const rewrite = new TopLevelRewrite(accumulator, form, declaredType, context);
      const edits = workingCopies.length
        ? workingCopies.flatMap((each) => dropWorkingCopy(each, original, rewrite))
        : rewrite.editsFor(steps);
      return { edits: [...edits, ...seedEdits], assumes, alsoCovers };
    }),
  );
  return uniqueBy(proposals, ({ edits }) => JSON.stringify(edits));
}

export const mutating: Transform = {
  name: "mutating",
  editsTypesOnly: false,
  changesTypes: false,
  concerns: (call) => copyingIn(call).length > 0,
  propose,
};
