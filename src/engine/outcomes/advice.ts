/* These try what the run was not asked to do, so that its advice promises only what verifies. */

import type { Problem } from "../../audit/index.js";
import { remedyFor } from "../../catalog/reasons.js";
import { groupBy } from "../../collections.js";
import type { Plan } from "../../options.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import { transformsOf } from "../../transforms/recommended/index.js";
import type { Request } from "../rounds/next-candidates.js";
import type { Progress } from "../rounds/progress.js";
import type { CallSite, LocatedCall } from "./sites.js";

/** Runs a further request from where the asked one ended. */
export type TryOut = (request: Request) => Progress;

/** The sites, with a mark on each skip that `--unsafe` would turn into a rewrite. */
export function withAdviceOnUnsafe(
  sites: ReadonlyMap<LocatedCall, CallSite[]>,
  progress: Progress,
  plan: Plan,
  tryOut: TryOut,
): ReadonlyMap<LocatedCall, CallSite[]> {
  const held = [...sites].flatMap(([{ path, call }, own]) =>
    own.flatMap((site) => {
      const outcome = progress.outcomeOf(path, call, site.transform);
      const waits = site.status === "skipped" && outcome.status === "skipped" && outcome.needsHigherTier;
      return waits ? [{ path, call, site }] : [];
    }),
  );
  if (plan.tier !== "default" || !held.length) return sites;
  const heldByCall = groupBy(held, ({ call }) => call);
  const unsafe = tryOut({
    transforms: transformsOf(plan),
    tier: "unsafe",
    isSelected: (call, name) => heldByCall.get(call)?.some(({ site }) => site.transform === name) ?? false,
  });
  const rewritten = held.filter(
    ({ path, call, site }) => unsafe.outcomeOf(path, call, site.transform).status === "rewritten",
  );
  const unlocked = new Set<CallSite>(rewritten.map(({ site }) => site));
  const marked = (site: CallSite): CallSite =>
    site.status === "skipped" && unlocked.has(site) ? { ...site, unlockedBy: "unsafe" } : site;
  return new Map(Array.from(sites, ([located, own]) => [located, own.map(marked)]));
}

const isCopy = ({ rule }: Problem): boolean => rule === "quadratic-copy";

/** A copy that the run rewrites is no finding. Of the others, this says whether `mutating` could. */
export function withAdviceOnCopies(
  problems: ReadonlyMap<LocatedCall, Problem[]>,
  progress: Progress,
  plan: Plan,
  tryOut: TryOut,
): Map<LocatedCall, Problem[]> {
  const copying = new Set([...problems].filter(([, own]) => own.some(isCopy)).map(([{ call }]) => call));
  const wasAsked = plan.transforms.includes("mutating");
  const request: Request = {
    transforms: [TRANSFORMS_BY_NAME.mutating],
    tier: plan.tier,
    isSelected: (call) => copying.has(call),
  };
  const mutated = wasAsked || !copying.size ? progress : tryOut(request);

  const findingOn = ({ path, call }: LocatedCall): Problem[] => {
    const outcome = mutated.outcomeOf(path, call, "mutating");
    const refusal = outcome.status === "untouched" ? undefined : outcome.refusal;
    if (!progress.successorOf(path, call) || refusal?.reason === "opted-out") return [];
    if (outcome.status === "rewritten")
      return wasAsked
        ? []
        : [{ rule: "quadratic-copy", remedy: "`--transform mutating` can rewrite it.", fixedBy: "mutating" }];
    if (refusal?.reason === "still-quadratic") return [{ rule: "quadratic-copy", remedy: refusal.detail }];
    const why = refusal ? ` (${refusal.reason}). ${remedyFor(refusal)}` : ".";
    return [{ rule: "quadratic-copy", remedy: `\`--transform mutating\` cannot rewrite it${why}` }];
  };
  return new Map(
    Array.from(problems, ([located, own]) => [
      located,
      own.some(isCopy) ? [...own.filter((problem) => !isCopy(problem)), ...findingOn(located)] : own,
    ]),
  );
}
