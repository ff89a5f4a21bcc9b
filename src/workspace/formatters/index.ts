import { FORMATTERS, type FormatterName } from "../../catalog/formatters.js";
import { groupBy, uniqueBy } from "../../collections.js";
import { Cancelled, causeOf, UsageError } from "../../errors.js";
import { relative } from "../../file-paths.js";
import type { Plan } from "../../options.js";
import { holdingSignals } from "../signals.js";
import type { Change, Job, Verdict } from "./formatter.js";
import { FORMATTERS_BY_NAME, Setups, type Setup } from "./setups.js";

export interface Formatted {
  formatter: FormatterName;
  text: string;
}

/** A file, and the setups that have yet to be tried on it. */
interface Pending {
  change: Change;
  setups: Setup[];
}

function setupsFor(file: string, setups: Setups, { formatter, cwd }: Plan): Setup[] {
  if (formatter === "none") return [];
  if (formatter === "auto") return setups.configuredFor(file);
  const asked = setups.askedFor(file, formatter);
  if (asked.some(({ installation }) => installation)) return asked;
  throw new UsageError(
    `${FORMATTERS[formatter]} is not installed for ${relative(cwd, file)}. Install it in the project, or pass --formatter none.`,
  );
}

async function verdictsOf({ name, installation }: Setup, jobs: readonly Job[], timeout: number): Promise<Verdict[]> {
  if (!installation) return [];
  return holdingSignals(async (stop) => {
    const verdicts = await FORMATTERS_BY_NAME[name]
      .format(installation, jobs, { timeout, stop })
      .catch((error: unknown) => jobs.map((): Verdict => ({ status: "failed", cause: causeOf(error) })));
    if (stop.aborted) throw new Cancelled();
    return verdicts;
  });
}

/**
 * The formatted text of each file that has a formatter and was clean before. Formatting any other would add unrelated changes.
 * Where a file has several formatters, as with Biome for linting beside Prettier, the first that found it clean has it.
 */
export async function formatChanges(
  changes: readonly Change[],
  plan: Plan,
): Promise<Map<string, Formatted | "unformatted">> {
  const formatted = new Map<string, Formatted>();
  const troubles: { file: string; name: FormatterName; cause: string }[] = [];
  const setups = new Setups(plan.cwd);
  let pending = changes.map((change): Pending => ({ change, setups: setupsFor(change.path, setups, plan) }));
  const withFormatter = pending.filter((each) => each.setups.length).map(({ change }) => change.path);
  while ((pending = pending.filter((each) => each.setups.length && !formatted.has(each.change.path))).length) {
    const turns = pending.map((each) => ({ change: each.change, setup: each.setups.shift()! }));
    for (const group of groupBy(turns, ({ setup }) => `${setup.name} ${setup.installation}`).values()) {
      const { name } = group[0]!.setup;
      plan.onProgress(`Formatting with ${FORMATTERS[name]}`);
      const jobs = group.map(({ change, setup }) => ({ ...change, root: setup.root, flags: setup.flags }));
      const verdicts = await verdictsOf(group[0]!.setup, jobs, plan.timeout);
      for (const [index, { path: file }] of jobs.entries()) {
        const verdict = verdicts[index];
        if (!verdict) troubles.push({ file, name, cause: "is configured but not installed in node_modules" });
        else if (verdict.status === "failed") troubles.push({ file, name, cause: `failed: ${verdict.cause}` });
        else if (verdict.status === "formatted") formatted.set(file, { formatter: name, text: verdict.text });
        else plan.onDetail(`${relative(plan.cwd, file)}: ${FORMATTERS[name]} ignores it, or it was not clean before`);
      }
    }
  }
  const unformatted = uniqueBy(troubles, ({ file, name }) => `${name} ${file}`).filter(
    ({ file }) => !formatted.has(file),
  );
  for (const [name, [first, ...others]] of groupBy(unformatted, (trouble) => trouble.name)) {
    const files = relative(plan.cwd, first!.file) + (others.length ? ` and ${others.length} more` : "");
    plan.onWarning(`${files}: left unformatted, because ${FORMATTERS[name]} ${first!.cause}`);
  }
  return new Map(withFormatter.map((file) => [file, formatted.get(file) ?? "unformatted"]));
}
