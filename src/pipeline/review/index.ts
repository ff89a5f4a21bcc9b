/* Lets a person choose among verified rewrites, and verifies the chosen set again. */

import type { ExaminedFile } from "../../engine/examine-project.js";
import type { Examination } from "../../engine/index.js";
import { relative } from "../../file-paths.js";
import type { Plan } from "../../options.js";
import { editsOfSites } from "../replacements.js";
import type { ReviewCounts, RewrittenSite } from "../../result.js";
import { diffFile } from "../../text/diff.js";
import { applyEdits } from "../../text/edits.js";
import type { Survey } from "../../workspace/survey.js";
import { examineUnder, offersIn, textWithOnly, type Decision, type Form, type Offer } from "./offers.js";

export interface Question {
  /** Relative to the working folder. */
  path: string;
  /** Best first. */
  forms: { sites: RewrittenSite[]; diff: string }[];
}

/** A number is the index of the form to apply. */
export type Answer = number | "skip" | "ignore";

/** Answers in order. A question left without one is skipped. */
export type Reviewer = (questions: readonly Question[]) => Promise<Answer[]>;

interface Accepted extends Form {
  offer: Offer;
}

function questionOn({ source, forms }: Offer, cwd: string): Question {
  const path = relative(cwd, source.path);
  return {
    path,
    forms: forms.map(({ sites }) => ({
      sites,
      get diff(): string {
        return diffFile(path, source, applyEdits(source.text, editsOfSites(source.text, sites)), []).diff;
      },
    })),
  };
}

/** Only what was shown may be written. A rewrite can fail, or come out otherwise, without one that was skipped. */
async function verifiedTogether(
  accepted: readonly Accepted[],
  ignored: readonly Decision[],
  found: Survey,
  plan: Plan,
): Promise<Examination> {
  const examination = await examineUnder([...accepted, ...ignored], found, plan);
  const files = new Map(examination.files.map((file) => [file.source.path, file]));
  const holding = accepted.filter(({ offer: { source, callIds }, sites: [site], text }) => {
    const file = files.get(source.path);
    if (!file || textWithOnly(file, callIds) === text) return true;
    const place = `${relative(plan.cwd, source.path)}:${site!.line}:${site!.column}`;
    plan.onWarning(`${place}: not applied, because with the other choices it does not verify as it was shown`);
    return false;
  });
  return holding.length === accepted.length ? examination : verifiedTogether(holding, ignored, found, plan);
}

/** The rewrites of the second examination, with the skips and findings of the first. */
function merged(first: ExaminedFile, second: ExaminedFile | undefined): ExaminedFile {
  const sites = [
    ...first.sites.filter(({ status }) => status === "skipped"),
    ...(second?.sites.filter(({ status }) => status === "rewritten") ?? []),
  ].sort((a, b) => a.line - b.line || a.column - b.column);
  return { ...first, text: second?.text ?? first.source.text, sites };
}

export async function review(
  first: Examination,
  reviewer: Reviewer,
  found: Survey,
  plan: Plan,
): Promise<{ examination: Examination; counts: ReviewCounts }> {
  const offers = await offersIn(first.files, found, plan);
  const answers = await reviewer(offers.map((offer) => questionOn(offer, plan.cwd)));
  const accepted = offers.flatMap((offer, index): Accepted[] => {
    const answer = answers[index];
    return typeof answer === "number" ? [{ offer, ...offer.forms[answer]! }] : [];
  });
  const ignored = offers
    .filter((_, index) => answers[index] === "ignore")
    .map((offer): Decision => ({ offer, allowance: new Map(), isIgnored: true }));
  const second = await verifiedTogether(accepted, ignored, found, plan);
  const rewritten = new Map(second.files.map((file) => [file.source.path, file]));
  const files = first.files.map((file) => merged(file, rewritten.get(file.source.path)));
  return {
    examination: { ...first, files, errors: [...first.errors, ...second.errors] },
    counts: { offered: offers.length, accepted: accepted.length, ignored: ignored.length },
  };
}
