/* The comments that ask for a call to be left alone: this tool's own, and a linter's for a matching rule. */

import type { ts } from "#ts";
import type { TransformName } from "../../catalog/transforms.js";
import { Attached, remember } from "../../collections.js";
import { commentsMatching, type Comment } from "../../syntax/comments.js";
import { lintDirectiveIn, withoutPlugin } from "../../syntax/lint-directives.js";
import { ancestors, rangeOf } from "../../syntax/nodes.js";
import { overlaps } from "../../text/edits.js";
import { editableRangesOf, namedReducerOf, type ReduceCall } from "./reduce-call.js";

const IGNORE = /^\W*reduce-codemod-ignore(?!-)/m;
const IGNORE_FILE = /^\W*reduce-codemod-ignore-file\b/m;

const KEEPS_COPY = ["no-accumulating-spread", "noAccumulatingSpread", "performance"];
const KEEPS_REDUCE = [...KEEPS_COPY, "no-array-reduce"];

/** Whoever silenced one of these rules, or its Biome group, has already chosen the code as it stands. */
const MATCHING_LINT_RULES: Partial<Record<TransformName, readonly string[]>> = {
  "type-argument": ["prefer-reduce-type-parameter", "useReduceTypeParameter"],
  builtin: [...KEEPS_REDUCE, "prefer-array-flat", "prefer-object-from-entries", "prefer-group-by", "useFlatMap"],
  loop: [...KEEPS_REDUCE, "no-loop-statements"],
  mutating: KEEPS_COPY,
  immutable: ["no-param-reassign", "noParameterAssign", "immutable-data", "style"],
};

const MAY_HOLD_DIRECTIVE = /reduce-codemod-ignore|eslint|oxlint|biome-ignore/g;

const directivesByFile = new Attached<ts.SourceFile, Comment[]>();

function directivesIn(file: ts.SourceFile): Comment[] {
  return remember(directivesByFile, file, () => commentsMatching(file, MAY_HOLD_DIRECTIVE));
}

/** Whether a comment stands above the call, its reducer or code that holds them, or at the end of such a line. */
function isAttached(comment: Comment, call: ReduceCall): boolean {
  const file = call.node.getSourceFile();
  const lineOf = (offset: number): number => file.getLineAndCharacterOfPosition(offset).line;
  const occurrences = [call.node, ...namedReducerOf(call)];
  const holders = occurrences.flatMap((root) => [root, ...ancestors(root, file)]);
  const textBefore = file.text.slice(file.getPositionOfLineAndCharacter(lineOf(comment.start), 0), comment.start);
  const endsLine = /^[ \t]*(\r?\n|$)/.test(file.text.slice(comment.end, comment.end + 200));
  if (textBefore.trim() && endsLine && !comment.text.includes("next-line")) {
    return [call.node.getStart(), call.nameNode.getStart(), call.node.end].some(
      (offset) => lineOf(offset) === lineOf(comment.start),
    );
  }
  const isBeforeName = comment.start >= call.receiver.end && comment.end <= call.nameNode.getStart();
  return isBeforeName || holders.some((node) => node.pos <= comment.start && comment.end <= node.getStart());
}

export function isIgnored(call: ReduceCall): boolean {
  return directivesIn(call.node.getSourceFile()).some(
    (comment) => IGNORE_FILE.test(comment.text) || (IGNORE.test(comment.text) && isAttached(comment, call)),
  );
}

/** Whether a comment for one line, its own or the next, covers a line of the call or its reducer. */
function coversLineOf(call: ReduceCall, comment: Comment, scope: "line" | "next-line"): boolean {
  const file = call.node.getSourceFile();
  const lineOf = (offset: number): number => file.getLineAndCharacterOfPosition(offset).line;
  const line = scope === "line" ? lineOf(comment.start) : lineOf(comment.end) + 1;
  return [rangeOf(call.node), ...editableRangesOf(call)].some(
    ({ start, end }) => lineOf(start) <= line && line <= lineOf(end),
  );
}

function isLintSuppressed(call: ReduceCall, transform: TransformName): boolean {
  const matching = MATCHING_LINT_RULES[transform] ?? [];
  let isInRegion = false;
  for (const comment of directivesIn(call.node.getSourceFile())) {
    const directive = lintDirectiveIn(comment.text);
    if (!directive) continue;
    const { scope, rules } = directive;
    if (rules !== "all" && !rules.some((rule) => matching.includes(withoutPlugin(rule)))) continue;
    const isBefore = comment.end <= call.node.getStart();
    const isInCall = editableRangesOf(call).some((range) => overlaps(range, comment));
    if (scope === "region-end") isInRegion &&= !isBefore;
    else if (scope === "file" || isInCall) return true;
    else if (scope === "region-start") isInRegion ||= isBefore;
    // A rule's name shows that the call was meant, even from above the function. A blanket comment does not.
    else if (coversLineOf(call, comment, scope) || (rules !== "all" && isAttached(comment, call))) return true;
  }
  return isInRegion;
}

export function isOptedOut(call: ReduceCall, transform: TransformName): boolean {
  return isIgnored(call) || isLintSuppressed(call, transform);
}
