import { ts } from "#ts";
import { functionBehind, type ReduceCall, type Reducer } from "../analysis/call/reduce-call.js";
import { methodNamed } from "../analysis/standard-library.js";
import { originOf } from "../analysis/values/length.js";
import { valueBehind } from "../analysis/values/outcomes.js";
import { mayBe, seemsOnly } from "../analysis/values/type-kinds.js";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, methodCalledOn, rootOf, type MethodCall } from "../syntax/accesses.js";
import { parametersOf } from "../syntax/functions.js";
import { exportBehind } from "../syntax/imports.js";
import { excerptOf, unwrap, wrapped } from "../syntax/nodes.js";
import { declarationOf, initialValueOf, isGlobal, isReassigned, referencesTo } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule, type Particulars } from "./rule.js";

/** The standard functions that take every argument as one more value. */
const VARIADIC_GLOBALS = /^(Math\.(max|min|hypot)|Object\.assign|Array\.of)$/;
const NAME_OF_LIST = /([^su]s|list|arr|array)$/i;
const PATH_MODULES = /^(node:)?path(\/(posix|win32))?$/;

function isStandardVariadic(callee: ts.Expression): boolean {
  const imported = exportBehind(callee);
  if (imported) return PATH_MODULES.test(imported.module) && ["join", "resolve"].includes(imported.names.at(-1) ?? "");
  const declaration = declarationOf(callee);
  if (declaration && isReassigned(declaration)) return false;
  // `const { max } = Math`
  const binding = declaration && ts.isBindingElement(declaration) ? declaration : undefined;
  const node =
    binding?.parent.parent.initializer ?? initialValueOf(callee, { declared: "elsewhere" }) ?? unwrap(callee);
  const member = binding ? `.${(binding.propertyName ?? binding.name).getText()}` : "";
  const root = rootOf(node);
  return VARIADIC_GLOBALS.test(node.getText() + member) && isGlobal(root, root.getText());
}

/** `(...sizes) => sizes.reduce(add)`. One that hands its rest on, or picks from it, may well expect the index. */
function walksItsRest({ node }: Reducer): boolean {
  const rest = parametersOf(node)
    .slice(0, 2)
    .find(({ dotDotDotToken }) => dotDotDotToken);
  return (rest ? referencesTo(rest) : []).some((reference) => {
    const { parent } = wrapped(reference);
    if (ts.isSpreadElement(parent))
      return ts.isCallExpression(parent.parent) && isStandardVariadic(parent.parent.expression);
    return ts.isForOfStatement(parent) || methodNamed(methodCalledOn(reference)?.name)?.callsBack;
  });
}

function takesIndexAsValue({ callback, reducer, withoutSeed }: ReduceCall): boolean {
  // Ramda and lodash/fp, which always have a seed, pass only the accumulator and the item.
  if (!callback || !withoutSeed.startsWith("first")) return false;
  return reducer ? walksItsRest(reducer) : isStandardVariadic(callback);
}

/** The call, if it is `list.reduce(seed, step)` by its look. */
function withFunctionSecond({ node, library, passes }: ReduceCall): MethodCall | undefined {
  const [first, second, ...more] = node.arguments;
  const isMethod = !library || passes === "unknown";
  const isSwapped = first && second && !more.length && !functionBehind(first) && functionBehind(second);
  return isMethod && isSwapped ? asMethodCall(node) : undefined;
}

/** Streams and functional libraries do take the seed first, so an untyped receiver counts only if it is named as a list. */
function isSwappedOnArray({ node, receiver }: MethodCall, types: FileTypes): boolean {
  const seed = valueBehind(node.arguments[0]!);
  const isData =
    ts.isObjectLiteralExpression(seed) ||
    seemsOnly(seed, types, "number", "bigint", "string", "boolean", "array", "map", "set");
  if (!isData) return false;
  if (mayBe(receiver, types, "array")) return true;
  const list = originOf(receiver);
  return mayBe(receiver, types, "any") && !exportBehind(list) && NAME_OF_LIST.test(list.getText());
}

export const wrongReducer: AuditRule = {
  concerns: (call) => takesIndexAsValue(call) || withFunctionSecond(call) !== undefined,
  check(call, types): Particulars | undefined {
    const swapped = withFunctionSecond(call);
    if (swapped && isSwappedOnArray(swapped, types))
      return {
        detail: "The seed stands before it, so the call throws a TypeError.",
        remedy: "Swap the two arguments.",
      };
    if (!takesIndexAsValue(call) || !isKnownReduce(call, types)) return undefined;
    return {
      detail: `Each step also passes the index and the list, which ${excerptOf(call.callback!)} takes as two more values.`,
      remedy: "Wrap it in a function that hands on only the accumulator and the item.",
    };
  },
};
