import type { Level } from "../catalog/rules.js";
import type { Counts, FileResult, Result } from "../result.js";
import { count } from "../text/count.js";
import { shortened } from "../text/shorten.js";
import { countCalls, countsByPackage, isRewritten, skipsIn, type SkippedCall } from "./calls.js";
import type { View } from "./pretty.js";
import { SKIP_PAGE } from "./skip-page.js";
import { assumptionsOf, findingsAt, headline, remarks } from "./summary.js";
import { hunkLinesOf, inert, placeOf } from "./text.js";

/** GitHub takes 65,536 characters in a comment. Counting bytes is never too generous, and the rest is for the closing lines. */
const BUDGET = 65_000;
const MOST_ROWS = 40;
const LONGEST_LINE = 500;

function fenceFor(text: string, shortest: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), shortest));
}

function code(text: string): string {
  const content = inert(text);
  const padding = /^[` ]|[` ]$/.test(content) ? " " : "";
  return fenceFor(content, 1) + padding + content + padding + fenceFor(content, 1);
}

function html(text: string): string {
  return inert(text).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A message: its quotations become code, and nothing else in it has any meaning to Markdown or GitHub. */
function prose(message: string): string {
  const plain = (text: string): string =>
    text
      .split(/(\S*(?:@\w|#\d|:\/\/|www\.)\S*)/)
      .map((part, index) => (index % 2 ? code(part) : html(part).replace(/[\\`*_[\]|~$]/g, "\\$&")))
      .join("");
  const parts = message.split(/`([^`]+)`/);
  // Two code spans side by side would run into one.
  return parts
    .map((part, index) => (index % 2 ? code(part) : plain(part)))
    .filter(Boolean)
    .reduce((all, part) => all + (all.endsWith("`") && part.startsWith("`") ? " " : "") + part, "");
}

function capped(rows: readonly string[], overflow: (left: number) => string): string[] {
  return rows.length > MOST_ROWS ? [...rows.slice(0, MOST_ROWS), overflow(rows.length - MOST_ROWS)] : [...rows];
}

function summaryTable(result: Result): string {
  const packages = countsByPackage(result);
  const summary = { ...result.summary, ...countCalls(result.files) };
  const row = (name: string, { calls, rewritten, skipped, findings }: Counts): string =>
    `| ${name} | ${calls} | ${rewritten} | ${skipped} | ${findings} |`;
  const rows =
    packages.length > 1
      ? packages.map((each) => row(code(each.name.slice(0, 100)).replace(/\\*\|/g, "\\|"), each))
      : [];
  const body = [...capped(rows, (left) => `| and ${left} more | | | | |`), row("**Total**", summary)];
  return ["| Package | Calls | Rewritten | Skipped | Findings |", "| --- | ---: | ---: | ---: | ---: |", ...body].join(
    "\n",
  );
}

function diffBlock(file: FileResult): string {
  if (!file.diff) return "";
  const rewrites = file.sites.filter(isRewritten);
  const diff = hunkLinesOf(file.diff).map(inert).join("\n");
  const fence = fenceFor(diff, 3);
  const notes = rewrites.map((site) => `- Line ${site.line}: ${site.transform}, ${assumptionsOf(site)}`).join("\n");
  return `<details>\n<summary><code>${html(file.path)}</code>: ${count(countCalls([file]).rewritten, "call")}</summary>\n\n${fence}diff\n${diff}\n${fence}\n\n${notes}\n\n</details>`;
}

interface Parts extends Record<Level, string> {
  diffs: string;
  skips: string;
  inPart: string;
}

/** A message's further lines are a command's output. */
function skipItem({ place, site }: SkippedCall): string {
  const [message = "", ...lines] = site.message.split("\n");
  const fence = fenceFor(site.message, 3);
  const output = lines.length ? [fence, ...lines.map(inert), fence] : [];
  return [`- ${code(place)} **${site.reason}** (${site.transform}): ${prose(message)}`, ...output].join("\n  ");
}

function partsOf(file: FileResult, verbose: boolean | undefined): Parts {
  const { leftAlone, inPart } = skipsIn([file], verbose);
  const findings = (level: Level): string =>
    findingsAt(level, [file])
      .map(({ finding }) => `- ${code(placeOf(file, finding))} **${finding.rule}**: ${prose(finding.message)}`)
      .join("\n");
  return {
    bug: findings("bug"),
    advice: findings("advice"),
    diffs: diffBlock(file),
    skips: leftAlone.map(skipItem).join("\n"),
    inPart: inPart.map(skipItem).join("\n"),
  };
}

function section(title: string, blocks: readonly string[], separator: string): string {
  const filled = blocks.filter(Boolean);
  return filled.length ? `### ${title}\n\n${filled.join(separator)}` : "";
}

export function markdown(result: Result, view?: View): string {
  const errors = capped(
    result.errors.map(({ path, message }) => `- ${code(path.slice(-200))}: ${prose(shortened(message, LONGEST_LINE))}`),
    (left) => `- and ${left} more`,
  );
  const opening = [
    "## reduce-codemod",
    headline(result),
    summaryTable(result),
    ...remarks(result).map((remark) => prose(shortened(remark, LONGEST_LINE))),
    section("Errors", errors, "\n"),
  ];
  let room = BUDGET - Buffer.byteLength(opening.join("\n\n"));
  const fits = (text: string): boolean => {
    const size = Buffer.byteLength(text);
    if (size > room) return false;
    room -= size;
    return true;
  };
  const all = result.files.map((file) => partsOf(file, view?.verbose));
  // Bugs take their room before any diff does.
  const withBugsShown = all.filter(({ bug }) => !bug || fits(`${bug}\n`));
  const shown = withBugsShown.filter(({ advice, diffs, skips, inPart }) =>
    fits([advice, diffs, skips, inPart].join("\n\n")),
  );
  const leftOut = all.length - shown.length;
  const column = (rows: readonly Parts[], part: keyof Parts): string[] => rows.map((parts) => parts[part]);
  const blocks = [
    ...opening,
    section("Bugs", column(withBugsShown, "bug"), "\n"),
    section("Advice", column(shown, "advice"), "\n"),
    section("Rewrites", column(shown, "diffs"), "\n\n"),
    section("Skipped", column(shown, "skips"), "\n"),
    section("Rewritten in part", column(shown, "inPart"), "\n"),
    // It is read away from the machine that wrote it, so a full path would lead nowhere.
    shown.some(({ skips, inPart }) => skips || inPart)
      ? `What to do about a skip: see ${code(SKIP_PAGE)} in reduce-codemod.`
      : "",
    leftOut
      ? `**${count(leftOut, "more file")} left out** to fit GitHub's size limit. \`--format patch\` and \`--format json\` have everything.`
      : "",
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
