/* Tells a type that someone wrote from one that the compiler guessed in a file that it does not check. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, isAccess, type Access } from "../../syntax/accesses.js";
import { commentsAt, leadingCommentsAt } from "../../syntax/comments.js";
import { isInlineFunction } from "../../syntax/functions.js";
import { descendants, isCast, unwrap } from "../../syntax/nodes.js";
import { writerOf } from "../../syntax/operators.js";
import { constantValueOf, declarationOf, isReassigned } from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { walkOf } from "./origins.js";

/** How many constants a type is followed through. */
const LONGEST_CHAIN = 40;

/** A tag in an example is none. */
const QUOTED_CODE = /(```|~~~)[^]*?(\1|$)|`.*?`/g;

/** The compilers make what they can of prose and of Closure's `function(…)`, each in its own way. */
const UNCLEAR_TYPE = /\bfunction\s*\(|\sor\s/;

/** Whether the compiler would report a value that does not fit a type in this file. */
export function isChecked(file: ts.SourceFile, types: FileTypes): boolean {
  // The parser notes `@ts-check` and `@ts-nocheck` here, and has no public way to ask.
  const { checkJsDirective } = file as ts.SourceFile & { checkJsDirective?: { enabled: boolean } };
  return (
    checkJsDirective?.enabled ?? (!(file.flags & ts.NodeFlags.JavaScriptFile) || types.strictness().checksJavaScript)
  );
}

/**
 * The JSDoc before a node, and before the statement or property that it is the value of. The parser is not asked:
 * TypeScript 6 takes tags from more places than 7 does, and only what both read counts.
 */
function documentationOf(node: ts.Node): string {
  const { text, flags } = node.getSourceFile();
  if (!(flags & ts.NodeFlags.JavaScriptFile)) return "";
  // The compiler takes a comment on the line of the code before it for JSDoc only in a few places.
  const takesInline =
    ts.isParameter(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isVariableDeclaration(node) ||
    isInlineFunction(node);
  const comments = takesInline ? commentsAt(text, node.pos) : leadingCommentsAt(text, node.pos);
  const own = comments.findLast((comment) => comment.text.startsWith("/**"))?.text;
  // A type definition is not about the code below it, an overload not about the body, and `typeof` passes a guess on.
  if (own && /@(typedef|callback|overload)\b|\{[^}]*\btypeof\b/.test(own)) return "";
  const { parent } = node;
  const isWholeValue =
    ts.isVariableDeclaration(parent) ||
    ts.isVariableStatement(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isExportAssignment(parent) ||
    (ts.isVariableDeclarationList(parent) && parent.declarations[0] === node) ||
    (ts.isBinaryExpression(parent) && parent.right === node && ts.isExpressionStatement(parent.parent));

  return own?.replace(QUOTED_CODE, "") ?? (isWholeValue ? documentationOf(parent) : "");
}

function hasTypeTag(node: ts.Node): boolean {
  const type = /@type\s*\{([^}]*)/.exec(documentationOf(node))?.[1];
  return type !== undefined && !UNCLEAR_TYPE.test(type);
}

function hasParamTag({ name, parent: fn, dotDotDotToken }: ts.ParameterDeclaration): boolean {
  const matches = documentationOf(fn).matchAll(/@param\s*\{([^@]*?)\}\s*\[?([\w$.]+)/g);
  const tags = Array.from(matches, (match) => ({ type: match[1]!, name: match[2]! })).filter(
    (tag) => !tag.name.includes("."),
  );
  // A pattern has no name, so its tag is known by its position.
  const atPosition =
    tags.length === fn.parameters.length ? tags[fn.parameters.findIndex((each) => each.name === name)] : undefined;
  const own = ts.isIdentifier(name) ? tags.find((tag) => tag.name === name.text) : atPosition;
  if (!own) return false;

  const isStrayRest = own.type.startsWith("...") && !dotDotDotToken;
  return !isStrayRest && !UNCLEAR_TYPE.test(own.type);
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
  // A tag on the variable of a `for…of` is not read.
  if (declaration.type || (hasTypeTag(declaration) && !ts.isForOfStatement(declaration.parent.parent))) return true;
  // A type on the whole function may say nothing of a parameter, which then takes its default's.
  if (
    ts.isParameter(declaration) &&
    (hasParamTag(declaration) || (!declaration.initializer && hasTypeTag(declaration.parent)))
  )
    return true;
  const source = walkOf(declaration)?.list ?? constantValueOf(declaration);
  return source !== undefined && hasWrittenType(source, types, room - 1);
}

/** Whether an expression takes its type, and the types of its contents, from an annotation or from JSDoc. */
export function hasWrittenType(node: ts.Expression, types: FileTypes, room: number = LONGEST_CHAIN): boolean {
  if (!room) return false;
  if (isCast(node)) return true;
  if (ts.isParenthesizedExpression(node)) return hasTypeTag(node) || hasWrittenType(node.expression, types, room);
  if (ts.isAwaitExpression(node) || ts.isNonNullExpression(node)) return hasWrittenType(node.expression, types, room);
  if (isAccess(node))
    return (
      isTypedField(node) || (hasWrittenType(node.expression, types, room) && !types.hasGuessedMembers(node.expression))
    );
  if (ts.isCallExpression(node)) {
    const callee = unwrap(node.expression);
    const fn = functionBehind(callee)?.node;
    const isWritten = fn
      ? fn.type !== undefined || /@returns?\s*\{/.test(documentationOf(fn))
      : hasWrittenType(callee, types, room);
    // A generic function hands on whatever was guessed of its arguments.
    return isWritten && (types.hasOnePlainSignature(callee) || (isAccess(callee) && accessedName(callee) === "filter"));
  }
  const declaration = declarationOf(node);
  return declaration !== undefined && isTypedName(declaration, types, room);
}
