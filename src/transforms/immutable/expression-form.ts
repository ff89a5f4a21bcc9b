import { ts } from "#ts";
import { ANY_SLOT, type Slot } from "../../analysis/aliasing/access-paths.js";
import { usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import { membersIn } from "../../analysis/aliasing/literal-members.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { canReachEnd, hasFinallyAfter, isCaught } from "../../analysis/step/control-flow.js";
import {
  evaluatedBy,
  mutationOf,
  slotsOf,
  type Mutation,
  type StatementChange,
} from "../../analysis/step/mutations.js";
import { leavesIn, returnsAccumulator, type StepResult } from "../../analysis/step/next-value.js";
import { onlyReads } from "../../analysis/step/side-effects.js";
import { areIndependent, type Update } from "../../analysis/step/write-order.js";
import { commentsAt, commentsIn } from "../../syntax/comments.js";
import { functionAround, returnsOf } from "../../syntax/functions.js";
import { ancestors, rangeOf, statementsOf, withoutParentheses } from "../../syntax/nodes.js";
import { isAssignment, isBinary, sequenceOf } from "../../syntax/operators.js";
import type { Edit } from "../../text/edits.js";
import { Draft } from "../code/draft.js";
import { bare } from "../code/expressions.js";
import {
  removeStatement,
  replaceStatements,
  restOfLine,
  returnAfter,
  statementAfter,
  statementBefore,
} from "../code/placement.js";
import { indentAt } from "../code/style.js";
import type { Context } from "../transform.js";
import { CopyCode, kindAt } from "./copy-code.js";
import { isExpressible } from "./safety.js";

type Changes = [Mutation, ...Mutation[]];

/** Consecutive changes after which the step does nothing but return. `statements` take in a `return` or `break` right after. */
interface Run {
  changes: Changes;
  statements: ts.Statement[];
}

const topSlotOf = (change: Mutation): Slot => slotsOf(change)[0] ?? ANY_SLOT;

/** Linters reject a literal with a key twice, and after a spread V8 may put that key in another place. */
function repeatsKey(changes: readonly Mutation[]): boolean {
  const mergedBy = ({ operation }: Mutation): Slot[] =>
    (operation.kind === "merge" ? operation.values : []).flatMap(membersIn).map(({ slot }) => slot);
  const repeats = (slots: readonly Slot[]): boolean => {
    const names = slots.flatMap(({ name }) => name ?? []);
    return new Set(names).size < names.length;
  };
  const atTop = changes.flatMap((change) => [topSlotOf(change), ...(change.path.length ? [] : mergedBy(change))]);
  return repeats(atTop) || changes.map(mergedBy).some(repeats);
}

/** Rewrites writes that come last in a step as `return { ...acc, key: value }`. */
export class ExpressionForm {
  readonly #accumulator: Accumulator;
  readonly #kind: CollectionKind;
  readonly #context: Context;
  readonly #keepsLiterals: boolean;

  constructor(accumulator: Accumulator, kind: CollectionKind, context: Context, keepsLiterals: boolean) {
    this.#keepsLiterals = keepsLiterals;
    this.#accumulator = accumulator;
    this.#kind = kind;
    this.#context = context;
  }

  /** Nothing unless every write can be rewritten so. */
  edits(changes: readonly StatementChange[], stepResults: readonly StepResult[]): Edit[] | undefined {
    const runs = this.#runsOf(changes);
    const inResults = leavesIn(stepResults).flatMap(({ kind, node }) => {
      const found = kind === "same" ? this.#changesInResult(node) : [];
      return found.length ? [{ node, changes: found as Changes }] : [];
    });
    const groups = [...runs, ...inResults].map((each) => each.changes);
    const covered = new Set(groups.flat().flatMap(({ writes }) => writes));
    if (
      !usesOf(this.#accumulator).writes.every(({ node }) => covered.has(node)) ||
      !groups.every((group) => this.#fitsOneCopy(group))
    )
      return undefined;
    const whole = inResults.length ? undefined : this.#asWholeBody(runs);
    if (whole) return [whole];
    return [
      ...runs.map((run) => this.#replaceRun(run)),
      ...inResults.map((each) => this.#replaceResult(each.node, each.changes)),
      ...this.#dropDeadReturns(runs),
    ];
  }

  #isFollowedByReturn(statement: ts.Statement): boolean {
    const next = returnAfter(statement);
    return returnsAccumulator(next, this.#accumulator) && functionAround(next) === this.#accumulator.reducer.node;
  }

  #runsOf(changes: readonly StatementChange[]): Run[] {
    const runs: Run[] = [];
    for (const change of changes) {
      const open = runs.at(-1);
      if (open && statementAfter(open.statements.at(-1)!) === change.statements[0]) {
        open.changes.push(change);
        open.statements.push(...change.statements);
      } else runs.push({ changes: [change], statements: [...change.statements] });
    }
    return runs
      .filter(
        ({ statements }) =>
          this.#isFollowedByReturn(statements.at(-1)!) && !hasFinallyAfter(statements[0]!, this.#accumulator.reducer),
      )
      .map((run) => ({
        ...run,
        statements: run.statements.concat(statementAfter(run.statements.at(-1)!) ?? []),
      }));
  }

  /** `acc.set(key, value)` or `(acc[key] = value, acc)` as what a step returns. */
  #changesInResult(result: ts.Expression): Mutation[] {
    const { isAccumulator, reducer } = this.#accumulator;
    const changes = sequenceOf(result)
      .filter((node) => !isAccumulator(node))
      .map((node) => mutationOf(node, isAccumulator));
    return changes.every((change) => change !== undefined) &&
      !hasFinallyAfter(result, reducer) &&
      !commentsIn(result).length
      ? changes
      : [];
  }

  #fitsOneCopy(changes: Changes): boolean {
    const { isAccumulator, reducer } = this.#accumulator;
    const { types } = this.#context;
    if (!changes.every((change) => kindAt(0, change) === this.#kind && isExpressible(change, this.#accumulator, types)))
      return false;
    if (repeatsKey(changes)) return false;
    if (changes.length === 1) return true;
    const updates = changes.map((change): Update => {
      const { operation, target, path } = change;
      const old = operation.kind === "update" ? [operation.place] : path.length ? [target] : [];
      return {
        evaluates: [...evaluatedBy(change), ...old],
        changes: this.#kind === "object" ? [topSlotOf(change)] : [],
      };
    });
    // What unshift adds is written, and so evaluated, ahead of what came before it.
    const reorders =
      changes.some(({ operation }) => operation.kind === "unshift") &&
      !changes.flatMap(evaluatedBy).every((node) => onlyReads(node, types));
    return !reorders && !isCaught(changes[0].writes[0]!, reducer) && areIndependent(updates, isAccumulator);
  }

  #copy(changes: Changes, draft: Draft, otherText: number): string {
    return new CopyCode(draft, this.#context.dialect, otherText, this.#keepsLiterals).copyAt(0, changes);
  }

  #replaceRun({ changes, statements }: Run): Edit {
    return replaceStatements(statements, (draft) => [
      draft.statement(`return ${this.#copy(changes, draft, "return ;".length)}`),
    ]);
  }

  #replaceResult(node: ts.Expression, changes: Changes): Edit {
    const draft = new Draft(node);
    const code = this.#copy(changes, draft, this.#columnOf(node.getStart()));
    return draft.render(
      rangeOf(node),
      node === this.#accumulator.reducer.body && code.startsWith("{") ? `(${code})` : code,
    );
  }

  #dropDeadReturns(runs: readonly Run[]): Edit[] {
    const returning = new Set(runs.flatMap(({ statements }) => statements));
    const isDead = (statement: ts.Statement): boolean => {
      const previous = statementBefore(statement);
      return previous !== undefined && !returning.has(statement) && !canReachEnd(previous, { returning });
    };
    const { reducer } = this.#accumulator;
    const breaks = runs.flatMap(({ statements }) => {
      return ancestors(statements[0]!, reducer.body)
        .filter(ts.isStatement)
        .flatMap((holder) => statementAfter(holder) ?? [])
        .filter(ts.isBreakStatement);
    });
    return [
      ...new Set([...returnsOf(reducer).filter((each) => returnsAccumulator(each, this.#accumulator)), ...breaks]),
    ]
      .filter(isDead)
      .map(removeStatement);
  }

  /** How far into its line, past the indent, an offset is. */
  #columnOf(offset: number): number {
    const file = this.#accumulator.reducer.node.getSourceFile();
    return file.getLineAndCharacterOfPosition(offset).character - indentAt(file, offset).length;
  }

  /** An arrow function that only writes and returns, perhaps under one `if`, becomes one expression. */
  #asWholeBody(runs: readonly Run[]): Edit | undefined {
    const { node, body } = this.#accumulator.reducer;
    if (!ts.isArrowFunction(node) || !ts.isBlock(body) || commentsIn(body).length) return undefined;
    const start = node.equalsGreaterThanToken.end;
    if (commentsAt(node.getSourceFile().text, start).length) return undefined;
    const draft = new Draft(node, [], body.getText().includes("\n") ? {} : { width: Infinity });
    const otherText = this.#columnOf(start) + Math.min(restOfLine(node, node.end).length, 8) + 3;
    const replaceBody = (code: string): Edit => draft.render({ start, end: node.end }, code, node.getStart());
    const runFilling = (statement: ts.Statement): Run | undefined => {
      const inside = statementsOf(statement);
      return runs.find(({ statements }) => statements[0] === inside[0] && statements.at(-1) === inside.at(-1));
    };

    const straight = runFilling(body);
    if (straight) {
      const code = this.#copy(straight.changes, draft, otherText);
      // A literal over several lines, with the seed dangling after it, reads better inside the block.
      if (code.includes("\n") && this.#columnOf(node.getStart()) > 0) return undefined;
      return replaceBody(code.startsWith("{") ? ` (${code})` : ` ${code}`);
    }
    const [choice, last, ...more] = body.statements;
    if (!choice || !ts.isIfStatement(choice) || !returnsAccumulator(last, this.#accumulator) || more.length)
      return undefined;
    const [yes, no] = [runFilling(choice.thenStatement), choice.elseStatement && runFilling(choice.elseStatement)];
    const test = withoutParentheses(choice.expression);
    const needsParentheses = ts.isConditionalExpression(test) || isAssignment(test) || isBinary(test, ",");
    if (!yes || (choice.elseStatement && !no) || needsParentheses) return undefined;
    const otherwise = no ? this.#copy(no.changes, draft, 0) : this.#accumulator.variable!.name.getText();
    const code = `${bare(test, draft)} ? ${this.#copy(yes.changes, draft, 0)} : ${otherwise}`;
    return draft.fits(code, otherText) ? replaceBody(` (${code})`) : undefined;
  }
}
