/* Finds the rewrites that a command objects to, by adding them group by group to a set with which it passes. */

import { unique } from "../../collections.js";
import type { ExaminedFile } from "../../engine/examine-project.js";
import type { Ending } from "../../workspace/processes.js";
import type { Decision } from "../decisions.js";
import type { TestCommand } from "./command.js";
import { namedIn } from "./output.js";

/** For the two runs that confirm a fault, and the one on the final set. */
const RUNS_IN_RESERVE = 3;
/** After this many, the cause may not be in the code at all. */
const MOST_FAILURES_IN_A_ROW = 3;

export interface Blame {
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
): Promise<Blame[]> {
  const passing: Decision[] = [];
  const faults: Blame[] = [];
  let failuresInARow = 1;
  const run = async (files: readonly ExaminedFile[], label: string): Promise<Ending> => {
    const ending = await command.run(files, label);
    failuresInARow = ending.ok ? 0 : failuresInARow + 1;
    return ending;
  };
  // A run throws if it ends otherwise than an earlier one on the same code, so these repeats need no verdict.
  const repeatLastPass = async (): Promise<Ending> => run(await filesWith(passing), "repeating the last pass");

  const add = async (group: readonly Decision[], outer: Ending): Promise<void> => {
    if (command.runsLeft <= RUNS_IN_RESERVE)
      return void faults.push(...group.map((decision) => ({ decision, ending: outer, isSingledOut: false })));
    const files = await filesWith([...passing, ...group]);
    const label = `${passing.length} of ${all.length} rewrites hold, trying ${group.length} more`;
    const ending = command.knownEnding(files) ?? (await run(files, label));
    if (ending.ok) return void passing.push(...group);
    if (group.length > 1) {
      if (failuresInARow >= MOST_FAILURES_IN_A_ROW) await repeatLastPass();
      for (const part of split(group, ending)) await add(part, ending);
      return;
    }
    // A call is blamed only if it fails again right after a pass without it.
    if (failuresInARow) await repeatLastPass();
    faults.push({ decision: group[0]!, ending: await run(files, "repeating the failure"), isSingledOut: true });
  };
  await add(all, failure);
  return faults;
}
