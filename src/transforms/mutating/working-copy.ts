/* Drops `const next = { ...acc }`, so that the step writes to the accumulator itself. */

import { ts } from "#ts";
import { mayOverlap, type Path } from "../../analysis/aliasing/access-paths.js";
import { pathsReadIn, usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import { writesWithin } from "../../analysis/aliasing/exclusive-access.js";
import { withOccurrences, type Accumulator } from "../../analysis/call/accumulator.js";
import { refuse } from "../../analysis/refusal.js";
import { exitsOf } from "../../analysis/step/control-flow.js";
import { allParts } from "../../analysis/step/copy-expressions.js";
import { workingCopiesOf, type WorkingCopy } from "../../analysis/step/working-copies.js";
import { isAccess, methodCalledOn } from "../../syntax/accesses.js";
import { defers, mayRepeat } from "../../syntax/functions.js";
import { isSpread } from "../../syntax/literals.js";
import { ancestors, contains, rangeOf, unwrap, wrapped } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
import { globalCalled, lookUp, referencesTo } from "../../syntax/scope.js";
import { mentionsOf } from "../../syntax/type-scope.js";
import type { Edit } from "../../text/edits.js";
import { replaceStatements } from "../code/placement.js";
import type { TopLevelRewrite } from "./top-level.js";

/** The code by whose end a mention of the accumulator has been read. */
function readingOf(occurrence: ts.Expression): ts.Node {
  const { parent } = wrapped(occurrence);
  if (isAccess(parent)) return methodCalledOn(occurrence)?.node ?? parent;
  const isReadHere = isSpread(parent) || isBinary(parent, "in") || globalCalled(parent) !== undefined;
  return isReadHere ? parent : ts.findAncestor(occurrence, ts.isStatement)!;
}

/** Whether a reading can never come after a write, in one run of `block`. */
function escapesWrite(reading: ts.Node, write: ts.Node, block: ts.Node): boolean {
  const above = [write, ...ancestors(write, block)];
  const repeater = above.findLast(mayRepeat);
  if (repeater) return reading.end <= repeater.pos;
  const isOtherBranch = above.some(
    (node) =>
      ts.isIfStatement(node.parent) &&
      node === node.parent.thenStatement &&
      node.parent.elseStatement !== undefined &&
      contains(node.parent.elseStatement, reading),
  );
  // A call or a plain assignment evaluates its operands first.
  const isOperand =
    (ts.isCallExpression(write) || (ts.isBinaryExpression(write) && isAccess(unwrap(write.left)))) &&
    contains(write, reading) &&
    !contains(reading, write) &&
    !ancestors(reading, write).some(defers);
  // Within one statement, a pattern's defaults and a switch's labels do not run in the order of the text.
  const shared = ts.findAncestor(write, (node) => contains(node, reading))!;
  const runsInOrder = ts.isBlock(shared) || ts.isIfStatement(shared) || ts.isCaseOrDefaultClause(shared);
  return (runsInOrder && reading.end <= write.pos) || isOtherBranch || isOperand;
}

/** The copy can take the original's place only if nothing reads in the original what has changed in the copy. */
export function requireOriginalUnread({ declaration, statement, copy }: WorkingCopy, accumulator: Accumulator): void {
  const block = statement.parent;
  const isLater = (node: ts.Node): boolean => node.pos >= statement.end && contains(block, node);
  const changes = [
    ...allParts(copy.parts).map((part) => ({ node: part.node, slot: part.kind === "entry" ? part.slot : undefined })),
    ...usesOf(withOccurrences(accumulator, referencesTo(declaration))).writes.filter(
      ({ target }) => !target.path.length,
    ),
  ].map(({ node, slot }): { node: ts.Node; path: Path } => ({
    node,
    path: copy.kind === "object" && slot ? [slot] : [],
  }));
  const seesChange = (occurrence: ts.Expression): boolean => {
    const [path] = pathsReadIn(occurrence, accumulator.isAccumulator);
    return changes.some(
      (change) => mayOverlap(path!, change.path) && !escapesWrite(readingOf(occurrence), change.node, block),
    );
  };
  const { writes, reassignments } = usesOf(accumulator);
  const isUsedAgain =
    accumulator.occurrences.filter(isLater).some(seesChange) ||
    [...writes.filter(({ target }) => !target.path.length).map(({ node }) => node), ...reassignments].some(isLater) ||
    workingCopiesOf(accumulator).some((other) => isLater(other.statement));
  const mayGoOn =
    !ts.isBlock(block) ||
    exitsOf(block, {}).size > 0 ||
    ancestors(statement, accumulator.reducer.node).some(ts.isTryStatement);
  if (isUsedAgain || mayGoOn || writesWithin(accumulator, copy.node).length) {
    refuse("evaluation-order", "The accumulator may still be used after its copy has changed.");
  }
}

export function dropWorkingCopy(
  { declaration, statement, copy }: WorkingCopy,
  { variable }: Accumulator,
  rewrite: TopLevelRewrite,
): Edit[] {
  const name = variable!.name.getText();
  const references = mentionsOf(declaration, statement.parent);
  if (references.some((reference) => !lookUp(name, reference).includes(variable!)))
    refuse("unsupported-shape", `Another \`${name}\` is in the way.`);

  return [
    replaceStatements([statement], (draft) => rewrite.additions(copy, name, draft)),
    ...references.map((reference) => ({ ...rangeOf(reference), text: name })),
  ];
}
