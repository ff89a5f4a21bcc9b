/* Cuts the code around each rewritten call out of its file, as it was and as it becomes. */

import { ts } from "ts-morph";
import { declarationsAround, valueOf } from "./declarations.js";
import type { Location, RewrittenSite } from "./report.js";
import { bare, nodesIn, rangeOf, within, type Range } from "./syntax.js";

interface Edit extends Range {
  text: string;
}

/** Code that can run by itself, once something stands in for the names from outside it. */
export interface Excerpt {
  /** A statement or an expression. */
  host: ts.Node;
  /** Earlier declarations that run with it. */
  prelude: ts.Node[];
  before: Side;
  after: Side;
  /** `before`, with the reducer passed through `COUNTER`. */
  counted: Side;
}

export interface Side {
  prelude: string;
  host: string;
}

export interface Rewrite {
  call: ts.CallExpression;
  line: number;
  /** What the rewrites in its statement assume. */
  assumes: string[];
  /** The whole statement first. The others leave out code around the call, in case that will not run. */
  excerpts: Excerpt[];
}

export const COUNTER = "$countSteps";
export const RECEIVER = "$receiver";

function rangeAt(source: ts.SourceFile, { line, column, endLine, endColumn }: Location): Range {
  const lineStarts = source.getLineStarts();
  return { start: lineStarts[line - 1]! + column - 1, end: lineStarts[endLine - 1]! + endColumn - 1 };
}

/** A call's replacement holds those of the calls nested in it. */
function outermost(edits: Edit[]): Edit[] {
  const kept: Edit[] = [];
  for (const edit of edits.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = kept.at(-1);
    if (!last || (edit.start >= last.end && edit.start > last.start)) kept.push(edit);
  }
  return kept;
}

function textOf(node: ts.Node, edits: readonly Edit[]): string {
  const { text } = node.getSourceFile();
  const range = rangeOf(node);
  let result = "";
  let position = range.start;
  for (const edit of edits.filter((each) => within(range, each))) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position, range.end);
}

const isReduce = ({ expression }: ts.CallExpression): boolean => /reduce(Right)?$/.test(expression.getText());

