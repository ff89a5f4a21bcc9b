/* Run by each Node that is measured. It takes a file of contests, and prints the nanoseconds of each entrant. */

import assert from "node:assert";
import fs from "node:fs";
import vm from "node:vm";
import type { Row } from "./reducers.js";

/** CommonJS modules that export `run`, with the original first. */
export type Contest = string[];

/** By size, contest and entrant. `null` is for a function that this Node lacks. */
export type Timings = (number | null)[][][];

type Run = () => unknown;

const BATCH_MS = 4;
const WARM_UP_MS = 40;
const ROUNDS = 15;
/** A quadratic call can take half a second, and needs no more rounds than fit in this. */
const LONGEST_MS = 300;

const rowAt = (index: number): Row => ({
  id: `row-${index}`,
  group: `group-${index % 7}`,
  size: index % 8,
  isOpen: index % 2 === 0,
  tags: ["a", "b", "c"].slice(index % 3),
});

/** Compiled anew for each size, so that one measurement does not train the optimiser for the next. */
function load(code: string, rows: Row[]): Run {
  const exports: { run?: (rows: Row[], lists: string[][]) => unknown } = {};
  vm.compileFunction(code, ["exports"])(exports);
  const lists = rows.map(({ tags }) => tags);
  return () => exports.run!(rows, lists);
}

/** Holds the last result, so that no call can be optimised away. */
export let kept: unknown;

function millisecondsEach(run: Run, calls: number): number {
  const start = performance.now();
  for (let call = 0; call < calls; call++) kept = run();
  return (performance.now() - start) / calls;
}

function callsInBatchOf(run: Run): number {
  let calls = 1;
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS;)
    calls = Math.ceil(BATCH_MS / millisecondsEach(run, calls));
  return calls;
}

/** The entrants take turns, and each one's fastest batch counts, since noise only ever adds time. */
function time(contest: Contest, rows: Row[]): (number | null)[] {
  const expected = load(contest[0]!, rows)();
  const entrants = contest.map((code) => {
    if (code.includes("Map.groupBy") && !("groupBy" in Map)) return undefined;
    const run = load(code, rows);
    const calls = callsInBatchOf(run);
    assert.deepStrictEqual(kept, expected, code);
    return { run, calls, fastest: Infinity, spent: 0 };
  });
  for (let round = 0; round < ROUNDS; round++)
    for (const entrant of entrants) {
      if (!entrant || entrant.spent > LONGEST_MS) continue;
      const each = millisecondsEach(entrant.run, entrant.calls);
      entrant.fastest = Math.min(entrant.fastest, each);
      entrant.spent += each * entrant.calls;
    }
  return entrants.map((entrant) => (entrant ? entrant.fastest * 1e6 : null));
}

const [file, ...sizes] = process.argv.slice(2);
const contests = JSON.parse(fs.readFileSync(file!, "utf8")) as Contest[];
const timings: Timings = sizes.map((size) => {
  const rows = Array.from({ length: Number(size) }, (_, index) => rowAt(index));
  return contests.map((contest) => time(contest, rows));
});
console.log(JSON.stringify(timings));
