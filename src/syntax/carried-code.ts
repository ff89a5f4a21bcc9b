/*
 * Old code must mean what it meant, whether an edit carries it to a new place or leaves it standing next to one. A
 * missing parenthesis or semicolon, or a name that another now hides, shows as a different tree. It needs no types.
 */

import { ts } from "#ts";
import { indexOfEdit, overlaps, type Edit, type Range, type Rename } from "../text/edits.js";
import { isAccess } from "./accesses.js";
import { ancestors, rangeOf } from "./nodes.js";
import { isBinary, operatorOf } from "./operators.js";
import { nodesWithin, tokenAt } from "./ranges.js";
import { isJsxString, isValueReference, lookUp, variableNameOf } from "./scope.js";

/** The most operands of a condition that is looked for inside a longer one. */
const LONGEST_RUN = 16;

/** A file on one side of a rewrite, and where that rewrite's edits lie in it. */
export interface EditedText {
  file: ts.SourceFile;
  ranges: readonly Range[];
}

/** Spells out trees so that equal ones give equal strings. A variable is known by whether the edits declare it. */
class TreeSpeller {
  readonly spellings = new Set<string>();
  readonly #ranges: readonly Range[];
  readonly #renames: readonly Rename[];

  constructor(ranges: readonly Range[], renames: readonly Rename[] = []) {
    this.#ranges = ranges;
    this.#renames = renames;
  }

  spell(node: ts.Node): string {
    const spelling = this.#spellingOf(node);
    this.spellings.add(spelling);
    return spelling;
  }

  #spellingOf(node: ts.Node): string {
    const renamed = this.#renames.find(({ start, end }) => end === node.end && start === node.getStart())?.name;
    if (ts.isIdentifier(node)) return this.#identifier(node, renamed);
    if (renamed !== undefined && isAccess(node)) return this.#variable(renamed, node, "new");
    if (ts.isShorthandPropertyAssignment(node) && !node.objectAssignmentInitializer)
      return `${ts.SyntaxKind.PropertyAssignment}(${node.name.text},${this.spell(node.name)})`;
    if (isBinary(node, "&&", "||")) return this.#chain(node);
    const children: string[] = [];
    node.forEachChild((child) => void children.push(this.spell(child)));
    return `${kindOf(node)}${contentOf(node)}(${children.join()})`;
  }

  /** `b && c` means the same in the middle of `a && b && c && d`, though it is no node there. */
  #chain(node: ts.BinaryExpression): string {
    const operator = operatorOf(node);
    const operandsOf = (each: ts.Expression): ts.Expression[] =>
      ts.isBinaryExpression(each) && operatorOf(each) === operator ? [...operandsOf(each.left), each.right] : [each];
    const operands = operandsOf(node).map((operand) => this.spell(operand));
    const run = (start: number, end: number): string => `(${operands.slice(start, end).join(operator)})`;
    for (let end = 2; end <= operands.length; end++)
      for (let start = Math.max(end - LONGEST_RUN, 0); start < end - 1; start++) this.spellings.add(run(start, end));
    return run(0, operands.length);
  }

  #identifier(node: ts.Identifier, renamed: string | undefined): string {
    if (isJsxString(node)) return `<${node.text}>`;
    const isVariable = isValueReference(node) || lookUp(node.text, node).some(({ name }) => name === node);
    if (!isVariable) return renamed ?? node.text;
    return renamed === undefined
      ? this.#variable(variableNameOf(node), node, "global")
      : this.#variable(renamed, node, "new");
  }

  #variable(name: string, at: ts.Node, ifUndeclared: "new" | "global"): string {
    const declared = lookUp(name, at)[0]?.name;
    const isOwn = declared ? this.#ranges.some((range) => overlaps(range, rangeOf(declared))) : ifUndeclared === "new";
    return `${isOwn ? "own" : "outer"} ${name}`;
  }
}

/** `a?.b.c` is one chain, and `(a?.b).c` is not. */
const kindOf = (node: ts.Node): string => `${node.kind}${ts.isOptionalChain(node) ? "?" : ""}`;

/** What a node holds besides its children. */
function contentOf(node: ts.Node): string {
  if (ts.isJsxText(node)) return JSON.stringify(node.text.replace(/\s*\n\s*/g, "\n"));
  if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) return JSON.stringify(node.text);
  return ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node) ? ` ${node.operator}` : "";
}

/** The name alone, of a parameter that has nothing else. */
function innermostOf(node: ts.Node): ts.Node {
  const only = node.forEachChild((child) => (child.getWidth() === node.getWidth() ? child : undefined));
  return only ? innermostOf(only) : node;
}

function keepsQuotes(edit: Edit, placed: Range, before: EditedText, after: EditedText): boolean {
  if (!edit.quotes?.length) return true;
  const [was, now] = [new TreeSpeller(before.ranges, edit.renames), new TreeSpeller(after.ranges)];
  for (const node of nodesWithin(after.file, placed)) now.spell(node);
  return edit.quotes
    .flatMap((quote) => nodesWithin(before.file, quote))
    .every((node) => now.spellings.has(was.spell(innermostOf(node))));
}

/** The kinds of the nodes around a token. Casts and parentheses may come and go, and a semicolon may change hands. */
function contextOf(token: ts.Node): string {
  if (token.kind === ts.SyntaxKind.SemicolonToken) return "";
  const counts = (node: ts.Node): boolean => !ts.isAssertionExpression(node) && !ts.isParenthesizedExpression(node);
  return [token, ...ancestors(token)].filter(counts).map(kindOf).join();
}

/** Whether the tokens on either side of an edit belong to what they belonged to. */
function keepsNeighbours(
  edit: Edit,
  placed: Range,
  before: EditedText,
  after: EditedText,
  all: readonly Edit[],
): boolean {
  const previous = tokenAt(before.file, tokenAt(before.file, edit.start).pos - 1);
  const next = tokenAt(before.file, edit.end);
  const index = indexOfEdit(all, edit);
  const adjacent = all.slice(Math.max(index - 1, 0), index + 2);
  const neighbours = [
    // Nothing comes before a file's first comment.
    ...(previous === next ? [] : [{ token: previous, shift: placed.start - edit.start }]),
    { token: next, shift: placed.end - edit.end },
  ];
  return neighbours.every(({ token, shift }) => {
    const reach = { start: Math.min(token.getStart(), edit.start), end: Math.max(token.end, edit.end) };
    const isOwnedByEdit = token.getWidth() === 0 || overlaps(rangeOf(token), edit);
    const isCutOff = adjacent.some((other) => other !== edit && other.start < reach.end && reach.start < other.end);
    return isOwnedByEdit || isCutOff || contextOf(token) === contextOf(tokenAt(after.file, token.getStart() + shift));
  });
}

/** `after.ranges` are where the edits' texts stand, in the same order. `all` are the file's edits from every rewrite, in order. */
export function keepsOldCode(
  edits: readonly Edit[],
  file: ts.SourceFile,
  after: EditedText,
  all: readonly Edit[],
): boolean {
  const before = { file, ranges: edits };
  return edits.every((edit, index) => {
    const placed = after.ranges[index]!;
    return keepsQuotes(edit, placed, before, after) && keepsNeighbours(edit, placed, before, after, all);
  });
}
