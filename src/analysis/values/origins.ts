/* Where the value of a name or of a call comes from, as far as its own file shows. */

import { ts } from "#ts";
import { isAccess, methodCalledOn, methodTaking, type MethodCall } from "../../syntax/accesses.js";
import { isAsync, isInlineFunction, parametersOf, returnedExpressionsOf, returnsOf } from "../../syntax/functions.js";
import { statementsOf, wrapped } from "../../syntax/nodes.js";
import { isBinary, isLogicalAssignment, writerOf } from "../../syntax/operators.js";
import { identifiersIn, isAssignableByTemplate, isGlobal, isVisibleOutside, referencesTo } from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { isMutator, methodNamed } from "../standard-library.js";

/** What `=` or a logical assignment stores right at this place. */
export function valueAssignedAt(place: ts.Expression): ts.Expression | undefined {
  const { parent } = wrapped(place);
  return (isBinary(parent, "=") || isLogicalAssignment(parent)) && parent === writerOf(place)
    ? parent.right
    : undefined;
}

/** What is assigned to a name after its declaration. Nothing if that cannot be told. */
export function valuesAssignedTo(declaration: ts.NamedDeclaration): ts.Expression[] | undefined {
  if (isAssignableByTemplate(declaration)) return undefined;
  const values = referencesTo(declaration).flatMap((reference) => {
    const writer = writerOf(reference);
    if (!writer) return [];
    // `n += 1` stores its own value. What comes through a pattern or a loop cannot be told.
    const isDirect = wrapped(reference).parent === writer && ts.isExpression(writer);
    return [isDirect ? (valueAssignedAt(reference) ?? writer) : undefined];
  });
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** What a function's caller gets. Nothing if it may run off its end, or gives a promise or a generator. */
export function directResultsOf(fn: ts.FunctionLikeDeclaration): ts.Expression[] | undefined {
  const last = fn.body && statementsOf(fn.body).at(-1);
  if (!last || fn.asteriskToken || isAsync(fn)) return undefined;
  const runsOffEnd = ts.isStatement(last) && !ts.isReturnStatement(last) && !ts.isThrowStatement(last);
  return runsOffEnd || returnsOf(fn).some(({ expression }) => !expression) ? undefined : returnedExpressionsOf(fn);
}

/** What a parameter receives if `call` is the array method that its name says. */
export function roleIn({ name }: MethodCall, position: number): "element" | "index" | undefined {
  if (!methodNamed(name)?.callsBack) return undefined;
  if (name === "sort" || name === "toSorted") return "element";
  return (["element", "index"] as const)[name.startsWith("reduce") ? position - 1 : position];
}

/** Whether a method's callback may be handed the list itself, after the element and its index. */
export function callbackSeesList({ node, name }: MethodCall): boolean {
  const callback = methodNamed(name)?.callsBack ? node.arguments[0] : undefined;
  if (!callback || ["Boolean", "Number", "String"].some((each) => isGlobal(callback, each))) return false;
  const fn = functionBehind(callback)?.node;
  const parameters = fn ? parametersOf(fn) : [];
  return (
    !fn ||
    parameters.length > (name.startsWith("reduce") ? 3 : 2) ||
    parameters.some((each) => each.dotDotDotToken) ||
    identifiersIn(fn).has("arguments")
  );
}

/** The list that a `for…of` variable or an inline callback's parameter walks over. */
export function walkOf(
  declaration: ts.Node,
): { list: ts.Expression; role: "element" | "index"; seesList?: boolean } | undefined {
  if (ts.isVariableDeclaration(declaration)) {
    const loop = declaration.parent.parent;
    return ts.isForOfStatement(loop) && !loop.awaitModifier ? { list: loop.expression, role: "element" } : undefined;
  }
  if (!ts.isParameter(declaration) || declaration.dotDotDotToken) return undefined;
  const fn = declaration.parent;
  const call = isInlineFunction(fn) && !fn.name && methodTaking(fn);
  const role = call && roleIn(call, parametersOf(fn).indexOf(declaration));
  return role ? { list: call.receiver, role, seesList: callbackSeesList(call) } : undefined;
}

/** Whether the list that a variable holds is only ever walked or read, so that its items stay as they were made. */
export function isOnlyRead(declaration: ts.NamedDeclaration): boolean {
  const reads = (reference: ts.Expression): boolean => {
    const { parent } = wrapped(reference);
    if (!isAccess(parent)) return !writerOf(reference) && (ts.isSpreadElement(parent) || ts.isForOfStatement(parent));
    const call = methodCalledOn(reference);
    if (!call) return !writerOf(parent);
    return methodNamed(call.name) !== undefined && !isMutator(call.name) && !callbackSeesList(call);
  };
  return !isVisibleOutside(declaration) && referencesTo(declaration).every(reads);
}
