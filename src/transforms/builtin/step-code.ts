/* Writes a step as the body of a callback that returns what the step added. */

import { ts } from "#ts";
import { commentsIn } from "../../syntax/comments.js";
import { isAssignment, isBinary, isNot, withoutParentheses } from "../../syntax/nodes.js";
import type { Draft } from "../code/draft.js";
import { bare, negated } from "../code/expressions.js";
import { additionsIn, codeIn, stepsIn, type Addition, type Branch, type Step } from "./step-tree.js";
import type { Body, Writer } from "./writer.js";

const { AmpersandAmpersandToken, BarBarToken, CommaToken, QuestionQuestionToken } = ts.SyntaxKind;

/** What the callback returns on each kind of path. */
export interface Results {
  add(addition: Addition): string;
  skip: string;
}

interface Test {
  condition: ts.Expression;
  holds: boolean;
}

export interface Guard extends Test {
  /** The comments up to the end of this are about the test. */
  through: ts.Node;
}

/** The tests at the start of a step that each skip the item, and what the step does once past them. */
export function guardsOf(step: Step): { guards: Guard[]; rest: Step } {
  const holds = step.kind === "branch" && step.whenFalse.kind === "skip";
  if (step.kind !== "branch" || (!holds && step.whenTrue.kind !== "skip")) return { guards: [], rest: step };
  const { guards, rest } = guardsOf(holds ? step.whenTrue : step.whenFalse);
  const through = !holds && ts.isIfStatement(step.node) ? step.node.thenStatement : step.condition;
  return { guards: [{ condition: step.condition, holds, through }, ...guards], rest };
}

function isLooserThan(operators: readonly ts.SyntaxKind[], condition: ts.Expression): boolean {
  const node = withoutParentheses(condition);
  return (
    ts.isConditionalExpression(node) || isAssignment(node) || ts.isArrowFunction(node) || isBinary(node, ...operators)
  );
}

/** `!(a || b)` reads better as `!a && !b`. */
function split({ condition, holds }: Test): Test[] {
  const node = withoutParentheses(condition);
  if (holds) return [{ condition, holds }];
  if (isNot(node)) return [{ condition: node.operand, holds: true }];
  if (!ts.isBinaryExpression(node) || !isBinary(node, BarBarToken)) return [{ condition, holds }];
  return [node.left, node.right].flatMap((side) => split({ condition: side, holds }));
}

function conjunctsOf(condition: ts.Expression): ts.Expression[] {
  const node = withoutParentheses(condition);
  return ts.isBinaryExpression(node) && isBinary(node, AmpersandAmpersandToken)
    ? [node.left, node.right].flatMap(conjunctsOf)
    : [node];
}

/** Whether it can be negated without a `!`, and then needs no parentheses. */
function hasOpposite(node: ts.Expression): boolean {
  if (isNot(node)) return ts.isLeftHandSideExpression(node.operand) && !ts.isParenthesizedExpression(node.operand);
  return ts.isBinaryExpression(node) && ["===", "!==", "==", "!="].includes(node.operatorToken.getText());
}

function joined(terms: readonly string[], operator: string, draft: Draft): string {
  const flat = terms.join(` ${operator} `);
  return draft.fits(flat, draft.style.indent.length * 3) ? flat : terms.join(` ${operator}\n`);
}

/** The one test that all the guards come to. It can stand before `?`. */
function testOf(guards: readonly Test[], draft: Draft): string {
  const all = guards.flatMap(split);
  const looser = all.length > 1 ? [BarBarToken, QuestionQuestionToken] : [];
  const terms = all.map(({ condition, holds }) => {
    if (!holds) {
      const reasons = conjunctsOf(condition);
      if (reasons.length < 2 || !reasons.every(hasOpposite)) return negated(condition, draft);
      const either = joined(
        reasons.map((reason) => negated(reason, draft)),
        "||",
        draft,
      );
      return all.length > 1 ? `(${either})` : either;
    }
    const isEnclosed =
      isLooserThan(looser, condition) || (isBinary(condition, CommaToken) && !ts.isParenthesizedExpression(condition));
    return isEnclosed ? `(${bare(condition, draft)})` : bare(condition, draft);
  });
  return joined(terms, "&&", draft);
}

