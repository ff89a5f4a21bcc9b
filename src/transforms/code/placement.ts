/* Replaces, inserts and removes statements, minding braces and semicolons. */

import { ts } from "#ts";
import { refuse } from "../../analysis/refusal.js";
import { commentsAt, commentsIn } from "../../syntax/comments.js";
import { isLoop } from "../../syntax/functions.js";
import type { Edit, Range } from "../../text/edits.js";
import { COVERS_NEXT_LINE, COVERS_OWN_LINE } from "./directives.js";
import { Draft } from "./draft.js";
import { endsWithSemicolon } from "./style.js";

export type Compose = (draft: Draft) => string[];

const CONTINUES_LINE = /^[([`]/;

export function siblingsOf(statement: ts.Node): readonly ts.Statement[] | undefined {
  const { parent } = statement;
  return ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent) ? parent.statements : undefined;
}

export function statementBefore(statement: ts.Node): ts.Statement | undefined {
  return siblingsOf(statement)?.findLast(({ end }) => end <= statement.pos);
}

export function statementAfter(statement: ts.Node): ts.Statement | undefined {
  return siblingsOf(statement)?.find(({ pos }) => pos >= statement.end);
}

export function hasJsDoc(statement: ts.Node): boolean {
  return commentsAt(statement.getSourceFile().text, statement.pos).some(({ text }) => text.startsWith("/**"));
}

const textBetween = (node: ts.Node, start: number, end: number): string => node.getSourceFile().text.slice(start, end);

/** A semicolon that starts a line guards that line, though the parser gives it to the statement before. */
export function ownRange(first: ts.Node, last: ts.Node): Range {
  const start = first.getStart();
  const isGuarded = /\n[ \t]*;$/.test(textBetween(first, Math.max(start - 200, 0), start));
  const closing = last.getLastToken();
  const guardsNext = closing?.kind === ts.SyntaxKind.SemicolonToken && closing.getFullText().includes("\n");
  return { start: isGuarded ? start - 1 : start, end: guardsNext ? closing.pos : last.end };
}

/** The semicolon that keeps the statement before from running on into `code`, if one is needed. */
export function guardFor(statement: ts.Statement, code: string): string {
  const previous = statementBefore(statement);
  if (!previous || !CONTINUES_LINE.test(code) || endsWithSemicolon(previous)) return "";
  const closed = previous.getLastToken()?.parent;
  const endsInBlock = closed && (ts.isCaseBlock(closed) || (ts.isBlock(closed) && !ts.isExpression(closed.parent)));
  return endsInBlock ? "" : ";";
}

function composed(draft: Draft, compose: Compose): string[] {
  const code = draft.sequence(compose(draft));
  return code.toSpliced(Math.max(code.length - 1, 0), 0, ...draft.takeRemainingComments());
}

/** A comment that silences a linter for one line would be left covering the wrong one. */
function refuseStrandedDirectives(code: readonly string[], above: string, after: string): void {
  const isOneLine = code.length === 1 && !code[0]!.includes("\n");
  const keepsFirstLine = code.length <= 2 && !/^(if|for)\b/.test(code[0] ?? "");
  const isStranded =
    code.some((line) => line.startsWith("/") && COVERS_OWN_LINE.test(line)) ||
    (!isOneLine && COVERS_OWN_LINE.test(after)) ||
    (!keepsFirstLine && COVERS_NEXT_LINE.test(above));
  if (isStranded) refuse("unfaithful-edit", "A lint directive would no longer cover its code.");
}

export const restOfLine = (node: ts.Node, offset: number): string =>
  /^.*/.exec(textBetween(node, offset, offset + 400))![0];

function inBraces(statement: ts.Statement, range: Range, code: string[], draft: Draft): Edit {
  const { parent, pos } = statement;
  const above = commentsAt(statement.getSourceFile().text, pos).map(({ text }) => text);
  const next = ts.isIfStatement(parent) && parent.thenStatement === statement && parent.elseStatement;
  const gapBeforeElse = next ? /^\s*(?=else)/.exec(textBetween(statement, range.end, next.pos))?.[0] : undefined;
  const widened = { start: pos, end: range.end + (gapBeforeElse?.length ?? 0) };
  return draft.render(widened, ` ${draft.block([...above, ...code])}${gapBeforeElse === undefined ? "" : " "}`, pos);
}

/** Replaces consecutive statements, adding braces where the new ones need them. */
export function replaceStatements(statements: readonly ts.Statement[], compose: Compose): Edit {
  const [first, last] = [statements[0]!, statements.at(-1)!];
  const range = ownRange(first, last);
  const siblings = siblingsOf(first);
  const block = ts.findAncestor(first, ts.isBlock)!;
  const isOneLiner = !block.getText().includes("\n");
  const comments = commentsIn(block).filter(({ start }) => range.start <= start && start < range.end);
  const draft = new Draft(first, comments, isOneLiner ? { semicolons: true, width: Infinity } : {});
  const code = composed(draft, compose);
  if (code.every((line) => line.startsWith("/")))
    return siblings && !code.length ? removeStatement(first) : refuse("unsupported-shape", "One copy adds nothing.");
  if (!isOneLiner)
    refuseStrandedDirectives(code, textBetween(first, first.pos, range.start), restOfLine(last, range.end));

  const isSimple = code.length === 1 && !/^(if|for|const)\b/.test(code[0]!);
  const isCase = siblings !== undefined && !ts.isBlock(first.parent);
  const fillsParent = (siblings ?? statements).length === statements.length;
  const sharesLineWithCase = isCase && fillsParent && !textBetween(first, first.pos, range.start).includes("\n");
  const needsBraces =
    !isSimple && (!siblings || sharesLineWithCase || (isCase && code.some((line) => line.startsWith("const "))));
  const opening = code.findIndex((line) => !line.startsWith("/"));
  const guarded = code.with(opening, guardFor(first, code[opening]!) + code[opening]!).join("\n");
  if (isOneLiner) return draft.render(range, (needsBraces ? draft.block(code) : guarded).replace(/\n\s*/g, " "));
  if (needsBraces) return fillsParent ? inBraces(first, range, code, draft) : draft.render(range, draft.block(code));
  return draft.render(range, guarded + (!draft.style.semicolons && endsWithSemicolon(last) ? ";" : ""));
}

/** Replaces an arrow function's expression body with a block. */
export function replaceBodyWithBlock(arrow: ts.ArrowFunction, compose: Compose): Edit {
  const start = arrow.equalsGreaterThanToken.end;
  const draft = new Draft(arrow, [...commentsAt(arrow.getSourceFile().text, start), ...commentsIn(arrow.body)]);
  const code = composed(draft, compose);
  refuseStrandedDirectives(code, "", restOfLine(arrow, arrow.end));
  return draft.render({ start, end: arrow.end }, ` ${draft.block(code)}`, arrow.getStart());
}

/** Removes a statement and the line that it had to itself. Comments around it stay. */
export function removeStatement(statement: ts.Statement): Edit {
  const { start, end } = ownRange(statement, statement);
  const following = textBetween(statement, end, statement.parent.end);
  const next = statementAfter(statement);
  const guard = next && !/^\s*;/.test(following) ? guardFor(statement, next.getText()) : "";
  // What follows moves up into its place, unless that is the end of the block.
  if (next || /^[ \t]*\//.test(following)) return { start, end: end + /^\s*/.exec(following)![0].length, text: guard };
  const before = textBetween(statement, statement.pos, start);
  const wouldEndInComment = before.includes("//") && !/^[ \t]*(\r?\n|$)/.test(following);
  return { start: statement.pos + (wouldEndInComment ? before : before.trimEnd()).length, end, text: "" };
}

/** Puts a statement at the top of a function's body: after any "use strict", and above the first statement's comments. */
export function insertAtTop(body: ts.Block, compose: (draft: Draft) => string): Edit {
  const first = body.statements.find(
    (statement) => !(ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)),
  )!;
  const trivia = first.getFullText().slice(0, first.getLeadingTriviaWidth());
  const lineBreak = /\r?\n/.exec(trivia);
  const at = first.pos + (lineBreak?.index ?? 0);
  const draft = new Draft(first, [], !lineBreak || CONTINUES_LINE.test(first.getText()) ? { semicolons: true } : {});
  return draft.render({ start: at, end: at }, `${lineBreak ? "\n" : " "}${compose(draft)}`, first.getStart());
}

/** The return statement that runs next if `statement` ends without leaving, when nothing else runs in between. */
export function returnAfter(statement: ts.Statement): ts.ReturnStatement | undefined {
  const next = statementAfter(statement);
  if (next && ts.isBreakStatement(next) && !next.label) {
    const left = ts.findAncestor(next, (node) => ts.isSwitchStatement(node) || isLoop(node));
    return left && ts.isSwitchStatement(left) ? returnAfter(left) : undefined;
  }
  if (next) return ts.isReturnStatement(next) ? next : undefined;
  const { parent } = statement;
  if (ts.isCaseOrDefaultClause(parent))
    return parent === parent.parent.clauses.at(-1) ? returnAfter(parent.parent.parent) : undefined;
  const outer = ts.isCatchClause(parent) ? parent.parent : parent;
  return ts.isBlock(outer) || ts.isIfStatement(outer) || ts.isTryStatement(outer) ? returnAfter(outer) : undefined;
}
