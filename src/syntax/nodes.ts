import { ts } from "#ts";
import type { Range } from "../text/edits.js";
import { shortened } from "../text/shorten.js";

export type Cast = ts.AsExpression | ts.TypeAssertion;

export function rangeOf(node: ts.Node): Range {
  return { start: node.getStart(), end: node.end };
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

/** Source order, without recursion: generated code can hold very long operator chains. */
export function descendants(root: ts.Node, enter: (node: ts.Node) => boolean = () => true): ts.Node[] {
  const found: ts.Node[] = [];
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    found.push(node);
    if (node !== root && !enter(node)) continue;
    ts.forEachChild(node, collect);
    while (children.length) pending.push(children.pop()!);
  }
  return found;
}

/** The nodes that run as part of `root` itself, leaving out the insides of nested functions. */
export function ownNodes(root: ts.Node): ts.Node[] {
  return descendants(root, (node) => !ts.isFunctionLike(node));
}

/** From the parent upwards, stopping before `boundary`. */
export function ancestors(node: ts.Node, boundary?: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  if (node === boundary) return found;
  for (let parent = node.parent; parent && parent !== boundary; parent = parent.parent) found.push(parent);
  return found;
}

export function isCast(node: ts.Node): node is Cast {
  return ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type);
}

function isWrapper(
  node: ts.Node,
): node is ts.ParenthesizedExpression | Cast | ts.NonNullExpression | ts.SatisfiesExpression {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

export function withoutParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

export function withParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(node.parent) : node;
}

/** The expression that runs, without parentheses, casts, `!` and `satisfies`. */
export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** The expression together with everything that `unwrap` would take off it. */
export function wrapped(node: ts.Expression): ts.Expression {
  return isWrapper(node.parent) ? wrapped(node.parent) : node;
}

export function hasModifier(node: ts.Declaration, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flag) !== 0;
}

export function isConst(node: ts.VariableDeclaration): boolean {
  const scoping: ts.NodeFlags = ts.getCombinedNodeFlags(node) & ts.NodeFlags.BlockScoped;
  return scoping === ts.NodeFlags.Const;
}

const LONGEST_EXCERPT = 60;

/** A short one-line quotation of a node, for messages. */
export function excerptOf(node: ts.Node): string {
  return `\`${shortened(node.getText().replace(/\s+/g, " "), LONGEST_EXCERPT)}\``;
}

/** The tokens of a node, for comparing code whatever its layout and quotes. */
export function tokensOf(node: ts.Node): string {
  if (ts.isStringLiteral(node) || ts.isJsxText(node)) return JSON.stringify(node.text);
  const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
  return children.length ? children.map(tokensOf).join(" ") : node.getText();
}

/** No keywords, but strict code or a CommonJS module cannot declare them. */
const UNDECLARABLE: ReadonlySet<string> = new Set([
  "arguments",
  "await",
  "eval",
  "undefined",
  "exports",
  "module",
  "require",
  "__dirname",
  "__filename",
]);

/** Whether new code may give a variable this name. */
export function isVariableName(name: string): boolean {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, ts.LanguageVariant.Standard, name);
  const kind = scanner.scan();
  const isWord =
    kind === ts.SyntaxKind.Identifier ||
    (kind > ts.SyntaxKind.LastFutureReservedWord && kind <= ts.SyntaxKind.LastKeyword);
  return isWord && scanner.getTokenEnd() === name.length && !UNDECLARABLE.has(name);
}

/** The cast that an expression is, in any parentheses. */
export function castOf(node: ts.Expression): Cast | undefined {
  const inner = withoutParentheses(node);
  return isCast(inner) ? inner : undefined;
}

/** The cast that an expression is the operand of, in any parentheses. */
export function castAround(node: ts.Expression): Cast | undefined {
  const { parent } = withParentheses(node);
  return isCast(parent) ? parent : undefined;
}

/** Whether a declaration, or a list of them, is made with `var`. */
export function isVar(node: ts.Node): boolean {
  return !(ts.getCombinedNodeFlags(node) & ts.NodeFlags.BlockScoped);
}

/** Those of a block, or else the node alone. */
export function statementsOf<T extends ts.Node>(node: T): readonly (ts.Statement | T)[] {
  return ts.isBlock(node) ? node.statements : [node];
}
