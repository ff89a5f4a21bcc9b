import { ASSUMPTIONS } from "../catalog/assumptions.js";
import { RULES, type Level } from "../catalog/rules.js";
import { TRANSFORMS } from "../catalog/transforms.js";
import { groupBy, unique } from "../collections.js";
import type { FileResult, Finding, LeftOut, Result, RewrittenSite, Site } from "../result.js";
import { count } from "./text.js";

const FILES_NAMED = 5;
const LEFT_OUT_NOUNS: Readonly<Record<LeftOut["reason"], string>> = {
  "build-output": "built file",
  generated: "generated file",
  vendored: "vendored file",
  minified: "minified file",
  "nested-repository": "nested checkout",
};

export const isRewritten = (site: Site): site is RewrittenSite => site.status === "rewritten";
export const isSkipped = (site: Site): site is Exclude<Site, RewrittenSite> => site.status === "skipped";

export function findingsAt(level: Level, files: readonly FileResult[]): { file: FileResult; finding: Finding }[] {
  return files.flatMap((file) =>
    file.findings.filter(({ rule }) => RULES[rule].level === level).map((finding) => ({ file, finding })),
  );
}

export function headline({ summary, files, written, unchecked }: Result): string {
  const changed = count(files.filter(({ diff }) => diff).length, "file");
  const parts = [
    summary.rewritten > 0 && `${written ? "Made" : "Would make"} ${count(summary.rewritten, "rewrite")} in ${changed}`,
    // What could not be looked at may well hold something to rewrite.
    !summary.rewritten && !summary.errors && "Nothing to rewrite",
    unchecked.length > 0 && `${count(unchecked.length, "file")} with reduce not checked`,
    summary.skipped > 0 && `${summary.skipped} skipped`,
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

/** What the reader should know beyond the counts, each said once. */
export function remarks({ files, notExamined, unchecked, leftOut }: Result): string[] {
  const sites = files.flatMap((file) => file.sites);
  const [rewritten, skipped] = [sites.filter(isRewritten), sites.filter(isSkipped)];
  const unlockable = skipped.filter(({ unlockedBy }) => unlockedBy).length;
  const unresolved = skipped.filter(({ reason }) => reason === "unresolved-type").length;
  return [
    ...unique(rewritten.flatMap(({ assumes }) => assumes))
      .sort()
      .map((assumption) => `Assumes ${assumption}: ${ASSUMPTIONS[assumption].message}`),
    rewritten.some(({ transform }) => transform === "immutable") &&
      "The immutable form copies at every step, which costs quadratic time on long inputs.",
    unlockable > 0 &&
      `--unsafe would give ${unlockable} more ${unlockable === 1 ? "rewrite" : "rewrites"}, by copying a shared seed once.`,
    unresolved > 0 &&
      `${count(unresolved, "call")} had a type that could not be resolved. Install the dependencies and run again.`,
    notExamined.length > 0 &&
      `Not examined: ${count(notExamined.length, "Vue, Svelte or Astro file")} with reduce: ${someOf(notExamined)}.`,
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
