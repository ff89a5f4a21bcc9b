import type { Examination } from "../engine/index.js";
import { planFrom, type Options, type Plan } from "../options.js";
import type { Result } from "../result.js";
import { survey } from "../workspace/survey.js";
import { assemble } from "./assemble.js";
import type { Reviewer } from "./review/index.js";

const NOTHING: Examination = { files: [], errors: [], unchecked: [], buildOutput: [], notExamined: [] };

async function runPlan(plan: Plan, reviewer?: Reviewer): Promise<Result> {
  const found = survey(plan);
  // The other stages bring the compiler with them, so they are loaded only if some file mentions reduce.
  if (!found.sources.length && !reviewer) return assemble(found, NOTHING, plan);
  return (await import("./stages.js")).runStages(found, plan, reviewer);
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
