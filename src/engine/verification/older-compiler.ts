/*
 * Before 5.5, TypeScript infers no predicate for a callback, and a test of `object[key]` narrows nothing. Our compilers
 * do both, so for such a project the new code is checked once more, respelled so that they cannot.
 */

import { ts } from "#ts";
import type { Refusal } from "../../catalog/reasons.js";
import type { FileTypes } from "../../checker/interface.js";
import { mayBeChecked } from "../../checker/project-settings.js";
import { groupBy } from "../../collections.js";
import { methodTaking } from "../../syntax/accesses.js";
import { returnedExpressionsOf } from "../../syntax/functions.js";
import { descendants, rangeOf } from "../../syntax/nodes.js";
import { parse } from "../../syntax/parse.js";
import { nodesWithin } from "../../syntax/ranges.js";
import { applyEdits, overlaps, type Edit, type Range } from "../../text/edits.js";
import { isAtLeast } from "../../transforms/code/editions.js";
import type { ProjectState } from "../project-state.js";
import type { Candidate, Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";
import { newDiagnostics } from "./new-diagnostics.js";

const TOO_NEW: Refusal = { reason: "too-new", detail: "It is the narrowing that came with TypeScript 5.5." };
const TAKING_PREDICATES = new Set(["filter", "find", "findLast", "every"]);
/** A key of such a type has been narrowed since 4.7. */
const ONE_VALUE = /^("[^"]*"|-?\d+|typeof [\w$]+|unique symbol)$/;

const wrapping = (node: ts.Node, before: string, after: string): Edit[] => [
  { start: node.getStart(), end: node.getStart(), text: before },
  { start: node.end, end: node.end, text: after },
];

/** `object[(key)]` is no reference, and `({ test }).test` narrows nothing. Both keep their types. */
function respellingsOf(node: ts.Node, types: FileTypes): Edit[] {
  if (ts.isElementAccessExpression(node)) {
    const key = node.argumentExpression;
    return ts.isIdentifier(key) && !ONE_VALUE.test(types.textOf(key)) ? wrapping(key, "(", ")") : [];
  }
  if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return [];
  const mayBePredicate = !node.type && TAKING_PREDICATES.has(methodTaking(node)?.name ?? "");
  return mayBePredicate ? returnedExpressionsOf(node).flatMap((test) => wrapping(test, "({ test: (", ") }).test")) : [];
}

function rangeAfter({ start, end }: Range, insertions: readonly Edit[]): Range {
  const lengthUpTo = (offset: number): number =>
    insertions.filter((each) => each.start <= offset).reduce((sum, { text }) => sum + text.length, 0);
  return { start: start + lengthUpTo(start), end: end + lengthUpTo(end - 1) };
}

/** Those of a file's candidates that have another type or a new error without the narrowing. */
function relyingOnNarrowing(
  path: string,
  candidates: Candidate[],
  edited: EditedFiles,
  now: ProjectState,
): Candidate[] {
  const file = edited.files.get(path)!;
  const edits = descendants(file).flatMap((node) => respellingsOf(node, now.typesIn(path)));
  if (!edits.length) return [];
  const respelled = parse(path, applyEdits(file.text, edits));
  const older = now.with(new Map([[path, respelled]]));
  const errors = newDiagnostics(
    { text: file.text, diagnostics: now.diagnosticsIn([path]).get(path)! },
    { text: respelled.text, diagnostics: older.diagnosticsIn([path]).get(path)! },
    edits,
    [],
  );
  const hasError = (range: Range): boolean => errors.some((error) => overlaps(error, rangeAfter(range, edits)));
  const hasOtherType = (result: ts.Node): boolean => {
    const [twin] = nodesWithin(respelled, rangeAfter(rangeOf(result), edits));
    return older.typesIn(path).textOf(twin!) !== now.typesIn(path).textOf(result);
  };
  const relying = candidates.filter(
    (candidate) => edited.rangesOf(candidate).some(hasError) || edited.resultsOf(candidate).some(hasOtherType),
  );
  older.dispose();
  return relying;
}

export function olderCompilerFaults(candidates: readonly Candidate[], edited: EditedFiles): Fault[] {
  const { surroundings } = edited.base;
  return [...groupBy(candidates, ({ path }) => path)].flatMap(([path, group]) => {
    const compiling = [surroundings.project, ...surroundings.withOtherDialects(path)];
    if (compiling.every((project) => isAtLeast(project, 5, 5))) return [];
    return surroundings
      .inferring(path)
      .filter(({ options }) => mayBeChecked(path, edited.files.get(path)!.text, options))
      .flatMap((project) => relyingOnNarrowing(path, group, edited, edited.state.under(project)))
      .map((suspect) => ({ path, suspect, refusal: TOO_NEW }));
  });
}
