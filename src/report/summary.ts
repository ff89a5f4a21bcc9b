import { ASSUMPTIONS } from "../catalog/assumptions.js";
import { FORMATTERS } from "../catalog/formatters.js";
import type { Reason } from "../catalog/reasons.js";
import type { Level } from "../catalog/rules.js";
import { TRANSFORMS } from "../catalog/transforms.js";
import { UNRESOLVED_CAUSES, type UnresolvedCause } from "../catalog/unresolved-causes.js";
import { groupBy, unique } from "../collections.js";
import type { FileResult, Finding, LeftOut, Result, RewrittenSite, SkippedSite } from "../result.js";
import { count } from "../text/count.js";
import { callsWith, countCalls, isRewritten } from "./calls.js";

const FILES_NAMED = 5;
const HOW_UNSAFE_UNLOCKS: Partial<Record<Reason, string>> = {
  "shared-seed": "by copying a shared seed once",
  "any-receiver": "by taking an untyped receiver for an array",
  "no-seed": "by flattening a list that could be empty",
};
const LEFT_OUT_NOUNS: Readonly<Record<LeftOut["reason"], string>> = {
  "build-output": "built file",
  generated: "generated file",
  vendored: "vendored file",
  minified: "minified file",
  "nested-repository": "nested checkout",
};

export function findingsAt(level: Level, files: readonly FileResult[]): { file: FileResult; finding: Finding }[] {
  return files.flatMap((file) =>
    file.findings.filter((finding) => finding.level === level).map((finding) => ({ file, finding })),
  );
}

function takenBack(files: readonly FileResult[]): number {
  return callsWith(files, ({ reason }) => reason === "failed-command").length;
}

export function headline({ summary, files, written, unchecked, review }: Result): string {
  const { rewritten, skipped } = countCalls(files);
  const changed = count(files.filter(({ sites }) => sites.some(isRewritten)).length, "file");
  const declined = review ? review.offered - review.accepted : 0;
  const parts = [
    rewritten > 0 && `${written ? "Rewrote" : "Would rewrite"} ${count(rewritten, "call")} in ${changed}`,
    // What could not be looked at may well hold something to rewrite.
    !rewritten && !summary.errors && (review?.offered || takenBack(files) ? "Rewrote nothing" : "Nothing to rewrite"),
    declined > 0 && `${declined} declined`,
    unchecked.length > 0 && `${count(unchecked.length, "file")} with reduce not checked`,
    skipped > 0 && `${skipped} skipped`,
    summary.findings > 0 && count(summary.findings, "finding"),
    summary.errors > 0 && count(summary.errors, "error"),
  ].filter((part) => part !== false);
  const checked = count(summary.files - unchecked.length, unchecked.length ? "other file" : "file");
  const scope = summary.calls || !summary.errors ? ` (${count(summary.calls, "reduce call")} in ${checked})` : "";
  return `${parts.join(", ")}${scope}.`;
}

function someOf(paths: readonly string[]): string {
  const named = paths.slice(0, FILES_NAMED).map((file) => `\`${file}\``);
  const left = paths.length - named.length;
  return named.join(", ") + (left ? ` and ${left} more (all are in the JSON report)` : "");
}

function describeLeftOut(leftOut: readonly LeftOut[]): string {
  const counts = [...groupBy(leftOut, ({ reason }) => reason)].map(([reason, { length }]) =>
    count(length, LEFT_OUT_NOUNS[reason]),
  );
  return `Left out unless named: ${counts.join(", ")}: ${someOf(leftOut.map(({ path }) => path))}.`;
}

function describeUnlockable(sites: readonly SkippedSite[]): string {
  const groups = [...groupBy(sites, ({ reason }) => HOW_UNSAFE_UNLOCKS[reason] ?? "under a further assumption")];
  const ways =
    groups.length > 1 ? `: ${groups.map(([way, { length }]) => `${length} ${way}`).join(", ")}` : `, ${groups[0]![0]}`;
  return `--unsafe would give ${count(sites.length, "more rewrite")}${ways}.`;
}

