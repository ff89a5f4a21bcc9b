import { ts } from "#ts";
import { namedReducerOf, type ReduceCall } from "../analysis/reduce-call.js";
import type { FileTypes } from "../checker/interface.js";
import { contains, descendants, isAccess, rootOf } from "../syntax/nodes.js";
import { isValueReference, lookUp } from "../syntax/scope.js";
import { counterpart, type Candidate } from "./candidate.js";
import type { ProjectState } from "./project-state.js";

/** The types of what a call takes from outside itself, by name. */
function inputsOf(call: ReduceCall, types: FileTypes): Map<string, string> {
  const { node, receiver, reducer } = call;
  const roots = [...node.arguments, ...namedReducerOf(call)];
  const isFromOutside = (expression: ts.Expression): boolean => {
    const root = rootOf(expression);
    if (!ts.isIdentifier(root)) return root.kind === ts.SyntaxKind.ThisKeyword;
    return (
      isValueReference(root) &&
      lookUp(root.text, root).some(
        (declaration) => declaration !== reducer?.declaration && !roots.some((each) => contains(each, declaration)),
      )
    );
  };
  const inputs = roots
    .flatMap((root) => descendants(root))
    .filter((each) => (ts.isIdentifier(each) || isAccess(each)) && isFromOutside(each));
  return new Map([
    ["", types.textOf(receiver)],
    ...inputs.map((input) => [input.getText(), types.textOf(input)] as const),
  ]);
}

/** Whether another candidate changed a type that this one works with, so that its fault may not be its own. */
export function isDisturbed(base: ProjectState, state: ProjectState, { path, calls }: Candidate): boolean {
  return calls.some((call) => {
    const before = inputsOf(call, base.typesIn(path));
    const after = inputsOf(counterpart(call, state.files, path), state.typesIn(path));
    return [...after].some(([name, type]) => (before.get(name) ?? type) !== type);
  });
}
