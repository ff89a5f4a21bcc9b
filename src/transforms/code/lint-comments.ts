/*
 * Lint comments follow their code. It goes by the result of a rewrite: a rule with nothing left to cover leaves its
 * comment, and what has moved out from under one gets a comment in its new place.
 */

import { ts } from "#ts";
import { refuse } from "../../analysis/refusal.js";
import { groupBy, unique } from "../../collections.js";
import type { Comment } from "../../syntax/comments.js";
import { functionAround } from "../../syntax/functions.js";
import { lintDirectiveIn, withoutPlugin } from "../../syntax/lint-directives.js";
import { isKnownRule, subjectsOf } from "../../syntax/lint-rules.js";
import { descendants, isCast, rangeOf, unwrap } from "../../syntax/nodes.js";
import { parse } from "../../syntax/parse.js";
import { tokenAt } from "../../syntax/ranges.js";
import { lineAround, suppressionsIn, type Suppression } from "../../syntax/suppressions.js";
import { applyEdits, inOrder, overlaps, rangesAfter, type Edit, type Range } from "../../text/edits.js";
import { composeEdits } from "./compose-edits.js";
import { COVERS_NEXT_LINE } from "./directives.js";
import { lineEndingAt } from "./style.js";

const isCovered = (offsets: readonly number[], { covers }: Suppression): boolean =>
  offsets.some((offset) => covers.start <= offset && offset <= covers.end);

function coveredCount(rule: string, suppression: Suppression, file: ts.SourceFile): number {
  return subjectsOf(rule, [file]).filter((offsets) => isCovered(offsets, suppression)).length;
}

function uncoveredIn(file: ts.SourceFile, rule: string): number[] {
  const suppressions = suppressionsIn(file).filter(({ rules }) => rules.includes(rule));
  return subjectsOf(rule, [file])
    .filter((offsets) => !suppressions.some((each) => isCovered(offsets, each)))
    .map(([offset]) => offset!);
}

/** With its line, if it has one to itself. */
function removalOf({ start, end }: Comment, file: ts.SourceFile): Edit {
  const { text } = file;
  // An empty `{}` would be left in JSX.
  const holder = tokenAt(file, start).parent;
  const range = holder && ts.isJsxExpression(holder) && !holder.expression ? rangeOf(holder) : { start, end };
  const before = /[ \t]*$/.exec(text.slice(lineAround(text, range.start).start, range.start))![0];
  const after = /^[ \t]*(\r?\n)?/.exec(text.slice(range.end, range.end + 200))!;
  const from = range.start - before.length;
  if (!after[1] && range.end + after[0].length < text.length)
    return { start: range.start, end: range.end + after[0].length, text: "" };
  if (from === 0) return { start: 0, end: range.end + /^\s*/.exec(text.slice(range.end))![0].length, text: "" };
  const lineBreak = /\r?\n$|$/.exec(text.slice(Math.max(from - 2, 0), from))![0];
  return { start: from - lineBreak.length, end: range.end, text: "" };
}

function editsToSet(rules: readonly string[], suppression: Suppression, file: ts.SourceFile): Edit[] {
  const { comment, ending } = suppression;
  const setIn = (each: Comment, kept: readonly string[]): Edit =>
    kept.length ? { ...each, text: lintDirectiveIn(each.text)!.withRules!(kept) } : removalOf(each, file);
  if (!ending) return [setIn(comment, rules)];
  const ended = lintDirectiveIn(ending.text)!.rules;
  const isShared = suppressionsIn(file).some((other) => other !== suppression && other.ending === ending);
  if (ended === "all") return [setIn(comment, rules), ...(rules.length || isShared ? [] : [setIn(ending, [])])];
  const stillEnded = ended.filter((rule) => rules.includes(rule) || !suppression.rules.includes(rule));
  return [setIn(comment, rules), setIn(ending, stillEnded)];
}

function refuseStranded(rule: string): never {
  refuse("unfaithful-edit", `The comment that turns off \`${withoutPlugin(rule)}\` would no longer cover its code.`);
}

function refuseUnused(rule: string): never {
  refuse("unfaithful-edit", `The comment that turns off \`${withoutPlugin(rule)}\` may be left with nothing to cover.`);
}

/** `consistent-type-assertions` is often set to object to these alone, and its settings are not read. */
function literalCastCount({ covers }: Suppression, file: ts.SourceFile): number {
  const casts = descendants(file)
    .filter(isCast)
    .filter((cast) => overlaps(rangeOf(cast), covers));
  return casts.filter((cast) => ts.isObjectLiteralExpression(unwrap(cast))).length;
}

/** A comment for the next line, in the words of the one that covered the code before. */
function commentAbove(line: Range, rules: readonly string[], model: Suppression, file: ts.SourceFile): Edit {
  const { text } = file;
  const indent = /^[ \t]*/.exec(text.slice(line.start, line.end))![0];
  const first = tokenAt(file, line.start + indent.length);
  const isInText = first.getStart() < line.start || [first, tokenAt(file, first.pos - 1)].some(ts.isJsxText);
  const above = line.start ? lineAround(text, line.start - 1) : line;
  if (isInText || COVERS_NEXT_LINE.test(text.slice(above.start, line.start))) refuseStranded(rules[0]!);
  const directive =
    model.tool === "biome" ? `biome-ignore ${rules.join(" ")}` : `${model.tool}-disable-next-line ${rules.join(", ")}`;
  const comment = `${indent}// ${directive}${model.explanation.replace(/\s+/g, " ").trimEnd()}`;
  const lineEnding = lineEndingAt(file, above.start);
  // At the end of the line above, it stays clear of an edit that starts this one.
  const at = Math.max(line.start - lineEnding.length, 0);
  return { start: at, end: at, text: line.start ? lineEnding + comment : comment + lineEnding };
}

