/* Puts the declarations, the loop and what is left of the statement where the call stood. */

import { ts } from "#ts";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { commentsAt } from "../../syntax/comments.js";
import {
  contains,
  descendants,
  isAccess,
  ownNodes,
  rangeOf,
  rootOf,
  withoutParentheses,
  writerOf,
} from "../../syntax/nodes.js";
import { commentsWithin, nodesWithin } from "../../syntax/ranges.js";
import { declarationOf, sharesTopLevel } from "../../syntax/scope.js";
import type { Edit, Range } from "../../text/edits.js";
import { requireDirectivesHold } from "../code/directives.js";
import { Draft } from "../code/draft.js";
import { bare } from "../code/expressions.js";
import { ownRange } from "../code/placement.js";
import { cleanUpAfter } from "../code/unused-types.js";
import type { Context, Proposal } from "../transform.js";
import { bodyOf } from "./body.js";
import { declare, type Typing } from "./declarations.js";
import { headerOf, needsOwnName } from "./header.js";
import { isDocumented, type Position } from "./position.js";
import { meaningsOf, renamed } from "./renames.js";
import { listNameFor, scopeOf, type Holding } from "./variables.js";

const holdsStatements = (node: ts.Node): boolean => ts.isBlock(node) || ts.isSourceFile(node) || ts.isModuleBlock(node);

function rangeAt({ host }: Position): Range {
  if (ts.isArrowFunction(host)) return { start: host.equalsGreaterThanToken.end, end: host.end };
  const range = ownRange(host, host);
  // A lone branch gets braces, which open on the line of its `if`.
  if (holdsStatements(host.parent) || ts.isCaseOrDefaultClause(host.parent)) return range;
  const gapBeforeElse = /^\s*(?=else\b)/.exec(host.getSourceFile().text.slice(range.end, host.parent.end))?.[0] ?? "";
  return { start: host.pos, end: range.end + gapBeforeElse.length };
}

function lastStatement(call: ReduceCall, { host, value }: Position, name: string, draft: Draft): string {
  const replaced = withoutParentheses(value) === call.node ? value : call.node;
  const { text } = host.getSourceFile();
  const closesUp = replaced === value && !ts.isArrowFunction(host) && !commentsAt(text, value.pos).length;
  draft.substitute([
    closesUp ? { start: value.pos, end: value.end, text: ` ${name}` } : { ...rangeOf(replaced), text: name },
  ]);
  if (ts.isArrowFunction(host)) return draft.statement(`return ${draft.quote(value)}`);
  return draft.quote(host, { start: ownRange(host, host).end, end: host.end });
}

function placed(code: readonly string[], position: Position, draft: Draft): Edit {
  const { host, variable } = position;
  const range = rangeAt(position);
  if (ts.isArrowFunction(host)) return draft.render(range, ` ${draft.block(code)}`, host.getStart());
  const { parent } = host;
  if (
    holdsStatements(parent) ||
    (ts.isCaseOrDefaultClause(parent) && variable && variable.parent.flags & ts.NodeFlags.BlockScoped)
  )
    return draft.render(range, code.join("\n"));
  if (ts.isCaseOrDefaultClause(parent)) return draft.render(range, draft.block(code));
  return draft.render(range, ` ${draft.block(code)}${range.end > host.end ? " " : ""}`, host.pos);
}

/** A loop's assignments count in the flow of types, where a callback's did not, and so can change what is returned. */
function assignsOutside({ node, reducer }: ReduceCall): boolean {
  const isOutside = (target: ts.Expression): boolean =>
    !contains(node, declarationOf(rootOf(target)) ?? node.getSourceFile());
  return ownNodes(reducer!.body).some(
    (each) => (ts.isIdentifier(each) || isAccess(each)) && writerOf(each) && isOutside(each),
  );
}

function inferringFunctionAround(node: ts.Node): ts.Node[] {
  const fn = ts.findAncestor(node.parent, ts.isFunctionLike);
  return fn && !fn.type && !ts.isConstructorDeclaration(fn) && !ts.isSetAccessor(fn) ? [fn] : [];
}

export function loopFor(
  call: ReduceCall,
  accumulator: Accumulator,
  position: Position,
  { variables, keepsStatement }: Holding,
  typing: Typing,
  { types, dialect }: Context,
): Omit<Proposal, "assumes"> | undefined {
  const { host } = position;
  const file = host.getSourceFile();
  const range = rangeAt(position);
  const draft = new Draft(host, commentsWithin(file, range));
  const names = variables.map(({ name }) => name);
  const listName = needsOwnName(call, position) ? listNameFor(call, position, names) : undefined;
  const list = listName ? [draft.statement(`const ${listName} = ${bare(call.receiver, draft)}`)] : [];
  const declarations = variables.map(
    (variable) =>
      declare(variable, typing, draft, types) ??
      (variables.length > 1 ? declare(variable, "written", draft, types) : undefined),
  );
  if (!declarations.every((each) => each !== undefined)) return undefined;
  draft.substitute(variables.flatMap(({ name, mentions }) => mentions.map((node) => renamed(node, name))));
  const header = headerOf(call, listName, [...names, ...(listName ? [listName] : [])], draft);
  const loop = `${header} ${bodyOf(accumulator, draft)}`;
  const last = keepsStatement ? [lastStatement(call, position, variables[0]!.name, draft)] : [];
  const edit = placed([...list, ...draft.remainingComments(), ...declarations, loop, ...last], position, draft);

  const own = accumulator.parameter.name.getText();
  requireDirectivesHold(file, edit, (line) =>
    line
      .split(/\b/)
      .map((word) => (word === own ? variables[0]!.name : word))
      .join(""),
  );
  const addsName = keepsStatement || listName !== undefined || variables.some(({ result }) => !result);
  if (isDocumented(position) && (addsName || variables.length > 1))
    refuse("unfaithful-edit", "Its JSDoc would end up on another variable.");
  const isGlobal = ts.isSourceFile(host.parent) && !ts.isArrowFunction(host) && sharesTopLevel(file);
  if (addsName && isGlobal) refuse("unsupported-shape", "A new variable here would be visible outside the script.");
  if (addsName && meaningsOf("eval", scopeOf(position)).length)
    refuse("unsupported-shape", "A new variable here would be visible to `eval`.");
  const { edits, reliesOn } = cleanUpAfter(ts.isArrowFunction(host) ? host.body : host, edit.text, dialect);
  const seen = variables.filter(({ result }) => result);
  const functions = assignsOutside(call) ? inferringFunctionAround(position.value) : [];
  const resultsIn = (edited: ts.SourceFile, replacement: Range): ts.Node[] => {
    const declared = nodesWithin(edited, replacement)
      .flatMap((node) => descendants(node, (each) => !ts.isFunctionLike(each)))
      .filter(ts.isVariableDeclaration);
    const found = seen.flatMap(({ name }) => declared.find((each) => each.name.getText() === name)?.name ?? []);
    return [...found, ...(found[0] && functions.length ? inferringFunctionAround(found[0]) : [])];
  };
  return {
    edits: [edit, ...edits],
    removal: {
      range,
      results: [...seen.map(({ result }) => result!), ...functions],
      resultsIn,
      reliesOn: [...reliesOn, ...functions.map(rangeOf), ...(addsName ? [rangeOf(scopeOf(position))] : [])],
    },
  };
}
