/* Reads one expression, such as `{ ...base, a }` or `base.concat(b)`, as a shallow copy and what it adds. */

import { ts } from "#ts";
import { asMethodCall } from "../../syntax/accesses.js";
import { isDenseLiteral, isSpread } from "../../syntax/literals.js";
import { unwrap } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
import { globalCalled, isNullish } from "../../syntax/scope.js";
import { slotInMap, type Slot } from "../aliasing/access-paths.js";
import { emptyKindOf, type CollectionKind } from "../aliasing/allocations.js";
import { fieldsOf, isPlainObjectLiteral, memberOfObject } from "../aliasing/literal-members.js";

/** One thing that a copy adds to what it copied. `node` is all of its source. */
export type Part = { node: ts.Node } & (
  | { kind: "item"; value: ts.Expression }
  /** Everything in an iterable: a list's items or a Map's entries. */
  | { kind: "items"; value: ts.Expression }
  /** An argument of concat, which is an item or a list depending on its type. */
  | { kind: "item-or-items"; value: ts.Expression }
  | { kind: "entry"; slot: Slot; value: ts.Expression }
  /** An object's own properties, or a method written in the literal. */
  | { kind: "merge"; value: ts.Expression }
  | { kind: "method" }
  | { kind: "choice"; condition: ts.Expression; whenTrue: Part[]; whenFalse: Part[] }
);

/** An expression that makes a shallow copy of `base` and then adds to it. */
export interface Copy {
  node: ts.Expression;
  kind: CollectionKind;
  base: ts.Expression;
  parts: Part[];
  /** Groups of arguments that are all evaluated before any of them is read. */
  argumentLists: (readonly ts.Expression[])[];
  /** Set when it makes an array of a base that is none, where a spread or a push would throw. */
  takesAnyBase?: boolean | undefined;
}

export type IsBase = (node: ts.Expression) => boolean;

/** `...[a]` and `...(test ? [a] : [])`, if every branch is spelled out. */
function spelledItems(value: ts.Expression, node: ts.Node): Part[] | undefined {
  const inner = unwrap(value);
  if (ts.isArrayLiteralExpression(inner) && isDenseLiteral(inner)) return elementParts(inner.elements);
  if (!ts.isConditionalExpression(inner)) return undefined;
  const [whenTrue, whenFalse] = [inner.whenTrue, inner.whenFalse].map((branch) => spelledItems(branch, branch));
  return whenTrue && whenFalse && [{ kind: "choice", node, condition: inner.condition, whenTrue, whenFalse }];
}

function elementParts(elements: readonly ts.Expression[]): Part[] {
  return elements.flatMap((node): Part[] => {
    if (!ts.isSpreadElement(node)) return [{ kind: "item", node, value: node }];
    return spelledItems(node.expression, node) ?? [{ kind: "items", node, value: node.expression }];
  });
}

/** `...other`, `...{ a }`, `...(test && other)` and `...(test ? { a } : null)`. */
function mergeParts(value: ts.Expression, node: ts.Node): Part[] {
  const inner = unwrap(value);
  const whole: Part[] = [{ kind: "merge", node, value }];
  if (isNullish(inner)) return [];
  if (isBinary(inner, "&&"))
    return [
      { kind: "choice", node, condition: inner.left, whenTrue: mergeParts(inner.right, inner.right), whenFalse: [] },
    ];
  if (isPlainObjectLiteral(inner)) return propertyParts(inner.properties);
  if (!ts.isConditionalExpression(inner)) return whole;
  const [whenTrue, whenFalse] = [
    mergeParts(inner.whenTrue, inner.whenTrue),
    mergeParts(inner.whenFalse, inner.whenFalse),
  ];
  // A choice between two objects is one merge.
  const isOneMerge = [whenTrue, whenFalse].every((parts) => parts.length === 1 && parts[0]!.kind === "merge");
  return isOneMerge ? whole : [{ kind: "choice", node, condition: inner.condition, whenTrue, whenFalse }];
}

export function propertyParts(properties: readonly ts.ObjectLiteralElementLike[]): Part[] {
  return properties.map(memberOfObject).flatMap(({ node, slot, value }): Part[] => {
    if (!value) return [{ kind: "method", node }];
    return isSpread(node) ? mergeParts(value, node) : [{ kind: "entry", node, slot, value }];
  });
}

/** A Map is built from pairs: `[key, value]` is an entry, and anything but that or a spread is not understood. */
function asEntries(parts: readonly Part[]): Part[] | undefined {
  const entries = parts.map((part): Part | undefined => {
    if (part.kind !== "item") return part.kind === "items" ? part : undefined;
    const pair = unwrap(part.value);
    const [key, value, ...more] = (ts.isArrayLiteralExpression(pair) && fieldsOf(pair)) || [];
    return key && value && !more.length
      ? { kind: "entry", node: part.node, slot: slotInMap(key.value), value: value.value }
      : undefined;
  });
  return entries.every((entry) => entry !== undefined) ? entries : undefined;
}

/** A copy of `source`, which is the base or already a copy of it, with more parts. */
function extending(source: ts.Expression, isBase: IsBase, own: Omit<Copy, "base">): Copy | undefined {
  if (isBase(source)) return { ...own, base: source };
  const inner = copyOf(source, isBase);
  if (inner?.kind !== own.kind) return undefined;
  return {
    ...own,
    base: inner.base,
    takesAnyBase: inner.takesAnyBase,
    parts: [...inner.parts, ...own.parts],
    argumentLists: [...inner.argumentLists, ...own.argumentLists],
  };
}

