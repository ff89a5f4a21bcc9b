/* Keeps the call's type when its type argument, annotation or cast goes. */

import { ts } from "#ts";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import { falseClaim } from "../../analysis/call/cast-claims.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { writtenTypeOf, writtenTypesOf } from "../../analysis/call/written-type.js";
import { refuse } from "../../analysis/refusal.js";
import type { FileTypes } from "../../checker/interface.js";
import { isAccess } from "../../syntax/accesses.js";
import { isCast, unwrap, type Cast } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
import { annotationOfVariable, isVisibleOutside } from "../../syntax/scope.js";
import { shortened } from "../../text/shorten.js";
import {
  inFileStyle,
  isUninformative,
  isWritable,
  mentionsAny,
  tidied,
  withoutReadonly,
  withoutStrings,
} from "../naming/type-text.js";
import type { Form } from "./shape.js";

const LONGEST_PRINTED = 60;

const NAMES: Readonly<Record<CollectionKind, readonly string[]>> = {
  array: ["Array"],
  object: ["Record"],
  map: ["Map"],
  set: ["Set"],
};

/** With no comment either, so that its text can go anywhere. */
const isOneLine = (type: ts.TypeNode): boolean => !/\n|\/[/*]/.test(type.getText());

/** The `T` of `T[]`, the `V` of `Record<K, V>` and so on, as written. */
function contentsOf(type: ts.TypeNode, kind: CollectionKind): readonly ts.TypeNode[] | undefined {
  if (ts.isArrayTypeNode(type))
    return [ts.isParenthesizedTypeNode(type.elementType) ? type.elementType.type : type.elementType];
  if (ts.isTypeLiteralNode(type)) {
    const [only, ...more] = type.members;
    return only && !more.length && ts.isIndexSignatureDeclaration(only) ? [only.type] : undefined;
  }
  if (!ts.isTypeReferenceNode(type) || !NAMES[kind].includes(type.typeName.getText())) return undefined;
  return kind === "object" ? type.typeArguments?.slice(1) : type.typeArguments;
}

function printedContentsOf({ node }: ReduceCall, kind: CollectionKind, types: FileTypes): string | undefined {
  const whole = types.textOf(node);
  if (whole === "{}") return "unknown";
  if (kind === "map") return /^Map<(.*)>$/.exec(whole)?.[1];
  return kind === "object" ? types.valueTextOf(node) : types.elementTextOf(node);
}

export function typeArgumentsFor(call: ReduceCall, kind: CollectionKind, types: FileTypes): string[] | undefined {
  const [type, seed] = [writtenTypeOf(call), call.seed && unwrap(call.seed)];
  const written = type ? contentsOf(type, kind) : seed && ts.isNewExpression(seed) ? seed.typeArguments : undefined;
  if (written) return written.every(isOneLine) ? written.map((each) => each.getText()) : undefined;
  const printed = printedContentsOf(call, kind, types);
  if (isWritable(printed, LONGEST_PRINTED)) return [inFileStyle(tidied(printed), call.node.getSourceFile())];
  return type && kind === "array" && ts.isTypeReferenceNode(type) && !type.typeArguments
    ? [`${type.getText()}[number]`]
    : undefined;
}

/** The seed's cast, if it claims keys that the seed does not have. The result needs it just as much. */
export function workingCastOf(call: ReduceCall, types: FileTypes): Cast | undefined {
  const cast = writtenTypesOf(call).seedCast;
  return cast && !isCast(cast.expression) && falseClaim(cast.expression, cast.type, types) ? cast : undefined;
}

/** Whether the result goes straight to something with a declared type, which is all that other code sees. */
function isAbsorbed(value: ts.Node, types: FileTypes): boolean {
  const { parent } = value;
  if (ts.isParenthesizedExpression(parent) || ts.isConditionalExpression(parent)) return isAbsorbed(parent, types);
  if (ts.isPropertyAssignment(parent)) return isAbsorbed(parent.parent, types);
  if (ts.isCallExpression(parent)) {
    // A function that is called where it is written takes its parameters' types from the arguments.
    const isCalledInPlace = ts.isFunctionLike(unwrap(parent.expression));
    return parent.expression !== value && !isCalledInPlace && types.hasOnePlainSignature(parent.expression);
  }
  if (isCast(parent)) return true;
  if (ts.isPropertyDeclaration(parent)) return parent.type !== undefined;
  if (ts.isVariableDeclaration(parent)) return parent.type !== undefined && types.hasFixedDestination(value);
  if (ts.isBinaryExpression(parent)) {
    const isTyped = isAccess(parent.left) || annotationOfVariable(parent.left) !== undefined;
    const isStatement = isBinary(parent, "=") && ts.isExpressionStatement(parent.parent);
    return isStatement && isTyped && types.hasFixedDestination(value);
  }
  const returns = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
  return returns && ts.findAncestor(parent, ts.isFunctionLike)?.type !== undefined;
}

function holdsAnything(node: ts.Expression, types: FileTypes): boolean {
  const isLoose = ["{}", "any", "any[]", "Map<any, any>", "Set<any>"].includes(types.textOf(node));
  return isLoose || types.valueTextOf(node) === "any";
}

/** Which types only say more than the result's own, so that they will do where no other file sees them. */
export function sharperTypesFor(node: ts.Expression, form: Form, types: FileTypes): (type: string) => boolean {
  const was = types.textOf(node);
  const vagueness = (type: string): number => withoutStrings(type).split(/\b(?:any|unknown|never)\b/).length;
  const expected = types.expectedTextOf(node) ?? "unknown";
  const isCheckedThere =
    isAbsorbed(node, types) && !isUninformative(expected) && !/\b(unknown|object)\b/.test(expected);
  return (type) => {
    if (holdsAnything(node, types)) return type !== "any" && !/\bnever\b/.test(type);
    if (type === withoutReadonly(was)) return true;
    return Boolean(form.gathersTypedValues || isCheckedThere) && vagueness(type) <= vagueness(was);
  };
}

/** Which other types the result may take. Nothing if it must keep its own. */
export function allowedTypesFor(node: ts.Expression, types: FileTypes): ((type: string) => boolean) | undefined {
  const was = types.textOf(node);
  const saysNothing = holdsAnything(node, types);
  // A wider destination would let the items go unchecked.
  if (isAbsorbed(node, types) && (saysNothing || types.expectedTextOf(node) === was)) return (type) => type !== "any";
  if (was === "{}") return (type) => !mentionsAny(type);
  return was === "any" ? mentionsAny : undefined;
}

/** `Object.fromEntries` knows nothing of its keys, and no type argument can tell it. */
export function requireStringKeyed(call: ReduceCall, types: FileTypes): void {
  const { node } = call;
  const isSharpened = allowedTypesFor(node, types) !== undefined;
  if (types.valueTextOf(node) !== undefined || isSharpened || ts.isOptionalChain(node) || workingCastOf(call, types))
    return;
  refuse("type-changed", `\`Object.fromEntries\` cannot give \`${shortened(types.textOf(node), LONGEST_PRINTED)}\`.`);
}

/** A variable that can keep a dictionary's written type, so that the result need not have it. */
export interface TypeHolder {
  variable: ts.VariableDeclaration;
  type: ts.TypeNode;
  /** Whether the type is worth keeping even where inference gives its like: it has a name, or other files see it. */
  isPreferred: boolean;
}

export function typeHolderOf(call: ReduceCall, types: FileTypes): TypeHolder | undefined {
  const { node } = call;
  const [variable, type] = [node.parent, writtenTypeOf(call)];
  if (!type || !ts.isVariableDeclaration(variable) || variable.type || !ts.isIdentifier(variable.name))
    return undefined;
  // A union would be narrowed by what the variable is set to.
  const isDictionary = types.valueTextOf(node) !== undefined && types.membersOf(node).length === 1;
  if (!isDictionary || !isOneLine(type) || workingCastOf(call, types)) return undefined;
  return { variable, type, isPreferred: !contentsOf(type, "object") || isVisibleOutside(variable) };
}
