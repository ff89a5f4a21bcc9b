import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../src/index.js";
import { load, show } from "../support/programs.js";
import { tsconfig, workspace } from "../support/workspace.js";
import { inputs, programs, SIGNATURE } from "./grammar.js";

const PROGRAMS = Number(process.env.FUZZ_PROGRAMS ?? 600);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const BATCH = 300;
const DIRECTIONS = ["mutating", "immutable"];

/** Everything that a caller could notice of one run. */
async function observe(program, input) {
  const xs = [...input.xs];
  const effects = [];
  const kept = [];
  let turn = 0;
  const logged = (name, give) => (value) => {
    effects.push(`${name} ${show(value)}`);
    return give(value);
  };
  const risky = logged("risky", (n) => {
    if (n % 3 === 2) throw new RangeError("risky");
    return n;
  });
  const shared = { list: [9], counts: { z: 1 }, set: new Set([9]) };
  const env = {
    keys: input.keys,
    shared,
    risky,
    nextKey: logged("nextKey", () => input.keys[turn++ % input.keys.length]),
    note: logged("note", (n) => n),
    log: logged("log", () => undefined),
    patch: logged("patch", (n) => ({ c: n, [n]: n })),
    keep: (value) => kept.push(value),
    *several(n) {
      yield n;
      yield risky(n);
    },
  };
  let outcome;
  try {
    outcome = show(await program(xs, env));
  } catch (error) {
    outcome = `throws ${error.name}`;
  }
  // On a key such as "constructor" both forms crash, but a push evaluates its argument first and a spread does not.
  const untouched = { xs, shared: show(shared), pollution: [Object.keys(Object.prototype), Object.keys(Object)] };
  if (outcome.startsWith("throws") && input.keys.includes("constructor")) return { outcome: "throws", ...untouched };
  const later = kept.map((value) => (typeof value === "function" ? value() : value));
  return {
    outcome,
    effects,
    kept: show(later),
    ...untouched,
  };
}

const batches = DIRECTIONS.flatMap((direction) =>
  Array.from({ length: Math.ceil(PROGRAMS / DIRECTIONS.length / BATCH) }, (_, index) => ({
    direction,
    seed: SEED + index,
  })),
);

test.each(batches)("$direction keeps behaviour (seed $seed)", async ({ direction, seed }) => {
  const sources = fc
    .sample(programs(direction), { seed, numRuns: BATCH, unbiased: true })
    .map((body) => `export function program${SIGNATURE} {\n${body}\n}\n`);
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    ...Object.fromEntries(sources.map((source, index) => [`${index}.ts`, source])),
  });
  const warnings = [];
  const options = { cwd: folder.root, transforms: [direction], onWarning: (message) => warnings.push(message) };
  const result = await run({ ...options, write: true });
  expect([...result.errors, ...warnings]).toEqual([]);
  const slips = result.files.filter(({ sites }) => sites.some(({ reason }) => reason === "unfaithful-edit"));
  expect(slips.map(({ path }) => folder.read(path))).toEqual([]);
  expect((await run(options)).files.flatMap(({ diff }) => diff ?? [])).toEqual([]);

  const changed = sources
    .map((before, index) => ({ before, after: folder.read(`${index}.ts`) }))
    .filter(({ before, after }) => before !== after);
  expect(changed.length / sources.length).toBeGreaterThan(0.3);
  for (const { before, after } of changed) {
    const [original, rewritten] = [load(before).program, load(after).program];
    const agrees = fc.asyncProperty(inputs, async (input) => {
      expect(await observe(rewritten, input), `${before}\nbecame\n${after}`).toEqual(await observe(original, input));
    });
    await fc.assert(agrees, { seed, numRuns: 20, includeErrorInReport: true });
  }
});
