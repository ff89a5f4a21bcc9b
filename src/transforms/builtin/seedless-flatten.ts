import { ts } from "#ts";
import { refuse } from "../../analysis/refusal.js";
import { requireNoHoles } from "../../analysis/values/holes.js";
import { isSurelyArray } from "../../analysis/values/presence.js";
import { isOnly } from "../../analysis/values/type-kinds.js";
import { unwrap } from "../../syntax/nodes.js";
import { declarationOf } from "../../syntax/scope.js";
import { requireRealArray } from "../mutating/concat.js";
import { flat, flatMapInPlaceOfMap } from "./flattening.js";
import type { Shape } from "./shape.js";
import { stepOf } from "./step-tree.js";

// (all, row) => all.concat(row), with no seed
export const seedlessFlatten: Shape = ({ call, accumulator, parameters: [row] }) => {
  const step = !call.seed && stepOf(accumulator);
  const [part, ...more] = step && step.kind === "add" && step.collection === "array" && !step.mutates ? step.parts : [];
  const isList = part && !more.length && (part.kind === "items" || part.kind === "item-or-items");
  if (!isList || !row || !ts.isIdentifier(unwrap(part.value)) || declarationOf(part.value) !== row) return undefined;

  return (context) => {
    const { types } = context;
    if (isOnly(part.value, types, "string")) return [];
    // The first row is the seed, so it has to be an array too.
    if (!isSurelyArray(part.value, types)) refuse("no-seed");
    requireRealArray(part.value, context);
    requireNoHoles(part.value);
    return [flatMapInPlaceOfMap, flat]
      .flatMap((flattening) => flattening(call, context) ?? [])
      .map(({ link, assumes }) => ({
        assumes: [...assumes, "non-empty-list", "real-arrays"],
        write: (writer) => writer.chain([link]),
      }));
  };
};
