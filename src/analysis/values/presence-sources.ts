/* Everything in a file that may give a value to a parameter, a property or a collection's contents. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { accessedName, asMethodCall, isAccess, methodCalledOn } from "../../syntax/accesses.js";
import { parametersOf } from "../../syntax/functions.js";
import { descendants, ownNodes, unwrap, wrapped } from "../../syntax/nodes.js";
import { isDefaulting, writerOf } from "../../syntax/operators.js";
import { declarationOf, globalCalled, isVariable, referencesTo } from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { isMutator } from "../standard-library.js";
import { membersNamed, mentionsOfFunction, valuesOfProperty } from "./namesakes.js";
import { roleIn, valueAssignedAt } from "./origins.js";
import { claims, inHolder, inMember, INSIDE, THROUGHOUT, type Claim, type Depth } from "./presence-claims.js";
import { PRIMITIVE_KINDS, seemsOnly } from "./type-kinds.js";

function isIndirect(call: ts.CallExpression): boolean {
  const callee = unwrap(call.expression);
  if (isAccess(callee)) return ["call", "apply", "bind", undefined].includes(accessedName(callee));
  const declaration = declarationOf(callee);
  if (!declaration) return !ts.isIdentifier(callee);
  return isVariable(declaration) && !functionBehind(callee);
}

const indirectCallsByFile = new Attached<ts.SourceFile, ts.CallExpression[]>();

/** The calls of a function that arrives as a value, which may be any function of the file. */
function indirectCallsNear(node: ts.Node): ts.CallExpression[] {
  const file = node.getSourceFile();
  return remember(indirectCallsByFile, file, () => descendants(file).filter(ts.isCallExpression).filter(isIndirect));
}

export function argumentsOf(call: ts.CallExpression | ts.NewExpression): ts.Expression[] {
  return (call.arguments ?? []).map((each) => (ts.isSpreadElement(each) ? each.expression : each));
}

/** What a function returns or yields. */
export function returnedBy({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return ownNodes(body).flatMap((node) =>
    (ts.isReturnStatement(node) || ts.isYieldExpression(node)) && node.expression ? [node.expression] : [],
  );
}

/** All that a function hands out: what it returns, and what it passes to a callback such as a promise's `resolve`. */
export function outputsOf(fn: ts.FunctionLikeDeclaration): Claim[] {
  const callbacks = indirectCallsNear(fn).filter(({ expression }) => declarationOf(expression)?.parent === fn);
  return claims([...returnedBy(fn), ...callbacks.flatMap(argumentsOf)], THROUGHOUT);
}

/** What this file passes for a parameter. Callers in other files are held to its declared type. */
export function sourcesOfParameter(parameter: ts.ParameterDeclaration, level: Depth, types: FileTypes): Claim[] {
  const fn = parameter.parent;
  const position = parametersOf(fn).indexOf(parameter);
  const indirect = (): Claim[] => {
    const all = indirectCallsNear(fn).flatMap(argumentsOf);
    return claims(
      all.filter((each) => !seemsOnly(each, types, ...PRIMITIVE_KINDS, "function")),
      THROUGHOUT,
    );
  };
  return mentionsOfFunction(fn)
    .map(wrapped)
    .flatMap((use) => {
      const call = use.parent;
      if (!ts.isCallOrNewExpression(call))
        return ts.isExportSpecifier(call) || ts.isExportAssignment(call) ? [] : indirect();
      const others = argumentsOf(call).filter((each) => each !== use);
      if (call.expression === use) {
        const isInPlace = !parameter.dotDotDotToken && !call.arguments?.some(ts.isSpreadElement);
        return isInPlace ? claims(others.slice(position, position + 1), level) : claims(others, THROUGHOUT);
      }
      const method = asMethodCall(call);
      const isOnArray = method && call.arguments?.[0] === use && seemsOnly(method.receiver, types, "array", "nullish");
      if (isOnArray && roleIn(method, position)) return claims([method.receiver], inHolder(level));
      return [
        ...claims(method ? [method.receiver] : [], INSIDE),
        ...claims(others, THROUGHOUT),
        ...(isOnArray ? [] : indirect()),
      ];
    });
}

/** What the file's classes start a property of that name with, and what is assigned to one. */
export function sourcesOfProperty(name: string | undefined, near: ts.Node, level: Depth, types: FileTypes): Claim[] {
  const others = membersNamed(name, near).flatMap((node) => {
    if (ts.isMethodDeclaration(node)) return outputsOf(node);
    if (ts.isParameter(node)) return sourcesOfParameter(node, level, types);
    return isAccess(node) ? storesThrough(node, level, new Set()) : [];
  });
  return [...claims(valuesOfProperty(name, near), level), ...others];
}

/** What is put into a collection, as by `rows.push(row)` or `byId[id] = row`, also under another name. */
function storesThrough(expression: ts.Expression, level: Depth, followed: Set<ts.Node>): Claim[] {
  if (!level.depth && !level.andBelow) return [];
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isVariableDeclaration(parent)) return storesInto(parent, level, followed);
  if (isDefaulting(parent) || ts.isConditionalExpression(parent) || writerOf(node) === parent)
    return ts.isExpression(parent) ? storesThrough(parent, level, followed) : [];
  if (ts.isCallExpression(parent) && parent.expression !== node) {
    if (globalCalled(parent) === "Object.assign")
      return parent.arguments[0] === node ? claims(argumentsOf(parent).slice(1), level) : [];
    const helper = functionBehind(parent.expression)?.node;
    const parameter = helper && parametersOf(helper)[parent.arguments.indexOf(node)];
    return parameter ? storesInto(parameter, level, followed) : [];
  }
  if (!isAccess(parent) || parent.expression !== node) return [];
  const inside = inMember(level);
  const call = methodCalledOn(node);
  if (call) {
    if (!isMutator(call.name)) return call.name === "get" ? storesThrough(call.node, inside, followed) : [];
    return call.node.arguments.flatMap((each) =>
      ts.isSpreadElement(each) ? claims([each.expression], level) : claims([each], inside),
    );
  }
  const stored = valueAssignedAt(parent);
  return [...claims(stored ? [stored] : [], inside), ...storesThrough(parent, inside, followed)];
}

export function storesInto(
  declaration: ts.NamedDeclaration,
  level: Depth,
  followed: Set<ts.Node> = new Set(),
): Claim[] {
  if (followed.has(declaration)) return [];
  followed.add(declaration);
  return referencesTo(declaration).flatMap((reference) => storesThrough(reference, level, followed));
}
