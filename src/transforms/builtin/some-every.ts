import { ts } from "#ts";
import { isInvariant } from "../../analysis/effects.js";
import { refuse } from "../../analysis/refusal.js";
import { isOnly } from "../../analysis/type-kinds.js";
import { contains, descendants, excerptOf, isBinary, unwrap, withoutParentheses } from "../../syntax/nodes.js";
import type { Shape } from "./shape.js";

const { AmpersandAmpersandToken, BarBarToken, FalseKeyword, TrueKeyword } = ts.SyntaxKind;

function onlyResultOf(body: ts.ConciseBody): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [only, ...more] = body.statements;
  return only && !more.length && ts.isReturnStatement(only) ? only.expression : undefined;
}

function operandsOf(expression: ts.Expression, operator: ts.SyntaxKind): ts.Expression[] {
  const node = withoutParentheses(expression);
  return ts.isBinaryExpression(node) && isBinary(node, operator)
    ? [...operandsOf(node.left, operator), node.right]
    : [expression];
}

// (found, item) => found || test, false
// (ok, item) => ok && test, true
export const someOrEvery: Shape = ({ call, accumulator, parameters: [item] }) => {
  const start = call.seed && unwrap(call.seed).kind;
  const result = onlyResultOf(accumulator.reducer.body);
  const [root, ...others] = accumulator.roots;
  if (!result || !root || others.length || (start !== FalseKeyword && start !== TrueKeyword)) return undefined;
  const operator = start === FalseKeyword ? BarBarToken : AmpersandAmpersandToken;
  const operands = operandsOf(result, operator);
  const tests = operands.filter((operand) => unwrap(operand) !== root);
  if (!tests.length || tests.length === operands.length) return undefined;

  return ({ types, dialect }) => {
    const loose = tests.find((test) => !isOnly(test, types, "boolean"));
    if (loose)
      refuse("unsupported-shape", `The result may be ${excerptOf(loose)} itself, which need not be a boolean.`);
    // reduce goes on to the last item, running whatever comes before the accumulator.
    const runsForEveryItem = operands.slice(
      0,
      operands.findIndex((operand) => contains(operand, root)),
    );
    const takesItemApart = item && !ts.isIdentifier(item.name);
    const mayNotice =
      takesItemApart &&
      (!dialect.isChecked ||
        !isOnly(item.name, types, "object", "array") ||
        descendants(item).some(
          (node) => ts.isBindingElement(node) && (node.initializer ?? !ts.isIdentifier(node.name)),
        ));
    if (mayNotice || !runsForEveryItem.every((test) => isInvariant(test, types)))
      refuse("evaluation-order", "It would stop at the first item that settles the answer.");
    return [
      {
        assumes: [],
        write: (writer) => {
          const body = (): string =>
            tests.map((test) => writer.draft.quote(test)).join(` ${ts.tokenToString(operator)} `);
          return writer.chain([
            { name: start === FalseKeyword ? "some" : "every", callback: writer.callback(tests, body) },
          ]);
        },
      },
    ];
  };
};
