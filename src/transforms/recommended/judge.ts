/*
 * Whether a rewrite is worth its review. The call as a proposal would leave it is compared with the call as its author
 * wrote it, whatever steps lie between, so the last proposal that stands has had the final code judged.
 */

import { ts } from "#ts";
import { namedReducerOf, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { castsOf, isSameType, writtenTypeOf } from "../../analysis/call/written-type.js";
import { castAround, rangeOf, type Cast } from "../../syntax/nodes.js";
import { tokenAt } from "../../syntax/ranges.js";
import { lineAround } from "../../syntax/suppressions.js";
import { overlaps } from "../../text/edits.js";
import { previewOf } from "../code/preview.js";
import { styleOf } from "../code/style.js";
import type { Context, Proposal } from "../transform.js";
import { linesTouched, measure, type Measures } from "./measures.js";

interface BeforeAndAfter {
  before: Measures;
  after: Measures;
  /** Whether the rewrite turns quadratic time into linear, which is worth some lines. */
  savesTime: boolean;
  /** Whether every list of the project needs a spread before it is flattened. */
  hasArrayLikes: boolean;
}

const isShortList = (value: ts.Expression): boolean =>
  ts.isArrayLiteralExpression(value) && value.elements.length < 2 && !value.elements.some(ts.isSpreadElement);

const isLoneSpread = (value: ts.Expression): boolean =>
  ts.isArrayLiteralExpression(value) && value.elements.length === 1 && ts.isSpreadElement(value.elements[0]!);

/** A list that is made only to be flattened again reads worse than a push, and takes several times as long. */
function makesListsToFlatten({ before, after, savesTime }: BeforeAndAfter): boolean {
  if (after.flattened.length <= before.flattened.length) return false;
  return savesTime ? after.flattened.every(isShortList) : after.flattened.some(ts.isArrayLiteralExpression);
}

/** Each way to be worse than the original, with what it says of the form. */
const FLAWS: readonly (readonly [isFound: (comparison: BeforeAndAfter) => boolean, detail: string])[] = [
  [({ before, after }) => after.loops > before.loops, "would need a loop inside the reducer"],
  [
    ({ before, after }) => after.oneKeyMerges > before.oneKeyMerges,
    "needs a type that allows `acc[key] = value`, which `--transform infer-type` looks for",
  ],
  [({ after }) => after.isCast, "would need a cast"],
  [
    ({ before, after }) => [...after.types].some((type) => !before.types.has(type) && type.includes(" ")),
    "would need a type written out for it",
  ],
  [
    ({ before, after, savesTime }) => !savesTime && after.objectTypeArguments > before.objectTypeArguments,
    "would need an object type as its type argument",
  ],
  [({ before, after, savesTime }) => after.nesting > Math.max(before.nesting, savesTime ? 3 : 2), "would nest deeper"],
  [({ before, after, savesTime }) => after.lines > before.lines + (savesTime ? 6 : 2), "would be much longer"],
  [
    ({ before, after, savesTime }) => !savesTime && (after.size > before.size || after.lists > before.lists + 1),
    "would be longer, and no faster",
  ],
  [
    ({ before, after, savesTime }) => linesTouched(before, after) > (savesTime ? 60 : 12),
    "would change too many lines",
  ],
  [makesListsToFlatten, "would wrap single items in lists only to flatten them"],
  [
    ({ before, after, hasArrayLikes }) =>
      !hasArrayLikes && after.flattened.filter(isLoneSpread).length > before.flattened.filter(isLoneSpread).length,
    "would need a spread, since the list may be missing or be no array",
  ],
];

const codeOf = (call: ReduceCall): ts.Node => namedReducerOf(call)[0] ?? call.node;

/** What is wrong with each rewrite of a call's code, if anything, as a sentence. */
export function flawsOf(
  proposals: readonly Proposal[],
  call: ReduceCall,
  context: Context,
  savesTime: boolean,
): (string | undefined)[] {
  const original = context.originalOf(call);
  const { hasArrayLikes } = context.dialect;
  const style = styleOf(original.node.getSourceFile());
  const measureCall = (each: ReduceCall): Measures => measure(each.node.getSourceFile(), rangeOf(codeOf(each)), style);
  const before = measureCall(original);
  // A type that `infer-type` has added was asked for.
  for (const type of measureCall(call).types) before.types.add(type);
  return proposals.map(({ edits, removal }) => {
    const preview = previewOf(codeOf(call), edits);
    const after = measure(preview.file, preview.placeOf(removal?.range ?? rangeOf(codeOf(call))), style);
    const [, flaw] = FLAWS.find(([isFound]) => isFound({ before, after, savesTime, hasArrayLikes })) ?? [];
    return flaw && `${removal ? `\`${after.name}\`` : "Updating in place"} ${flaw}.`;
  });
}

/** Up to this many lines, a formatter's new layout of a reducer is no burden. */
const SHORT_REDUCER = 5;

/** Whether moving a type reads better than leaving it, once a formatter has laid the call out. */
export function isWorthMoving(proposal: Proposal, call: ReduceCall): boolean {
  const file = call.node.getSourceFile();
  const preview = previewOf(call.node, proposal.edits);
  const { start } = preview.placeOf(rangeOf(call.nameNode));
  const type = ts.findAncestor(tokenAt(preview.file, start), ts.isCallExpression)?.typeArguments?.at(-1);
  const isRemoved = (cast: Cast): boolean => proposal.edits.some((edit) => overlaps(edit, rangeOf(cast.type)));
  if (!castsOf(call).some(isRemoved)) {
    const isPlain = /^(number|string|boolean|bigint)$/.test(writtenTypeOf(call)?.getText() ?? "");
    if (isPlain || call.typeArgument || call.reducer!.node.getText().split("\n").length > SHORT_REDUCER) return false;
  }
  if (!type || call.typeArgument) return true;

  const { parent } = castAround(call.node) ?? call.node;
  const isWrittenTwice = ts.isVariableDeclaration(parent) && parent.type !== undefined && isSameType(parent.type, type);
  // A formatter breaks a line that has grown too long inside `reduce<…>`, unless the type is one word.
  const column = call.nameNode.getStart() - lineAround(file.text, call.nameNode.getStart()).start;
  const width = column + type.end - start + ">(".length;
  const staysOnOneLine =
    !type.getText().includes("\n") && (width <= styleOf(file).width || /^[\w$.]+$/.test(type.getText()));
  return staysOnOneLine && !isWrittenTwice;
}
