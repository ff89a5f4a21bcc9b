import { ts } from "#ts";
import { canReachEnd } from "../analysis/flow.js";
import type { FileTypes } from "../checker/interface.js";
import {
  accessedName,
  ancestors,
  asMethodCall,
  isAccess,
  isBinary,
  isDefaulting,
  isNot,
  rootOf,
  unwrap,
} from "../syntax/nodes.js";
import { declarationOf } from "../syntax/scope.js";
import { sameLengthAs } from "./length.js";
import { valueBehind } from "./values.js";

type IsList = (node: ts.Expression) => boolean;

const COMPARISONS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  "===": (a, b) => a === b,
  "==": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  "!=": (a, b) => a !== b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
};

function numberWhenEmpty(expression: ts.Expression, isList: IsList): number | undefined {
  const node = valueBehind(expression);
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBinaryExpression(node) && isDefaulting(node) && node.right.getText() === "0")
    return numberWhenEmpty(node.left, isList);
  const binding = declarationOf(node);
  const owner =
    binding &&
    ts.isBindingElement(binding) &&
    (binding.propertyName ?? binding.name).getText() === "length" &&
    binding.parent.parent.initializer;
  if (owner) return isList(owner) ? 0 : undefined;
  return isAccess(node) && /^(length|size)$/.test(accessedName(node) ?? "") && isList(node.expression) ? 0 : undefined;
}

const readsFirstItem = (node: ts.Expression, isList: IsList): boolean =>
  isAccess(node) && accessedName(node) === "0" && isList(node.expression);

/** What a condition comes to when the list is empty, if that settles it. */
function whenEmpty(condition: ts.Expression, isList: IsList): boolean | undefined {
  const node = valueBehind(condition);
  if (isNot(node)) {
    const inner = whenEmpty(node.operand, isList);
    return inner === undefined ? undefined : !inner;
  }
  if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    if (operator === "&&" || operator === "||") {
      const sides = [node.left, node.right].map((side) => whenEmpty(side, isList));
      const decisive = operator === "||";
      return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
    }
    if (readsFirstItem(node.left, isList) && node.right.getText() === "undefined") return COMPARISONS[operator]?.(0, 0);
    const [left, right] = [numberWhenEmpty(node.left, isList), numberWhenEmpty(node.right, isList)];
    return left === undefined || right === undefined ? undefined : COMPARISONS[operator]?.(left, right);
  }
  if (ts.isCallExpression(node) && node.arguments.some(isList)) {
    const name = node.expression.getText();
    return /(non|not)_?empty/i.test(name) ? false : /empty/i.test(name) || undefined;
  }
  return readsFirstItem(node, isList) || (!ts.isNumericLiteral(node) && numberWhenEmpty(node, isList) === 0)
    ? false
    : undefined;
}

/** Whether the code after this statement runs only with something in the list. */
function ensuresItems(statement: ts.Statement, isList: IsList, types: FileTypes): boolean {
  if (ts.isIfStatement(statement)) {
    const verdict = whenEmpty(statement.expression, isList);
    const taken = verdict ? statement.thenStatement : verdict === false ? statement.elseStatement : undefined;
    if (!taken)
      return [statement.thenStatement, statement.elseStatement].every(
        (branch) => branch && (!canReachEnd(branch, { types }) || ensuresItems(branch, isList, types)),
      );
    return (
      !canReachEnd(taken, { types }) ||
      (ts.isBlock(taken) ? taken.statements : [taken]).some((inner) => ensuresItems(inner, isList, types))
    );
  }
  if (!ts.isExpressionStatement(statement) || !ts.isCallExpression(statement.expression)) return false;
  const [first] = statement.expression.arguments;
  const method = asMethodCall(statement.expression);
  if (method?.name === "push" && isList(method.receiver)) return first !== undefined && !ts.isSpreadElement(first);
  return (
    first !== undefined &&
    /assert|invariant/i.test(statement.expression.expression.getText()) &&
    whenEmpty(first, isList) === false
  );
}

function isGuarded(call: ts.Node, isList: IsList, types: FileTypes): boolean {
  return [call, ...ancestors(call, call.getSourceFile())].some((node) => {
    const { parent } = node;
    if (ts.isIfStatement(parent) && node !== parent.expression)
      return whenEmpty(parent.expression, isList) === (node !== parent.thenStatement);
    if (ts.isConditionalExpression(parent) && node !== parent.condition)
      return whenEmpty(parent.condition, isList) === (node !== parent.whenTrue);
    if (ts.isWhileStatement(parent) && node === parent.statement) return whenEmpty(parent.expression, isList) === false;
    if (
      ts.isBinaryExpression(parent) &&
      node === parent.right &&
      isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken)
    ) {
      return whenEmpty(parent.left, isList) === isBinary(parent, ts.SyntaxKind.BarBarToken);
    }
    if (ts.isCaseBlock(parent) && numberWhenEmpty(parent.parent.expression, isList) === 0) {
      const zero = parent.clauses.find((clause) => ts.isCaseClause(clause) && clause.expression.getText() === "0");
      return zero ? zero !== node && zero.statements.length > 0 : ts.isCaseClause(node);
    }
    const statements =
      ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isCaseOrDefaultClause(parent) ? parent.statements : [];
    return statements.some((statement) => statement.end <= node.pos && ensuresItems(statement, isList, types));
  });
}

/** Equal for two spellings of one list, and for an object's keys, values and entries. */
function identityOf(list: ts.Expression): string {
  const spelling = unwrap(list)
    .getText()
    .replace(/\s|\?(?=\.)|!/g, "")
    .replace(/^Object\.(values|entries)\(/, "Object.keys(");
  return `${declarationOf(rootOf(list))?.pos} ${spelling}`;
}

/** Whether the code around a call lets it run only when `list`, or a list as long, has something in it. */
export function isGuardedAgainstEmpty(call: ts.Node, list: ts.Expression, types: FileTypes): boolean {
  const equals = new Set<string>();
  for (let each: ts.Expression | undefined = list; each && !equals.has(identityOf(each)); each = sameLengthAs(each))
    equals.add(identityOf(each));
  return isGuarded(call, (node) => equals.has(identityOf(node)), types);
}
