/* Tells a candidate's own fault from one that another candidate caused, by changing a type that it takes in. */

import { ts } from "#ts";
import { namedReducerOf, type ReduceCall } from "../../analysis/call/reduce-call.js";
import type { FileTypes } from "../../checker/interface.js";
import { isAccess, rootOf } from "../../syntax/accesses.js";
import { contains, descendants } from "../../syntax/nodes.js";
import { nodesWithin } from "../../syntax/ranges.js";
import { isValueReference, lookUp } from "../../syntax/scope.js";
import type { Candidate } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";

/** The types of what some code takes from outside itself, by name. */
function inputsOf(roots: readonly ts.Node[], types: FileTypes, own?: ts.Node): [string, string][] {
  const isFromOutside = (expression: ts.Expression): boolean => {
    const root = rootOf(expression);
    if (!ts.isIdentifier(root)) return root.kind === ts.SyntaxKind.ThisKeyword;
    return (
      isValueReference(root) &&
      lookUp(root.text, root).some(
        (declaration) => declaration !== own && !roots.some((each) => contains(each, declaration)),
      )
    );
  };
  const inputs = roots
    .flatMap((root) => descendants(root))
    .filter((each) => (ts.isIdentifier(each) || isAccess(each)) && isFromOutside(each));
  return inputs.map((input) => [input.getText(), types.textOf(input)]);
}

function inputsOfCall(call: ReduceCall, types: FileTypes): [string, string][] {
  const roots = [...call.node.arguments, ...namedReducerOf(call)];
  return [["", types.textOf(call.receiver)], ...inputsOf(roots, types, call.reducer?.declaration)];
}

/** Whether another candidate changed a type that this one works with, so that its fault may not be its own. */
export function hasChangedInputs(candidate: Candidate, edited: EditedFiles): boolean {
  const { base, state } = edited;
  const { path, calls, proposal } = candidate;
  const [was, now] = [base.typesIn(path), state.typesIn(path)];
  const differ = (before: [string, string][], after: [string, string][]): boolean => {
    const known = new Map(before);
    return [...new Map(after)].some(([name, type]) => (known.get(name) ?? type) !== type);
  };
  if (!proposal.removal)
    return calls.some((call) => differ(inputsOfCall(call, was), inputsOfCall(edited.counterpart(path, call), now)));
  return differ(
    inputsOf(nodesWithin(base.files.get(path)!, proposal.removal.range), was),
    inputsOf(nodesWithin(state.files.get(path)!, edited.replacementOf(candidate)), now),
  );
}
