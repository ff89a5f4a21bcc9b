/* Lets a person choose among verified rewrites, and verifies the chosen set again. */

import type { Examination } from "../../engine/index.js";
import type { EditedSite } from "../../engine/outcomes/sites.js";
import { relative } from "../../file-paths.js";
import type { Plan } from "../../options.js";
import type { ReviewCounts } from "../../result.js";
import { diffFile } from "../../text/diff.js";
import { applyEdits } from "../../text/edits.js";
import type { Survey } from "../../workspace/survey.js";
import { carryOut, type Decided, type Decision } from "../decisions.js";
import { editsOfSites } from "../site-edits.js";
import { offersIn, type Offer } from "./offers.js";

export interface Question {
  /** Relative to the working folder. */
  path: string;
  /** Best first. */
  forms: { sites: EditedSite[]; diff: string }[];
}

/** A number is the index of the form to apply. */
export type Answer = number | "skip" | "ignore";

/** Answers in order. A question left without one is skipped. */
export type Reviewer = (questions: readonly Question[]) => Promise<Answer[]>;

function questionOn({ source, forms }: Offer, cwd: string): Question {
  const path = relative(cwd, source.path);
  return {
    path,
    forms: forms.map(({ sites }) => ({
      sites,
      get diff(): string {
        return diffFile(path, source, applyEdits(source.text, editsOfSites(sites)), []).diff;
      },
    })),
  };
}

function decisionOn({ source: { path }, callIds, forms }: Offer, answer: Answer = "skip"): Decision | undefined {
  if (answer === "skip") return undefined;
  if (answer === "ignore") return { path, allowance: new Map(callIds.map((id) => [id, []])), isIgnored: true };
  const { allowance, text, sites } = forms[answer]!;
  return { path, allowance, shown: { text, at: sites[0]! } };
}

export async function review(
  first: Examination,
  reviewer: Reviewer,
  found: Survey,
  plan: Plan,
): Promise<Decided & { counts: ReviewCounts }> {
  const offers = await offersIn(first.files, found, plan);
  const answers = await reviewer(offers.map((offer) => questionOn(offer, plan.cwd)));
  const decisions = offers.flatMap((offer, index) => decisionOn(offer, answers[index]) ?? []);
  const ignored = decisions.filter(({ isIgnored }) => isIgnored).length;
  return {
    ...(await carryOut(decisions, first, found, plan)),
    counts: { offered: offers.length, accepted: decisions.length - ignored, ignored },
  };
}
