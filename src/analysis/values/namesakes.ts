/* What a file says of a property or a function. Properties are matched by name alone, which errs towards finding too much. */

import { ts } from "#ts";
import { Attached, groupBy, remember } from "../../collections.js";
import { accessedName, isAccess } from "../../syntax/accesses.js";
import { isInlineFunction, parametersOf, returnedExpressionsOf } from "../../syntax/functions.js";
import { descendants, wrapped } from "../../syntax/nodes.js";
import { referencesTo } from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { valueAssignedAt } from "./origins.js";

const membersByFile = new Attached<ts.SourceFile, Map<string | undefined, ts.Node[]>>();

function memberNameOf(node: ts.Node): string | undefined {
  if (isAccess(node)) return accessedName(node);
  const isParameterProperty = ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);
  const isMember = ts.isClassElement(node) || ts.isObjectLiteralElement(node) || isParameterProperty;
  const name = isMember ? (node as ts.NamedDeclaration).name : undefined;
  return name && (ts.isMemberName(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}

/** The accesses, and the members of classes and literals, that go by a name. */
export function membersNamed(name: string | undefined, near: ts.Node): ts.Node[] {
  const file = near.getSourceFile();
  const byName = remember(membersByFile, file, () => groupBy(descendants(file).filter(memberNameOf), memberNameOf));
  return byName.get(name) ?? [];
}

/** What the file gives a property of that name, on any object but a literal. */
export function valuesOfProperty(name: string | undefined, near: ts.Node): ts.Expression[] {
  return membersNamed(name, near).flatMap((node) => {
    if (ts.isGetAccessor(node)) return returnedExpressionsOf(node);
    if (ts.isPropertyDeclaration(node)) return node.initializer ?? [];
    return (isAccess(node) && valueAssignedAt(node)) || [];
  });
}

/** The function that a name stands for, or the file's methods that go by a property's name. */
export function functionsNamedBy(node: ts.Node): ts.FunctionLikeDeclaration[] {
  if (ts.isIdentifier(node)) return [functionBehind(node)?.node ?? []].flat();
  return membersNamed(isAccess(node) ? accessedName(node) : undefined, node).flatMap((member) => {
    const value = ts.isPropertyAssignment(member) || ts.isPropertyDeclaration(member) ? member.initializer : member;
    return value && ts.isFunctionLike(value) && "body" in value ? [value] : [];
  });
}

/** The expressions that stand for a function. */
export function mentionsOfFunction(fn: ts.SignatureDeclaration): ts.Expression[] {
  if (ts.isConstructorDeclaration(fn)) return referencesTo(fn.parent);
  if (ts.isFunctionDeclaration(fn)) return referencesTo(fn);
  const holder = isInlineFunction(fn) ? wrapped(fn).parent : fn;
  if (ts.isVariableDeclaration(holder)) return referencesTo(holder);
  const name = isAccess(holder) ? undefined : memberNameOf(holder);
  if (name !== undefined) return membersNamed(name, fn).filter(isAccess);
  return isInlineFunction(fn) ? [fn] : [];
}

/** What the file's own calls pass for a parameter. */
export function argumentsFor(parameter: ts.ParameterDeclaration): ts.Expression[] {
  const fn = parameter.parent;
  return mentionsOfFunction(fn).flatMap((mention) => {
    const { parent } = wrapped(mention);
    const isCalled = ts.isCallOrNewExpression(parent) && parent.expression === wrapped(mention);
    return (isCalled && parent.arguments?.[parametersOf(fn).indexOf(parameter)]) || [];
  });
}
