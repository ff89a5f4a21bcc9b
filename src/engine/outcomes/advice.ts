/* These try what the run was not asked to do, so that its advice promises only what verifies. */

import type { Problem } from "../../audit/index.js";
import { remedyFor } from "../../catalog/reasons.js";
import { groupBy } from "../../collections.js";
import type { Plan } from "../../options.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import { transformsOf } from "../../transforms/recommended/index.js";
import type { Rewriter, Selection } from "../rounds/rewriter.js";
import type { CallReport } from "./sites.js";

export function markWhatUnsafeUnlocks(reports: readonly CallReport[], rewriter: Rewriter, plan: Plan): void {
  const held = reports.flatMap(({ path, call, sites }) =>
    sites.flatMap((site) => {
      const outcome = rewriter.outcomeOf(path, call, site.transform);
      const waits = site.status === "skipped" && outcome.status === "skipped" && outcome.needsHigherTier;
      return waits ? [{ path, call, site }] : [];
    }),
  );
  if (!held.length) return;
  const heldByCall = groupBy(held, ({ call }) => call);
  const isHeld: Selection = (call, name) => heldByCall.get(call)?.some(({ site }) => site.transform === name) ?? false;
  rewriter.run(transformsOf(plan), "unsafe", isHeld);
  for (const { path, call, site } of held)
    if (rewriter.outcomeOf(path, call, site.transform).status === "rewritten") site.unlockedBy = "unsafe";
}

/** A copy that this run rewrites is no finding. Of the others, says whether `mutating` could. */
export function settleQuadraticCopies(reports: readonly CallReport[], rewriter: Rewriter, plan: Plan): void {
  const isCopy = ({ rule }: Problem): boolean => rule === "quadratic-copy";
  const copying = reports.filter(({ problems }) => problems.some(isCopy));
  const wasAsked = plan.transforms.includes("mutating");
  const calls = new Set(copying.map(({ call }) => call));
  if (!wasAsked) rewriter.run([TRANSFORMS_BY_NAME.mutating], plan.tier, (call) => calls.has(call));
  for (const report of copying) {
    const outcome = rewriter.outcomeOf(report.path, report.call, "mutating");
    const isFixable = outcome.status === "rewritten";
    const refusal = outcome.status === "skipped" ? outcome.refusal : undefined;
    const isRemoved = !rewriter.successorOf(report.path, report.call);
    const others = report.problems.filter((problem) => !isCopy(problem));
    const why = refusal ? ` (${refusal.reason}). ${remedyFor(refusal)}` : ".";
    const remedy = isFixable
      ? "`--transform mutating` can rewrite it."
      : `\`--transform mutating\` cannot rewrite it${why}`;
    const isSettled = isRemoved || (wasAsked && isFixable) || refusal?.reason === "opted-out";
    const copy: Problem = { rule: "quadratic-copy", remedy, ...(isFixable && { fixedBy: "mutating" }) };
    report.problems = isSettled ? others : [...others, copy];
  }
}
