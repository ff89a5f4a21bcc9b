/* The checks that need no types: the file still loads, and no comment, variable, call or piece of code has gone astray. */

import { ts } from "#ts";
import { namedReducerOf, reduceCallsIn, type ReduceCall } from "../../analysis/call/reduce-call.js";
import type { Refusal } from "../../catalog/reasons.js";
import { annotatedBy } from "../../syntax/annotations.js";
import { keepsOldCode } from "../../syntax/carried-code.js";
import { commentsIn, type Comment } from "../../syntax/comments.js";
import { earlyErrorAfter } from "../../syntax/early-errors.js";
import { featuresIn } from "../../syntax/features.js";
import { lintDirectiveIn } from "../../syntax/lint-directives.js";
import { isKnownRule } from "../../syntax/lint-rules.js";
import { descendants } from "../../syntax/nodes.js";
import { syntaxErrorIn } from "../../syntax/parse.js";
import { commentsWithin, nodesWithin } from "../../syntax/ranges.js";
import { isValueReference, lookUp } from "../../syntax/scope.js";
import { tooNew } from "../../transforms/code/too-new.js";
import type { Candidate, Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";

const UNFAITHFUL: Refusal = { reason: "unfaithful-edit" };

/** A candidate's code on one side of its edits. */
interface Code {
  nodes: ts.Node[];
  comments: Comment[];
}

function codeOf(call: ReduceCall): Code {
  const nodes = [call.node, ...namedReducerOf(call)];
  return { nodes, comments: nodes.flatMap(commentsIn) };
}

function sidesOf(candidate: Candidate, edited: EditedFiles): [Code, Code][] {
  const { path, calls, proposal } = candidate;
  if (!proposal.removal) return calls.map((call) => [codeOf(call), codeOf(edited.counterpart(path, call))]);
  const [before, after] = [
    { file: edited.base.files.get(path)!, range: proposal.removal.range },
    { file: edited.files.get(path)!, range: edited.replacementOf(candidate) },
  ].map(({ file, range }) => ({ nodes: nodesWithin(file, range), comments: commentsWithin(file, range) }));
  return [[before!, after!]];
}

/** The rules that follow their code may come and go, and with them a comment that names no other. */
function withoutFollowedRules(comment: string): string {
  const { rules = "all", withRules } = lintDirectiveIn(comment) ?? {};
  if (rules === "all" || !withRules) return comment;
  const others = rules.filter((rule) => !isKnownRule(rule));
  return others.length ? withRules(others) : "";
}

/** The comments, each with the code that it annotates. */
function wordsOf({ comments, nodes }: Code): string {
  const annotationOf = (comment: Comment): string => (nodes[0] ? annotatedBy(comment, nodes[0].getSourceFile()) : "");
  return comments
    .map((comment) => withoutFollowedRules(comment.text).replace(/\s+/g, " ") + annotationOf(comment))
    .filter(Boolean)
    .sort()
    .join("\n");
}

function variableNamesIn({ nodes }: Code, areDeclared: boolean): string[] {
  return nodes
    .flatMap((node) => descendants(node))
    .filter(ts.isIdentifier)
    .filter((node) => isValueReference(node) && lookUp(node.text, node).length > 0 === areDeclared)
    .map(({ text }) => text);
}

/** Whether a variable is still used where it is no longer declared. In JavaScript the checker would not say. */
function orphansVariable(before: Code, after: Code): boolean {
  const [declared, globals] = [variableNamesIn(before, true), variableNamesIn(before, false)];
  return variableNamesIn(after, false).some((name) => declared.includes(name) && !globals.includes(name));
}

function slipOf(candidate: Candidate, edited: EditedFiles): Refusal | undefined {
  const { path, proposal, transform, dialect } = candidate;
  const sides = sidesOf(candidate, edited);
  if (sides.some(([before, after]) => wordsOf(before) !== wordsOf(after))) return UNFAITHFUL;
  const { edits } = proposal;
  const placed = { file: edited.files.get(path)!, ranges: edits.map((edit) => edited.placeOf(path, edit)) };
  if (!keepsOldCode(edits, edited.base.files.get(path)!, placed, edited.editsIn(path)))
    return { ...UNFAITHFUL, detail: "Some of the old code would mean something else beside the new." };
  if (transform.editsTypesOnly) return undefined;
  if (sides.some(([before, after]) => orphansVariable(before, after))) return UNFAITHFUL;
  // The checker would not object: it does not check JavaScript's syntax, and its library is larger than an old one.
  const [lacking] = sides.flatMap(([before, after]) => {
    const used = featuresIn(before.nodes);
    return [...featuresIn(after.nodes)].filter((feature) => !used.has(feature) && !dialect.has(feature));
  });
  return lacking && tooNew(lacking);
}

export function syntaxFaults(edited: EditedFiles, candidates: readonly Candidate[]): Fault[] {
  const changesCode = new Set(candidates.flatMap(({ path, transform }) => (transform.editsTypesOnly ? [] : [path])));
  const damageTo = (path: string, file: ts.SourceFile): Refusal | undefined => {
    const original = edited.base.files.get(path)!;
    const callsLeft = reduceCallsIn(original).length - edited.removalsIn(path);
    if (syntaxErrorIn(file) || reduceCallsIn(file).length !== callsLeft) return UNFAITHFUL;
    const detail = changesCode.has(path) && earlyErrorAfter(original, file);
    return detail ? { reason: "new-error", detail } : undefined;
  };
  const broken = [...edited.files].flatMap(([path, file]): Fault[] => {
    const refusal = damageTo(path, file);
    return refusal ? [{ path, refusal, suspect: undefined }] : [];
  });
  if (broken.length) return broken;
  return candidates.flatMap((suspect): Fault[] => {
    const refusal = slipOf(suspect, edited);
    return refusal ? [{ path: suspect.path, refusal, suspect }] : [];
  });
}
