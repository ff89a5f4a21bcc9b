import { ts } from "ts-morph";
import { commentsAt, commentsIn } from "../../syntax/comments.js";
import type { Edit, Range } from "../../text/edits.js";
import { Draft } from "./draft.js";
import { endsWithSemicolon } from "./style.js";

export type Compose = (draft: Draft) => string[];

export function siblingsOf(statement: ts.Node): readonly ts.Statement[] | undefined {
  const { parent } = statement;
  return ts.isBlock(parent) || ts.isCaseClause(parent) || ts.isDefaultClause(parent) ? parent.statements : undefined;
}

const textBetween = (node: ts.Node, start: number, end: number): string => node.getSourceFile().text.slice(start, end);

/** Where a statement's own text ends. A semicolon on a later line guards that line, and stays. */
function ownEnd(statement: ts.Node): number {
  const last = statement.getLastToken();
  return last?.kind === ts.SyntaxKind.SemicolonToken && last.getFullText().includes("\n") ? last.pos : statement.end;
}

/** The block's last line is the old statement's, so a comment that trailed an inner line needs a line of its own. */
function composed(draft: Draft, compose: Compose): string[] {
  const code = compose(draft);
  return code.toSpliced(Math.max(code.length - 1, 0), 0, ...draft.remainingComments());
}

function inBraces(statement: ts.Statement, range: Range, code: string[], draft: Draft): Edit {
  const { parent } = statement;
  const hasCommentAbove = textBetween(statement, statement.pos, range.start).trim() !== "";
  if (hasCommentAbove) return draft.render(range, draft.block(code));
  const next = ts.isIfStatement(parent) && parent.thenStatement === statement && parent.elseStatement;
  const gapBeforeElse = next ? /^\s*(?=else)/.exec(textBetween(statement, range.end, next.pos))?.[0] : undefined;
  const widened = { start: statement.pos, end: range.end + (gapBeforeElse?.length ?? 0) };
  return draft.render(widened, ` ${draft.block(code)}${gapBeforeElse === undefined ? "" : " "}`, statement.pos);
}

/** Replaces consecutive statements, adding braces where the new ones need them. */
export function replaceStatements(statements: readonly ts.Statement[], compose: Compose): Edit {
  const [first, last] = [statements[0]!, statements.at(-1)!];
  const range = { start: first.getStart(), end: ownEnd(last) };
  const siblings = siblingsOf(first);
  const block = ts.findAncestor(first, ts.isBlock)!;
  const isOneLiner = !block.getText().includes("\n");
  const comments = commentsIn(block).filter(({ start }) => range.start <= start && start < range.end);
  const draft = new Draft(first, comments, isOneLiner ? { semicolons: true, width: Infinity } : {});
  const code = composed(draft, compose);
  const text = code.join("\n");

  // Without its semicolon, the statement before would run on into a bracket.
  const previous = siblings?.[siblings.indexOf(first) - 1];
  const guard =
    previous &&
    /^[([]/.test(text) &&
    !endsWithSemicolon(previous) &&
    !/^(if|for|while|switch|try)\b[^]*}$/.test(previous.getText())
      ? ";"
      : "";
  const isSimple = code.length === 1 && !/^(if|for|const)\b/.test(text) && !text.startsWith(";");
  const isCase = siblings && !ts.isBlock(first.parent);
  const sharesLineWithCase =
    isCase && siblings.length === statements.length && !textBetween(first, first.pos, range.start).includes("\n");
  const needsBraces =
    !isSimple && (!siblings || sharesLineWithCase || (isCase && code.some((line) => line.startsWith("const "))));
  if (isOneLiner) return draft.render(range, (needsBraces ? draft.block(code) : guard + text).replace(/\n\s*/g, " "));
  if (needsBraces && (!siblings || siblings.length === statements.length)) return inBraces(first, range, code, draft);
  if (needsBraces) return draft.render(range, draft.block(code));
  const terminator = endsWithSemicolon(last) && !text.endsWith(";") ? ";" : "";
  return draft.render(range, guard + text + (draft.style.semicolons ? "" : terminator));
}

/** Replaces an arrow function's expression body with a block. */
export function replaceBodyWithBlock(arrow: ts.ArrowFunction, compose: Compose): Edit {
  const start = arrow.equalsGreaterThanToken.end;
  const draft = new Draft(arrow, [...commentsAt(arrow.getSourceFile().text, start), ...commentsIn(arrow.body)]);
  return draft.render({ start, end: arrow.end }, ` ${draft.block(composed(draft, compose))}`, arrow.getStart());
}

/** Removes a statement together with the space before it. A comment there stays. */
export function removeStatement(statement: ts.Statement): Edit {
  const before = textBetween(statement, statement.pos, statement.getStart());
  const restOfLine = /^.*/.exec(textBetween(statement, ownEnd(statement), statement.parent.end))![0];
  // Pulling the rest of the line up would put it inside a line comment.
  const keepsLine = before.includes("//") && restOfLine.trim() !== "";
  return { start: statement.pos + (keepsLine ? before : before.trimEnd()).length, end: ownEnd(statement), text: "" };
}
