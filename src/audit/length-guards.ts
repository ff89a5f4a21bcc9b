/* Recognises the tests that keep a seedless reduce from meeting an empty list. */

import { ts } from "#ts";
import { functionBehind } from "../analysis/call/reduce-call.js";
import { methodNamed } from "../analysis/standard-library.js";
import { canReachEnd, returnedExpressionsOf } from "../analysis/step/control-flow.js";
import type { FileTypes } from "../checker/interface.js";
import {
  accessedName,
  ancestors,
  asMethodCall,
  callTaking,
  isAccess,
  isBinary,
  isDefaulting,
  isInlineFunction,
  isNot,
  rootOf,
  unwrap,
} from "../syntax/nodes.js";
import { declarationOf } from "../syntax/scope.js";
import { lengthOf, originOf, sameLengthAs, slicedFrom } from "./length.js";
import { valueBehind } from "./values.js";

/** A supposition: that a list is this short. The guards are asked whether the call could run then. */
interface Short {
  is(node: ts.Expression): boolean;
  length: number;
}

/** What these methods give, as a condition, for an empty list. */
const WHEN_EMPTY = new Map([
  ["some", false],
  ["includes", false],
  ["find", false],
  ["at", false],
  ["every", true],
]);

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

function numberWhenShort(expression: ts.Expression, list: Short): number | undefined {
  const node = valueBehind(expression);
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBinaryExpression(node) && isDefaulting(node) && node.right.getText() === "0")
    return numberWhenShort(node.left, list);
  const binding = declarationOf(node);
  const owner =
    binding &&
    ts.isBindingElement(binding) &&
    (binding.propertyName ?? binding.name).getText() === "length" &&
    binding.parent.parent.initializer;
  if (owner) return list.is(owner) ? list.length : undefined;
  return isAccess(node) && ["length", "size"].includes(accessedName(node) ?? "") && list.is(node.expression)
    ? list.length
    : undefined;
}

/** `list[0]`, or `first` after `const [first] = list`, where there is none. */
function readsFirstItem(expression: ts.Expression, list: Short): boolean {
  if (list.length) return false;
  const node = valueBehind(expression);
  if (isAccess(node)) return accessedName(node) === "0" && list.is(node.expression);
  const binding = declarationOf(node);
  if (!binding || !ts.isBindingElement(binding) || binding.initializer || binding.dotDotDotToken) return false;
  const { initializer } = binding.parent.parent;
  return ts.isArrayBindingPattern(binding.parent) && initializer !== undefined && list.is(initializer);
}

/** What a condition comes to when the list is that short, if that settles it. */
function whenShort(condition: ts.Expression, list: Short): boolean | undefined {
  const node = valueBehind(condition);
  if (isNot(node)) {
    const inner = whenShort(node.operand, list);
    return inner === undefined ? undefined : !inner;
  }
  if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    if (operator === "&&" || operator === "||") {
      const sides = [node.left, node.right].map((side) => whenShort(side, list));
      const decisive = operator === "||";
      return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
    }
    if (readsFirstItem(node.left, list) && ["undefined", "null"].includes(node.right.getText()))
      return COMPARISONS[operator]?.(0, 0);
    const [left, right] = [numberWhenShort(node.left, list), numberWhenShort(node.right, list)];
    return left === undefined || right === undefined ? undefined : COMPARISONS[operator]?.(left, right);
  }
  const method = asMethodCall(node);
  if (method && list.is(method.receiver)) return list.length ? undefined : WHEN_EMPTY.get(method.name);
  if (ts.isCallExpression(node) && !list.length && node.arguments.some((each) => list.is(each))) {
    const name = node.expression.getText();
    return /(non|not)_?empty/i.test(name) ? false : /empty/i.test(name) || undefined;
  }
  return readsFirstItem(node, list) || (!ts.isNumericLiteral(node) && numberWhenShort(node, list) === 0)
    ? false
    : undefined;
}

