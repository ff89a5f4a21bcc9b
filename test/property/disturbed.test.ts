/* Respells the fixtures in ways that keep their meaning. Whatever the tool then does must keep it too. */

import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../../src/index.js";
import { fixturesIn, SUITES } from "../support/fixtures.js";
import { ROOT, tsconfig, workspace } from "../support/workspace.js";
import { KINDS, randomFrom, variantOf } from "./disturbed/variants.js";
import { PROGRAMS, SEED } from "./length.js";

/** The suites that are disturbed, with their shares of the programs. The fixtures of `builtin` go through `loop` too. */
const PLANS = [
  { suite: "builtin", share: 0.25 },
  { suite: "loop", borrowed: ["builtin"], share: 0.25 },
  { suite: "mutating", share: 0.15 },
  { suite: "immutable", share: 0.1 },
  { suite: "combined", borrowed: ["type-argument", "infer-type"], share: 0.1 },
];
const LARGEST_BATCH = 400;
const MOST_DRAWS_EACH = 5;
const LEAST_REWRITTEN = 0.2;
const JSX_TYPES = "declare namespace JSX { interface IntrinsicElements { [tag: string]: unknown } }\n";

const batches = PLANS.flatMap((plan) => {
  const count = Math.ceil((PROGRAMS * plan.share) / LARGEST_BATCH);
  const size = Math.ceil((PROGRAMS * plan.share) / count);
  return Array.from({ length: count }, (_, index) => ({ ...plan, size, seed: SEED + index }));
});

/** The kinds take turns. A fixture that is rewritten as it stands is drawn more often, since it has more to lose. */
async function variantsFor({ suite, borrowed = [], size, seed }) {
  const fixtures = [suite, ...borrowed].flatMap(fixturesIn);
  const pool = [...fixtures, ...fixtures.filter(({ input, output }) => input !== output)];
  const random = randomFrom(seed);
  const variants = [];
  for (let draws = 0; variants.length < size; draws++) {
    const [kind, fixture] = [KINDS[variants.length % KINDS.length], random.pick(pool)];
    if (draws > size * MOST_DRAWS_EACH) throw new Error(`Hardly any fixture can be had with ${kind}.`);
    const variant = await variantOf(fixture, kind, random);
    const file = `${variants.length}-${path.parse(fixture.name).name}${variant?.extension}`;
    if (variant) variants.push({ ...variant, kind, file });
  }
  return variants;
}

describe.each(batches)("$suite, seed $seed", (batch) => {
  const warnings = [];
  let variants, folder, result;
  beforeAll(async () => {
    variants = await variantsFor(batch);
    folder = workspace({
      "tsconfig.json": tsconfig({ allowJs: true, jsx: "react", lib: ["es2024"] }),
      "jsx.d.ts": JSX_TYPES,
      ...Object.fromEntries(variants.map(({ file, text }) => [file, text])),
    });
    for (const name of ["vue", "svelte"]) folder.link(`node_modules/${name}`, path.join(ROOT, "node_modules", name));
    const onWarning = (message) => warnings.push(message);
    result = await run({ ...SUITES[batch.suite].options, cwd: folder.root, write: true, onWarning });
  });

  test("many are rewritten, and none is refused", async () => {
    const refusals = [];
    for (const error of result.errors) {
      const variant = variants.find(({ file }) => file === error.path);
      if (!variant || (await variant.isValid())) refusals.push(`${error.path}: ${error.message}\n${variant?.text}`);
    }
    expect([...refusals, ...warnings]).toEqual([]);
    expect(result.files.filter(({ diff }) => diff).length / variants.length).toBeGreaterThan(LEAST_REWRITTEN);
  });

  test.each(KINDS)("%s", async (kind) => {
    const reports = [];
    for (const { file, text, faultsIn } of variants.filter((variant) => variant.kind === kind)) {
      const rewritten = folder.read(file);
      if (rewritten === text) continue;
      const lost = (text.match(/\/[/*] c\d+\b/g) ?? []).filter((comment) => !rewritten.includes(comment.slice(2)));
      const faults = [...(await faultsIn(rewritten)), ...lost.map((comment) => `lost ${comment}`)];
      if (faults.length) reports.push(`${file}\n${text}became\n${rewritten}${faults.join("\n")}`);
    }
    if (reports.length) expect.fail(reports.join("\n=====\n"));
  });
});
