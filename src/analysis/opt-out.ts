import type { ts } from "#ts";
import type { TransformName } from "../catalog/transforms.js";
import { Attached, remember } from "../collections.js";
import { commentsIn, type Comment } from "../syntax/comments.js";
import { ancestors } from "../syntax/nodes.js";
import { overlaps } from "../text/edits.js";
import { namedReducerOf, territoryOf, type ReduceCall } from "./reduce-call.js";

const IGNORE = /^\W*reduce-codemod-ignore(?!-)/m;
const IGNORE_FILE = /^\W*reduce-codemod-ignore-file\b/m;
const LINT_DIRECTIVE = /(?:es|ox)lint-(?:disable|enable)|biome-ignore/;
const OPENS_REGION = /lint-disable(?!-)|biome-ignore-(?:all|start)/;
const CLOSES_REGION = /lint-enable|biome-ignore-end/;
const CLOSES_EVERY_REGION = /lint-enable\s*(?:\*\/|--|$)/;

/** Whoever silenced one of these rules has already chosen the code as it stands. */
const MATCHING_LINT_RULES: Partial<Record<TransformName, RegExp>> = {
  "type-argument": /prefer-reduce-type-parameter|useReduceTypeParameter/,
  mutating: /no-accumulating-spread|noAccumulatingSpread/,
  immutable: /no-param-reassign|noParameterAssign|immutable-data/,
};

const directivesByFile = new Attached<ts.SourceFile, Comment[]>();

function directivesIn(file: ts.SourceFile): Comment[] {
  const isDirective = (text: string): boolean =>
    text.includes("reduce-codemod-ignore") ||
    CLOSES_REGION.test(text) ||
    Object.values(MATCHING_LINT_RULES).some((rule) => rule.test(text));
  return remember(directivesByFile, file, () =>
    isDirective(file.text) ? commentsIn(file).filter(({ text }) => isDirective(text)) : [],
  );
}

/** Whether a comment stands above the call, its reducer or code that holds them, or at the end of such a line. */
function isAttached(comment: Comment, call: ReduceCall): boolean {
  const file = call.node.getSourceFile();
  const lineOf = (offset: number): number => file.getLineAndCharacterOfPosition(offset).line;
  const roots = [call.node, ...namedReducerOf(call)];
  const holders = roots.flatMap((root) => [root, ...ancestors(root, file)]);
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

function isLintSuppressed(call: ReduceCall, transform: TransformName): boolean {
  const rule = MATCHING_LINT_RULES[transform];
  if (!rule) return false;
  let isInRegion = false;
  for (const comment of directivesIn(call.node.getSourceFile())) {
    const isBefore = comment.end <= call.node.getStart();
    if (isBefore && CLOSES_EVERY_REGION.test(comment.text)) isInRegion = false;
    if (!LINT_DIRECTIVE.test(comment.text) || !rule.test(comment.text)) continue;
    if (CLOSES_REGION.test(comment.text)) isInRegion &&= !isBefore;
    else if (territoryOf(call).some((range) => overlaps(range, comment)) || isAttached(comment, call)) return true;
    else if (isBefore && OPENS_REGION.test(comment.text)) isInRegion = true;
  }
  return isInRegion;
}

export function isOptedOut(call: ReduceCall, transform: TransformName): boolean {
  return isIgnored(call) || isLintSuppressed(call, transform);
}
