/* Keeps `@ts-ignore`, `eslint-disable` and the like on the code that they were written for. */

import type { ts } from "#ts";
import { refuse } from "../../analysis/refusal.js";
import { lintDirectiveIn } from "../../syntax/lint-directives.js";
import { isKnownRule } from "../../syntax/lint-rules.js";
import type { Edit } from "../../text/edits.js";

export const COVERS_NEXT_LINE =
  /lint-disable-next-line|biome-ignore\s|@ts-(ignore|expect-error)|prettier-ignore|(istanbul|[cv]8) ignore/;
export const COVERS_OWN_LINE = /lint-disable-line/;

export function marksRegion(comment: string): boolean {
  return /lint-(disable|enable)(?!-)|ignore[- ](start|stop|end)\b|#(end)?region\b/.test(comment);
}

export const hasLineDirective = (code: string): boolean => COVERS_NEXT_LINE.test(code) || COVERS_OWN_LINE.test(code);

/** Whether a line's comment names only rules that lint-comments.ts keeps on their code. */
function isFollowed(line: string): boolean {
  const rules = lintDirectiveIn(line.slice(line.lastIndexOf("// ")))?.rules;
  return typeof rules === "object" && rules.every(isKnownRule);
}

/** Each line that a comment speaks for, with that comment. */
function coveredLines(text: string): string[] {
  const lines = text.split("\n").map((line) => line.trim());
  return lines.flatMap((line, index) => {
    if (isFollowed(line)) return [];
    if (COVERS_NEXT_LINE.test(line)) return [`${line}\n${lines[index + 1]}`];
    return COVERS_OWN_LINE.test(line) ? [line] : [];
  });
}

/** Refuses an edit after which a comment for one line would cover other code than it was written for. */
export function requireDirectivesHold(
  { text }: ts.SourceFile,
  edit: Edit,
  respell: (line: string) => string = String,
): void {
  const lineStart = text.lastIndexOf("\n", edit.start);
  const before = text.slice(text.lastIndexOf("\n", lineStart - 1) + 1, edit.start);
  const after = /^.*/.exec(text.slice(edit.end, edit.end + 400))![0];
  const old = text.slice(edit.start, edit.end);
  if (!old.includes("\n") && !edit.text.includes("\n")) return;
  const kept = new Set(coveredLines(before + edit.text + after));
  if (!coveredLines(before + old + after).every((covered) => kept.has(covered) || kept.has(respell(covered))))
    refuse("unfaithful-edit", "A directive for one line would no longer cover its code.");
}
