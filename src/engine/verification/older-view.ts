/*
 * Before 5.5, TypeScript infers no predicate for a function, and a test of `object[key]` narrows nothing. Our compilers
 * do both, so they are shown the project's sources respelled in such a way that they cannot.
 */

import { ts } from "#ts";
import type { Diagnostic } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { isAccess } from "../../syntax/accesses.js";
import { returnedExpressionsOf } from "../../syntax/functions.js";
import { descendants, rangeOf, unwrap } from "../../syntax/nodes.js";
import { unlessTooDeep } from "../../syntax/parse.js";
import { nodesWithin } from "../../syntax/ranges.js";
import { applyEdits, inOrder, lastAtOrBefore, rangesAfter, type Edit } from "../../text/edits.js";
import type { ProjectState } from "../project-state.js";

/** A key of such a type has been narrowed since 4.7. */
const ONE_VALUE = /^("[^"]*"|-?\d+|typeof [\w$]+|unique symbol)$/;
/** Of type `never`, in JavaScript too. */
const NEVER = "(() => { throw 0; })()";
const MAY_BE_TEST = [ts.isBinaryExpression, ts.isPrefixUnaryExpression, ts.isCallExpression, ts.isIdentifier, isAccess];

const wrapping = (node: ts.Node, before: string, after: string): Edit[] => [
  { start: node.getStart(), end: node.getStart(), text: before },
  { start: node.end, end: node.end, text: after },
];

/** What a function returns, if a predicate may be inferred from it. */
function testIn(node: ts.Node): ts.Expression | undefined {
  if (!ts.isFunctionLike(node) || !("body" in node) || node.type || !node.parameters.length) return undefined;
  const [only, ...others] = returnedExpressionsOf(node);
  return only && !others.length && MAY_BE_TEST.some((is) => is(unwrap(only))) ? only : undefined;
}

const knownInsertions = new Attached<ts.SourceFile, Edit[]>();

/** `object[(key)]` is no reference, and `0 ? never : test` narrows nothing. Both keep their types. */
function insertionsIn(file: ts.SourceFile, state: ProjectState): Edit[] {
  const path = file.fileName;
  // To ask for the keys' types in every file would be to check the whole project.
  const isTyped = state.files.has(path) && state.settings.rootFiles.has(path);
  const insertionsAt = (node: ts.Node): Edit[] => {
    const test = testIn(node);
    if (test) return wrapping(test, ` 0 ? ${NEVER} : (`, ")");
    if (!ts.isElementAccessExpression(node) || !ts.isIdentifier(node.argumentExpression)) return [];
    const key = node.argumentExpression;
    return isTyped && ONE_VALUE.test(state.typesIn(path).textOf(key)) ? [] : wrapping(key, "(", ")");
  };
  return remember(knownInsertions, file, () => inOrder(descendants(file).flatMap(insertionsAt)));
}

function respell(path: string, state: ProjectState): string {
  const file = unlessTooDeep(() => state.fileAt(path));
  return file ? applyEdits(file.text, insertionsIn(file, state)) : state.surroundings.textOf(path);
}

/** Each file's errors, at their places in its real text. */
export function olderDiagnosticsIn(paths: readonly string[], state: ProjectState): Map<string, Diagnostic[]> {
  const found = state.respelled(respell).diagnosticsIn(paths);
  const placedIn = (path: string, diagnostics: Diagnostic[]): Diagnostic[] => {
    if (!diagnostics.length) return [];
    const insertions = insertionsIn(state.fileAt(path), state);
    const placed = rangesAfter(insertions);
    const realOffsetOf = (offset: number): number => {
      const index = lastAtOrBefore(placed, offset, ({ start }) => start);
      return index < 0 ? offset : insertions[index]!.start + Math.max(offset - placed[index]!.end, 0);
    };
    return diagnostics.map((each) => ({ ...each, start: realOffsetOf(each.start), end: realOffsetOf(each.end) }));
  };
  return new Map(paths.map((path) => [path, placedIn(path, found.get(path) ?? [])]));
}

/** The type of an expression in one of the state's files. */
export function olderTypeOf(node: ts.Node, state: ProjectState): string {
  const file = node.getSourceFile();
  const insertions = insertionsIn(file, state);
  const lengthUpTo = (offset: number): number =>
    insertions.filter((each) => each.start <= offset).reduce((sum, { text }) => sum + text.length, 0);
  const { start, end } = rangeOf(node);
  const older = state.respelled(respell);
  const range = { start: start + lengthUpTo(start), end: end + lengthUpTo(end - 1) };
  return older.typesIn(file.fileName).textOf(nodesWithin(older.fileAt(file.fileName), range)[0]!);
}