/** `[].concat(…)`, which copies its first argument. */
export function concatOntoEmpty(node: ts.Node): boolean {
  const call = asMethodCall(node);
  return call?.name === "concat" && emptyKindOf(call.receiver) === "array";
}

type Matcher = (node: ts.Expression, isBase: IsBase) => Copy | undefined;

const MATCHERS: readonly Matcher[] = [
  // { ...base, key: value }
  (node, isBase) => {
    if (!isPlainObjectLiteral(node)) return undefined;
    const [first, ...rest] = node.properties;
    if (!first || !ts.isSpreadAssignment(first) || !isBase(first.expression)) return undefined;
    return { node, kind: "object", base: first.expression, parts: propertyParts(rest), argumentLists: [] };
  },
  // [...base, item]
  (node, isBase) => {
    if (!ts.isArrayLiteralExpression(node) || !isDenseLiteral(node)) return undefined;
    const [first, ...rest] = node.elements;
    if (!first || !ts.isSpreadElement(first)) return undefined;
    return extending(first.expression, isBase, { node, kind: "array", parts: elementParts(rest), argumentLists: [] });
  },
  // Object.assign({}, base, source)
  (node, isBase) => {
    if (!ts.isCallExpression(node) || globalCalled(node) !== "Object.assign" || node.arguments.some(ts.isSpreadElement))
      return undefined;
    const [target, base, ...sources] = node.arguments;
    if (!target || emptyKindOf(target) !== "object" || !base || !isBase(base)) return undefined;
    return {
      node,
      kind: "object",
      base,
      parts: sources.flatMap((source) => mergeParts(source, source)),
      argumentLists: [sources],
    };
  },
  // base.concat(item, items), [].concat(base, item), base.slice(), Array.from(base)
  (node, isBase) => {
    const call = asMethodCall(node);
    if (!call || ts.isOptionalChain(node) || call.node.arguments.some(ts.isSpreadElement)) return undefined;
    const [source, ...all] = concatOntoEmpty(node) ? call.node.arguments : [call.receiver, ...call.node.arguments];
    const takesAnyBase = concatOntoEmpty(node) || globalCalled(node) === "Array.from";
    const bare = { node, kind: "array" as const, parts: [], argumentLists: [], takesAnyBase };
    if (globalCalled(node) === "Array.from") return all.length === 1 ? extending(all[0]!, isBase, bare) : undefined;
    if (call.name !== "concat" && (call.name !== "slice" || all.length)) return undefined;
    const parts = all.flatMap(
      (value): Part[] => spelledItems(value, value) ?? [{ kind: "item-or-items", node: value, value }],
    );
    return source && extending(source, isBase, { ...bare, parts, argumentLists: [all] });
  },
  // new Set(base), new Map([...base, [key, value]])
  (node, isBase) => {
    const maker = globalCalled(node);
    const source = ts.isNewExpression(node) && node.arguments?.length === 1 && node.arguments[0];
    if (!source || (maker !== "new Map" && maker !== "new Set")) return undefined;
    // `base.entries()` and `base.values()` walk a Map and a Set as the collections themselves do.
    const walked = (each: ts.Expression): ts.Expression => {
      const call = asMethodCall(unwrap(each));
      return call?.name === (maker === "new Map" ? "entries" : "values") ? call.receiver : each;
    };
    const isWalked: IsBase = (each) => isBase(walked(each));
    if (!isWalked(source) && !ts.isArrayLiteralExpression(unwrap(source))) return undefined;
    const list = extending(source, isWalked, { node, kind: "array", parts: [], argumentLists: [] });
    if (!list || list.argumentLists.length) return undefined;
    const parts = maker === "new Map" ? asEntries(list.parts) : list.parts;
    return (
      parts && { node, kind: maker === "new Map" ? "map" : "set", base: walked(list.base), parts, argumentLists: [] }
    );
  },
  // new Map(base).set(key, value), new Set(base).add(item)
  (node, isBase) => {
    const call = asMethodCall(node);
    const copy =
      call &&
      ["set", "add"].includes(call.name) &&
      !call.node.arguments.some(ts.isSpreadElement) &&
      copyOf(call.receiver, isBase);
    if (!copy) return undefined;
    const [first, second, ...more] = call.node.arguments;
    const added = (part: Part): Copy => ({ ...copy, node, parts: [...copy.parts, part] });
    if (copy.kind === "set" && call.name === "add" && first && !second)
      return added({ kind: "item", node: first, value: first });
    const isEntry = copy.kind === "map" && call.name === "set" && first && second && !more.length;
    return isEntry ? added({ kind: "entry", node: second, slot: slotInMap(first), value: second }) : undefined;
  },
];

export function copyOf(expression: ts.Expression, isBase: IsBase): Copy | undefined {
  const node = unwrap(expression);
  for (const match of MATCHERS) {
    const copy = match(node, isBase);
    if (copy) return copy;
  }
  return undefined;
}

/** The parts, with each choice followed by the parts of its branches. */
export function allParts(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) =>
    part.kind === "choice" ? [part, ...allParts(part.whenTrue), ...allParts(part.whenFalse)] : [part],
  );
}
