/* Bounds on how many items a list has, so that a rule can pass over one that is never empty or never long. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall, methodCalledOn } from "../../syntax/accesses.js";
import { isEmptyLiteral, isSpread, literalTextOf } from "../../syntax/literals.js";
import { unwrap, wrapped } from "../../syntax/nodes.js";
import { isBinary, writerOf } from "../../syntax/operators.js";
import { constantValueOf, declarationOf, globalCalled, initialValueOf, referencesTo } from "../../syntax/scope.js";
import { functionCalledBy, methodNamed, resizesArray, type Resizing } from "../standard-library.js";
import { isOnly, seemsOnly } from "./type-kinds.js";

export interface Bounds {
  least: number;
  most: number;
}

const UNKNOWN: Bounds = { least: 0, most: Infinity };
const WALKS_KEYS: ReadonlySet<string | undefined> = new Set([
  "Object.keys",
  "Object.values",
  "Object.entries",
  "Object.getOwnPropertyNames",
  "Reflect.ownKeys",
]);

const MAKERS_BY_LENGTH: ReadonlySet<string | undefined> = new Set(["new Array", "Array", "Array.from"]);

/** The array that has as many items as this one, one step back: `xs` for `xs.map(f)` or `[...xs]`. */
export function sameLengthAs(expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(expression);
  const call = asMethodCall(node);
  const [first] = call?.node.arguments ?? [];
  if (first && globalCalled(node) === "Array.from") return ts.isObjectLiteralExpression(first) ? undefined : first;
  if (call && !first && methodNamed(call.name)?.gives === "iterator") return call.receiver;
  if (call)
    return methodNamed(call.name)?.keepsLength || (call.name === "slice" && !call.node.arguments.length)
      ? call.receiver
      : undefined;
  const [only, ...more] = ts.isArrayLiteralExpression(node) ? node.elements : [];
  if (only) return ts.isSpreadElement(only) && !more.length ? only.expression : undefined;
  const value = initialValueOf(node, { kind: "const", declared: "elsewhere" });
  return value && !isResized(declarationOf(node)!, "grows", "shrinks") ? value : undefined;
}

function isResized(declaration: ts.NamedDeclaration, ...ways: Resizing[]): boolean {
  return referencesTo(declaration).some((reference) =>
    ways.some((way) => resizesArray(methodCalledOn(reference)?.name, way)),
  );
}

/** Whether a constant starts empty, is written by key, or is handed to code that may add to it. */
function mayBeFilledLater(name: ts.Expression, start: ts.Expression): boolean {
  const declaration = declarationOf(name);
  const mayFill = (reference: ts.Expression): boolean => {
    const { parent } = wrapped(reference);
    if (ts.isElementAccessExpression(parent)) return writerOf(parent) !== undefined;
    return ts.isCallOrNewExpression(parent) && !functionCalledBy(parent);
  };
  return declaration !== undefined && (isEmptyLiteral(start) || referencesTo(declaration).some(mayFill));
}

/** The list that a slice is taken from, and how many items that may have while the slice has none. */
export function slicedFrom(expression: ts.Expression): { list: ts.Expression; skipped: number } | undefined {
  const call = asMethodCall(unwrap(expression));
  const [start, end] = call?.name === "slice" ? call.node.arguments : [];
  const from = start ? Number(start.getText()) : NaN;
  if (!call || !Number.isInteger(from)) return undefined;
  // In `slice(0, index + 1)`, the index is taken for one that is in the list.
  const last = end && isBinary(end, "+") ? end.right : end;
  const endsLater = !last || (from >= 0 && Number(last.getText()) > from);
  return endsLater ? { list: call.receiver, skipped: Math.max(from, 0) } : undefined;
}

const sumOf = (parts: readonly Bounds[]): Bounds => ({
  least: parts.reduce((sum, { least }) => sum + least, 0),
  most: parts.reduce((sum, { most }) => sum + most, 0),
});

