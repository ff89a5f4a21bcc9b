import type { Examination } from "../engine/index.js";
import { planFrom, type Options, type Plan } from "../options.js";
import type { Result } from "../result.js";
import { survey, type Survey } from "../workspace/survey.js";
import { isChanged, writeAll } from "../workspace/write.js";
import { assemble } from "./assemble.js";
import { reformat } from "./reformat.js";
import type { Reviewer } from "./review/index.js";
import type { Tester } from "./test-command/index.js";

/** The engine brings the compiler with it, so it is loaded only if some file mentions reduce. */
async function examineIfNeeded(found: Survey, plan: Plan): Promise<Examination> {
  if (!found.sources.length) return { files: [], errors: [], unchecked: [], buildOutput: [], notExamined: [] };
  return (await import("../engine/index.js")).examine(found, plan);
}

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
  return (await import("./test-command/index.js")).startTesting(plan.testCommand, examined, found, plan);
}

async function finish(examined: Examination, plan: Plan): Promise<Examination> {
  const examination = { ...examined, files: await reformat(examined.files, plan) };
  return plan.write ? written(examination) : examination;
}

async function runPlan(plan: Plan, reviewer?: Reviewer): Promise<Result> {
  const found = survey(plan);
  const examined = await examineIfNeeded(found, plan);
  // What can end the run comes first, so that nobody answers in vain.
  const tester = await testerFor(examined, found, plan);
  const chosen = reviewer && (await (await import("./review/index.js")).review(examined, reviewer, found, plan));
  const examination = await (tester?.(chosen) ?? finish(chosen?.examination ?? examined, plan));
  return { ...assemble(found, examination, plan), ...(chosen && { review: chosen.counts }) };
}

/**
 * Finds reduce calls, verifies rewrites in memory and, with `write`, applies them last of all.
 * Rejects with a `UsageError` if the options are wrong, or the test command cannot judge.
 * Trouble with one file is in the result's `errors`.
 */
export async function run(options: Options = {}): Promise<Result> {
  return runPlan(planFrom(options));
}

/**
 * The same, but it writes what the reviewer chooses.
 * @internal Its types lead to the compilers', which a user of the library does not have.
 */
export async function runReviewed(options: Options, reviewer: Reviewer): Promise<Result> {
  return runPlan(planFrom({ ...options, write: true }), reviewer);
}
