import { expect, test } from "vitest";
import { run } from "../src/index.js";
import { CAST, tsconfig, workspace } from "./support/workspace.js";

test.each([2, 3, 7])("%i shards in order give the whole patch, and their summaries add up", async (count) => {
  const packages = ["a", "b", "c", "d"].flatMap((name) => [
    [`${name}/tsconfig.json`, tsconfig()],
    [`${name}/x.ts`, CAST],
    [`${name}/plain.ts`, ""],
  ]);
  const { root: cwd } = workspace({ ...Object.fromEntries(packages), "a/y.ts": CAST, "0.ts": CAST, "z.ts": CAST });
  const whole = await run({ cwd });
  const shards = [];
  for (let index = 1; index <= count; index++) shards.push(await run({ cwd, shard: `${index}/${count}` }));
  expect(shards.flatMap(({ files }) => files)).toEqual(whole.files);
  expect(shards.filter(({ files }) => files.length).length).toBeGreaterThan(1);
  for (const [name, total] of Object.entries(whole.summary))
    expect(shards.reduce((sum, { summary }) => sum + summary[name], 0)).toBe(total);
});
