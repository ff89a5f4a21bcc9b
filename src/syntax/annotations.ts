/* Comments that tools read as part of the expression after them, so that moving one changes what it says. */

import { ts } from "#ts";
import { commentsAt, type Comment } from "./comments.js";
import { descendants, tokensOf, unwrap } from "./nodes.js";

/** `#__PURE__`, `@__KEY__` and their like, which minifiers act on. */
const MINIFIER_HINT = /[#@]__[A-Z_]+__/;
const JSDOC_CAST = /^\/\*\*[^]*@(type|satisfies)\b/;

/** Whether a comment that stands right before an expression annotates it. */
export function annotates({ text }: Comment, node: ts.Node): boolean {
  if (ts.isParenthesizedExpression(node) && JSDOC_CAST.test(text)) return true;
  // As in `/* GraphQL */`, which names the language of the text.
  const namesLanguage = /^\/\*\s*[\w-]+\s*\*\/$/.test(text) && (ts.isTemplateLiteral(node) || ts.isStringLiteral(node));
  return namesLanguage || (MINIFIER_HINT.test(text) && ts.isLeftHandSideExpression(node));
}

export function isAnnotated(node: ts.Node): boolean {
  return commentsAt(node.getSourceFile().text, node.pos).some((comment) => annotates(comment, node));
}

/** The code that a comment annotates, as tokens, or "" for an ordinary comment. It is the same after a faithful edit. */
export function annotatedBy(comment: Comment, file: ts.SourceFile): string {
  const surrounds = ({ pos, end }: ts.Node): boolean => pos <= comment.start && comment.end < end;
  const annotated = descendants(file, surrounds).find(
    (node) => surrounds(node) && ts.isExpression(node) && comment.end <= node.getStart() && annotates(comment, node),
  );
  return annotated ? tokensOf(unwrap(annotated as ts.Expression)) : "";
}
