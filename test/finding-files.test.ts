import { expect, test } from "vitest";
import { run } from "../src/index.js";
import { CAST, MOVED, outcomesOf, tsconfig, workspace } from "./support/workspace.js";

const withCasts = (names, more = {}) =>
  workspace({ ...Object.fromEntries(names.map((name) => [name, CAST])), ...more });
const pathsIn = async (folder, options = {}) =>
  (await run({ cwd: folder.root, ...options })).files.map(({ path }) => path);

test("takes every TypeScript extension, and leaves out what is not the user's source", async () => {
  const sources = [".storybook/e.ts", "a.ts", "b.tsx", "c.mts", "d.cts"];
  const others = ["types.d.ts", "node_modules/x/index.ts", "built/a.ts", "src/generated.ts"];
  const folder = withCasts([...sources, ...others], { ".gitignore": "built\n", "src/.gitignore": "generated.ts\n" });
  expect(await pathsIn(folder)).toEqual(sources);
  await expect(run({ cwd: folder.root, paths: ["built/a.ts"] })).rejects.toThrow("No source file matched");
});

test("a repository's .gitignore applies from a subfolder", async () => {
  const folder = withCasts(["app/a.ts", "app/built/b.ts"], { ".gitignore": "built/\n" }).commit();
  expect(await pathsIn(folder, { cwd: folder.at("app") })).toEqual(["a.ts"]);
});

test("a path that exists is literal, and any other is a glob", async () => {
  const folder = withCasts(["app/[id]/(shop)/page.tsx", "app/i/page.tsx", "lib/a.ts"]);
  expect(await pathsIn(folder, { paths: ["app/[id]/(shop)/page.tsx"] })).toEqual(["app/[id]/(shop)/page.tsx"]);
  expect(await pathsIn(folder, { paths: ["app/[id]/**/*.tsx", "{lib,none}/*.ts"] })).toEqual([
    "app/[id]/(shop)/page.tsx",
    "lib/a.ts",
  ]);
  expect(await pathsIn(folder, { cwd: folder.at("app"), paths: ["../lib"] })).toEqual(["../lib/a.ts"]);
});

test("--ignore takes globs, folders and bare names", async () => {
  const folder = withCasts(["src/a.ts", "src/a.spec.ts", "src/old/b.ts", "vendor/c.ts"]);
  expect(await pathsIn(folder, { ignore: ["*.spec.ts", "src/old", "vendor/**"] })).toEqual(["src/a.ts"]);
});

test("--ignore is relative to the working folder, and takes brackets literally", async () => {
  const folder = withCasts(["a/x.ts", "b/gen/g.ts", "b/[id]/(shop)/page.tsx", "b/other/o.ts", "b/kept.ts"]).commit();
  expect(
    await pathsIn(folder, {
      cwd: folder.at("a"),
      paths: ["../b"],
      ignore: ["../b/gen/**", "../b/[id]/(shop)/*.tsx", "**/other"],
    }),
  ).toEqual(["../b/kept.ts"]);
  expect(await pathsIn(folder, { ignore: ["/b"] })).toEqual(["a/x.ts"]);
});

test("leaves out what git does", async () => {
  const folder = withCasts(
    ["app/[id]/gen.ts", "app/[id]/out/a.ts", "app/i/gen.ts", "build/a.ts", "logs/a.ts", "logs/keep.ts", "private.ts"],
    {
      ".gitignore": "build/\nlogs/*\n!logs/keep.ts\n",
      "app/[id]/.gitignore": "gen.ts\n/out\n",
    },
  );
  folder.git("init", "-q");
  folder.write({ ".git/info/exclude": "private.ts\n" });
  expect(await pathsIn(folder)).toEqual(
    folder.git("ls-files", "--others", "--exclude-standard", "*.ts").trim().split("\n"),
  );
});

test("reads the user's own excludes, and the main worktree's from a linked one", async () => {
  const folder = workspace({ "a.ts": CAST, excludes: "mine.ts\n", "home/git/ignore": "default.ts\n" }).commit();
  folder.git("worktree", "add", "-q", "linked");
  folder.write({
    ".git/info/exclude": "shared.ts\n",
    "linked/shared.ts": CAST,
    "linked/mine.ts": CAST,
    "linked/default.ts": CAST,
  });
  const found = async () =>
    (
      await folder.json([], {
        cwd: "linked",
        env: { XDG_CONFIG_HOME: folder.at("home"), GIT_CONFIG_GLOBAL: folder.at("none") },
      })
    ).files.map(({ path }) => path);
  expect(await found()).toEqual(["a.ts", "mine.ts"]);
  folder.git("config", "core.excludesFile", folder.at("excludes"));
  expect(await found()).toEqual(["a.ts", "default.ts"]);
});

