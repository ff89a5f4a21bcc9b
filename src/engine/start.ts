import type { HeadStart } from "../checker/head-start.js";
import type { Plan } from "../options.js";
import type { Survey } from "../workspace/survey.js";

/** Sets the native compiler going before `work`, which is expected to load the rest of the engine. */
export async function withHeadStart<T>(
  { sources: [first] }: Survey,
  plan: Plan,
  work: (headStart: HeadStart | undefined) => Promise<T>,
): Promise<T> {
  if (!first || plan.checker === "bundled") return work(undefined);
  const headStart = (await import("../checker/head-start.js")).startAhead(first.path, plan.project);
  try {
    return await work(headStart);
  } finally {
    headStart?.close();
  }
}
