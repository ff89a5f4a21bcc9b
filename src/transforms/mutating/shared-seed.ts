import type { ts } from "#ts";
import { usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import { requireCopyableSeed } from "../../analysis/aliasing/seed-sharing.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { refuse } from "../../analysis/refusal.js";
import type { FileTypes } from "../../checker/interface.js";
import { rootOf } from "../../syntax/accesses.js";
import { castOf, contains, rangeOf } from "../../syntax/nodes.js";
import { declarationOf, referencesTo } from "../../syntax/scope.js";
import type { Edit } from "../../text/edits.js";
import { Draft } from "../code/draft.js";
import { copyBrackets } from "../code/expressions.js";

/** Whether the reducer changes the seed under its own name, which an early copy would not see. */
function isWrittenByName(seed: ts.Expression, { reducer }: Accumulator): boolean {
  const declaration = declarationOf(rootOf(seed));
  const occurrences: ts.Expression[] = declaration
    ? referencesTo(declaration).filter((node) => contains(reducer.body, node))
    : [];
  return usesOf({ reducer, occurrences, isAccumulator: (node) => occurrences.includes(node) }).writes.length > 0;
}

/** Copies a seed that others can see, once, so that the reducer has one of its own to write to. */
export function copySeedOnce(
  seed: ts.Expression,
  kind: CollectionKind,
  accumulator: Accumulator,
  types: FileTypes,
): Edit[] {
  const value = castOf(seed)?.expression ?? seed;
  requireCopyableSeed(value, kind, types);
  const writesToSeed =
    usesOf(accumulator).writes.some(({ target }) => !target.path.length) || isWrittenByName(seed, accumulator);
  if (writesToSeed || accumulator.isAsync) refuse("shared-seed");
  const draft = new Draft(value);
  const [open, close] = copyBrackets(kind, draft.style);
  return [draft.render(rangeOf(value), open + draft.carryOver(value) + close)];
}
