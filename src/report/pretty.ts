import { Chalk, type ChalkInstance } from "chalk";
import { diffWordsWithSpace } from "diff";
import { explain } from "../catalog/reasons.js";
import { RULES, type Level } from "../catalog/rules.js";
import type { TransformName } from "../catalog/transforms.js";
import { groupBy } from "../collections.js";
import type { FileResult, Result, SkippedSite } from "../result.js";
import { countsByPackage, isRewritten, skipsIn, type SkippedCall } from "./calls.js";
import { SKIP_PAGE_PATH } from "./skip-page.js";
import { assumptionsOf, findingsAt, headline, remarks } from "./summary.js";
import { hunkLinesOf, inert, placeOf } from "./text.js";

export interface View {
  color: boolean;
  verbose: boolean;
  quiet: boolean;
  applyCommand: string;
  /** The command that applies another transform to the same files. */
  fixCommand: (transform: TransformName) => string;
}

const FINDING_TITLES: Readonly<Record<Level, string>> = { bug: "Bugs", advice: "Advice" };
const MANY_SKIPS = 10;
const PLACES_SHOWN = 3;
const LONGEST_WORD_DIFF = 400;

/** Removed lines and the added lines after them, with the words that differ marked. */
function changedLines(removed: readonly string[], added: readonly string[], chalk: ChalkInstance): string[] {
  const textOf = (lines: readonly string[]): string => lines.map((line) => line.slice(1)).join("\n");
  const words =
    chalk.level && removed.length && added.length
      ? diffWordsWithSpace(textOf(removed), textOf(added), { maxEditLength: LONGEST_WORD_DIFF })
      : undefined;
  if (!words) return [...removed.map((line) => chalk.red(line)), ...added.map((line) => chalk.green(line))];
  const side = (sign: string, own: "added" | "removed", other: "added" | "removed", paint: ChalkInstance): string[] =>
    words
      .filter((word) => !word[other])
      .map((word) => (word[own] ? word.value.replace(/\S(.*\S)?/g, (text) => chalk.inverse(text)) : word.value))
      .join("")
      .split("\n")
      .map((line) => paint(sign + line));
  return [...side("-", "removed", "added", chalk.red), ...side("+", "added", "removed", chalk.green)];
}

export function diffLines(diff: string, chalk: ChalkInstance): string[] {
  const lines = hunkLinesOf(diff)
    .filter((line) => !line.startsWith("\\"))
    .map(inert);
  const runFrom = (start: number, sign: string): string[] => {
    let end = start;
    while (lines[end]?.startsWith(sign)) end++;
    return lines.slice(start, end);
  };
  const painted: string[][] = [];
  for (let index = 0; index < lines.length; index += painted.at(-1)!.length) {
    const line = lines[index]!;
    const removed = runFrom(index, "-");
    const added = runFrom(index + removed.length, "+");
    painted.push(
      removed.length || added.length
        ? changedLines(removed, added, chalk)
        : [line.startsWith("@@") ? chalk.cyan(line) : line],
    );
  }
  return painted.flat();
}

function fileSection(file: FileResult, chalk: ChalkInstance): string[] {
  if (!file.diff) return [];
  const assuming = file.sites.filter(isRewritten).filter(({ assumes }) => assumes.length);
  const notes = assuming.map((site) =>
    chalk.dim(inert(`${placeOf(file, site)} ${site.transform} ${assumptionsOf(site)}`)),
  );
  return [chalk.bold(inert(file.path)), ...diffLines(file.diff, chalk), ...notes];
}

function entry(place: string, label: string, message: string): string {
  return [`  ${inert(place)} ${label}`, ...message.split("\n").map(inert)].join("\n    ");
}

const isTakenBack = ({ site }: SkippedCall): boolean => site.reason === "failed-command";

