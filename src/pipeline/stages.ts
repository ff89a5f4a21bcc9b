/* What follows once some file mentions reduce: examine, review, test, format and write. */

import { examine, type Examination } from "../engine/index.js";
import type { Plan } from "../options.js";
import type { Result } from "../result.js";
import { Formatting } from "../workspace/formatters/index.js";
import type { Survey } from "../workspace/survey.js";
import { isChanged, writeAll } from "../workspace/write.js";
import { assemble } from "./assemble.js";
import { beginFormatting, reformat } from "./reformat.js";
import { review, type Reviewer } from "./review/index.js";
import { startTesting, type Tester } from "./test-command/index.js";

/** A file that could not be written is reported as an error, and not as rewritten. */
async function written(examination: Examination): Promise<Examination> {
  const failures = await writeAll(examination.files.filter(isChanged));
  const failed = new Set(failures.map(({ path }) => path));
  const files = examination.files.map((file) =>
    failed.has(file.source.path)
      ? { ...file, text: file.source.text, sites: file.sites.filter(({ status }) => status === "skipped") }
      : file,
  );
  return { ...examination, files, errors: [...examination.errors, ...failures] };
}

/** Nothing unless there is a test command, and something to change. It has passed on the files as they are. */
async function testerFor(examined: Examination, found: Survey, plan: Plan): Promise<Tester | undefined> {
  if (plan.testCommand === undefined || !examined.files.some(isChanged)) return undefined;
  return startTesting(plan.testCommand, examined, found, plan);
}

async function finish(examined: Examination, formatting: Formatting, plan: Plan): Promise<Examination> {
  const examination = { ...examined, files: await reformat(examined.files, plan, formatting) };
  return plan.write ? written(examination) : examination;
}

export async function runStages(found: Survey, plan: Plan, reviewer: Reviewer | undefined): Promise<Result> {
  const formatting = new Formatting(plan);
  try {
    // A review or a test command decides later which texts there are to format.
    const isFinal = !reviewer && plan.testCommand === undefined;
    const examined = await examine(found, plan, isFinal ? (files) => beginFormatting(files, formatting) : undefined);
    // What can end the run comes first, so that nobody answers in vain.
    const tester = await testerFor(examined, found, plan);
    const chosen = reviewer && (await review(examined, reviewer, found, plan));
    const examination = await (tester?.(chosen) ?? finish(chosen?.examination ?? examined, formatting, plan));
    return { ...assemble(found, examination, plan), ...(chosen && { review: chosen.counts }) };
  } finally {
    formatting.abandon();
  }
}
