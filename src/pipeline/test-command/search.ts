/* Finds the rewrites that a command objects to, by adding them group by group to a set with which it passes. */

import { unique } from "../../collections.js";
import type { ExaminedFile } from "../../engine/examine-project.js";
import type { Ending } from "../../workspace/processes.js";
import type { Decision } from "../decisions.js";
import type { TestCommand } from "./command.js";
import { namedIn } from "./output.js";

/** To repeat a failure, and for the run on the final set. */
const RUNS_IN_RESERVE = 2;

export interface Fault {
  decision: Decision;
  ending: Ending;
  /** If not, the runs were used up, and it is only known to be in a group that failed. */
  isSingledOut: boolean;
}

/** The files that the output names go last. Failing that, it halves the files, and then one file's calls. */
function split(group: readonly Decision[], ending: Ending): Decision[][] {
  const files = unique(group.map(({ path }) => path));
  const half = Math.ceil(group.length / 2);
  if (files.length === 1) return [group.slice(0, half), group.slice(half)];
  const named = files.filter(namedIn(ending));
  const last = new Set(named.length && named.length < files.length ? named : files.slice(Math.ceil(files.length / 2)));
  return [group.filter(({ path }) => !last.has(path)), group.filter(({ path }) => last.has(path))];
}

/** Of two rewrites that fail only together, the later is the fault. `failure` is the ending with all of them. */
export async function faultsAmong(
  all: readonly Decision[],
  failure: Ending,
  filesWith: (some: readonly Decision[]) => Promise<ExaminedFile[]>,
  command: TestCommand,
): Promise<Fault[]> {
  const passing: Decision[] = [];
  const faults: Fault[] = [];
  const add = async (group: readonly Decision[], outer: Ending): Promise<void> => {
    if (command.runsLeft <= RUNS_IN_RESERVE)
      return void faults.push(...group.map((decision) => ({ decision, ending: outer, isSingledOut: false })));
    const files = await filesWith([...passing, ...group]);
    const label = `${passing.length} of ${all.length} rewrites hold, trying ${group.length} more`;
    const ending = command.knownEnding(files) ?? (await command.run(files, label));
    if (ending.ok) return void passing.push(...group);
    if (group.length > 1) for (const part of split(group, ending)) await add(part, ending);
    // A failure that does not come twice is not the rewrite's, and that run throws.
    else
      faults.push({
        decision: group[0]!,
        ending: await command.run(files, "repeating the failure"),
        isSingledOut: true,
      });
  };
  await add(all, failure);
  return faults;
}
