/* What a candidate does to the types that other code sees, and how far that can reach. */

import { ts } from "#ts";
import { compareTypes, type Typed } from "../../analysis/values/same-type.js";
import type { Refusal } from "../../catalog/reasons.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { ancestors, descendants } from "../../syntax/nodes.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";

export interface TypeChange {
  /** Set if a type changed that had to stay. */
  refusal: Refusal | undefined;
  /** Whether a type changed that was free to, by more than its spelling. */
  isRetyped: boolean;
  reachesOtherFiles: boolean;
}

/** One value on both sides of the edits. */
type Pair = readonly [Typed & { node: ts.Node }, Typed & { node: ts.Node }];

/** A declared return type or variable type hides all that is inside. */
function isBehindAnnotation(node: ts.Node): boolean {
  return ancestors(node).some(
    (above) =>
      (ts.isFunctionLike(above) || ts.isVariableDeclaration(above)) && above.type && above.type.end <= node.pos,
  );
}

/** Whether a function's printed type tells all that leaves it: nothing in it has a type that prints as a name. */
function printsInFull(fn: ts.Node): boolean {
  const isNamed = (node: ts.Node): boolean =>
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isClassLike(node) ||
    ts.isTypeQueryNode(node);
  return !ts.isConstructorDeclaration(fn) && !ts.isAccessor(fn) && !descendants(fn).some(isNamed);
}

function canReachOtherFiles([before, after]: Pair): boolean {
  if (isBehindAnnotation(before.node)) return false;
  // There, any assignment may declare a property.
  if (isJavaScript(before.node.getSourceFile().fileName)) return true;
  const [was, now] = [before, after].map(({ node }) => ancestors(node).filter(ts.isFunctionLike));
  return !was!.some(
    (fn, depth) => now![depth] && printsInFull(fn) && before.types.textOf(fn) === after.types.textOf(now![depth]),
  );
}

export function typeChangeOf(
  candidate: Candidate,
  base: ProjectState,
  state: ProjectState,
  edited: EditedFiles,
): TypeChange {
  const { path, calls, transform, mayRetype } = candidate;
  const { removal } = candidate.proposal;
  const pair = (before: ts.Node, after: ts.Node): Pair => [
    { node: before, types: base.typesIn(path) },
    { node: after, types: state.typesIn(path) },
  ];
  const successors = removal
    ? removal.resultsIn(edited.files.get(path)!, edited.replacementOf(candidate))
    : calls.map((call) => edited.counterpart(path, call).node);
  const originals = removal?.results ?? calls.map(({ node }) => node);
  if (successors.length !== originals.length)
    return { refusal: { reason: "unfaithful-edit" }, isRetyped: false, reachesOtherFiles: false };

  const results = originals.map((node, index) => {
    const sides = pair(node, successors[index]!);
    const comparison = compareTypes(...sides);
    const isDifferent = typeof comparison === "object";
    const isAllowed =
      isDifferent && (mayRetype || Boolean(removal?.allowsType?.(sides[1].types.textOf(sides[1].node))));
    return { sides, comparison, isAllowed, refusal: isDifferent && !isAllowed ? comparison : undefined };
  });
  const refusal = results.find((result) => result.refusal)?.refusal;
  if (refusal) return { refusal, isRetyped: false, reachesOtherFiles: false };

  // Even a respelling can show: `keyof` tells a Record from an index signature.
  const moved = results.filter(({ comparison }) => transform.changesTypes || comparison !== "same");
  // So can a named reducer's own type, through `ReturnType<typeof step>`.
  const [first] = calls;
  const named =
    !removal && !transform.editsTypesOnly && first?.reducer?.declaration
      ? [pair(first.reducer.node, edited.counterpart(path, first).reducer!.node)]
      : [];
  const movedReducers = named.filter((sides) => compareTypes(...sides) !== "same");
  return {
    refusal,
    isRetyped: transform.changesTypes || (!mayRetype && results.some(({ isAllowed }) => isAllowed)),
    reachesOtherFiles: [...moved.map(({ sides }) => sides), ...movedReducers].some(canReachOtherFiles),
  };
}
