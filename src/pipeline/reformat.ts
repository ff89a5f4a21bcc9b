/* Passes the rewritten statements through the project's formatter, and keeps each site's edits in step. */

import { isRefusal, orRefusal } from "../analysis/refusal.js";
import type { ExaminedFile } from "../engine/examine-project.js";
import type { CallSite } from "../engine/outcomes/sites.js";
import { relative } from "../file-paths.js";
import type { Plan } from "../options.js";
import type { FileResult } from "../result.js";
import { isComponent } from "../syntax/file-kinds.js";
import { parse } from "../syntax/parse.js";
import { editsBetween, foldInto } from "../text/edits-between.js";
import { applyEdits, narrowestEdit, type Edit } from "../text/edits.js";
import { hasLineDirective } from "../transforms/code/directives.js";
import { withLintComments } from "../transforms/code/lint-comments.js";
import type { RewrittenFile } from "../workspace/formatters/excerpt.js";
import { Formatting } from "../workspace/formatters/index.js";
import { isChanged } from "../workspace/write.js";
import { editsOfSites } from "./site-edits.js";

export type FormattedFile = ExaminedFile & Pick<FileResult, "formatter" | "unformatted">;

/** A comment that silences the compiler, and the line of code that it covers. */
const SILENCED_LINE = /@ts-(?:ignore|expect-error).*(?=(?:\s+\/\/.*)*\s+(.*))/g;

/** Formatting can break such a line in two, which moves an error out from under its comment. */
function keepsSilencedLines(before: string, after: string): boolean {
  const [was, now] = [before, after].map((text) =>
    Array.from(text.matchAll(SILENCED_LINE), ([, line]) => line!.replace(/[\s"'(),;]/g, "")),
  ) as [string[], string[]];
  return was.every((line, index) => now[index]?.includes(line));
}

/** The formatted text, with each lint comment still above its code. Nothing if some comment cannot be kept there. */
function withCommentsInPlace({ source, text }: ExaminedFile, formatted: string): string | undefined {
  if (!keepsSilencedLines(text, formatted)) return undefined;
  if (formatted === text || isComponent(source.path) || !hasLineDirective(text)) return formatted;
  const followed = orRefusal(() => withLintComments(parse(source.path, text), editsBetween(text, formatted)));
  return isRefusal(followed) ? undefined : applyEdits(text, followed.edits);
}

function sitesAfter({ source, text, sites }: ExaminedFile, formatted: string): CallSite[] {
  const keyOf = ({ start, end }: Edit): string => `${start} ${end}`;
  const rewrites = editsOfSites(sites);
  // The unformatted edits are still right, should they not add up to the text.
  if (formatted === text || !rewrites.length || applyEdits(source.text, rewrites) !== text) return sites;
  const folded = foldInto(rewrites, text, editsBetween(text, formatted));
  const successors = new Map(rewrites.map((edit, index) => [keyOf(edit), folded[index]!]));
  const carriedOver = (edit: Edit): Edit => {
    const successor = successors.get(keyOf(edit));
    return successor ? narrowestEdit(source.text, successor, successor.text) : edit;
  };
  return sites.map((site) => (site.status === "rewritten" ? { ...site, edits: site.edits.map(carriedOver) } : site));
}

function changeOf({ source, text, sites }: ExaminedFile): RewrittenFile {
  const rewrites = editsOfSites(sites);
  // An ignore comment belongs to no site.
  const edits = applyEdits(source.text, rewrites) === text ? rewrites : editsBetween(source.text, text);
  return { path: source.path, before: source.text, after: text, edits };
}

/** Lets the formatter work on a project's files while the next project is checked. */
export function beginFormatting(files: readonly ExaminedFile[], formatting: Formatting): void {
  for (const file of files.filter(isChanged)) formatting.begin(changeOf(file));
}

export async function reformat(
  files: readonly ExaminedFile[],
  plan: Plan,
  formatting = new Formatting(plan),
): Promise<FormattedFile[]> {
  const outcomes = await formatting.finish(files.filter(isChanged).map(changeOf));
  return files.map((file) => {
    const outcome = outcomes.get(file.source.path);
    if (!outcome) return file;
    const { formatter } = outcome;
    const text = withCommentsInPlace(file, outcome.text);
    if (text !== undefined)
      return { ...file, text, sites: sitesAfter(file, text), ...(formatter ? { formatter } : { unformatted: true }) };
    plan.onWarning(
      `${relative(plan.cwd, file.source.path)}: left unformatted, because that would move code out from under @ts-ignore, @ts-expect-error or a lint comment`,
    );
    return { ...file, unformatted: true };
  });
}
