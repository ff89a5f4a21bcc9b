/* `(test ? acc.yes : acc.no).push(item);`: one write whose target a condition picks. */

import { ts } from "#ts";
import { usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { hasFinallyAfter } from "../../analysis/step/control-flow.js";
import { mutationOf, type Mutation } from "../../analysis/step/mutations.js";
import { returnsAccumulator } from "../../analysis/step/next-value.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { commentsIn } from "../../syntax/comments.js";
import { descendants, unwrap } from "../../syntax/nodes.js";
import type { Edit } from "../../text/edits.js";
import type { Dialect } from "../code/dialect.js";
import { bare, ternary } from "../code/expressions.js";
import { replaceStatements, statementAfter } from "../code/placement.js";
import { CopyCode, kindAt } from "./copy-code.js";
import { liftedCode } from "./copy-once.js";

export interface EitherChange {
  statement: ts.ExpressionStatement;
  condition: ts.Expression;
  changes: [Mutation, Mutation];
}

export function eitherChangesIn({ reducer, isAccumulator }: Accumulator): EitherChange[] {
  return descendants(reducer.body)
    .filter(ts.isExpressionStatement)
    .flatMap((statement): EitherChange[] => {
      const receiver = asMethodCall(statement.expression)?.receiver;
      const choice = receiver && unwrap(receiver);
      // The arguments are written twice, which a comment among them cannot be.
      if (commentsIn(statement).length) return [];
      if (!choice || !ts.isConditionalExpression(choice)) return [];
      const [yes, no] = [choice.whenTrue, choice.whenFalse].map((target) =>
        mutationOf(statement.expression, isAccumulator, target),
      );
      const areInner = yes?.path.length && no?.path.length && !yes.fallback && !no.fallback;
      return areInner ? [{ statement, condition: choice.condition, changes: [yes, no] }] : [];
    });
}

/** `if (test) { acc.yes = [...acc.yes, item]; } else { … }`, for a step that has copied its accumulator. */
export function liftEither({ statement, condition, changes }: EitherChange, dialect: Dialect): Edit {
  return replaceStatements([statement], (draft) => {
    const test = bare(condition, draft);
    const [yes, no] = changes.map((change) => draft.block([draft.statement(liftedCode(change, dialect, draft))]));
    return [`if (${test}) ${yes} else ${no}`];
  });
}

/** `return test ? { ...acc, yes: […] } : { ...acc, no: […] }`, if this is the step's only write and its last act. */
export function returnEither(
  { statement, condition, changes }: EitherChange,
  accumulator: Accumulator,
  kind: CollectionKind,
  dialect: Dialect,
): Edit | undefined {
  const next = statementAfter(statement);
  if (!returnsAccumulator(next, accumulator) || hasFinallyAfter(statement, accumulator.reducer)) return undefined;
  const isOnlyWrite = usesOf(accumulator).writes.every(({ node }) => node === statement.expression);
  if (!isOnlyWrite || changes.some((change) => kindAt(0, change) !== kind)) return undefined;
  return replaceStatements([statement, next], (draft) => {
    const test = draft.carryOver(condition);
    const [yes, no] = changes.map((change) => new CopyCode(draft, dialect, 4).copyAt(0, [change]));
    return [draft.statement(`return ${ternary(test, yes!, no!, draft, "return ;".length)}`)];
  });
}
