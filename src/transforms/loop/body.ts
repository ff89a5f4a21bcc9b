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

class Body {
  readonly #accumulator: Accumulator;
  readonly #draft: Draft;

  constructor(accumulator: Accumulator, draft: Draft) {
    this.#accumulator = accumulator;
    this.#draft = draft;
  }

  code(): string {
    const { reducer } = this.#accumulator;
    const { body } = reducer;
    if (!ts.isBlock(body)) {
      const effects = this.#effectsOf(nextValueOf(body, this.#accumulator));
      return this.#draft.block([...this.#draft.takeCommentsThrough(body), ...this.#draft.sequence(effects)]);
    }
    this.#draft.substitute(returnsOf(reducer).map((statement) => this.#inPlaceOf(statement)));
    return this.#draft.carryOver(body);
  }

  /** The statements that do what a returned expression did besides giving the accumulator. */
  #effectsOf(nextValue: NextValue): string[] {
    if (nextValue.kind === "choice")
      return ifElse(
        nextValue.condition,
        () => this.#effectsOf(nextValue.whenTrue),
        () => this.#effectsOf(nextValue.whenFalse),
        this.#draft,
      );
    return sequenceOf(nextValue.node)
      .filter((node) => !this.#accumulator.isAccumulator(node))
      .map((node) => {
        const code = this.#draft.carryOver(node);
        // Such a statement would be taken for a declaration, or run on from the line above.
        if (!/^[\w$(]/.test(code) || /^(function|class|let|async)\b/.test(code)) refuseAt(node, "unsupported-shape");
        return this.#draft.statement(code);
      });
  }

  #returnsOnly(statement: ts.Statement): boolean {
    return ts.isReturnStatement(statement) && this.#accumulator.isAccumulator(unwrap(statement.expression!));
  }

  /** Whether the step is over once this statement has run. */
  #isLast(statement: ts.Node): boolean {
    const next = statementAfter(statement);
    if (next) return !ts.isReturnStatement(statement) && this.#returnsOnly(next);
    const { parent } = statement;
    if (parent === this.#accumulator.reducer.body) return true;
    if (ts.isTryStatement(parent)) return statement !== parent.finallyBlock && this.#isLast(parent);
    return (ts.isBlock(parent) || ts.isIfStatement(parent) || ts.isCatchClause(parent)) && this.#isLast(parent);
  }

  #inPlaceOf(statement: ts.ReturnStatement): Edit {
    const draft = this.#draft;
    const siblings = siblingsOf(statement);
    const isLast = this.#isLast(statement);
    const effects = draft.confinedTo(statement, () =>
      this.#effectsOf(nextValueOf(statement.expression!, this.#accumulator)),
    );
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
    const endsWithSemicolon =
      !draft.style.semicolons && statement.getSourceFile().text[range.end - 1] === ";" ? ";" : "";
    return {
      ...range,
      text: needsBraces ? draft.block(code) : guardFor(statement, code[0]!) + code.join("\n") + endsWithSemicolon,
    };
  }
}

export function bodyOf(accumulator: Accumulator, assigned: readonly OneKeyMerge[], draft: Draft): string {
  draft.substitute(
    assigned.map(({ node, target, entry }) => ({
      ...rangeOf(node),
      text: `${draft.carryOver(target)}${accessorFor(entry.slot, draft)} =${afterOperator(entry.value, draft)}`,
    })),
  );
  return new Body(accumulator, draft).code();
}
