import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { BIN } from "./support/command-line.js";
import { testOnPosix } from "./support/platform.js";
import { CAST, MOVED, ROOT, tsconfig, workspace } from "./support/workspace.js";

const [, recipe] = /```json\n([^`]*"lint-staged"[^`]*)```/.exec(
  fs.readFileSync(path.join(ROOT, "docs/pull-requests.md"), "utf8"),
);

function repository(files) {
  const fixed = { "package.json": recipe, "tsconfig.json": tsconfig(), ".gitignore": "node_modules\n" };
  const folder = workspace({ ...fixed, ...files })
    .link("node_modules/.bin/reduce-codemod", BIN)
    .commit();
  const lintStaged = path.join(ROOT, "node_modules/lint-staged/bin/lint-staged.js");
  return { folder, hook: () => spawnSync(process.execPath, [lintStaged], { cwd: folder.root, encoding: "utf8" }) };
}

// Windows cannot start the bin by a link to it.
testOnPosix("the lint-staged recipe judges the calls that are staged, and no others", () => {
  const { folder, hook } = repository({ "old.ts": CAST });
  folder.write({ "a.ts": CAST }).git("add", "a.ts");
  folder.write({ "a.ts": MOVED });
  expect(hook()).toMatchObject({ status: 1, stderr: expect.stringContaining("Would rewrite 1 call") });
  expect(folder.read("a.ts")).toBe(MOVED);

  folder.write({ "old.ts": `${CAST}export const more = 1;\n` }).git("add", "a.ts", "old.ts");
  folder.write({ "untracked.ts": CAST });
  expect(hook().status).toBe(0);

  folder.commit().write({ "env.d.ts": "declare const built: string;\n" }).git("add", "env.d.ts");
  expect(hook().status).toBe(0);
  expect(folder.bin(["--check", "env.d.ts"]).status).toBe(2);
});

testOnPosix("it lets a merge be committed, unless the merge itself adds a call", () => {
  const { folder, hook } = repository({ "both.ts": "// base\n" });
  folder.git("branch", "other");
  folder.write({ "both.ts": "// ours\n" }).commit();
  folder.git("checkout", "-q", "other");
  folder.write({ "both.ts": `// theirs\n${CAST}`, "theirs.ts": CAST }).commit();
  folder.git("checkout", "-q", "main");
  expect(() => folder.git("merge", "other")).toThrow();

  folder.write({ "both.ts": `// resolved\n${CAST}` }).git("add", "both.ts");
  expect(hook().status).toBe(0);
  folder.write({ "both.ts": CAST.replace("labels", "resolved") + CAST }).git("add", "both.ts");
  expect(hook()).toMatchObject({ status: 1, stderr: expect.stringContaining("Would rewrite 1 call in 1 file") });
});

testOnPosix("it reads a file that is not staged as the disk has it", () => {
  const { folder, hook } = repository({ "totals.ts": "export type Totals = { net?: number };\n" });
  const call = "export const totals = [1].reduce((acc) => acc, {} as Totals);\n";
  folder.write({ "a.ts": `import type { Totals } from "./totals";\n${call}` }).git("add", "a.ts");
  expect(hook().status).toBe(1);
  folder.write({ "totals.ts": "export type Totals = { net: number };\n" });
  expect(hook().status).toBe(0);
});