/** Whether the code after this statement runs only with something in the list. */
function ensuresItems(statement: ts.Statement, list: Short, types: FileTypes): boolean {
  if (ts.isIfStatement(statement)) {
    const verdict = whenShort(statement.expression, list);
    const taken = verdict ? statement.thenStatement : verdict === false ? statement.elseStatement : undefined;
    if (!taken)
      return [statement.thenStatement, statement.elseStatement].every(
        (branch) => branch && (!canReachEnd(branch, { types }) || ensuresItems(branch, list, types)),
      );
    return (
      !canReachEnd(taken, { types }) ||
      (ts.isBlock(taken) ? taken.statements : [taken]).some((inner) => ensuresItems(inner, list, types))
    );
  }
  if (!ts.isExpressionStatement(statement)) return false;
  if (ts.isBinaryExpression(statement.expression)) {
    const { left, right } = statement.expression;
    return (
      isBinary(statement.expression, ts.SyntaxKind.EqualsToken) &&
      list.is(left) &&
      lengthOf(right, types).least > list.length
    );
  }
  if (!ts.isCallExpression(statement.expression)) return false;
  const [first] = statement.expression.arguments;
  const method = asMethodCall(statement.expression);
  if ((method?.name === "push" || method?.name === "unshift") && !list.length && list.is(method.receiver))
    return first !== undefined && !ts.isSpreadElement(first);
  return (
    first !== undefined &&
    /assert|invariant/i.test(statement.expression.expression.getText()) &&
    whenShort(first, list) === false
  );
}

/** The list whose method a function is the callback of. */
export function listWalkedBy(fn: ts.Node): ts.Expression | undefined {
  const taker = isInlineFunction(fn) ? callTaking(fn, 0) : undefined;
  const call = taker && asMethodCall(taker);
  return call && methodNamed(call.name)?.callsBack ? call.receiver : undefined;
}

function isGuarded(call: ts.Node, list: Short, types: FileTypes): boolean {
  return [call, ...ancestors(call, call.getSourceFile())].some((node) => {
    const { parent } = node;
    // A loop or a callback over the list runs only if it has items.
    const walked = ts.isForOfStatement(parent) && node === parent.statement ? parent.expression : listWalkedBy(node);
    if (walked && !list.length && list.is(walked)) return true;
    if (ts.isIfStatement(parent) && node !== parent.expression)
      return whenShort(parent.expression, list) === (node !== parent.thenStatement);
    if (ts.isConditionalExpression(parent) && node !== parent.condition)
      return whenShort(parent.condition, list) === (node !== parent.whenTrue);
    if (ts.isWhileStatement(parent) && node === parent.statement) return whenShort(parent.expression, list) === false;
    if (
      ts.isBinaryExpression(parent) &&
      node === parent.right &&
      isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken)
    ) {
      return whenShort(parent.left, list) === isBinary(parent, ts.SyntaxKind.BarBarToken);
    }
    if (ts.isCaseBlock(parent) && numberWhenShort(parent.parent.expression, list) === 0) {
      const zero = parent.clauses.find((clause) => ts.isCaseClause(clause) && clause.expression.getText() === "0");
      return zero ? zero !== node && zero.statements.length > 0 : ts.isCaseClause(node);
    }
    const statements =
      ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isCaseOrDefaultClause(parent) ? parent.statements : [];
    return statements.some((statement) => statement.end <= node.pos && ensuresItems(statement, list, types));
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

function spellingsOf(list: ts.Expression): Short["is"] {
  const equals = new Set<string>();
  for (let each: ts.Expression | undefined = list; each && !equals.has(identityOf(each)); each = sameLengthAs(each))
    equals.add(identityOf(each));
  return (node) => equals.has(identityOf(node));
}

/** `row` in `rows.filter((each) => each.length > 0).map((row) => …)`. */
function passedFilter(list: ts.Expression): boolean {
  const parameter = declarationOf(list);
  const walked = parameter && ts.isParameter(parameter) ? listWalkedBy(parameter.parent) : undefined;
  const filter = walked && asMethodCall(valueBehind(walked));
  const test = filter?.name === "filter" && filter.node.arguments[0] && functionBehind(filter.node.arguments[0]);
  if (!test) return false;
  const is = (node: ts.Expression): boolean => declarationOf(node) === test.node.parameters[0];
  return returnedExpressionsOf(test).every((result) => whenShort(result, { is, length: 0 }) === false);
}

const MOST_SKIPPED = 16;

/** Whether the code around a call lets it run only when `list`, or a list as long, has something in it. */
export function isGuardedAgainstEmpty(call: ts.Node, list: ts.Expression, types: FileTypes): boolean {
  const origin = originOf(list);
  if (isGuarded(call, { is: spellingsOf(list), length: 0 }, types) || passedFilter(origin)) return true;
  const slice = slicedFrom(origin);
  if (!slice || slice.skipped > MOST_SKIPPED) return false;
  const is = spellingsOf(slice.list);
  return Array.from({ length: slice.skipped + 1 }).every((_, length) => isGuarded(call, { is, length }, types));
}
