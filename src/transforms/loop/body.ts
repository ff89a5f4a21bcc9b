/* The reducer's body as a loop's: a return becomes `continue`, or nothing where the step is over anyway. */

import { ts } from "#ts";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { refuse, refuseAt } from "../../analysis/refusal.js";
import { nextValueOf, type NextValue } from "../../analysis/step/next-value.js";
import { commentsAt, commentsIn } from "../../syntax/comments.js";
import { isLoop, returnsOf } from "../../syntax/functions.js";
import { ancestors, isVar, ownNodes, rangeOf, unwrap } from "../../syntax/nodes.js";
import { sequenceOf } from "../../syntax/operators.js";
import type { Edit } from "../../text/edits.js";
import type { Draft } from "../code/draft.js";
import { accessorFor, afterOperator } from "../code/expressions.js";
import { guardFor, ownRange, removeStatement, siblingsOf, statementAfter } from "../code/placement.js";
import { ifElse } from "../mutating/statements.js";
import type { OneKeyMerge } from "./one-key-merges.js";

export function requireMovableBody({ reducer }: Accumulator): void {
  const isHoisted = (node: ts.Node): boolean =>
    ts.isFunctionDeclaration(node) || (ts.isVariableDeclarationList(node) && isVar(node));
  if (ownNodes(reducer.body).some(isHoisted))
    refuse("unsupported-shape", "A `var` or a function declaration in the reducer could outlive its step.");
  const isInLoop = (node: ts.Node): boolean => ancestors(node, reducer.node).some(isLoop);
  if (returnsOf(reducer).some(isInLoop))
    refuse("unsupported-shape", "A return inside an inner loop would need a label.");
}

/** The statements that do what a returned expression did besides giving the accumulator. */
function effectsOf(nextValue: NextValue, accumulator: Accumulator, draft: Draft): string[] {
  if (nextValue.kind === "choice")
    return ifElse(
      nextValue.condition,
      () => effectsOf(nextValue.whenTrue, accumulator, draft),
      () => effectsOf(nextValue.whenFalse, accumulator, draft),
      draft,
    );
  return sequenceOf(nextValue.node)
    .filter((node) => !accumulator.isAccumulator(node))
    .map((node) => {
      const code = draft.carryOver(node);
      // Such a statement would be taken for a declaration, or run on from the line above.
      if (!/^[\w$(]/.test(code) || /^(function|class|let|async)\b/.test(code)) refuseAt(node, "unsupported-shape");
      return draft.statement(code);
    });
}

function returnsOnly(statement: ts.Statement, accumulator: Accumulator): boolean {
  return ts.isReturnStatement(statement) && accumulator.isAccumulator(unwrap(statement.expression!));
}

/** Whether the step is over once this statement has run. */
function endsStep(statement: ts.Node, accumulator: Accumulator): boolean {
  const next = statementAfter(statement);
  if (next) return !ts.isReturnStatement(statement) && returnsOnly(next, accumulator);
  const { parent } = statement;
  if (parent === accumulator.reducer.body) return true;
  if (ts.isTryStatement(parent)) return statement !== parent.finallyBlock && endsStep(parent, accumulator);
  return (ts.isBlock(parent) || ts.isIfStatement(parent) || ts.isCatchClause(parent)) && endsStep(parent, accumulator);
}

function inPlaceOf(statement: ts.ReturnStatement, accumulator: Accumulator, draft: Draft): Edit {
  const siblings = siblingsOf(statement);
  const isLast = endsStep(statement, accumulator);
  const nextValue = nextValueOf(statement.expression!, accumulator);
  const effects = draft.confinedTo(statement, () => effectsOf(nextValue, accumulator, draft));
  if (isLast && !effects.length) {
    const isExplained = commentsAt(statement.getSourceFile().text, statement.pos).length > 0;
    if (siblings && (siblings.length > 1 || isExplained)) return removeStatement(statement);
    const branch = siblings ? statement.parent : statement;
    const { parent } = branch;
    const isIdleElse =
      ts.isIfStatement(parent) &&
      parent.elseStatement === branch &&
      !commentsIn(branch).length &&
      !commentsAt(branch.getSourceFile().text, branch.pos).length;
    // An `else` further out would move in to take its place.
    if (isIdleElse && siblingsOf(parent)) return { start: parent.thenStatement.end, end: parent.end, text: "" };
  }
  const code = draft.sequence([...effects, ...(isLast && effects.length ? [] : [draft.statement("continue")])]);
  const range = ownRange(statement, statement);
  const needsBraces = !siblings && (code.length > 1 || code[0]!.startsWith("if") || code[0]!.startsWith("("));
  const endsWithSemicolon = !draft.style.semicolons && statement.getSourceFile().text[range.end - 1] === ";" ? ";" : "";
  return {
    ...range,
    text: needsBraces ? draft.block(code) : guardFor(statement, code[0]!) + code.join("\n") + endsWithSemicolon,
  };
}

export function bodyOf(accumulator: Accumulator, assigned: readonly OneKeyMerge[], draft: Draft): string {
  draft.substitute(
    assigned.map(({ node, target, entry }) => ({
      ...rangeOf(node),
      text: `${draft.carryOver(target)}${accessorFor(entry.slot, draft)} =${afterOperator(entry.value, draft)}`,
    })),
  );
  const { reducer } = accumulator;
  if (!ts.isBlock(reducer.body)) {
    const effects = effectsOf(nextValueOf(reducer.body, accumulator), accumulator, draft);
    return draft.block([...draft.takeCommentsThrough(reducer.body), ...draft.sequence(effects)]);
  }
  draft.substitute(returnsOf(reducer).map((statement) => inPlaceOf(statement, accumulator, draft)));
  return draft.carryOver(reducer.body);
}
