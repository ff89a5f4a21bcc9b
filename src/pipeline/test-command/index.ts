/* Writes the rewrites with which the test command passes, and takes the others back. */

import { explain } from "../../catalog/reasons.js";
import { groupBy } from "../../collections.js";
import type { ExaminedFile } from "../../engine/examine-project.js";
import type { Examination } from "../../engine/index.js";
import type { CallSite, EditedSite } from "../../engine/outcomes/sites.js";
import { TestCommandError } from "../../errors.js";
import { MOST_TEST_RUNS, type Plan } from "../../options.js";
import type { Survey } from "../../workspace/survey.js";
import { isChanged } from "../../workspace/write.js";
import { acceptingAll, carryOut, examineUnder, muted, type Decided, type Decision } from "../decisions.js";
import { reformat } from "../reformat.js";
import { TestCommand } from "./command.js";
import { endOf } from "./output.js";
import { faultsAmong, type Blame } from "./search.js";

/** The formatted files with only some of the decisions. Only a file that keeps a part of its own is examined again. */
async function filesWith(
  some: readonly Decision[],
  { examination, decisions }: Decided,
  found: Survey,
  plan: Plan,
): Promise<ExaminedFile[]> {
  const [kept, all] = [groupBy(some, ({ path }) => path), groupBy(decisions, ({ path }) => path)];
  const inPart = some.filter(({ path }) => kept.get(path)!.length < all.get(path)!.length);
  const partial = inPart.length ? await reformat((await examineUnder(inPart, found, plan)).files, muted(plan)) : [];
  return examination.files.flatMap((file) => {
    const { path } = file.source;
    const isWhole = kept.get(path)?.length === all.get(path)?.length;
    return isWhole ? file : partial.filter(({ source }) => source.path === path);
  });
}

function skipFor(site: EditedSite, { ending, isSingledOut }: Blame): CallSite {
  const { assumes: _assumes, edits: _edits, ...call } = site;
  const reason = "failed-command";
  const detail = isSingledOut ? undefined : `It is one of a group that ${MOST_TEST_RUNS} runs did not narrow down.`;
  const message = [explain({ reason, detail }), ...endOf(ending)].join("\n");
  return { ...call, status: "skipped", reason, message };
}

/** Only the sites change. The texts are those of the examination that follows. */
function withSkipsFor(faults: readonly Blame[], examination: Examination): Examination {
  const byPath = groupBy(faults, ({ decision }) => decision.path);
  const files = examination.files.map((file) => {
    const sites = file.sites.map((site) => {
      const fault = byPath.get(file.source.path)?.find(({ decision }) => decision.allowance.has(site.callId));
      return fault && site.status === "rewritten" ? skipFor(site, fault) : site;
    });
    return { ...file, sites };
  });
  return { ...examination, files };
}

async function writeWhatPasses(chosen: Decided, command: TestCommand, found: Survey, plan: Plan): Promise<Examination> {
  const examination = { ...chosen.examination, files: await reformat(chosen.examination.files, plan) };
  const label = `with ${chosen.decisions.length} of the rewrites`;
  const ending = await command.run(examination.files, label, { keepIfPassing: true });
  if (ending.ok) return examination;

  const formatted = { ...chosen, examination };
  const faults = await faultsAmong(
    chosen.decisions,
    ending,
    (some) => filesWith(some, formatted, found, plan),
    command,
  );
  if (!faults.length) throw new TestCommandError("The test command fails, so nothing was changed.", endOf(ending));
  if (faults.some(({ isSingledOut }) => !isSingledOut))
    plan.onWarning(
      `The test command's ${MOST_TEST_RUNS} runs are used up, so some rewrites were taken back in groups.`,
    );
  const rest = chosen.decisions.filter((each) => !faults.some(({ decision }) => decision === each));
  const verified = await carryOut(rest, withSkipsFor(faults, chosen.examination), found, plan);
  return writeWhatPasses(verified, command, found, plan);
}

/** Writes what passes of a review's choice, or else of all the rewrites. */
export type Tester = (chosen?: Decided) => Promise<Examination>;

/** Throws unless git can restore the files that would change, and the command passes on them as they are. */
export async function startTesting(script: string, examined: Examination, found: Survey, plan: Plan): Promise<Tester> {
  const sources = examined.files.filter(isChanged).map(({ source }) => source);
  const command = new TestCommand(script, sources, plan);
  await command.checkOriginals();
  return async (chosen = acceptingAll(examined, plan)) =>
    chosen.decisions.length ? writeWhatPasses(chosen, command, found, plan) : chosen.examination;
}
