/* Writes what a copy added as statements: pushes, assignments and loops. */

import { ts } from "#ts";
import { refuse } from "../../analysis/refusal.js";
import type { Copy, Part } from "../../analysis/step/copy-expressions.js";
import { commentsIn } from "../../syntax/comments.js";
import { isVariableName, unwrap } from "../../syntax/nodes.js";
import { isBinary, operatorOf } from "../../syntax/operators.js";
import { lookUp } from "../../syntax/scope.js";
import type { Draft } from "../code/draft.js";
import { accessorFor, afterOperator, bare, negated } from "../code/expressions.js";
import type { Names } from "../code/names.js";
import { singularOf } from "../code/singular.js";
import { byStatement, type Entry } from "./parts.js";

/** Where parts are added, and what the code is written with. */
export interface Destination {
  target: string;
  copy: Copy;
  draft: Draft;
  names: Names;
  /** Whether entries go in through `Object.assign`, for a type that allows no assignment. */
  usesAssign?: boolean;
  /** The constants that hold some entries' values. */
  constants?: ReadonlyMap<Part, string>;
}

export function ifElse(
  condition: ts.Expression,
  whenTrue: () => string[],
  whenFalse: () => string[],
  draft: Draft,
): string[] {
  // Each quotation takes the comments that belong to it, so the one that may go unused has a draft of its own.
  const opposite = negated(condition, draft.fork());
  const test = bare(condition, draft);
  const comments = draft.takeCommentsThrough(condition);
  const yes = whenTrue();
  // What was said of a branch that does nothing must not land in the other.
  const choice = condition.parent;
  if (!yes.length && ts.isConditionalExpression(choice)) comments.push(...draft.takeCommentsThrough(choice.whenTrue));
  const no = whenFalse();
  if (!yes.length && !no.length) refuse("unsupported-shape", "Neither branch adds anything.");
  if (!yes.length) return [...comments, `if (${opposite}) ${draft.block(no)}`];
  const chains = no.length === 1 && no[0]!.startsWith("if (");
  const otherwise = no.length ? ` else ${chains ? no[0] : draft.block(no)}` : "";
  const head = test.includes("\n")
    ? `(\n${draft.indented(test.replaceAll(`\n${draft.style.indent}`, "\n"))}\n)`
    : `(${test})`;
  return [...comments, `if ${head} ${draft.block(yes)}${otherwise}`];
}

function assignment(entry: Entry, { target, draft, constants }: Destination): string {
  const { slot, value } = entry;
  const place = target + accessorFor(slot, draft);
  if (constants?.has(entry)) return `${place} = ${constants.get(entry)}`;
  // `total: acc.total + n` reads better as `acc.total += n`.
  const isPlainKey = !slot.key || ts.isIdentifier(slot.key) || slot.name !== undefined;
  if (isPlainKey && isBinary(value, "+", "-", "*") && value.left.getText() === place)
    return `${place} ${operatorOf(value)}= ${bare(value.right, draft)}`;
  return `${place} =${afterOperator(value, draft)}`;
}

/** A loop, since `push(...list)` overflows the stack on a long list. */
function loop(list: ts.Expression, { target, copy, draft, names }: Destination): string {
  const item = names.unused(singularOf(list), "item", "element", "entry");
  const pair = `${names.unused("key", "entryKey")}, ${names.unused("value", "entryValue")}`;
  const [binding, call] =
    copy.kind === "map" ? [`[${pair}]`, `set(${pair})`] : [item, `${copy.kind === "set" ? "add" : "push"}(${item})`];
  return `for (const ${binding} of ${bare(list, draft)}) ${draft.block([draft.statement(`${target}.${call}`)])}`;
}

function objectAssign(near: ts.Node, sources: readonly string[], { target, draft }: Destination): string {
  if (lookUp("Object", near).length) refuse("unsupported-shape", "`Object` means something else here.");
  const [only = "", ...more] = sources;
  if (only.startsWith("{") && !more.length) return `Object.assign(${target}, ${only})`;
  return draft.list("Object.assign(", [target, ...sources], ")", "return ;".length);
}

