/* Which code each lint comment of a file covers. */

import type { ts } from "#ts";
import { Attached, remember } from "../collections.js";
import type { Range } from "../text/edits.js";
import { commentsMatching, type Comment } from "./comments.js";
import { lintDirectiveIn, type LintDirective } from "./lint-directives.js";
import { tokenAt } from "./ranges.js";

export interface Suppression extends LintDirective {
  comment: Comment;
  rules: readonly string[];
  covers: Range;
  /** For a region, the comment that ends it. */
  ending?: Comment | undefined;
}

const suppressionsByFile = new Attached<ts.SourceFile, Suppression[]>();

export function lineAround(text: string, offset: number): Range {
  const next = text.indexOf("\n", offset);
  return { start: offset && text.lastIndexOf("\n", offset - 1) + 1, end: next < 0 ? text.length : next };
}

function coveredBy({ scope, tool }: LintDirective, comment: Comment, file: ts.SourceFile): Range {
  const { text } = file;
  if (scope === "line") return lineAround(text, comment.start);
  if (scope !== "next-line") return { start: scope === "file" ? 0 : comment.end, end: text.length };
  // Biome looks past other comments.
  const next = tool === "biome" ? tokenAt(file, comment.end).getStart() : lineAround(text, comment.end).end + 1;
  return lineAround(text, next);
}

/** Those that name their rules. A blanket one opts the code that it covers out. */
export function suppressionsIn(file: ts.SourceFile): Suppression[] {
  return remember(suppressionsByFile, file, () => {
    const found: Suppression[] = [];
    for (const comment of commentsMatching(file, /eslint|oxlint|biome-ignore/g)) {
      const directive = lintDirectiveIn(comment.text);
      if (!directive) continue;
      const { rules, scope } = directive;
      if (scope !== "region-end") {
        if (rules !== "all") found.push({ ...directive, rules, comment, covers: coveredBy(directive, comment, file) });
        continue;
      }
      for (const open of found.filter((each) => each.scope === "region-start" && !each.ending)) {
        if (rules !== "all" && !open.rules.some((rule) => rules.includes(rule))) continue;
        open.ending = comment;
        open.covers.end = comment.start;
      }
    }
    return found;
  });
}
