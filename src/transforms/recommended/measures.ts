/* What can be counted of a call's code, before a rewrite or after. */

import { diffLines } from "diff";
import { ts } from "#ts";
import { membersIn } from "../../analysis/aliasing/literal-members.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { isInlineFunction, isLoop, returnedExpressionsOf } from "../../syntax/functions.js";
import { isEmptyLiteral, isSpread } from "../../syntax/literals.js";
import { castOf, descendants, tokensOf, unwrap } from "../../syntax/nodes.js";
import { branchesOf } from "../../syntax/operators.js";
import { nodesWithin } from "../../syntax/ranges.js";
import { globalCalled } from "../../syntax/scope.js";
import type { Range } from "../../text/edits.js";
import { indentAt, type Style } from "../code/style.js";

export interface Measures {
  /** From the start of its first line. */
  text: string;
  /** The function that it calls last, such as `flatMap`. */
  name: string;
  lines: number;
  /** How many levels its deepest line is indented past its first. */
  nesting: number;
  /** In syntax nodes, so that layout does not count. */
  size: number;
  loops: number;
  /** Array literals with something in them, such as the pairs for `Object.fromEntries`. */
  lists: number;
  /** Whether the whole of it is a cast. */
  isCast: boolean;
  /** The written types and all their parts, as tokens. */
  types: Set<string>;
  /** As in `map<{ id: string }>(…)`. */
  objectTypeArguments: number;
  /** `Object.assign(acc, { [key]: value })` */
  oneKeyMerges: number;
  /** What `flatMap` callbacks return. */
  flattened: ts.Expression[];
}

function isOneKeyMerge(node: ts.Node): boolean {
  const [target, source, ...more] = globalCalled(node) === "Object.assign" ? (node as ts.CallExpression).arguments : [];
  if (!target || !source || more.length || isEmptyLiteral(target)) return false;
  const members = membersIn(unwrap(source));
  return members.length === 1 && !isSpread(members[0]!.node);
}

function flattenedBy(node: ts.Node): ts.Expression[] {
  const method = asMethodCall(node);
  const callback = method?.name === "flatMap" ? method.node.arguments[0] : undefined;
  return callback && isInlineFunction(callback) ? returnedExpressionsOf(callback).flatMap(branchesOf).map(unwrap) : [];
}

function nameOf(code: ts.Node | undefined): string {
  const call = code && descendants(code).find(ts.isCallOrNewExpression);
  return (call && (globalCalled(call) ?? asMethodCall(call)?.name)) ?? "";
}

export function measure(file: ts.SourceFile, range: Range, { indent }: Style): Measures {
  const text = indentAt(file, range.start) + file.text.slice(range.start, range.end);
  const lines = text.split("\n");
  const indents = lines.filter((line) => line.trim()).map((line) => line.search(/\S/));
  const roots = nodesWithin(file, range);
  const nodes = roots.flatMap((root) => descendants(root));
  const whole = roots.at(-1);
  return {
    text,
    name: nameOf(whole),
    lines: lines.length,
    nesting: Math.floor((Math.max(...indents) - indents[0]!) / indent.length),
    size: nodes.length,
    loops: nodes.filter(isLoop).length,
    lists: nodes.filter((node) => ts.isArrayLiteralExpression(node) && node.elements.length > 0).length,
    isCast: whole !== undefined && ts.isExpression(whole) && castOf(whole) !== undefined,
    types: new Set(nodes.filter(ts.isTypeNode).map(tokensOf)),
    objectTypeArguments: nodes.filter((node) => ts.isTypeLiteralNode(node) && ts.isCallExpression(node.parent)).length,
    oneKeyMerges: nodes.filter(isOneKeyMerge).length,
    flattened: nodes.flatMap(flattenedBy),
  };
}

/** How many lines of the new code a diff would show. */
export function linesTouched(before: Measures, after: Measures): number {
  const added = diffLines(`${before.text}\n`, `${after.text}\n`).filter((change) => change.added);
  return added.reduce((sum, { count }) => sum + count, 0);
}