const touches = (a: Range, b: Range): boolean => a.start <= b.end && b.start <= a.end;

/**
 * For a rewrite of types alone. A rule that we do not know may be about the type, so no type may leave the code that
 * it covers, and a line that it covers may not be broken.
 */
export function requireUnknownRulesHold(file: ts.SourceFile, edits: readonly Edit[]): void {
  for (const { covers, rules, scope } of suppressionsIn(file)) {
    const unknown = rules.find((rule) => !isKnownRule(rule));
    const inside = edits.filter((edit) => touches(edit, covers));
    if (!unknown || !inside.length) continue;
    const movesOut = edits.some((edit) => edit.text.startsWith("<") && !inside.includes(edit));
    const breaksLine = scope.endsWith("line") && inside.some(({ text }) => text.includes("\n"));
    if (movesOut || breaksLine) refuseStranded(unknown);
  }
}

/** Only the linter can tell whether a `no-unsafe-…` rule still objects to code whose `any` has gone. */
export function requireUnsafeRulesHold(call: ts.Node, edits: readonly Edit[], changesTypes: boolean): void {
  const file = call.getSourceFile();
  const countOfAny = (texts: readonly string[]): number => texts.join(" ").split(/\bany\b/).length;
  const replaced = edits.map(({ start, end }) => file.text.slice(start, end));
  if (!changesTypes && countOfAny(replaced) <= countOfAny(edits.map(({ text }) => text))) return;
  const scope = rangeOf(functionAround(call) ?? file);
  const nearby = suppressionsIn(file).filter(
    ({ scope: kind, covers }) => kind.endsWith("line") && touches(covers, scope),
  );
  const rule = nearby.flatMap(({ rules }) => rules).find((each) => each.includes("no-unsafe-") && !isKnownRule(each));
  if (rule) refuseUnused(rule);
}

/** The comments whose known rules the edits may concern. */
function concernedBy(edits: readonly Edit[], file: ts.SourceFile): Suppression[] {
  // A type may also be copied from elsewhere in the file.
  const writesAny = edits.some(({ text }) => /\bany\b/.test(text));
  return suppressionsIn(file).filter(
    ({ rules, covers }) => rules.some(isKnownRule) && (writesAny || edits.some((edit) => touches(edit, covers))),
  );
}

/**
 * The edits, with those that keep the file's lint comments true, and the comments that now cover less. Two rewrites
 * under one of those must take turns, or each would leave it for the other's sake.
 */
export function withLintComments(file: ts.SourceFile, edits: readonly Edit[]): { edits: Edit[]; reliesOn: Range[] } {
  const concerned = concernedBy(edits, file);
  if (!concerned.length) return { edits: [...edits], reliesOn: [] };
  const edited = parse(file.fileName, applyEdits(file.text, edits));
  const [before, after] = [suppressionsIn(file), suppressionsIn(edited)];
  // Verification refuses a rewrite that loses a comment.
  if (before.length !== after.length) return { edits: [...edits], reliesOn: [] };

  const changed = new Map<Suppression, string[]>();
  const reliesOn: Range[] = [];
  for (const old of concerned.filter(({ withRules }) => withRules)) {
    const now = after[before.indexOf(old)]!;
    const thinned = old.rules
      .filter(isKnownRule)
      .filter((rule) => coveredCount(rule, now, edited) < coveredCount(rule, old, file));
    const idle = thinned.filter((rule) => !coveredCount(rule, now, edited));
    const doubtful = thinned.find((rule) => !idle.includes(rule) && rule.endsWith("consistent-type-assertions"));
    if (doubtful && literalCastCount(old, file) && !literalCastCount(now, edited)) refuseUnused(doubtful);
    if (thinned.length) reliesOn.push(old.comment);
    if (idle.length)
      changed.set(
        now,
        now.rules.filter((rule) => !idle.includes(rule)),
      );
  }

  const placed = rangesAfter(inOrder(edits));
  const isOnEditedLine = (line: Range): boolean => placed.some((place) => touches(place, line));
  const exposed = unique(concerned.flatMap(({ rules }) => rules.filter(isKnownRule))).flatMap((rule) => {
    const uncovered = uncoveredIn(edited, rule);
    if (uncovered.length <= uncoveredIn(file, rule).length) return [];
    const lines = uncovered.map((offset) => lineAround(edited.text, offset)).filter(isOnEditedLine);
    return lines.length ? lines.map((line) => ({ rule, line })) : refuseStranded(rule);
  });

  const additions: Edit[] = [];
  for (const group of groupBy(exposed, ({ line }) => line.start).values()) {
    const { line } = group[0]!;
    const rules = unique(group.map(({ rule }) => rule));
    const models = concerned.filter((each) => each.rules.some((rule) => rules.includes(rule)));
    if (unique(models.map(({ tool }) => tool)).length > 1) refuseStranded(rules[0]!);
    const existing = after.find(
      ({ scope, tool, covers }) => scope === "next-line" && tool === models[0]!.tool && covers.start === line.start,
    );
    if (existing) changed.set(existing, [...(changed.get(existing) ?? existing.rules), ...rules]);
    else additions.push(commentAbove(line, rules, models[0]!, edited));
  }

  const later = [...additions, ...[...changed].flatMap(([each, rules]) => editsToSet(rules, each, edited))];
  return { edits: composeEdits(edits, later) ?? refuse("unfaithful-edit"), reliesOn };
}
