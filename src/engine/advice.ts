import type { Problem } from "../audit/index.js";
import { REASONS } from "../catalog/reasons.js";
import type { Plan } from "../options.js";
import { TRANSFORMS_BY_NAME } from "../transforms/index.js";
import { selecting, type CallReport } from "./call-report.js";
import type { Outcome, Rewriter } from "./rewriter.js";

/* These try what the run was not asked to do, so that its advice promises only what verifies. */

export function markWhatUnsafeUnlocks(reports: readonly CallReport[], rewriter: Rewriter): void {
  const outcome = ({ path, call }: CallReport): Outcome => rewriter.outcomeOf(path, call.index, "mutating");
  const held = reports.filter((report) => outcome(report).needsHigherTier);
  if (!held.length) return;
  rewriter.run([TRANSFORMS_BY_NAME.mutating], "unsafe", selecting(held));
  for (const { sites } of held.filter((report) => outcome(report).assumes)) {
    for (const site of sites)
      if (site.transform === "mutating" && site.status === "skipped") site.unlockedBy = "unsafe";
  }
}

/** A copy that this run rewrites is no finding. Of the others, says whether `mutating` could. */
export function settleQuadraticCopies(reports: readonly CallReport[], rewriter: Rewriter, plan: Plan): void {
  const isCopy = ({ rule }: Problem): boolean => rule === "quadratic-copy";
  const copying = reports.filter(({ problems }) => problems.some(isCopy));
  const wasAsked = plan.transforms.includes("mutating");
  if (!wasAsked) rewriter.run([TRANSFORMS_BY_NAME.mutating], plan.tier, selecting(copying));
  for (const report of copying) {
    const { assumes, refusal } = rewriter.outcomeOf(report.path, report.call.index, "mutating");
    const others = report.problems.filter((problem) => !isCopy(problem));
    const why = refusal ? ` (${refusal.reason}). ${REASONS[refusal.reason].remedy}` : ".";
    const remedy = assumes
      ? "`--transform mutating` can rewrite it."
      : `\`--transform mutating\` cannot rewrite it${why}`;
    const isSettled = (wasAsked && assumes) || refusal?.reason === "opted-out";
    const copy: Problem = { rule: "quadratic-copy", remedy, ...(assumes && { fixedBy: "mutating" }) };
    report.problems = isSettled ? others : [...others, copy];
  }
}
