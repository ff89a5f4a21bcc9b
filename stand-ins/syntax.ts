import { ts } from "ts-morph";

export interface Range {
  start: number;
  end: number;
}

export const rangeOf = (node: ts.Node): Range => ({ start: node.getStart(), end: node.end });

export const within = (outer: Range, inner: Range): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The root and all below it, in the order of the text. */
export function nodesIn(root: ts.Node, found: ts.Node[] = []): ts.Node[] {
  found.push(root);
  root.forEachChild((child) => void nodesIn(child, found));
  return found;
}

/** Without the parentheses and the type syntax around it. */
export function bare(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node);
  return isWrapper ? bare(node.expression) : node;
}

export const namesBoundBy = (name: ts.BindingName): string[] =>
  ts.isIdentifier(name)
    ? [name.text]
    : name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesBoundBy(element.name) : []));
