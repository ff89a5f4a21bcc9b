/* Once every path hands on the same variable, most `return acc` statements say nothing. This leaves them out. */

import { ts } from "#ts";
import { commentsIn } from "../../syntax/comments.js";
import type { Edit } from "../../text/edits.js";
import { Draft } from "../code/draft.js";
import { removeStatement, returnAfter, statementBefore } from "../code/placement.js";

/** A return that gives the accumulator as it is, or that becomes some writes followed by `return acc`. */
export type ReturnKind = "unchanged" | "updated";

type Endings = ReadonlyMap<ts.Node, ReturnKind>;

/** A closing `if … else` whose branches can share one return after it. */
interface Fork {
  statement: ts.IfStatement;
  returns: ts.Statement[];
  /** The `if` whose `else` does nothing but return. */
  idle: ts.IfStatement | undefined;
}

function closingForkOf(body: ts.Block, endings: Endings): Fork | undefined {
  const statement = body.statements.at(-1);
  if (!statement || !ts.isIfStatement(statement)) return undefined;
  const links = [statement];
  for (let next = statement.elseStatement; next && ts.isIfStatement(next); next = next.elseStatement) links.push(next);
  const last = links.at(-1)!;
  if (!last.elseStatement) return undefined;
  const returns = [...links.map(({ thenStatement }) => thenStatement), last.elseStatement].map(
    (branch) => (ts.isBlock(branch) && branch.statements.at(-1)) || branch,
  );
  const isIdle = (each: ts.Statement): boolean => endings.get(each) === "unchanged" && !statementBefore(each);
  const idle = isIdle(returns.at(-1)!) ? last : undefined;
  const isShareable =
    returns.every((each) => ts.isReturnStatement(each) && endings.has(each)) &&
    returns.some((each) => endings.get(each) === "updated") &&
    !returns.slice(0, -1).some(isIdle) &&
    !commentsIn(body).some(({ start }) => start >= (idle?.thenStatement ?? statement).end);
  return isShareable ? { statement, returns, idle } : undefined;
}

function withSharedReturn({ statement, returns, idle }: Fork, name: string, endings: Endings, edits: Edit[]): Edit[] {
  const dropped = { start: (idle?.thenStatement ?? statement).end, end: statement.end };
  const unchanged = returns.filter((each) => endings.get(each) === "unchanged" && each.end <= dropped.start);
  const isOmitted = ({ start, end }: Edit): boolean =>
    start >= dropped.start || unchanged.some((each) => each.pos <= start && end <= each.end);
  // A branch that has gained braces has also taken the space before its `else`.
  const kept = edits
    .filter((edit) => !isOmitted(edit))
    .map((edit) => (edit.end > dropped.start ? { ...edit, end: dropped.start, text: edit.text.trimEnd() } : edit));
  const isOneLiner = !statement.parent.getText().includes("\n");
  const draft = new Draft(statement, [], isOneLiner ? { semicolons: true } : {});
  const code = (isOneLiner ? " " : "\n") + draft.statement(`return ${name}`);
  return [...kept, ...unchanged.map(removeStatement), draft.render(dropped, code, statement.getStart())];
}

/** `rewrite` gives a reducer's edits, and is told which of its returns need not be written again. */
export function withFewestReturns(
  body: ts.ConciseBody,
  name: string,
  endings: Endings,
  rewrite: (omitsReturn: (host: ts.Node) => boolean) => Edit[],
): Edit[] {
  const fork = ts.isBlock(body) ? closingForkOf(body, endings) : undefined;
  const edits = rewrite((host) => {
    if (!ts.isReturnStatement(host) || endings.get(host) !== "updated") return false;
    const next = returnAfter(host);
    return Boolean(fork?.returns.includes(host)) || (next !== undefined && endings.get(next) === "unchanged");
  });
  return fork ? withSharedReturn(fork, name, endings, edits) : edits;
}
