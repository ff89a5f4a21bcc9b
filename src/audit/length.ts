import { ts } from "ts-morph";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, contains, isConst, unwrap, wrapped } from "../syntax/nodes.js";
import { declarationOf, globalCalled, referencesTo } from "../syntax/scope.js";

export interface Bounds {
  least: number;
  most: number;
}

const UNKNOWN: Bounds = { least: 0, most: Infinity };
const KEEPS_LENGTH = /^(map|sort|toSorted|reverse|toReversed|fill)$/;

/** The array that has as many items as this one, one step back: `xs` for `xs.map(f)` or `[...xs]`. */
export function sameLengthAs(expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(expression);
  const call = asMethodCall(node);
  if (call)
    return KEEPS_LENGTH.test(call.name) || (call.name === "slice" && !call.node.arguments.length)
      ? call.receiver
      : undefined;
  const [only, ...more] = ts.isArrayLiteralExpression(node) ? node.elements : [];
  if (only) return ts.isSpreadElement(only) && !more.length ? only.expression : undefined;
  const declaration = declarationOf(node);
  const isConstant = declaration && ts.isVariableDeclaration(declaration) && isConst(declaration);
  return isConstant && !contains(declaration, node) && declaration.initializer && !isResized(declaration)
    ? declaration.initializer
    : undefined;
}

function isResized(declaration: ts.NamedDeclaration): boolean {
  return referencesTo(declaration).some((reference) =>
    /^(push|unshift|pop|shift|splice)$/.test(asMethodCall(wrapped(reference).parent.parent)?.name ?? ""),
  );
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
  if (source) return further(source);
  const call = asMethodCall(node);
  const [first] = call?.node.arguments ?? [];
  if (call?.name === "split") return { least: 1, most: Infinity };
  if (call?.name === "concat")
    return { least: sumOf([call.receiver, ...call.node.arguments].map(further)).least, most: Infinity };
  if (call?.name === "filter" || call?.name === "slice") return { least: 0, most: further(call.receiver).most };
  const object =
    first && /^Object\.(keys|values|entries)$/.test(globalCalled(node) ?? "")
      ? unwrap(sameLengthAs(first) ?? first)
      : undefined;
  const isSpelledOut =
    object &&
    ts.isObjectLiteralExpression(object) &&
    object.properties.length > 0 &&
    !object.properties.some(ts.isSpreadAssignment);
  return isSpelledOut ? { least: object.properties.length, most: object.properties.length } : UNKNOWN;
}