/** The one expression that adds some items, some entries or a merge. */
export function writeOf(group: [Part, ...Part[]], destination: Destination): string {
  const { target, copy, draft } = destination;
  const [part] = group;
  const quoted = (nodes: ts.Node[]): string[] => nodes.map((node) => draft.carryOver(node));
  const call = (method: string, nodes: ts.Node[]): string => draft.list(`${target}.${method}(`, quoted(nodes), ")", 1);
  const members = group.map(({ node }) => node);
  switch (part.kind) {
    case "item":
      return call(copy.kind === "set" ? "add" : "push", members);
    case "entry":
      if (destination.usesAssign) {
        const literal = draft.list("{", quoted(members), "}", `Object.assign(${target}, );`.length);
        return objectAssign(part.node, [literal], destination);
      }
      return part.slot.inMap ? call("set", [part.slot.key!, part.value]) : assignment(part, destination);
    case "merge":
      return objectAssign(part.value, [bare(part.value, draft)], destination);
    default:
      throw new Error(`no expression adds a part of kind ${part.kind}`);
  }
}

function statementsFor(group: [Part, ...Part[]], destination: Destination): string[] {
  const { draft } = destination;
  const [part] = group;
  const branch = (parts: readonly Part[]) => (): string[] => addOneByOne(parts, destination);
  if (part.kind === "choice") return ifElse(part.condition, branch(part.whenTrue), branch(part.whenFalse), draft);
  return [part.kind === "items" ? loop(part.value, destination) : draft.statement(writeOf(group, destination))];
}

/** One statement for each part, under the comments that stood with it. */
export function addOneByOne(parts: readonly Part[], destination: Destination): string[] {
  return byStatement(parts, destination.copy, destination.usesAssign).flatMap((group) => {
    const code = statementsFor(group, destination);
    return [...destination.draft.takeCommentsThrough(group.at(-1)!.node), ...code];
  });
}

/** The same, after constants for the entries that must be computed before anything is written. */
export function addAfterConstants(first: readonly Entry[], destination: Destination): string[] {
  const { copy, draft, names } = destination;
  const nameFor = ({ slot: { name } }: Entry): string =>
    name && isVariableName(name)
      ? names.claim(name, `next${name[0]!.toUpperCase()}${name.slice(1)}`)
      : names.claim("value", "nextValue");
  const constants = new Map(first.map((entry) => [entry, nameFor(entry)]));
  const declarations = first.map((entry) =>
    draft.statement(`const ${constants.get(entry)} =${afterOperator(entry.value, draft)}`),
  );
  return [...declarations, ...addOneByOne(copy.parts, { ...destination, constants })];
}

/** The sources with which one `Object.assign` adds a copy's parts, of which there is at least one. */
function sourcesOf({ node, base }: Copy, mustBeAtomic: boolean, draft: Draft): string[] {
  if (ts.isCallExpression(node)) {
    const sources = node.arguments.slice(2);
    const isOneLiteral = sources.length === 1 && ts.isObjectLiteralExpression(unwrap(sources[0]!));
    if (mustBeAtomic && !isOneLiteral) refuse("evaluation-order");
    return sources.map((source) => draft.carryOver(source));
  }
  if (!ts.isObjectLiteralExpression(node) || base.parent !== node.properties[0]) refuse("evaluation-order");
  const second = node.properties[1]!;
  const isOneSpread = ts.isSpreadAssignment(second) && node.properties.length === 2;
  if (isOneSpread && !mustBeAtomic && !commentsIn(node).length) return [bare(second.expression, draft)];
  const spaceAfterComma = /^\s*/.exec(second.getFullText())![0];
  return [draft.carryOver(node, { start: base.parent.getStart(), end: second.pos + spaceAfterComma.length })];
}

/** `Object.assign(acc, { … })`, which evaluates everything before it writes anything, as the copy did. */
export function addAllAtOnce(destination: Destination, mustBeAtomic: boolean): string {
  const { copy, draft } = destination;
  return objectAssign(copy.node, sourcesOf(copy, mustBeAtomic, draft), destination);
}
