/* Takes out what is left over when code is put together from parts. It touches only what a rewrite wrote. */

import { ts } from "#ts";
import { isAnnotated } from "../../syntax/annotations.js";
import { keepsOldCode } from "../../syntax/carried-code.js";
import { commentsAt, commentsIn } from "../../syntax/comments.js";
import { isAnonymousFunction } from "../../syntax/functions.js";
import { isEmptyLiteral } from "../../syntax/literals.js";
import { descendants, rangeOf, tokensOf, withoutParentheses } from "../../syntax/nodes.js";
import { chainOf, isAssignment, isBinary, isNot, operatorOf } from "../../syntax/operators.js";
import { parse } from "../../syntax/parse.js";
import { constantValueOf, declarationOf } from "../../syntax/scope.js";
import { lineAround } from "../../syntax/suppressions.js";
import { mentionsOf } from "../../syntax/type-scope.js";
import { applyEdits, inOrder, overlaps, rangesAfter, type Edit, type Range } from "../../text/edits.js";
import { composeEdits } from "./compose-edits.js";
import { Draft } from "./draft.js";
import { asArrowBody, bare, hasOpposite, negated, onlyResultOf, startsWithBrace } from "./expressions.js";
import { hasJsDoc, removeStatement, returnAfter, statementBefore } from "./placement.js";
import { previewOf, type Preview } from "./preview.js";
import { styleOf, type Style } from "./style.js";

interface Rewrite {
  /** Whether the rewrite wrote a node, and did not carry it over as it was. */
  isNew: (node: ts.Node) => boolean;
  /** The nodes of the statement before the rewrite. */
  old: readonly ts.Node[];
  style: Style;
}

type Fix = (node: ts.Node, surroundings: Rewrite) => Edit | undefined;

/** The edit that puts code in a range. Nothing if that would lose a comment. */
function replacing(range: Range, at: ts.Node, style: Style, write: (draft: Draft) => string): Edit | undefined {
  const comments = commentsIn(at.getSourceFile()).filter((comment) => overlaps(comment, range));
  const draft = new Draft(at, comments, style);
  const code = write(draft);
  return draft.takeRemainingComments().length ? undefined : draft.render(range, code);
}

// const found = value; return found;
const returnedConstant: Fix = (node, { isNew, style }) => {
  const previous = ts.isReturnStatement(node) ? statementBefore(node) : undefined;
  const name = (node as ts.ReturnStatement).expression;
  if (!previous || !ts.isVariableStatement(previous) || !name || !ts.isIdentifier(name) || !isNew(node))
    return undefined;
  const [variable, ...others] = previous.declarationList.declarations;
  const value = constantValueOf(variable);
  if (!value || others.length || variable!.type || declarationOf(name) !== variable) return undefined;
  if (mentionsOf(variable!, node.parent).length > 1 || isAnonymousFunction(value)) return undefined;
  // JSDoc may give the constant a type.
  if (hasJsDoc(previous)) return undefined;
  const range = { start: previous.getStart(), end: name.end };
  return replacing(range, previous, style, (draft) => `return ${draft.carryOver(value)}`);
};

