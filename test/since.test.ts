import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { run } from "../src/index.js";
import { CAST, project } from "./support/workspace.js";

const call = (name, comment = "// kept") =>
  `export const ${name} = [1].reduce((acc, n) => {\n  ${comment}\n  return [...acc, String(n)];\n}, [] as string[]);\n`;
const three = (second = call("b")) => call("a") + second + call("c");
const sitesSince = async (folder, since, cwd = ".") =>
  (await run({ cwd: folder.at(cwd), since })).files.flatMap(({ path, sites }) =>
    sites.map(({ line }) => `${path}:${line}`),
  );

test("takes committed, uncommitted and untracked changes since the merge base", async () => {
  const folder = project({
    "src/committed.ts": three(),
    "src/dirty é.ts": three(),
    "src/on-main.ts": three(),
  }).commit();
  folder.git("branch", "topic");
  folder.write({ "src/on-main.ts": three(call("b", "// moved on")) }).commit();
  folder.git("checkout", "-q", "topic");
  folder.write({ "src/committed.ts": three(call("b", "// changed")) }).commit();
  folder.write({ "src/dirty é.ts": three().replace("  // kept\n", ""), "src/untracked.ts": CAST });
  const status = folder.git("status", "--porcelain");
  expect(await sitesSince(folder, "main", "src")).toEqual(["committed.ts:5", "dirty é.ts:1", "untracked.ts:1"]);
  expect(folder.git("status", "--porcelain")).toBe(status);
});

test("follows renames, staged or not", async () => {
  const folder = project({ "old.ts": three(), "other.ts": call("x") + call("y", "// another file") }).commit();
  folder.git("mv", "old.ts", "new.ts");
  folder.write({ "new.ts": three(call("b", "// changed")) });
  fs.renameSync(folder.at("other.ts"), folder.at("moved.ts"));
  expect(await sitesSince(folder, "HEAD")).toEqual(["new.ts:5"]);
});

test("a deletion beside a call does not touch it, and no change is no error", async () => {
  const folder = project({ "a.ts": three() }).commit();
  expect((await folder.cli(["--since", "HEAD", "--check"])).status).toBe(0);
  folder.write({ "a.ts": call("a") + call("c") });
  expect(await sitesSince(folder, "HEAD")).toEqual([]);
});

test("during a merge, the lines of the merged branches are not new", async () => {
  const folder = project({ "a.ts": three() }).commit();
  for (const name of ["one", "two", "topic"]) {
    folder.git("checkout", "-qb", name, "main");
    folder.write({ [`${name}.ts`]: three() }).commit();
  }
  folder.git("merge", "--no-commit", "one", "two");
  expect(await sitesSince(folder, "HEAD")).toEqual([]);
  folder.write({ "one.ts": three(call("b", "// changed")), "two.ts": three().replace("  // kept\n", "") });
  expect(await sitesSince(folder, "HEAD")).toEqual(["one.ts:5", "two.ts:1"]);
  const pending = await sitesSince(folder, "one");
  expect(pending).toEqual(await sitesSince(folder.commit(), "one"));
  expect(pending.filter((site) => site.startsWith("one"))).toEqual(["one.ts:5"]);
});

test("counts lines as git does", async () => {
  const start = 'export const text = "\u2028\u2028";\n';
  const folder = project({ "a.ts": start + CAST })
    .commit()
    .write({ "a.ts": `${start} ${CAST}` });
  expect(await sitesSince(folder, "HEAD")).toEqual(["a.ts:2"]);
});

test("before the first commit, everything is new since HEAD", async () => {
  const folder = project({ "staged.ts": CAST });
  folder.git("init", "-q");
  folder.git("add", ".");
  expect(await sitesSince(folder.write({ "untracked.ts": CAST }), "HEAD")).toEqual(["staged.ts:1", "untracked.ts:1"]);
});

test.each([
  { GIT_LITERAL_PATHSPECS: "1" },
  { GIT_GLOB_PATHSPECS: "1", GIT_DIFF_OPTS: "-u9" },
  { GIT_NOGLOB_PATHSPECS: "1", GIT_DIR: ".git", GIT_INDEX_FILE: ".git/index" },
])("a tracked file that .gitignore matches counts, under %j", async (env) => {
  const folder = project({ "src/lib/a.ts": three() }).commit();
  folder.write({ ".gitignore": "lib\n", "src/lib/a.ts": three(call("b", "// changed")), "src/lib/new.ts": CAST });
  expect((await folder.json(["--since", "HEAD"], { cwd: "src", env })).files).toMatchObject([
    { path: "lib/a.ts", sites: [{ line: 5 }] },
  ]);
});

test("a path counts however it is spelled", async () => {
  const folder = project({ "src/a.ts": "" }).commit().write({ "src/a.ts": CAST });
  // Unless the disk ignores case, that is staged: only the native call knows SRC for src.
  if (!fs.existsSync(folder.at("SRC"))) fs.cpSync(folder.at("src"), folder.at("SRC"), { recursive: true });
  const { native } = fs.realpathSync;
  const spy = vi.spyOn(fs.realpathSync, "native").mockImplementation((file) => native(file.replace("/SRC", "/src")));
  onTestFinished(() => spy.mockRestore());
  const { files } = await run({ cwd: folder.root, paths: ["SRC/a.ts"], since: "HEAD" });
  expect(files).toMatchObject([{ path: "src/a.ts", repositoryPath: "src/a.ts" }]);
});

test("says what to do about no repository, an unknown ref and a shallow clone", async () => {
  const folder = project({ "a.ts": CAST });
  expect(await folder.cli(["--since", "main"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs a git repository"),
  });
  folder.commit().write({ "b.ts": CAST }).commit();
  expect(await folder.cli(["--since=--output=x"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("git fetch"),
  });
  folder.git("clone", "-q", "--depth=1", pathToFileURL(folder.root).href, "shallow");
  expect(await folder.cli(["--since", "HEAD~1"], { cwd: "shallow" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("fetch-depth: 0"),
  });
});
