/* A rewrite may rest on a function of the same file that plainly returns a list, so its stand-in must return one too. */

import { ts } from "ts-morph";
import { declarationsAround, valueOf } from "./declarations.js";
import { bare, nodesIn } from "./syntax.js";

const GIVES_A_LIST = new Set(["map", "filter", "flatMap", "flat", "split"]);

function valueNamed(name: ts.Identifier): ts.Node | undefined {
  const declaration = declarationsAround(name).find((each) => each.name?.getText() === name.text);
  const mayBeAssigned =
    declaration && ts.isVariableDeclaration(declaration) && !(declaration.parent.flags & ts.NodeFlags.Const);
  return declaration && !mayBeAssigned ? valueOf(declaration) : undefined;
}

function returnsLists(callee: ts.Node | undefined, open: readonly ts.Node[]): boolean {
  const body = callee && ts.isFunctionLike(callee) && "body" in callee ? callee.body : undefined;
  if (!body) return false;
  if (open.includes(body)) return true;
  if (!ts.isBlock(body)) return isList(body, [...open, body]);
  const last = body.statements.at(-1);
  const returns = nodesIn(body)
    .filter(ts.isReturnStatement)
    .filter((each) => ts.findAncestor(each, ts.isFunctionLike) === callee);
  return (
    returns.some((each) => each === last) && returns.every(({ expression }) => isList(expression, [...open, body]))
  );
}

/** `open` holds the bodies of the functions that are being looked into, which may call themselves. */
export function isList(value: ts.Node | undefined, open: readonly ts.Node[] = []): boolean {
  if (!value || !ts.isExpression(value)) return false;
  const node = bare(value);
  if (ts.isArrayLiteralExpression(node)) return true;
  if (ts.isIdentifier(node)) return isList(valueNamed(node), open);
  if (ts.isConditionalExpression(node)) return isList(node.whenTrue, open) && isList(node.whenFalse, open);
  if (!ts.isCallExpression(node)) return false;
  const callee = node.expression;
  if (ts.isIdentifier(callee)) return returnsLists(valueNamed(callee), open);
  if (!ts.isPropertyAccessExpression(callee)) return false;
  return callee.name.text === "concat" ? isList(callee.expression, open) : GIVES_A_LIST.has(callee.name.text);
}