// (item) => { return value; }
const loneReturn: Fix = (node, { isNew, style }) => {
  if (!ts.isArrowFunction(node) || !ts.isBlock(node.body) || !isNew(node)) return undefined;
  const value = onlyResultOf(node.body);
  if (!value) return undefined;
  const arrowEnd = node.equalsGreaterThanToken.end;
  const before = arrowEnd - lineAround(node.getSourceFile().text, arrowEnd).start;
  return replacing({ start: arrowEnd, end: node.end }, node, style, (draft) => {
    const body = asArrowBody(bare(value, draft));
    const staysBeside = /^(\(\{|\[)/.test(body) || (!body.includes("\n") && before + body.length + 3 <= style.width);
    return staysBeside ? ` ${body}` : `\n${draft.indented(body)}\n`;
  });
};

function loneIfIn(node: ts.Node): ts.IfStatement | undefined {
  const isElseBlock = ts.isBlock(node) && ts.isIfStatement(node.parent) && node.parent.elseStatement === node;
  const [only, ...others] = isElseBlock ? node.statements : [];
  return only && ts.isIfStatement(only) && !others.length ? only : undefined;
}

// else { if (test) … }
const brokenChain: Fix = (node, { isNew, old, style }) => {
  const inner = loneIfIn(node);
  if (!inner || !isNew(node)) return undefined;
  const test = tokensOf(inner.expression);
  const wasNested = old.map(loneIfIn).some((each) => each && tokensOf(each.expression) === test);
  return wasNested ? undefined : replacing(rangeOf(node), node, style, (draft) => draft.carryOver(inner));
};

// if (test) { …; return []; } return [];
const repeatedReturn: Fix = (node, { isNew }) => {
  if (!ts.isReturnStatement(node) || !node.expression || !isEmptyLiteral(node.expression) || !isNew(node))
    return undefined;
  const previous = statementBefore(node);
  const next = previous && ts.isIfStatement(previous) && ts.isIfStatement(node.parent.parent) && returnAfter(node);
  const isBare = !commentsAt(node.getSourceFile().text, node.pos).length;
  return next && isBare && tokensOf(next) === tokensOf(node) ? removeStatement(node) : undefined;
};

// if (!(!a || !b))
const doubleNegation: Fix = (node, { isNew, style }) => {
  const { parent } = node;
  const isTest = ts.isIfStatement(parent) || (ts.isConditionalExpression(parent) && parent.condition === node);
  const inner = isTest && isNot(node) ? withoutParentheses(node.operand) : undefined;
  if (!inner || !isBinary(inner, "&&", "||") || !isNew(node)) return undefined;
  const isEither = operatorOf(inner) === "||";
  const terms = chainOf(inner, isEither ? "||" : "&&").map(withoutParentheses);
  if (!terms.every(hasOpposite)) return undefined;
  return replacing(rangeOf(node), node, style, (draft) =>
    terms.map((term) => negated(term, draft)).join(isEither ? " && " : " || "),
  );
};

// (item) => (a && b), and f((value))
const staleParentheses: Fix = (node, { isNew, style }) => {
  if (!ts.isParenthesizedExpression(node) || isAnnotated(node) || !isNew(node.parent)) return undefined;
  const { parent, expression } = node;
  const isWholeValue =
    ts.isArrowFunction(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isIfStatement(parent) ||
    (ts.isCallOrNewExpression(parent) && parent.expression !== node);
  // Prettier and Biome put these in parentheses on purpose.
  const isMarked =
    isAssignment(expression) ||
    isBinary(expression, ",") ||
    (ts.isArrowFunction(parent) && ts.isConditionalExpression(expression));
  if (!isWholeValue || isMarked || node.getText().includes("\n") || startsWithBrace(expression.getText()))
    return undefined;
  return replacing(rangeOf(node), node, style, (draft) => draft.carryOver(expression));
};

const FIXES: readonly Fix[] = [
  returnedConstant,
  loneReturn,
  brokenChain,
  repeatedReturn,
  doubleNegation,
  staleParentheses,
];

function nextFix({ file, statement, places }: Preview): Edit | undefined {
  const old = descendants(statement);
  const isWritten = (node: ts.Node): boolean =>
    places.some(({ start, end }) => start <= node.getStart() && node.end <= end);
  const isCarried = (node: ts.Node): boolean =>
    old.some((each) => each.kind === node.kind && tokensOf(each) === tokensOf(node));
  const isNew = (node: ts.Node): boolean => isWritten(node) && !isCarried(node);
  const surroundings = { isNew, old, style: styleOf(statement.getSourceFile()) };
  for (const node of descendants(file).slice(1)) {
    const edits = FIXES.flatMap((fix) => fix(node, surroundings) ?? []);
    const edit = edits.find((each) => places.some(({ start, end }) => start <= each.start && each.end <= end));
    if (edit && isFaithful([edit], file)) return edit;
  }
  return undefined;
}

function isFaithful(edits: readonly Edit[], file: ts.SourceFile): boolean {
  const ordered = inOrder(edits);
  const edited = parse(file.fileName, applyEdits(file.text, ordered));
  return keepsOldCode(ordered, file, { file: edited, ranges: rangesAfter(ordered) }, ordered);
}

/**
 * The edits, tidied in the statement that holds `node`. Verification could not find the old code in them any more,
 * so that is checked here, for the rewrite and then for each fix.
 */
export function tidiedEdits(node: ts.Node, edits: Edit[]): Edit[] {
  let result = edits;
  for (;;) {
    const preview = previewOf(node, result);
    const fix = nextFix(preview);
    const next = fix && composeEdits(result, [preview.inFile(fix)]);
    if (!next) break;
    result = next;
  }
  if (result === edits || !isFaithful(edits, node.getSourceFile())) return edits;
  return result.map(({ start, end, text }) => ({ start, end, text }));
}
