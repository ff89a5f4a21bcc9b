/* The fallback form: the step copies its accumulator first, and keeps its writes. */

import { ts } from "#ts";
import { usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { refuse } from "../../analysis/refusal.js";
import { isDiscarded } from "../../analysis/step/control-flow.js";
import type { Mutation, StatementChange } from "../../analysis/step/mutations.js";
import { contains, excerptOf, rangeOf } from "../../syntax/nodes.js";
import { mentionsOf } from "../../syntax/type-scope.js";
import type { Edit } from "../../text/edits.js";
import type { Dialect } from "../code/dialect.js";
import { Draft } from "../code/draft.js";
import { accessorFor, bare, copyBrackets } from "../code/expressions.js";
import { Names } from "../code/names.js";
import { insertAtTop, replaceBodyWithBlock, replaceStatements } from "../code/placement.js";
import { CopyCode, holderAt } from "./copy-code.js";

/** `acc.list.push(item)` becomes `acc.list = [...acc.list, item]`, which writes to the top level alone. */
export function liftedCode(change: Mutation, dialect: Dialect, draft: Draft): string {
  const slot = change.path[0]!;
  const root = draft.carryOver(holderAt(0, change));
  const head = slot.inMap ? `${root}.set(${draft.carryOver(slot.key!)}, ` : `${root}${accessorFor(slot, draft)} = `;
  return `${head}${new CopyCode(draft, dialect, head.length + 2).copyAt(1, [change])}${slot.inMap ? ")" : ""}`;
}

export function liftToTopLevel(change: Mutation | StatementChange, dialect: Dialect): Edit {
  const slot = change.path[0]!;
  const lifted = (draft: Draft): string => liftedCode(change, dialect, draft);
  if ("statements" in change) return replaceStatements(change.statements, (draft) => [draft.statement(lifted(draft))]);
  const write = change.writes.at(-1)!;
  if (!isDiscarded(write)) refuse("unsupported-shape", `The value of ${excerptOf(write)} is used.`);
  const draft = new Draft(write);
  return draft.render(
    rangeOf(write),
    slot.inMap || ts.isParenthesizedExpression(write.parent) ? lifted(draft) : `(${lifted(draft)})`,
  );
}

function bracketsFor(kind: CollectionKind, accumulator: Accumulator, draft: Draft): [string, string] {
  // Writing by index can leave holes, which slice keeps and a spread fills.
  const writesByIndex = usesOf(accumulator).writes.some(({ target, slot }) => slot && !target.path.length);
  return kind === "array" && writesByIndex ? ["", ".slice()"] : copyBrackets(kind, draft.style);
}

/**
 * Copies the accumulator at the top of the step. The copy takes the accumulator's name and the parameter
 * gets a new one, so the rest of the body stays as it is.
 */
export function copyOnce(accumulator: Accumulator, kind: CollectionKind, keepsType: boolean): Edit[] {
  const { reducer, parameter, variable } = accumulator;
  const draft = new Draft(parameter);
  const [open, close] = bracketsFor(kind, accumulator, draft);
  if (variable && ts.isVariableDeclaration(variable)) {
    const awaited = variable.initializer!;
    const isCall = open.endsWith("(");
    return [
      {
        ...rangeOf(awaited),
        text: isCall ? open + awaited.getText() + close : `${open}(${awaited.getText()})${close}`,
      },
    ];
  }

  const name = parameter.name.getText();
  const documented = ts.findAncestor(reducer.node, (node) => ts.isStatement(node) || ts.isCallExpression(node.parent))!;
  const preamble = documented.getFullText().slice(0, documented.getLeadingTriviaWidth());
  if (preamble.includes("@param") && preamble.split(/[^\w$]+/).includes(name))
    refuse("unfaithful-edit", "Its @param comment would name the wrong variable.");
  const previous = new Names(reducer.node).claim("previous", "prev", "earlier");
  const declare = (within: Draft): string =>
    within.statement(`const ${name}${keepsType ? `: typeof ${previous}` : ""} = ${open}${previous}${close}`);
  const inSignature = mentionsOf(parameter, reducer.node).filter((node) => !contains(reducer.body, node));
  const renames = [parameter.name, ...inSignature].map((node) => ({ ...rangeOf(node), text: previous }));
  const { body } = reducer;
  if (!ts.isBlock(body)) {
    return [
      ...renames,
      replaceBodyWithBlock(reducer.node as ts.ArrowFunction, (within) => [
        declare(within),
        within.statement(`return ${bare(body, within)}`),
      ]),
    ];
  }
  return [...renames, insertAtTop(body, declare)];
}