/** The body of a filter for the guards alone, under the comments that stood with them. */
export function filterBodyOf(guards: readonly Guard[], draft: Draft): Body {
  const test = testOf(guards, draft);
  const comments = draft.commentsThrough(guards.at(-1)!.through);
  const value = test.includes("\n") ? `(\n${draft.indented(test)}\n)` : test;
  return comments.length ? [...comments, draft.statement(`return ${value}`)] : test;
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
  bodyOf(step: Step, reducerBody: ts.Node): Body {
    if (this.#isExpression(step, reducerBody)) return this.#expression(step);
    const statements = this.#statements(step);
    return statements.toSpliced(-1, 0, ...this.#writer.draft.commentsThrough(reducerBody));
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
      choosesOnce &&
      stepsIn(step).every(({ kind }) => kind !== "prepare") &&
      commentsIn(source).every((comment) => !this.#writer.draft.isWaiting(comment) || isCarried(comment))
    );
  }

  #expression(step: Step): string {
    if (step.kind === "add") return this.#results.add(step);
    if (step.kind !== "branch") return this.#results.skip;
    const { draft } = this.#writer;
    const { guards, rest } = guardsOf(step);
    if (guards.length && rest.kind === "add" && this.#results.skip === "false") return testOf(guards, draft);
    if (guards.length > 1)
      return this.#writer.ternary(testOf(guards, draft), this.#expression(rest), this.#results.skip);
    const test = testOf([{ condition: step.condition, holds: true }], draft);
    return this.#writer.ternary(test, this.#expression(step.whenTrue), this.#expression(step.whenFalse));
  }

  #statements(step: Step, isFirst = true): string[] {
    const { draft } = this.#writer;
    const gap = !isFirst && hasBlankLineAbove(step.node) ? [""] : [];
    if (step.kind === "prepare") {
      const code = draft.quote(step.node);
      return [...gap, ...draft.commentsThrough(step.node), code, ...this.#statements(step.rest, false)];
    }
    if (step.kind === "branch" && !this.#isShortChoice(step)) return [...gap, ...this.#if(step)];
    const code = this.#expression(step);
    // After a line break, `return` would return nothing.
    const value = /^\/\*[^\n]*$/m.test(code.split("\n")[0]!) && code.includes("\n") ? `(${code})` : code;
    return [...gap, ...(step.node ? draft.commentsThrough(step.node) : []), draft.statement(`return ${value}`)];
  }

  /** Whether a branch at the end of a block is better as a `?:`. An early return stays one. */
  #isShortChoice(step: Branch): boolean {
    const isEarlyReturn =
      ts.isIfStatement(step.node) && step.whenTrue.kind === "skip" && this.#results.skip !== "false";
    const sizes = codeIn(step).map((node) => node.getText());
    const isShort =
      this.#results.skip === "false" || this.#writer.draft.fits(sizes.join(), "return  ? [] : [];".length + 6);
    const isOneChoice = stepsIn(step).length === 3 && additionsIn(step).length > 0;
    return isOneChoice && !isEarlyReturn && isShort && this.#isExpression(step, step.node);
  }

  #if({ node, condition, whenTrue, whenFalse }: Branch): string[] {
    const { draft } = this.#writer;
    const test = bare(condition, draft);
    const comments = draft.commentsThrough(condition);
    const head = test.includes("\n") ? `if (\n${draft.indented(test)}\n)` : `if (${test})`;
    const yes = this.#statements(whenTrue);
    const original = ts.isIfStatement(node) ? node : undefined;
    // What an `else` block declares must stay in a block.
    if (original?.elseStatement && stepsIn(whenFalse).some(({ kind }) => kind === "prepare"))
      return [...comments, `${head} ${draft.block(yes)} else ${draft.block(this.#statements(whenFalse))}`];
    const isBare =
      original && !ts.isBlock(original.thenStatement) && yes.length === 1 && draft.fits(head + yes.join(), 5);
    return [...comments, `${head} ${isBare ? yes.join() : draft.block(yes)}`, ...this.#statements(whenFalse, false)];
  }
}
