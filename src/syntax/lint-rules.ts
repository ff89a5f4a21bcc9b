/* The lint rules whose subject a rewrite can move or remove, by their names in ESLint, oxlint and Biome. */

import { ts } from "#ts";
import { asMethodCall, isAccess, keyNodeOf, rootOf } from "./accesses.js";
import { isReduceMethod } from "./find-calls.js";
import { withoutPlugin } from "./lint-directives.js";
import { castOf, descendants, isCast } from "./nodes.js";
import { writerOf } from "./operators.js";
import { declarationOf } from "./scope.js";

/** Gives the offsets at which a rule may report a node. */
type Subject = (node: ts.Node) => number[];

const nodesThat =
  (matches: (node: ts.Node) => boolean): Subject =>
  (node) =>
    matches(node) ? [node.getStart()] : [];

/** ESLint reports a cast where its operand starts, and oxlint may do so at its type. */
const cast: Subject = (node) => (isCast(node) ? [node.getStart(), node.type.getStart()] : []);

const reduce: Subject = (node) => {
  const method = asMethodCall(node);
  return method && isReduceMethod(method.name) ? [keyNodeOf(method.callee).getStart()] : [];
};

const castSeed: Subject = (node) => {
  const seed = reduce(node).length ? (node as ts.CallExpression).arguments[1] : undefined;
  return seed && castOf(seed) ? [...reduce(node), seed.getStart()] : [];
};

const parameterWrite = nodesThat((node) => {
  const target = (ts.isIdentifier(node) || isAccess(node)) && writerOf(node) && declarationOf(rootOf(node));
  return Boolean(
    target && ts.isParameter(ts.isBindingElement(target) ? ts.walkUpBindingElementsAndPatterns(target) : target),
  );
});

const isEmptyObjectType = (node: ts.Node): boolean => ts.isTypeLiteralNode(node) && !node.members.length;
const isTypeNamed = (node: ts.Node, names: RegExp): boolean =>
  ts.isTypeReferenceNode(node) && names.test(node.typeName.getText());
const WRAPPERS = /^(Object|String|Number|Boolean|Symbol|BigInt)$/;
const isBannedType = (node: ts.Node): boolean =>
  isEmptyObjectType(node) || isTypeNamed(node, WRAPPERS) || isTypeNamed(node, /^Function$/);

const RULES: readonly (readonly [names: readonly string[], subject: Subject])[] = [
  [
    [
      "consistent-type-assertions",
      "no-unsafe-type-assertion",
      "no-unnecessary-type-assertion",
      "no-object-literal-type-assertion",
      "no-angle-bracket-type-assertion",
      "no-type-assertion",
      "noUnsafeTypeAssertion",
    ],
    cast,
  ],
  [["prefer-reduce-type-parameter", "useReduceTypeParameter"], castSeed],
  [["no-array-reduce", "no-reduce"], reduce],
  [["no-param-reassign", "noParameterAssign"], parameterWrite],
  [["no-explicit-any", "noExplicitAny"], nodesThat((node) => node.kind === ts.SyntaxKind.AnyKeyword)],
  [["no-empty-object-type"], nodesThat(isEmptyObjectType)],
  [["no-wrapper-object-types"], nodesThat((node) => isTypeNamed(node, WRAPPERS))],
  [["no-unsafe-function-type"], nodesThat((node) => isTypeNamed(node, /^Function$/))],
  [["ban-types", "noBannedTypes"], nodesThat(isBannedType)],
];

const SUBJECTS: ReadonlyMap<string, Subject> = new Map(
  RULES.flatMap(([names, subject]) => names.map((name) => [name, subject] as const)),
);

export const isKnownRule = (rule: string): boolean => SUBJECTS.has(withoutPlugin(rule));

/** For each place in the code that a known rule may object to, the offsets at which it would say so. */
export function subjectsOf(rule: string, roots: readonly ts.Node[]): number[][] {
  const subject = SUBJECTS.get(withoutPlugin(rule))!;
  return roots.flatMap((root) => descendants(root).map(subject)).filter(({ length }) => length);
}
