import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { BIN } from "./support/command-line.js";
import { CAST, MOVED, ROOT, tsconfig, workspace } from "./support/workspace.js";

const [, recipe] = /```json\n([^`]*"lint-staged"[^`]*)```/.exec(
  fs.readFileSync(path.join(ROOT, "docs/pull-requests.md"), "utf8"),
);

test.skipIf(process.platform === "win32")("the lint-staged recipe judges what is staged, and nothing else", () => {
  const files = { "package.json": recipe, "tsconfig.json": tsconfig(), ".gitignore": "node_modules\n", "old.ts": CAST };
  const folder = workspace(files).link("node_modules/.bin/reduce-codemod", BIN).commit();
  const hook = () =>
    spawnSync(process.execPath, [path.join(ROOT, "node_modules/lint-staged/bin/lint-staged.js")], {
      cwd: folder.root,
      encoding: "utf8",
    });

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
