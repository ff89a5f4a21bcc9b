import { ts } from "ts-morph";
import { nodesIn } from "../../../stand-ins/syntax.js";

export const parse = ({ text, extension }) =>
  ts.createSourceFile(`fixture${extension}`, text, ts.ScriptTarget.Latest, true);

/** The calls of `reduce` whose reducer is written in place. */
export const callsIn = (file) =>
  nodesIn(file).filter(
    (node) =>
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      node.expression.name.text.startsWith("reduce") &&
      ts.isFunctionLike(node.arguments[0]),
  );

export function tokensIn(node) {
  if (ts.isJSDoc(node) || node.getWidth() === 0) return [];
  return ts.isToken(node) ? [node] : node.getChildren().flatMap(tokensIn);
}

export const replacing = (node, text) => ({ start: node.getStart(), end: node.end, text });
export const inserting = (position, text) => ({ start: position, end: position, text });

export function edited(source, edits) {
  let { text } = source;
  for (const edit of edits.toSorted((a, b) => b.start - a.start))
    text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
  return { ...source, text };
}

export const isTyped = ({ extension }) => extension.includes("ts");