/** What the code and the types show of an array's length. */
export function lengthOf(expression: ts.Expression, types: FileTypes, stepsLeft = 8): Bounds {
  const node = unwrap(expression);
  if (!stepsLeft) return UNKNOWN;
  const further = (inner: ts.Expression): Bounds => lengthOf(inner, types, stepsLeft - 1);
  if (ts.isArrayLiteralExpression(node)) {
    return sumOf(
      node.elements.map((element) =>
        ts.isSpreadElement(element) ? further(element.expression) : { least: 1, most: 1 },
      ),
    );
  }
  const members = types.membersOf(expression).filter(({ kind }) => kind !== "nullish");
  if (members.length && members.every(({ minLength }) => minLength !== undefined)) {
    return {
      least: Math.min(...members.map(({ minLength = 0 }) => minLength)),
      most: Math.max(...members.map(({ maxLength = Infinity }) => maxLength)),
    };
  }
  const source = sameLengthAs(node);
  if (source) return { ...further(source), ...(mayBeFilledLater(node, source) && { most: Infinity }) };
  const declaration = declarationOf(node);
  const start = declaration && !isResized(declaration, "shrinks") && constantValueOf(declaration);
  if (start) return { least: further(start).least, most: Infinity };
  const call = asMethodCall(node);
  if (ts.isConditionalExpression(node)) {
    const [yes, no] = [further(node.whenTrue), further(node.whenFalse)];
    // In `list.length ? list : [0]`, the test speaks for the first branch.
    const isTested = node.condition.getText().replace(/\s*>\s*0$/, "") === `${node.whenTrue.getText()}.length`;
    return { least: Math.min(isTested ? 1 : yes.least, no.least), most: Math.max(yes.most, no.most) };
  }
  const made =
    MAKERS_BY_LENGTH.has(globalCalled(node)) &&
    /^\((?:\{ ?length: )?(\d+)\b[ ,)}]/.exec(node.getText().replace(/^[^(]*/, ""));
  if (made) return { least: Number(made[1]), most: Number(made[1]) };
  // `"".split("")` is empty. With any other separator there is a piece.
  if (call?.name === "split" && call.node.arguments[0] && literalTextOf(call.node.arguments[0]) === "") return UNKNOWN;
  if (call?.name === "split" || call?.name === "match") return { least: 1, most: Infinity };
  if (call?.name === "concat")
    return {
      least: sumOf(
        [call.receiver, ...call.node.arguments].map((each) =>
          seemsOnly(each, types, "string", "number") ? { least: 1, most: 1 } : further(each),
        ),
      ).least,
      most: Infinity,
    };
  if (call?.name === "filter" || call?.name === "slice") {
    const { least, most } = further(call.receiver);
    return { least: Number(least > (slicedFrom(node)?.skipped ?? Infinity)), most };
  }
  const walked = objectWalkedBy(node);
  return walked ? keyCountOf(walked, types) : UNKNOWN;
}

/** `object` in `Object.keys(object)` and its kin. */
export function objectWalkedBy(node: ts.Node): ts.Expression | undefined {
  return WALKS_KEYS.has(globalCalled(node)) ? (node as ts.CallExpression).arguments[0] : undefined;
}

function keyCountOf(value: ts.Expression, types: FileTypes): Bounds {
  const object = unwrap(sameLengthAs(value) ?? value);
  const count = ts.isObjectLiteralExpression(object) && !object.properties.some(isSpread) && object.properties.length;
  if (count) return { least: count, most: mayBeFilledLater(value, object) ? Infinity : count };
  const fields = isOnly(value, types, "object", "open") ? types.spreadFieldsOf(value) : undefined;
  if (!fields?.size) return UNKNOWN;
  // An "object" has a required field, as an enum does.
  const least = isOnly(value, types, "object") ? 1 : 0;
  return { least, most: types.valueTextOf(value) === undefined ? fields.size : Infinity };
}

/** The last list in a row of lists that are as long as one another. */
export function originOf(list: ts.Expression, stepsLeft = 8): ts.Expression {
  const earlier = stepsLeft && sameLengthAs(list);
  return earlier ? originOf(earlier, stepsLeft - 1) : unwrap(list);
}
