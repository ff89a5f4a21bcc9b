import { assemble } from "./assemble.js";
import type { Examination } from "../engine/index.js";
import { withHeadStart } from "../engine/start.js";
import { planFrom, type Options, type Plan } from "../options.js";
import { reformat } from "./reformat.js";
import type { Result } from "../result.js";
import type { Reviewer } from "./review/index.js";
import { survey, type Survey } from "../workspace/survey.js";
import { writeAll } from "../workspace/write.js";

/** The engine brings the compiler with it, so it is loaded only if some file mentions reduce. */
async function examineIfNeeded(found: Survey, plan: Plan): Promise<Examination> {
  if (!found.sources.length)
    return { files: [], errors: [], sourceCount: 0, unchecked: [], buildOutput: [], notExamined: [] };
  return withHeadStart(found, plan, async (headStart) =>
    (await import("../engine/index.js")).examine(found, plan, headStart),
  );
}

/** A file that could not be written is reported as an error, and not as rewritten. */
async function written(examination: Examination): Promise<Examination> {
  const failures = await writeAll(examination.files.filter(({ source, text }) => text !== source.text));
  const failed = new Set(failures.map(({ path }) => path));
  const files = examination.files.map((file) =>
    failed.has(file.source.path)
      ? { ...file, text: file.source.text, sites: file.sites.filter(({ status }) => status === "skipped") }
      : file,
  );
  return { ...examination, files, errors: [...examination.errors, ...failures] };
}

async function finish(found: Survey, examined: Examination, plan: Plan): Promise<Result> {
  const examination = { ...examined, files: reformat(examined.files, plan) };
  return assemble(found, plan.write ? await written(examination) : examination, plan);
}

/**
 * Finds reduce calls, verifies rewrites in memory and, with `write`, applies them last of all.
 * Rejects with a `UsageError` if the options are wrong. Trouble with one file is in the result's `errors`.
 */
export async function run(options: Options = {}): Promise<Result> {
  const plan = planFrom(options);
  const found = survey(plan);
  return finish(found, await examineIfNeeded(found, plan), plan);
}

/**
 * The same, but it writes what the reviewer chooses.
 * @internal Its types lead to the compilers', which a user of the library does not have.
 */
export async function runReviewed(options: Options, reviewer: Reviewer): Promise<Result> {
  const plan = planFrom({ ...options, write: true });
  const found = survey(plan);
  const { review } = await import("./review/index.js");
  const { examination, counts } = await review(await examineIfNeeded(found, plan), reviewer, found, plan);
  return { ...(await finish(found, examination, plan)), review: counts };
}
