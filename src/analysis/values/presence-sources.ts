/*
 * Everything in a file that may give a value to a parameter, a property or a collection's contents. Properties are
 * matched by name alone, which errs towards finding too much.
 */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { Attached, groupBy, remember } from "../../collections.js";
import { accessedName, asMethodCall, isAccess, methodCalledOn } from "../../syntax/accesses.js";
import { isInlineFunction, parametersOf } from "../../syntax/functions.js";
import { descendants, ownNodes, unwrap, wrapped } from "../../syntax/nodes.js";
import { isDefaulting, writerOf } from "../../syntax/operators.js";
import { declarationOf, globalCalled, referencesTo } from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { isMutator } from "../standard-library.js";
import { roleIn, valueStoredIn } from "./origins.js";
import { claims, inHolder, inMember, INSIDE, THROUGHOUT, type Claim, type Level } from "./presence-claims.js";
import { PRIMITIVE_KINDS, seemsOnly } from "./type-kinds.js";

type Call = ts.CallExpression | ts.NewExpression;

interface Index {
  /** Accesses, and the members of classes and literals. */
  byName: Map<string | undefined, ts.Node[]>;
  /** The calls of a function that arrives as a value, which may be any function of the file. */
  indirectCalls: ts.CallExpression[];
}

const indexes = new Attached<ts.SourceFile, Index>();

function memberNameOf(node: ts.Node): string | undefined {
  if (isAccess(node)) return accessedName(node);
  const isMember = ts.isClassElement(node) || ts.isObjectLiteralElement(node) || isParameterProperty(node);
  const name = isMember ? (node as ts.NamedDeclaration).name : undefined;
  return name && (ts.isMemberName(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}

function isParameterProperty(node: ts.Node): boolean {
  return ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);
}

function isIndirect(call: ts.CallExpression): boolean {
  const callee = unwrap(call.expression);
  if (isAccess(callee)) return ["call", "apply", "bind", undefined].includes(accessedName(callee));
  const declaration = declarationOf(callee);
  if (!declaration) return !ts.isIdentifier(callee);
  const isVariable =
    ts.isParameter(declaration) || ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  return isVariable && !functionBehind(callee);
}

function indexOf(near: ts.Node): Index {
  const file = near.getSourceFile();
  return remember(indexes, file, () => {
    const nodes = descendants(file);
    return {
      byName: groupBy(nodes.filter(memberNameOf), memberNameOf),
      indirectCalls: nodes.filter(ts.isCallExpression).filter(isIndirect),
    };
  });
}

export function argumentsOf(call: Call): ts.Expression[] {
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
  const callbacks = indexOf(fn).indirectCalls.filter(({ expression }) => declarationOf(expression)?.parent === fn);
  return claims([...returnedBy(fn), ...callbacks.flatMap(argumentsOf)], THROUGHOUT);
}

/** What this file passes for a parameter. Callers in other files are held to its declared type. */
export function sourcesOfParameter(parameter: ts.ParameterDeclaration, level: Level, types: FileTypes): Claim[] {
  const fn = parameter.parent;
  const position = parametersOf(fn).indexOf(parameter);
  const indirect = (): Claim[] => {
    const all = indexOf(fn).indirectCalls.flatMap(argumentsOf);
    return claims(
      all.filter((each) => !seemsOnly(each, types, ...PRIMITIVE_KINDS, "function")),
      THROUGHOUT,
    );
  };
  return mentionsOfFunction(fn)
    .map(wrapped)
    .flatMap((use) => {
      const call = use.parent;
      if (!ts.isCallExpression(call) && !ts.isNewExpression(call))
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

/** The expressions that stand for a function. */
function mentionsOfFunction(fn: ts.SignatureDeclaration): ts.Expression[] {
  if (ts.isConstructorDeclaration(fn)) return referencesTo(fn.parent);
  if (ts.isFunctionDeclaration(fn)) return referencesTo(fn);
  const holder = isInlineFunction(fn) ? wrapped(fn).parent : fn;
  if (ts.isVariableDeclaration(holder)) return referencesTo(holder);
  const name = isAccess(holder) ? undefined : memberNameOf(holder);
  if (name !== undefined) return (indexOf(fn).byName.get(name) ?? []).filter(isAccess);
  return isInlineFunction(fn) ? [fn] : [];
}

/** What the file's classes start a property of that name with, and what is assigned to one. */
export function sourcesOfProperty(name: string, near: ts.Node, level: Level, types: FileTypes): Claim[] {
  return (indexOf(near).byName.get(name) ?? []).flatMap((node) => {
    if (ts.isGetAccessor(node)) return claims(returnedBy(node), level);
    if (ts.isMethodDeclaration(node)) return outputsOf(node);
    if (ts.isPropertyDeclaration(node)) return claims(node.initializer ? [node.initializer] : [], level);
    if (ts.isParameter(node)) return sourcesOfParameter(node, level, types);
    if (!isAccess(node)) return [];
    const writer = writerOf(node);
    const stored = writer && valueStoredIn(node, writer);
    return [...claims(stored && stored !== writer ? [stored] : [], level), ...storesThrough(node, level, new Set())];
  });
}

/** What is put into a collection, as by `rows.push(row)` or `byId[id] = row`, also under another name. */
function storesThrough(expression: ts.Expression, level: Level, followed: Set<ts.Node>): Claim[] {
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
  const writer = writerOf(parent);
  const stored = writer && valueStoredIn(parent, writer);
  return [...claims(stored && stored !== writer ? [stored] : [], inside), ...storesThrough(parent, inside, followed)];
}

export function storesInto(
  declaration: ts.NamedDeclaration,
  level: Level,
  followed: Set<ts.Node> = new Set(),
): Claim[] {
  if (followed.has(declaration)) return [];
  followed.add(declaration);
  return referencesTo(declaration).flatMap((reference) => storesThrough(reference, level, followed));
}

/** What the file's own calls pass for a parameter. Methods are matched by name. */
export function argumentsFor(parameter: ts.ParameterDeclaration): ts.Expression[] {
  const fn = parameter.parent;
  return mentionsOfFunction(fn).flatMap((mention) => {
    const { parent } = wrapped(mention);
    const isCalled = ts.isCallOrNewExpression(parent) && parent.expression === wrapped(mention);
    return (isCalled && parent.arguments?.[parametersOf(fn).indexOf(parameter)]) || [];
  });
}
