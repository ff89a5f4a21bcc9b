/* Puts the declarations, the loop and what is left of the statement where the call stood. */

import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { commentsAt } from "../../syntax/comments.js";
import { isVar, rangeOf, withoutParentheses } from "../../syntax/nodes.js";
import { commentsWithin } from "../../syntax/ranges.js";
import { sharesTopLevel } from "../../syntax/scope.js";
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
import { listNameFor, scopeOf, variablesNamed } from "./names.js";
import type { OneKeyMerge } from "./one-key-merges.js";
import { isDocumented, type PlacedReduce, type Position } from "./position.js";
import { typesSeenAfter } from "./seen-types.js";
import type { Holding } from "./variables.js";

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
  if (ts.isArrowFunction(host)) return draft.statement(`return ${draft.carryOver(value)}`);
  return draft.carryOver(host, { start: ownRange(host, host).end, end: host.end });
}

function placed(code: readonly string[], position: Position, draft: Draft): Edit {
  const { host, variable } = position;
  const range = rangeAt(position);
  if (ts.isArrowFunction(host)) return draft.render(range, ` ${draft.block(code)}`, host.getStart());
  const { parent } = host;
  if (holdsStatements(parent) || (ts.isCaseOrDefaultClause(parent) && variable && !isVar(variable)))
    return draft.render(range, code.join("\n"));
  if (ts.isCaseOrDefaultClause(parent)) return draft.render(range, draft.block(code));
  return draft.render(range, ` ${draft.block(code)}${range.end > host.end ? " " : ""}`, host.pos);
}

/** One way to write the loop. */
interface LoopForm {
  holding: Holding;
  typing: Typing;
  /** The merges that are written as assignments. */
  assigned: readonly OneKeyMerge[];
}

export function loopFor(
  reduce: PlacedReduce,
  { holding, typing, assigned }: LoopForm,
  { types, dialect }: Context,
): Omit<Proposal, "assumes"> | undefined {
  const { call, accumulator, position } = reduce;
  const { variables, keepsStatement } = holding;
  const { host } = position;
  const file = host.getSourceFile();
  const range = rangeAt(position);
  const draft = new Draft(host, commentsWithin(file, range));
  const names = variables.map(({ name }) => name);
  const listName = needsOwnName(reduce) ? listNameFor(reduce, names) : undefined;
  const list = listName ? [draft.statement(`const ${listName} = ${bare(call.receiver, draft)}`)] : [];
  const declarations = variables
    .filter(({ exists }) => !exists)
    .map(
      (variable) =>
        declare(variable, typing, draft, types) ??
        (variables.length > 1 ? declare(variable, "written", draft, types) : undefined),
    );
  if (!declarations.every((each) => each !== undefined)) return undefined;
  for (const { name, mentions } of variables) draft.rename(mentions, name);
  const header = headerOf(reduce, listName, [...names, ...(listName ? [listName] : [])], draft);
  const loop = `${header} ${bodyOf(accumulator, assigned, draft)}`;
  const last = keepsStatement ? [lastStatement(call, position, variables[0]!.name, draft)] : [];
  const edit = placed([...list, ...draft.takeRemainingComments(), ...declarations, loop, ...last], position, draft);

  const own = accumulator.parameter.name.getText();
  const respell = (line: string): string => line.replace(/\w+/g, (word) => (word === own ? variables[0]!.name : word));
  requireDirectivesHold(file, edit, respell);
  const addsName =
    keepsStatement || listName !== undefined || variables.some(({ result, exists }) => !result && !exists);
  if (isDocumented(position) && (addsName || variables.length > 1))
    refuse("unfaithful-edit", "Its JSDoc would end up on another variable.");
  const isGlobal = ts.isSourceFile(host.parent) && !ts.isArrowFunction(host) && sharesTopLevel(file);
  if (addsName && isGlobal) refuse("unsupported-shape", "A new variable here would be visible outside the script.");
  if (addsName && variablesNamed("eval", scopeOf(position)).length)
    refuse("unsupported-shape", "A new variable here would be visible to `eval`.");
  const { edits, reliesOn } = cleanUpAfter(ts.isArrowFunction(host) ? host.body : host, edit.text, dialect);
  const { results, resultsIn, ...seen } = typesSeenAfter(reduce, holding, types);
  return {
    edits: [edit, ...edits],
    removal: { range, results, resultsIn },
    reliesOn: [...reliesOn, ...seen.reliesOn, ...(addsName ? [rangeOf(scopeOf(position))] : [])],
  };
}
