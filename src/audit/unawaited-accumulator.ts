import { ts } from "#ts";
import { emptyKindOf } from "../analysis/aliasing/allocations.js";
import type { Reducer } from "../analysis/call/reduce-call.js";
import { returnedOutcomesOf } from "../analysis/values/outcomes.js";
import { accessedName, asMethodCall, isAccess } from "../syntax/accesses.js";
import { isAsync, parametersOf } from "../syntax/functions.js";
import { isSpread } from "../syntax/literals.js";
import { excerptOf, unwrap, wrapped } from "../syntax/nodes.js";
import { ARITHMETIC, isBinary, ORDERINGS, writerOf } from "../syntax/operators.js";
import { declarationOf, globalCalled, referencesTo } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

const PROMISE_METHODS: ReadonlySet<string | undefined> = new Set(["then", "catch", "finally"]);

function returnsPromise(reducer: Reducer): boolean {
  const results = returnedOutcomesOf(reducer);
  return (
    isAsync(reducer.node) || (results.length > 0 && results.every((result) => asMethodCall(result)?.name === "then"))
  );
}

function isAwaitedAnywhere(reference: ts.Expression): boolean {
  return referencesTo(declarationOf(reference)!).some((each) => ts.isAwaitExpression(wrapped(each).parent));
}

/** A use that makes no sense for a promise. Handing it to a function does, unless that is one of `Object`'s or `Math`'s. */
function usesAsValue(reference: ts.Expression): boolean {
  const node = wrapped(reference);
  const { parent } = node;
  if (isAccess(parent)) return parent.expression === node && !PROMISE_METHODS.has(accessedName(parent));
  // `allOk && (await check(item))`: a promise is always truthy.
  if (isBinary(parent, "&&", "||") && parent.left === node)
    return ts.isAwaitExpression(unwrap(parent.right)) && !isAwaitedAnywhere(reference);
  if (ts.isBinaryExpression(parent)) return isBinary(parent, ...ARITHMETIC, ...ORDERINGS, "%", "in", "/=");
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name);
  return (
    isSpread(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isForOfStatement(parent) ||
    ["Object", "Math"].includes(globalCalled(parent)?.split(".")[0] ?? "")
  );
}

function misuseIn(reducer: Reducer): ts.Node | undefined {
  const [parameter] = parametersOf(reducer.node);
  if (!parameter || parameter.dotDotDotToken || !returnsPromise(reducer)) return undefined;
  if (!ts.isIdentifier(parameter.name)) return parameter.name;
  const references = referencesTo(parameter);
  // After `acc = await acc`, the name holds the value.
  const settledAt = Math.min(...references.flatMap((each) => (usesAsValue(each) ? [] : (writerOf(each)?.end ?? []))));
  const reference = references.find((each) => each.pos < settledAt && usesAsValue(each));
  return reference && wrapped(reference).parent;
}

/** A Node stream's reduce awaits each step. With no types, only the names on the way tell one. */
function isNamedAsStream(value: ts.Expression): boolean {
  const node = unwrap(value);
  if (!ts.isCallExpression(node)) return /(stream|readable)$/i.test(node.getText());
  return [node.expression, asMethodCall(node)?.receiver].some((each) => each && isNamedAsStream(each));
}

export const unawaitedAccumulator: AuditRule = {
  concerns: ({ reducer }) => reducer !== undefined && misuseIn(reducer) !== undefined,
  check(call, types) {
    if (!types.isBuiltIn(call.nameNode) && isNamedAsStream(call.receiver)) return undefined;
    const misuse = misuseIn(call.reducer!)!;
    // A library's promise may have more methods.
    const isOwnMethod =
      isAccess(misuse) &&
      asMethodCall(misuse.parent) &&
      !isAsync(call.reducer!.node) &&
      !(call.seed && emptyKindOf(call.seed));
    return isKnownReduce(call, types) && !isOwnMethod ? { detail: `See ${excerptOf(misuse)}.` } : undefined;
  },
};