function skipSection(title: string, all: readonly SkippedCall[], verbose: boolean, chalk: ChalkInstance): string[] {
  const inFull = ({ place, site }: SkippedCall): string =>
    entry(place, chalk.yellow(`${site.transform}: ${site.reason}`), site.message);
  // A second run with --verbose would cost all the runs of the test command again.
  const [takenBack, skips] = [all.filter(isTakenBack), all.filter((skip) => !isTakenBack(skip))];
  if (verbose || skips.length <= MANY_SKIPS) return all.length ? [chalk.bold(title), ...all.map(inFull)] : [];
  const heading = (site: SkippedSite, size: number): string =>
    `  ${chalk.yellow(site.reason)} (${size}) ${explain(site)}`;
  const groups = [...groupBy(skips, ({ site }) => `${site.reason} ${site.cause}`).values()].sort(
    (a, b) => b.length - a.length,
  );
  const lines = groups.flatMap((group) => [
    heading(group[0]!.site, group.length),
    ...group.slice(0, PLACES_SHOWN).map(({ place }) => `    ${inert(place)}`),
    ...(group.length > PLACES_SHOWN ? [`    and ${group.length - PLACES_SHOWN} more`] : []),
  ]);
  return [`${chalk.bold(title)} (--verbose lists each call)`, ...takenBack.map(inFull), ...lines];
}

export function findingSection(
  { files }: Result,
  level: Level,
  chalk: ChalkInstance = new Chalk({ level: 0 }),
): string[] {
  const lines = findingsAt(level, files).map(({ file, finding }) =>
    entry(placeOf(file, finding), (level === "bug" ? chalk.red : chalk.yellow)(finding.rule), finding.message),
  );
  return lines.length ? [chalk.bold(FINDING_TITLES[level]), ...lines] : [];
}

function foldedAdvice({ files }: Result, { fixCommand }: View, chalk: ChalkInstance): string[] {
  const advice = findingsAt("advice", files).map(({ finding }) => finding);
  const lines = [...groupBy(advice, ({ rule }) => rule)].flatMap(([rule, group]) => {
    const fixes = [...groupBy(group, ({ fixedBy }) => fixedBy)].flatMap(([transform, { length }]) =>
      transform ? `To fix ${length}: ${chalk.bold(inert(fixCommand(transform)))}` : [],
    );
    const remedies = fixes.length ? fixes : [RULES[rule].remedy];
    return [
      `  ${chalk.yellow(rule)} (${group.length}) ${RULES[rule].message}`,
      ...remedies.map((each) => `    ${each}`),
    ];
  });
  return lines.length ? [`${chalk.bold(FINDING_TITLES.advice)} (--verbose lists each call)`, ...lines] : [];
}

function packageSection(result: Result, chalk: ChalkInstance): string[] {
  const packages = countsByPackage(result);
  if (packages.length < 2) return [];
  const columns = ["calls", "rewritten", "skipped", ...(result.summary.findings ? ["findings" as const] : [])] as const;
  const width = Math.max("Package".length, ...packages.map(({ name }) => inert(name).length));
  const rows = packages.map((each) =>
    [inert(each.name).padEnd(width), ...columns.map((column) => String(each[column]).padStart(column.length))].join(
      "  ",
    ),
  );
  return [chalk.bold(["Package".padEnd(width), ...columns].join("  ")), ...rows];
}

export function pretty(result: Result, view: View): string {
  const { color, verbose, quiet, applyCommand } = view;
  const chalk = new Chalk({ level: color ? 1 : 0 });
  const toApply = result.summary.rewritten && !result.written ? [`To apply: ${chalk.bold(inert(applyCommand))}`] : [];
  const skips = skipsIn(result.files, verbose);
  const help = skips.leftAlone.length || skips.inPart.length ? [`What to do about a skip: ${SKIP_PAGE_PATH}`] : [];
  const summary = [chalk.bold(headline(result)), ...[...remarks(result), ...help].map(inert), ...toApply];
  const details = (): string[][] => [
    ...result.files.map((file) => fileSection(file, chalk)),
    skipSection("Skipped", skips.leftAlone, verbose, chalk),
    skipSection("Rewritten in part", skips.inPart, verbose, chalk),
    findingSection(result, "bug", chalk),
    verbose ? findingSection(result, "advice", chalk) : foldedAdvice(result, view, chalk),
    packageSection(result, chalk),
  ];
  return `${[...(quiet ? [] : details()), summary]
    .filter((section) => section.length)
    .map((section) => section.join("\n"))
    .join("\n\n")}\n`;
}
