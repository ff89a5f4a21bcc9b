/* Writes a step as the body of a callback that returns what the step added. */

import { ts } from "#ts";
import { commentsIn } from "../../syntax/comments.js";
import { statementsOf } from "../../syntax/nodes.js";
import { bare } from "../code/expressions.js";
import { ownRange } from "../code/placement.js";
import { conditionOf, guardsOf, isOneCondition, returnOfCondition, testOf } from "./filter-conditions.js";
import { additionsIn, codeIn, stepsIn, type Addition, type Branch, type Step } from "./step-tree.js";
import type { CallbackBody, Writer } from "./writer.js";

/** What the callback returns on each kind of path. */
export interface Results {
  add(addition: Addition): string;
  skip: string;
}

const hasBlankLineAbove = (node: ts.Node | undefined): boolean =>
  node !== undefined && ts.isStatement(node) && /^[^\n]*\n[ \t\r]*\n/.test(node.getFullText());

export class StepCode {
  readonly #writer: Writer;
  readonly #results: Results;

  constructor(writer: Writer, results: Results) {
    this.#writer = writer;
    this.#results = results;
  }

  /** One expression if that reads well and leaves no comment behind, or else a block. */
  bodyOf(step: Step, reducerBody: ts.Node): CallbackBody {
    if (this.#isExpression(step, reducerBody)) return this.#expression(step);
    const statements = this.#statements(step);
    return statements.toSpliced(-1, 0, ...this.#writer.draft.takeCommentsThrough(reducerBody));
  }

  #isExpression(step: Step, source: ts.Node): boolean {
    const { rest } = guardsOf(step);
    const own = codeIn(step);
    const isCarried = ({ start }: { start: number }): boolean =>
      own.some(
        (node) =>
          start < node.end && (node.getStart() <= start || (node.pos <= start && !node.getFullText().includes("\n"))),
      );
    const choosesOnce = rest === step ? stepsIn(step).length <= 3 : rest.kind === "add";
    return (
      (choosesOnce || this.#isCondition(step)) &&
      stepsIn(step).every(({ kind }) => kind !== "prepare") &&
      commentsIn(source).every((comment) => !this.#writer.draft.isWaiting(comment) || isCarried(comment))
    );
  }

  /** Whether the callback is a filter's, and can give its answer for this step in one expression. */
  #isCondition(step: Step): boolean {
    return this.#results.skip === "false" && isOneCondition(step);
  }

  #expression(step: Step): string {
    if (step.kind === "add") return this.#results.add(step);
    if (step.kind !== "branch") return this.#results.skip;
    const { draft } = this.#writer;
    const { guards, rest } = guardsOf(step);
    if (this.#isCondition(step)) return conditionOf(step, draft);
    if (guards.length > 1)
      return this.#writer.ternary(testOf(guards, draft), this.#expression(rest), this.#results.skip);
    const test = testOf([{ test: step.condition, holds: true }], draft);
    return this.#writer.ternary(test, this.#expression(step.whenTrue), this.#expression(step.whenFalse));
  }

  #statements(step: Step, isFirst = true): string[] {
    const { draft } = this.#writer;
    const gap = !isFirst && hasBlankLineAbove(step.node) ? [""] : [];
    if (step.kind === "prepare") {
      const { start, end } = ownRange(step.node, step.node);
      const guard = start < step.node.getStart() ? ";" : "";
      const code = guard + draft.carryOver(step.node, { start: end, end: step.node.end });
      return [...gap, ...draft.takeCommentsThrough(step.node), code, ...this.#statements(step.rest, false)];
    }
    if (this.#isCondition(step)) {
      const test = conditionOf(step, draft);
      const last = stepsIn(step)
        .flatMap(({ node }) => node ?? [])
        .toSorted((a, b) => a.end - b.end)
        .at(-1)!;
      return [...gap, ...draft.takeCommentsThrough(last), returnOfCondition(test, draft)];
    }
    if (step.kind === "branch" && !this.#isShortChoice(step)) return [...gap, ...this.#if(step)];
    const code = this.#expression(step);
    // After a line break, `return` would return nothing.
    const value = /^\/\*[^\n]*$/m.test(code.split("\n")[0]!) && code.includes("\n") ? `(${code})` : code;
    return [...gap, ...(step.node ? draft.takeCommentsThrough(step.node) : []), draft.statement(`return ${value}`)];
  }

  /** Whether a branch at the end of a block is better as a `?:`. An early return stays one. */
  #isShortChoice(step: Branch): boolean {
    const isEarlyReturn = ts.isIfStatement(step.node) && step.whenTrue.kind === "skip";
    const sizes = codeIn(step).map((node) => node.getText());
    const isShort = this.#writer.draft.fits(sizes.join(), "return  ? [] : [];".length + 6);
    const isOneChoice = stepsIn(step).length === 3 && additionsIn(step).length > 0;
    return isOneChoice && !isEarlyReturn && isShort && this.#isExpression(step, step.node);
  }

  #if({ node, condition, whenTrue, whenFalse }: Branch): string[] {
    const { draft } = this.#writer;
    const test = bare(condition, draft);
    const comments = draft.takeCommentsThrough(condition);
    const head = test.includes("\n") ? `if (\n${draft.indented(test)}\n)` : `if (${test})`;
    const yes = this.#statements(whenTrue);
    const original = ts.isIfStatement(node) ? node : undefined;
    // What an `else` block declares must stay in a block.
    if (original?.elseStatement && statementsOf(original.elseStatement).some(ts.isVariableStatement))
      return [...comments, `${head} ${draft.block(yes)} else ${draft.block(this.#statements(whenFalse))}`];
    const isBare =
      original && !ts.isBlock(original.thenStatement) && yes.length === 1 && draft.fits(head + yes.join(), 5);
    return [...comments, `${head} ${isBare ? yes.join() : draft.block(yes)}`, ...this.#statements(whenFalse, false)];
  }
}