const isNewCollection = (node: ts.Node): boolean =>
  (ts.isCallExpression(node) && isReduce(node)) ||
  /^(\{|\[|new (Map|Set)\b|Object\.(create\(|assign\(\{)|(new )?Array[.(])/.test(node.getText());

/** A rewrite may rest on how its seed was made, and may edit a reducer that is declared elsewhere. */
function preludeOf(host: ts.Node, call: ts.CallExpression): ts.Node[] {
  const declarations = declarationsAround(host).filter((each) => !within(rangeOf(each), rangeOf(host)));
  const declarationOf = (argument: ts.Expression | undefined): (typeof declarations)[number] | undefined =>
    argument && declarations.find(({ name }) => name?.getText() === bare(argument).getText());
  const [reducer, seed] = [declarationOf(call.arguments[0]), declarationOf(call.arguments[1])];
  return [
    ...(seed && isNewCollection(valueOf(seed)) ? [seed] : []),
    ...(reducer && ts.isFunctionLike(valueOf(reducer)) ? [reducer] : []),
  ];
}

/** Only a reducer gets its edits. Those in a seed are another call's, and may reach beyond the declaration. */
function statementOf(declaration: ts.Node, edits: readonly Edit[]): string {
  const text = textOf(declaration, ts.isFunctionLike(valueOf(declaration)) ? edits : []);
  return `${ts.isVariableDeclaration(declaration) ? "let " : ""}${text};\n`;
}

function excerptOf(host: ts.Node, prelude: ts.Node[], call: ts.CallExpression, edits: readonly Edit[]): Excerpt {
  const sideWith = (applied: readonly Edit[]): Side => ({
    prelude: prelude.map((node) => statementOf(node, applied)).join(""),
    host: textOf(host, applied),
  });
  const reducer = call.arguments[0]!;
  const counting = { ...rangeOf(reducer), text: `${COUNTER}(${reducer.getText()})` };
  return { host, prelude, before: sideWith([]), after: sideWith(edits), counted: sideWith([counting]) };
}

/** Stand-ins seldom get through a chain such as `text.split(",").filter(isValid)`, so a list takes its place. */
function withAnyReceiver(excerpt: Excerpt, call: ts.CallExpression): Excerpt[] {
  if (!ts.isPropertyAccessExpression(call.expression) || ts.isIdentifier(call.expression.expression)) return [];
  const receiver = call.expression.expression.getText();
  const sides = [excerpt.before, excerpt.after, excerpt.counted];
  if (!sides.every(({ host }) => host.split(receiver).length === 2)) return [];
  const [before, after, counted] = sides.map((side) => ({ ...side, host: side.host.split(receiver).join(RECEIVER) }));
  return [{ ...excerpt, before: before!, after: after!, counted: counted! }];
}

const isWholeStatement = (node: ts.Node): boolean =>
  ts.isVariableStatement(node) ||
  ts.isReturnStatement(node) ||
  ts.isExpressionStatement(node) ||
  ts.isExportAssignment(node) ||
  ts.isArrowFunction(node) ||
  ts.isFunctionDeclaration(node);

/** A call in a reducer makes sense only with that reducer's call, if that is rewritten too or lends it its accumulator. */
function ownerOf(call: ts.CallExpression, rewritten: readonly ts.Node[]): ts.CallExpression {
  const seedRoot = /^[\w$]+/.exec(call.arguments[1]?.getText() ?? "")?.[0];
  const isOwner = (node: ts.Node): node is ts.CallExpression => {
    const reducer = ts.isCallExpression(node) && isReduce(node) && node.arguments[0];
    if (!reducer || !ts.isFunctionLike(reducer) || !within(rangeOf(reducer), rangeOf(call))) return false;
    return rewritten.includes(node) || reducer.parameters[0]?.name.getText() === seedRoot;
  };
  const owner = ts.findAncestor(call, isOwner);
  return owner ? ownerOf(owner, rewritten) : call;
}

function hostsOf(call: ts.CallExpression, edits: readonly Edit[]): ts.Node[] {
  const { start, end } = rangeOf(call);
  const touching = edits.filter((edit) => edit.start <= end && start <= edit.end);
  const holdsEdits = (node: ts.Node): boolean => touching.every((edit) => within(rangeOf(node), edit));
  const statement = ts.findAncestor(call, (node) => isWholeStatement(node) && holdsEdits(node));
  // A loop's statements take the place of the call's, even where the edit lies within the call.
  const isStillExpression = touching.every(({ text }) => !/\bfor \(/.test(text));
  return [...(statement ? [statement] : []), ...(holdsEdits(call) && isStillExpression ? [call] : [])];
}

const isMethodCall = ({ expression, arguments: { length } }: ts.CallExpression): boolean =>
  (ts.isPropertyAccessExpression(expression) || ts.isElementAccessExpression(expression)) && length <= 2;

/** One for each call, however many transforms had a turn on it. A call of a library's function has no excerpt. */
export function rewritesIn(source: ts.SourceFile, sites: readonly RewrittenSite[]): Rewrite[] {
  const replacements = sites.flatMap((site) => site.replacements);
  const edits = outermost(replacements.map((each) => ({ ...rangeAt(source, each), text: each.text })));
  const sitesOf = (call: ts.Node): RewrittenSite[] => sites.filter((site) => rangeAt(source, site).end === call.end);
  const calls = nodesIn(source).filter(ts.isCallExpression);
  const rewritten = calls.filter((call) => sitesOf(call).length);
  return rewritten.map((call) => {
    const owner = ownerOf(call, rewritten);
    const hosts = isMethodCall(call) ? hostsOf(owner, edits) : [];
    const excerpts = hosts.map((host) => excerptOf(host, preludeOf(host, owner), call, edits));
    excerpts.push(...excerpts.flatMap((excerpt) => withAnyReceiver(excerpt, call)));
    const related = rewritten.filter((each) => within(rangeOf(hosts[0] ?? call), rangeOf(each)));
    const assumes = related.flatMap(sitesOf).flatMap((site) => site.assumes);
    return { call, line: sitesOf(call)[0]!.line, assumes, excerpts };
  });
}
