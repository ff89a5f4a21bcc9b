import { ts } from "#ts";
import { refuse } from "../../analysis/refusal.js";
import { isInvariant, onlyReads } from "../../analysis/step/side-effects.js";
import { isChecked } from "../../analysis/values/declared-types.js";
import { isSurelyThere } from "../../analysis/values/presence.js";
import { isOnly } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { isAccess } from "../../syntax/accesses.js";
import { contains, descendants, excerptOf, unwrap, withoutParentheses } from "../../syntax/nodes.js";
import { chainOf, isBinary, isNot } from "../../syntax/operators.js";
import { onlyResultOf } from "../code/expressions.js";
import type { Shape } from "./shape.js";

const { FalseKeyword, TrueKeyword } = ts.SyntaxKind;

/** reduce hands on whatever the last test gave, such as an `undefined` that its type hides. */
function isSurelyBoolean(test: ts.Expression, types: FileTypes): boolean {
  const node = unwrap(test);
  if (isBinary(node, "&&", "||")) return [node.left, node.right].every((side) => isSurelyBoolean(side, types));
  return isNot(node) || (isOnly(node, types, "boolean") && isSurelyThere(node, types));
}

/** `found ? true : test` is `found || test`, and `ok ? test : false` is `ok && test`. */
function operandsOfChoice(
  { condition, whenTrue, whenFalse }: ts.ConditionalExpression,
  isSome: boolean,
): ts.Expression[] {
  const [settled, open] = isSome ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
  return settled.kind === (isSome ? TrueKeyword : FalseKeyword) && ts.isIdentifier(condition) ? [condition, open] : [];
}

// (found, item) => found || test, false
// (ok, item) => ok && test, true
export const someOrEvery: Shape = ({ call, accumulator, parameters: [item] }) => {
  const start = call.seed && unwrap(call.seed).kind;
  const result = onlyResultOf(accumulator.reducer.body);
  const [occurrence, ...others] = accumulator.occurrences;
  if (!result || !occurrence || others.length || (start !== FalseKeyword && start !== TrueKeyword)) return undefined;
  const isSome = start === FalseKeyword;
  const operator = isSome ? "||" : "&&";
  const inner = withoutParentheses(result);
  const operands = ts.isConditionalExpression(inner) ? operandsOfChoice(inner, isSome) : chainOf(result, operator);
  const tests = operands.filter((operand) => unwrap(operand) !== occurrence);
  if (!tests.length || tests.length === operands.length) return undefined;

  return ({ types }) => {
    const loose = tests.find((test) => !isSurelyBoolean(test, types));
    if (loose)
      refuse("unsupported-shape", `The result may be ${excerptOf(loose)} itself, which need not be a boolean.`);
    // reduce goes on to the last item, running whatever comes before the accumulator.
    const runsForEveryItem = operands.slice(
      0,
      operands.findIndex((operand) => contains(operand, occurrence)),
    );
    const takesItemApart = item && !ts.isIdentifier(item.name);
    const mayNotice =
      takesItemApart &&
      (!isChecked(item.getSourceFile(), types) ||
        !isOnly(item.name, types, "object", "array") ||
        !onlyReads(item.name, types) ||
        descendants(item).some(
          (node) => ts.isBindingElement(node) && (node.initializer ?? !ts.isIdentifier(node.name)),
        ));
    const mayFail = (node: ts.Node): boolean => isAccess(node) && !isSurelyThere(node.expression, types);
    if (mayNotice || !runsForEveryItem.every((test) => isInvariant(test, types) && !descendants(test).some(mayFail)))
      refuse("evaluation-order", "It would stop at the first item that settles the answer.");
    return [
      {
        assumes: [],
        write: (writer) => {
          const body = (): string => tests.map((test) => writer.draft.carryOver(test)).join(` ${operator} `);
          return writer.chain([{ name: isSome ? "some" : "every", callback: writer.callback(tests, body) }]);
        },
      },
    ];
  };
};
