/* Writes the branches of a step as one condition: that it adds something. */

import { ts } from "#ts";
import type { Condition } from "../../analysis/values/conditions.js";
import { commentsAt } from "../../syntax/comments.js";
import { withoutParentheses } from "../../syntax/nodes.js";
import { chainOf, isAssignment, isBinary, isNot, type Operator } from "../../syntax/operators.js";
import type { Draft } from "../code/draft.js";
import { bare, hasOpposite, negated } from "../code/expressions.js";
import { additionsIn, canSkip, type Step } from "./step-tree.js";
import type { CallbackBody } from "./writer.js";

export interface Guard extends Condition {
  /** The comments up to the end of this are about the test. */
  through: ts.Node;
}

/** The tests at the start of a step that each skip the item, and what the step does once past them. */
export function guardsOf(step: Step): { guards: Guard[]; rest: Step } {
  const holds = step.kind === "branch" && step.whenFalse.kind === "skip";
  if (step.kind !== "branch" || (!holds && step.whenTrue.kind !== "skip")) return { guards: [], rest: step };
  const { guards, rest } = guardsOf(holds ? step.whenTrue : step.whenFalse);
  const skipped = ts.isIfStatement(step.node) ? step.node.thenStatement : step.whenTrue.node;
  const through = (!holds && skipped) || step.condition;
  return { guards: [{ test: step.condition, holds, through }, ...guards], rest };
}

/** Whether the block under a test opens with a comment, which may be about the test or about what follows. */
export function opensWithComment({ test, holds }: Guard, rest: Step): boolean {
  const isUnderTest = holds && rest.node !== undefined && ts.isIfStatement(test.parent);
  return isUnderTest && commentsAt(test.getSourceFile().text, rest.node!.pos).length > 0;
}

function isLooserThan(operators: readonly Operator[], condition: ts.Expression): boolean {
  const node = withoutParentheses(condition);
  return (
    ts.isConditionalExpression(node) || isAssignment(node) || ts.isArrowFunction(node) || isBinary(node, ...operators)
  );
}

/** `!(a || b)` reads better as `!a && !b`. */
function split({ test, holds }: Condition): Condition[] {
  const node = withoutParentheses(test);
  if (!holds && isNot(node)) return [{ test: node.operand, holds: true }];
  if (holds || !isBinary(node, "||")) return [{ test, holds }];
  return [node.left, node.right].flatMap((side) => split({ test: side, holds }));
}

function joined(terms: readonly string[], operator: string, draft: Draft): string {
  const flat = terms.join(` ${operator} `);
  return draft.fits(flat, draft.style.indent.length * 3) ? flat : terms.join(` ${operator}\n`);
}

/** The one test that all the guards come to. It can stand before `?`, or with `isJoined` beside `&&`. */
export function testOf(guards: readonly Condition[], draft: Draft, isJoined: boolean = false): string {
  const all = guards.flatMap(split);
  const isConjunct = isJoined || all.length > 1;
  const looser: Operator[] = isConjunct ? ["||", "??"] : [];
  const terms = all.map(({ test, holds }) => {
    if (!holds) {
      const reasons = chainOf(test, "&&").map(withoutParentheses);
      if (reasons.length < 2 || !reasons.every(hasOpposite)) return negated(test, draft);
      const either = joined(
        reasons.map((reason) => negated(reason, draft)),
        "||",
        draft,
      );
      return isConjunct ? `(${either})` : either;
    }
    const isEnclosed = isLooserThan(looser, test) || isBinary(test, ",");
    return isEnclosed ? `(${bare(test, draft)})` : bare(test, draft);
  });
  return joined(terms, "&&", draft);
}

/** For a branch with one side that simply adds: the test for that side, and the other side. */
function shortcutOf(step: Step): { condition: Condition; otherwise: Step } | undefined {
  if (step.kind !== "branch") return undefined;
  const holds = step.whenTrue.kind === "add";
  const otherwise = holds ? step.whenFalse : step.whenTrue;
  const isShortcut = (holds || step.whenFalse.kind === "add") && otherwise.kind === "branch" && canSkip(otherwise);
  return isShortcut ? { condition: { test: step.condition, holds }, otherwise } : undefined;
}

/** Whether `&&` and `||` alone can say when a step adds. */
export function isOneCondition(step: Step): boolean {
  const { guards, rest } = guardsOf(step);
  const shortcut = shortcutOf(rest);
  return shortcut ? isOneCondition(shortcut.otherwise) : guards.length > 0 && rest.kind === "add";
}

/** The tests as one operand of `||`. */
function alternative(tests: readonly Condition[], draft: Draft): string {
  const [only, ...more] = tests.flatMap(split);
  const isMixed = only!.holds && isBinary(withoutParentheses(only!.test), "&&", "??");
  return more.length || isMixed ? `(${testOf(tests, draft)})` : testOf(tests, draft);
}

function alternativesIn(step: Step, draft: Draft): string[] {
  const shortcut = shortcutOf(step);
  if (shortcut) return [alternative([shortcut.condition], draft), ...alternativesIn(shortcut.otherwise, draft)];
  const { guards, rest } = guardsOf(step);
  return [rest.kind === "add" ? alternative(guards, draft) : `(${conditionOf(step, draft)})`];
}

/** For a step that `isOneCondition`. */
export function conditionOf(step: Step, draft: Draft): string {
  const { guards, rest } = guardsOf(step);
  if (rest.kind === "add") return testOf(guards, draft);
  const required = guards.length ? testOf(guards, draft, true) : undefined;
  const either = joined(alternativesIn(rest, draft), "||", draft);
  return required ? joined([required, `(${either})`], "&&", draft) : either;
}

export function returnOfCondition(test: string, draft: Draft): string {
  return draft.statement(`return ${test.includes("\n") ? `(\n${draft.indented(test)}\n)` : test}`);
}

/** The body of a filter for the guards alone, under their comments and those of the branches that skip. */
export function filterBodyOf(guards: readonly Guard[], kept: Step, draft: Draft): CallbackBody {
  const test = testOf(guards, draft);
  const comments = [
    ...draft.takeCommentsThrough(guards.at(-1)!.through),
    ...draft.takeCommentsBeyond(additionsIn(kept).at(-1)!.node),
  ];
  return comments.length ? [...comments, returnOfCondition(test, draft)] : test;
}
