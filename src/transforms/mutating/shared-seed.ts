import type { ts } from "#ts";
import { usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { refuse } from "../../analysis/refusal.js";
import { isOnly, isPlainArrayIfThere, mayBe } from "../../analysis/values/type-kinds.js";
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
  if (mayBe(value, types, "instance") || (isOnly(value, types, "array") && !isPlainArrayIfThere(value, types)))
    refuse("special-seed");
  const isThatKind = kind === "object" ? isOnly(value, types, "object", "open") : isOnly(value, types, kind);
  const writesToSeed =
    usesOf(accumulator).writes.some(({ target }) => !target.path.length) || isWrittenByName(seed, accumulator);
  if (!isThatKind || writesToSeed || accumulator.isAsync) refuse("shared-seed");
  const draft = new Draft(value);
  const [open, close] = copyBrackets(kind, draft.style);
  return [draft.render(rangeOf(value), open + draft.quote(value) + close)];
}
