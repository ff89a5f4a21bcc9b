import { expect, test } from "vitest";
import { run } from "../src/index.js";
import { tsconfig, workspace } from "./support/workspace.js";

test("type-argument names infer-type only where the written type is lost", async () => {
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "a.ts": `declare const rows: any[];
export const lost = rows.reduce((acc, row) => [...acc, row.id], [] as string[]);
export const loose = ["a"].reduce((acc: Map<string, number>, key) => acc.set(key, 1), new Map());
export const narrower = [1].reduce((_last: number | string, n) => n, 0);
`,
  });
  const { sites } = (await run({ cwd: folder.root })).files[0];
  expect(sites.map(({ reason, message }) => [reason, message.includes("--transform infer-type")])).toEqual([
    ["type-changed", true],
    ["type-changed", true],
    ["type-changed", false],
  ]);
});