function describeUnresolved(cause: UnresolvedCause, calls: number, files: readonly FileResult[]): string {
  const skips = files.flatMap(({ sites }) => sites.filter((site) => site.status === "skipped"));
  const missing = unique(skips.flatMap((site) => (site.cause === cause && site.missing) || [])).sort();
  // Each of those is something to build, so none is left out.
  const names = cause === "not-built" ? missing.map((name) => `\`${name}\``).join(", ") : someOf(missing);
  const source = names ? `, from ${names}` : "";
  return `${count(calls, "call")} had a type that could not be resolved${source}. ${UNRESOLVED_CAUSES[cause]}`;
}

function describeFormatting(files: readonly FileResult[]): string[] {
  const formatters = unique(files.flatMap(({ formatter }) => (formatter ? FORMATTERS[formatter] : [])));
  // Where nothing was formatted, a file that has no formatter is no news.
  const left = files.filter(
    ({ diff, formatter, unformatted }) => diff && !formatter && (unformatted || formatters.length),
  );
  const names = someOf(left.map(({ path }) => path));
  if (formatters.length)
    return [`Formatted with ${formatters.join(" and ")}${left.length ? `, except ${names}` : ""}.`];
  return left.length ? [`Not formatted: ${names}. --verbose says why.`] : [];
}

/** A sentence for each thing that some rewrites assume. */
export function describeAssumptions(sites: readonly Pick<RewrittenSite, "assumes">[]): string[] {
  const assumptions = unique(sites.flatMap(({ assumes }) => assumes)).sort();
  return assumptions.map((each) => `Assumes ${each}: ${ASSUMPTIONS[each].message}`);
}

/** What the reader should know beyond the counts, each said once. */
export function remarks({ summary, files, notExamined, unchecked, leftOut, review }: Result): string[] {
  const rewritten = files.flatMap((file) => file.sites).filter(isRewritten);
  const unlockable = callsWith(files, ({ unlockedBy }) => unlockedBy !== undefined);
  const unresolved = callsWith(files, ({ reason }) => reason === "unresolved-type");
  const { fine } = countCalls(files);
  return [
    review !== undefined && review.ignored > 0 && `Added an ignore comment for ${review.ignored} of those declined.`,
    takenBack(files) > 0 && `Took back ${count(takenBack(files), "call")} with which the test command failed.`,
    fine > 0 && `Left ${count(fine, "call")} that a rewrite would not improve (listed by --verbose).`,
    ...describeFormatting(files),
    ...describeAssumptions(rewritten),
    rewritten.some(({ transform }) => transform === "immutable") &&
      "The immutable form copies at every step, which costs quadratic time on long inputs.",
    unlockable.length > 0 && describeUnlockable(unlockable),
    ...[...groupBy(unresolved, ({ cause }) => cause ?? "not-installed")].map(([cause, { length }]) =>
      describeUnresolved(cause, length, files),
    ),
    summary.improvable !== undefined &&
      summary.improvable > 0 &&
      `\`-t recommended\` would look at ${count(summary.improvable, "call")} for a built-in or a linear form.`,
    notExamined.length > 0 &&
      `Not examined: ${count(summary.notExamined ?? 0, "reduce call")} in the templates of ${someOf(notExamined)}.`,
    unchecked.length > 0 && `Not checked until the errors are mended: ${someOf(unchecked)}.`,
    leftOut.length > 0 && describeLeftOut(leftOut),
  ].filter((remark) => remark !== false);
}

export function assumptionsOf({ assumes }: RewrittenSite): string {
  return assumes.length ? `assumes ${assumes.join(", ")}` : "assumes nothing";
}

/** A rewrite in words, for the formats that show no diff. */
export function describeRewrite(site: RewrittenSite, written: boolean): string {
  const { message, remedy } = TRANSFORMS[site.transform];
  const status = written ? "was rewritten" : "can be rewritten";
  return `${message} ${remedy} It ${status} by \`reduce-codemod --transform ${site.transform} --write\`, which ${assumptionsOf(site)}.`;
}
