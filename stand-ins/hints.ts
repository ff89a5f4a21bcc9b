/* What the code's own use of a name says about the value behind it, where no type does. */

import { ts } from "ts-morph";
import { isList } from "./list-makers.js";
import { RECEIVER, type Excerpt, type Rewrite } from "./statements.js";
import { bare, nodesIn } from "./syntax.js";

/**
 * `list` and `function` are what the code needs. A `record` is a plain object, which a copy cannot be told from.
 * An array holds what the value is compared with, so that both branches are taken.
 */
export type Hint = "list" | "function" | "record" | unknown[];

/** By the last name on the way to a value. `name()` stands for what a call of that name returns. */
export type Hints = ReadonlyMap<string, Hint>;

export const LIST_METHODS: ReadonlySet<string> = new Set(
  "reduce reduceRight map filter flatMap flat forEach some every find slice sort reverse".split(" "),
);

const receiverOf = (node: ts.Node): ts.Expression | undefined =>
  ts.isCallExpression(node) &&
  ts.isPropertyAccessExpression(node.expression) &&
  LIST_METHODS.has(node.expression.name.text)
    ? node.expression.expression
    : undefined;

/** For the item parameter of a callback, the list that it comes from. */
function listBehind(name: ts.Identifier): ts.Expression | undefined {
  const declares = (parameter: ts.ParameterDeclaration | undefined): boolean => parameter?.name.getText() === name.text;
  const callback = ts.findAncestor(
    name,
    (node): node is ts.SignatureDeclaration => ts.isFunctionLike(node) && node.parameters.some(declares),
  );
  const list = callback && receiverOf(callback.parent);
  const isReducer = list && /reduce(Right)?$/.test(list.parent.getText());
  return declares(callback?.parameters[isReducer ? 1 : 0]) ? list : undefined;
}

function lastNamesOf(expression: ts.Expression): string[] {
  const node = bare(expression);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return ["this"];
  if (ts.isIdentifier(node)) {
    const list = listBehind(node);
    return [node.text, ...(list ? [RECEIVER, ...lastNamesOf(list)].map((name) => `${name}[]`) : [])];
  }
  if (ts.isPropertyAccessExpression(node)) return [node.name.text.replace("#", "$")];
  if (ts.isElementAccessExpression(node)) return lastNamesOf(node.expression).map((name) => `${name}[]`);
  if (ts.isAwaitExpression(node)) return lastNamesOf(node.expression);
  if (ts.isCallExpression(node)) return lastNamesOf(node.expression).map((name) => `${name}()`);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(lastNamesOf);
  if (!ts.isBinaryExpression(node)) return [];
  const isComma = node.operatorToken.kind === ts.SyntaxKind.CommaToken;
  return (isComma ? [node.right] : [node.left, node.right]).flatMap(lastNamesOf);
}

const listUsedBy = (node: ts.Node): ts.Expression | undefined =>
  ts.isSpreadElement(node) || ts.isForOfStatement(node) ? node.expression : receiverOf(node);

function comparedBy(node: ts.Node): [ts.Expression, ts.Expression][] {
  if (ts.isCaseClause(node)) return [[node.parent.parent.expression, node.expression]];
  if (!ts.isBinaryExpression(node) || !/^[=!]==?$/.test(node.operatorToken.getText())) return [];
  return [
    [node.left, node.right],
    [node.right, node.left],
  ];
}

/** Two sides that are not literals can be equal only if both may take the same value. */
function valueEqualTo(node: ts.Expression): unknown {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (node.getText() === "undefined") return undefined;
  return /^(\d+|true|false|null)$/.test(node.getText()) ? JSON.parse(node.getText()) : "a";
}

function seedHintOf(reducer: ts.Node): Hint {
  const accumulator = nodesIn(reducer).find(ts.isParameter)?.name.getText().replace(/\W/g, "\\$&");
  const listUse = new RegExp(
    String.raw`\[[^{}]*\.\.\.${accumulator}\s*[,\]]|\b${accumulator}\.(concat|push|unshift)\(`,
  );
  return listUse.test(reducer.getText()) ? "list" : "record";
}

export function hintsFor({ call, assumes }: Rewrite, { host, prelude }: Excerpt): Hints {
  const hints = new Map<string, Hint>();
  const note = (expression: ts.Expression | undefined, hint: Hint): void => {
    for (const name of expression ? lastNamesOf(expression) : []) hints.set(name, hint);
  };
  const nodes = [host, ...prelude].flatMap((root) => nodesIn(root));
  for (const [side, other] of nodes.flatMap(comparedBy))
    for (const name of lastNamesOf(side)) {
      const known = hints.get(name);
      hints.set(name, [...(Array.isArray(known) ? known : []), valueEqualTo(other)]);
    }
  for (const node of nodes) if (ts.isCallOrNewExpression(node)) note(node.expression, "function");
  note(call.arguments[0], "function");
  for (const node of nodes) note(listUsedBy(node), "list");
  for (const node of nodes.filter(ts.isCallExpression))
    if (ts.isIdentifier(node.expression) && isList(node)) note(node, "list");
  hints.set(RECEIVER, "list");
  // `concat` gives a list only if it is called on one.
  for (const node of nodes.filter(ts.isPropertyAccessExpression))
    if (node.name.text === "concat" && hints.get("concat()") === "list") note(node.expression, "list");
  if (assumes.includes("seed-identity")) note(call.arguments[1], seedHintOf(prelude.at(-1) ?? call.arguments[0]!));
  return hints;
}
