import path from "node:path";
import { expect, test } from "vitest";
import { ROOT, workspace } from "./support/workspace.js";

const CLEAN =
  'export const sizes = ["a"].reduce(\n    (acc, key) => {\n        acc[key] = 1;\n        return acc;\n    },\n    {} as Record<string, number>,\n);\n';
const FORMATTED =
  'export const sizes = ["a"].reduce<Record<string, number>>((acc, key) => {\n    acc[key] = 1;\n    return acc;\n}, {});\n';

test("--prettier formats with the project's config, and only what was clean and is not ignored", () => {
  const folder = workspace({
    ".prettierrc": '{ "tabWidth": 4 }',
    ".prettierignore": "ignored.ts\n",
    "clean.ts": CLEAN,
    "ignored.ts": CLEAN,
    "messy.ts": `${CLEAN}export   const x = 1\n`,
  }).link("node_modules/prettier", path.join(ROOT, "node_modules/prettier"));
  expect(folder.cli(["clean.ts", "--prettier"]).stdout).toContain("+}, {});");
  folder.cli(["--prettier", "--write"]);
  expect(folder.read("clean.ts")).toBe(FORMATTED);
  expect(folder.read("ignored.ts")).toContain("    {},\n);\n");
  expect(folder.read("messy.ts")).toContain("    {},\n);\nexport   const x = 1\n");
});

test("a missing Prettier is an error, and nothing is written", () => {
  const folder = workspace({ "a.ts": CLEAN });
  const { status, stderr } = folder.cli(["--prettier", "--write"], { env: { NODE_PATH: undefined } });
  expect(stderr).toContain("Prettier is not installed for a.ts");
  expect([status, folder.read("a.ts")]).toEqual([2, CLEAN]);
});
