import { usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import { emptyKindOf } from "../../analysis/aliasing/allocations.js";
import { isAnonymousFunction } from "../../syntax/functions.js";
import { declarationOf, isReassigned } from "../../syntax/scope.js";
import { Pipelines } from "./pipelines.js";
import { typeArgumentsFor } from "./result-type.js";
import type { Form, Shape } from "./shape.js";
import { stepOf, type Step } from "./step-tree.js";

// (list, item, index) => { list[index] = value; return list; }, []
export const writtenByIndex: Shape = (reduce) => {
  const { call, accumulator, parameters } = reduce;
  const index = parameters[1];
  const step = index && call.seed && emptyKindOf(call.seed) === "array" && stepOf(accumulator);
  if (!step || step.kind !== "add" || step.collection !== "object" || !step.mutates) return undefined;
  // `{ ...list }` is no longer an array.
  if (usesOf(accumulator).shallowCopies.length) return undefined;
  const [entry, ...more] = step.parts;
  if (entry?.kind !== "entry" || more.length || isAnonymousFunction(entry.value)) return undefined;
  if (!entry.slot.key || declarationOf(entry.slot.key) !== index || isReassigned(index)) return undefined;

  // With no holes in the list, each step's index is the accumulator's length.
  const { value } = entry;
  const appending: Step = { ...step, collection: "array", parts: [{ kind: "item", node: value, value }] };
  return (context) =>
    new Pipelines(reduce, appending, context).all().map((pipeline): Form => ({
      assumes: pipeline.assumes,
      typeArguments: pipeline.isGeneric && typeArgumentsFor(call, "array", context.types),
      write: (writer, typeArguments) => writer.newList(pipeline.links(writer, typeArguments)),
    }));
};