test("an ignore file that cannot be read is named, and only its folder is left alone", () => {
  // Root can read anything, so the refusal is staged.
  const refuse = `const fs = require("fs");
    for (const name of ["readFileSync", "readdirSync"]) {
      const real = fs[name];
      fs[name] = (file, ...rest) => {
        if (/(locked..gitignore|private)$/.test(file)) throw Object.assign(new Error(), { code: "EACCES" });
        return real(file, ...rest);
      };
    }`;
  const folder = withCasts(["locked/a.ts", "odd/a.ts", "open/a.ts", "private/a.ts"], {
    "locked/.gitignore": "built\n",
    "odd/.gitignore/is-a-folder": "",
    "refuse.cjs": refuse,
  });
  const options = { nodeFlags: ["-r", "./refuse.cjs"] };
  const result = JSON.parse(folder.bin(["--format", "json"], options).stdout);
  expect(outcomesOf(result)).toEqual(["odd/a.ts rewritten", "open/a.ts rewritten"]);
  expect(result.errors).toMatchObject([
    { path: "locked/.gitignore", message: expect.stringContaining("permission denied") },
    { path: "private", message: "cannot read the folder: permission denied" },
  ]);
  expect(folder.bin(["private/b.ts"], options).stderr).toBe(
    'error: Cannot look for "private/b.ts" in "private": permission denied.\n',
  );
});

test("a glob may name folders, and one with a mistyped start is an error", async () => {
  const folder = withCasts(["packages/a/src/x.ts", "packages/a/test/y.ts"]);
  expect(await pathsIn(folder, { paths: ["packages/*/src"] })).toEqual(["packages/a/src/x.ts"]);
  await expect(pathsIn(folder, { paths: ["packages", "pakages/**/*.ts"] })).rejects.toThrow(
    'Did you mean "packages/**/*.ts"?',
  );
});

test("a file reached by several names is examined once", async () => {
  const folder = withCasts(["src/a.ts"]).link("src/alias.ts", "src/a.ts").link("src/loop", "src");
  expect(await pathsIn(folder, { paths: [".", "src", "src/a.ts", "src/loop"] })).toEqual(["src/a.ts"]);
});

test("JavaScript never gets type syntax", async () => {
  const folder = workspace({ "a.js": "export const x = ['a'].reduce((acc, k) => { acc[k] = 1; return acc; }, {});\n" });
  expect(await pathsIn(folder, { transforms: ["infer-type", "type-argument"], audit: true })).toEqual([]);
});

test("a component's script is examined, and the calls in its template are counted", async () => {
  const template = "<template>{{ a.reduce(f) }} {{ b.reduce(f) }}</template>\n";
  const folder = workspace({
    "Cart.vue": `<script lang="ts">\n${CAST}</script>\n${template}`,
    "Plain.svelte": "<p></p>",
  });
  const { stdout } = await folder.cli(["--write"]);
  expect(stdout).toContain("Rewrote 1 call in 1 file (1 reduce call in 2 files).");
  expect(stdout).toContain("Not examined: 2 reduce calls in the templates of `Cart.vue`.");
  expect(folder.read("Cart.vue")).toBe(`<script lang="ts">\n${MOVED}</script>\n${template}`);
});

test("each file that cannot be processed is named with its cause, and the others go on", async () => {
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "good.ts": CAST,
    "syntax.ts": "[1].reduce((acc => {",
    "huge.ts": CAST + "//".repeat(3_000_000),
    "deep.ts": `${CAST}export const deep = ${"[".repeat(600)}${"]".repeat(600)};`,
    "deeper.ts": `${CAST}export const deep = ${"[".repeat(50_000)}${"]".repeat(50_000)};`,
    "latin1.ts": Buffer.from(`const café = 1;\n${CAST}`, "latin1"),
    "unmarked.ts": Buffer.from(CAST, "utf16le"),
  }).link("dangling.ts", "nowhere.ts");
  const { status, stdout, stderr } = await folder.cli(["-f", "json"]);
  const result = JSON.parse(stdout);
  expect(status).toBe(2);
  expect(outcomesOf(result)).toEqual(["good.ts rewritten"]);
  expect(Object.fromEntries(result.errors.map(({ path, message }) => [path, message]))).toEqual({
    "dangling.ts": expect.stringContaining("no such file"),
    "deep.ts": expect.stringContaining("500 levels"),
    "deeper.ts": expect.stringContaining("500 levels"),
    "huge.ts": expect.stringContaining("5 MB"),
    "latin1.ts": expect.stringContaining("save the file as UTF-8"),
    "syntax.ts": expect.stringContaining("syntax error at 1:21"),
    "unmarked.ts": expect.stringContaining("UTF-16 without a byte-order mark"),
  });
  expect(stderr).toContain("error: syntax.ts: syntax error");
});
