/* Tells a type that someone wrote from one that the compiler guessed in a file that it does not check. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, isAccess, type Access } from "../../syntax/accesses.js";
import { isAnnotated } from "../../syntax/annotations.js";
import { jsDocTypeOf } from "../../syntax/jsdoc-types.js";
import { descendants, isCast, unwrap } from "../../syntax/nodes.js";
import { writerOf } from "../../syntax/operators.js";
import { constantValueOf, declarationOf, isReassigned } from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { walkOf } from "./origins.js";

/** How many constants a type is followed through. */
const LONGEST_CHAIN = 40;

/** Whether the compiler would report a value that does not fit a type in this file. */
export function isChecked(file: ts.SourceFile, types: FileTypes): boolean {
  // The parser notes `@ts-check` and `@ts-nocheck` here, and has no public way to ask.
  const { checkJsDirective } = file as ts.SourceFile & { checkJsDirective?: { enabled: boolean } };
  return (
    checkJsDirective?.enabled ?? (!(file.flags & ts.NodeFlags.JavaScriptFile) || types.strictness().checksJavaScript)
  );
}

function hasTypeTag(node: ts.Node, ask = ts.getJSDocType): boolean {
  const type = node.flags & ts.NodeFlags.JavaScriptFile ? jsDocTypeOf(node, ask) : undefined;
  // `typeof` passes a guess on.
  return type !== undefined && !descendants(type).some(ts.isTypeQueryNode);
}

/** `this.name`, where the class gives that property a type. */
function isTypedField(access: Access): boolean {
  const owner = access.expression.kind === ts.SyntaxKind.ThisKeyword && ts.findAncestor(access, ts.isClassLike);
  const name = accessedName(access);
  if (!owner || name === undefined) return false;
  return descendants(owner).some((node) =>
    ts.isPropertyDeclaration(node)
      ? node.name.getText() === name && (node.type !== undefined || hasTypeTag(node))
      : isAccess(node) && node.getText() === `this.${name}` && writerOf(node) && hasTypeTag(node),
  );
}

function isTypedName(declaration: ts.Node, types: FileTypes, room: number): boolean {
  if (ts.isBindingElement(declaration))
    return (
      !isReassigned(declaration) &&
      !types.hasGuessedMembers(declaration.parent) &&
      isTypedName(declaration.parent.parent, types, room)
    );
  if (!ts.isParameter(declaration) && !ts.isVariableDeclaration(declaration)) return false;
  if (isReassigned(declaration)) return false;
  if (declaration.type || hasTypeTag(declaration)) return true;
  // A type on the whole function may say nothing of a parameter, which then takes its default's.
  if (ts.isParameter(declaration) && !declaration.initializer && hasTypeTag(declaration.parent)) return true;
  const source = walkOf(declaration)?.list ?? constantValueOf(declaration);
  return source !== undefined && hasWrittenType(source, types, room - 1);
}

/** Whether an expression takes its type, and the types of its contents, from an annotation or from JSDoc. */
export function hasWrittenType(node: ts.Expression, types: FileTypes, room: number = LONGEST_CHAIN): boolean {
  if (!room) return false;
  if (isCast(node)) return true;
  if (ts.isParenthesizedExpression(node))
    return (isAnnotated(node) && hasTypeTag(node)) || hasWrittenType(node.expression, types, room);
  if (ts.isAwaitExpression(node) || ts.isNonNullExpression(node)) return hasWrittenType(node.expression, types, room);
  if (isAccess(node))
    return (
      isTypedField(node) || (hasWrittenType(node.expression, types, room) && !types.hasGuessedMembers(node.expression))
    );
  if (ts.isCallExpression(node)) {
    const callee = unwrap(node.expression);
    const fn = functionBehind(callee)?.node;
    const isWritten = fn
      ? fn.type !== undefined || hasTypeTag(fn, ts.getJSDocReturnType)
      : hasWrittenType(callee, types, room);
    // A generic function hands on whatever was guessed of its arguments.
    return isWritten && (types.hasOnePlainSignature(callee) || (isAccess(callee) && accessedName(callee) === "filter"));
  }
  const declaration = declarationOf(node);
  return declaration !== undefined && isTypedName(declaration, types, room);
}
