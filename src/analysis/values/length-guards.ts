/* Recognises the tests that keep a seedless reduce from meeting an empty list. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess, methodTaking, rootOf } from "../../syntax/accesses.js";
import { isInlineFunction, returnedExpressionsOf } from "../../syntax/functions.js";
import { ancestors, unwrap } from "../../syntax/nodes.js";
import { isBinary, isDefaulting, isNot, operatorOf } from "../../syntax/operators.js";
import { declarationOf, isNullish } from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { methodNamed } from "../standard-library.js";
import { canReachEnd } from "../step/control-flow.js";
import { conditionsAround, statementsBefore } from "./conditions.js";
import { lengthOf, originOf, sameLengthAs, slicedFrom } from "./length.js";
import { walkOf } from "./origins.js";
import { valueBehind } from "./outcomes.js";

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
  if (isDefaulting(node) && node.right.getText() === "0") return numberWhenShort(node.left, list);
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
    const operator = operatorOf(node);
    if (operator === "&&" || operator === "||") {
      const sides = [node.left, node.right].map((side) => whenShort(side, list));
      const decisive = operator === "||";
      return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
    }
    if (readsFirstItem(node.left, list) && isNullish(node.right)) return COMPARISONS[operator]?.(0, 0);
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

/** Whether a statement that ends leaves something in the list. */
function ensuresItems(statement: ts.Statement, list: Short, types: FileTypes): boolean {
  if (ts.isBlock(statement)) return statement.statements.some((inner) => ensuresItems(inner, list, types));
  if (ts.isIfStatement(statement))
    return [statement.thenStatement, statement.elseStatement].every(
      (branch) => branch && isRuledOut(branch, list, types),
    );
  if (!ts.isExpressionStatement(statement)) return false;
  const { expression } = statement;
  if (isBinary(expression, "="))
    return list.is(expression.left) && lengthOf(expression.right, types).least > list.length;
  if (!ts.isCallExpression(expression)) return false;
  const [first] = expression.arguments;
  const method = asMethodCall(expression);
  if ((method?.name === "push" || method?.name === "unshift") && !list.length && list.is(method.receiver))
    return first !== undefined && !ts.isSpreadElement(first);
  return (
    first !== undefined && /assert|invariant/i.test(expression.expression.getText()) && whenShort(first, list) === false
  );
}

function isRuledOut(branch: ts.Statement, list: Short, types: FileTypes): boolean {
  return !canReachEnd(branch, { types }) || ensuresItems(branch, list, types);
}

/** The list that a loop's body or a callback runs once for each item of. */
function listWalkedBy(node: ts.Node): ts.Expression | undefined {
  if (ts.isForOfStatement(node.parent) && node === node.parent.statement) return node.parent.expression;
  const call = isInlineFunction(node) ? methodTaking(node) : undefined;
  return call && methodNamed(call.name)?.callsBack ? call.receiver : undefined;
}

/** A clause of `switch (list.length)` that 0 does not lead to. */
function isCaseForItems(clause: ts.Node, list: Short): boolean {
  const { parent } = clause;
  if (!ts.isCaseBlock(parent) || numberWhenShort(parent.parent.expression, list) !== 0) return false;
  const zero = parent.clauses.find((each) => ts.isCaseClause(each) && each.expression.getText() === "0");
  return zero ? zero !== clause && zero.statements.length > 0 : ts.isCaseClause(clause);
}

function isGuarded(call: ts.Node, list: Short, types: FileTypes): boolean {
  const file = call.getSourceFile();
  const conditions = conditionsAround(call, file, (branch) => isRuledOut(branch, list, types));
  if (conditions.some(({ test, holds }) => whenShort(test, list) === !holds)) return true;
  return [call, ...ancestors(call, file)].some((node) => {
    const walked = listWalkedBy(node);
    if (walked && !list.length && list.is(walked)) return true;
    return isCaseForItems(node, list) || statementsBefore(node).some((each) => ensuresItems(each, list, types));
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
  const walked = parameter && walkOf(parameter)?.list;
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
