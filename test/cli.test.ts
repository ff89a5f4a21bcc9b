import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { applyCommandFor } from "../src/cli/apply-command.js";
import { showProgress } from "../src/cli/terminal.js";
import { run, UsageError } from "../src/index.js";
import { LAUNCH } from "./support/command-line.js";
import { IS_WINDOWS } from "./support/platform.js";
import { CAST, MOVED, project, tsconfig, workspace, workspaceFrom } from "./support/workspace.js";

const quoted = (word) => (IS_WINDOWS ? `"${word}"` : `'${word}'`);

describe("a dry run", () => {
  test("shows the diff, the skip and the command to apply, and touches nothing", () => {
    const demo = workspaceFrom("demo");
    const before = demo.read("cart.ts");
    const { status, stdout, stderr } = demo.bin();
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain("+  items.reduce<Record<string, Item>>(");
    expect(stdout).toMatch(/cart\.ts:17:31 type-argument: missing-keys\n.*no "gross" or "net"/);
    expect(stdout).toContain("Would rewrite 3 calls in 1 file, 1 skipped");
    expect(stdout).toContain("To apply: reduce-codemod --write");
    expect(demo.read("cart.ts")).toBe(before);
  });

  test("quotes the command to apply", async () => {
    const { stdout } = await project({ "my app/it's.ts": CAST }).cli(["my app", "--check", "--ignore", "*.spec.ts"]);
    expect(stdout).toContain(`To apply: reduce-codemod ${quoted("my app")} --ignore ${quoted("*.spec.ts")} --write`);
  });

  test("quotes it for cmd.exe on Windows", () => {
    const flags = { formatter: "auto", checker: "auto", transform: ["builtin", "loop"], ignore: ["*.spec.ts", "%a%"] };
    expect(applyCommandFor(["my app\\", "it's"], flags, "win32")).toBe(
      'reduce-codemod "my app\\\\" "it\'s" --transform "builtin,loop" --ignore "*.spec.ts" --ignore ^%"a"^% --write',
    );
  });

  test("repeats a one-off npx in the command to apply", async () => {
    const folder = project({ "a.ts": CAST });
    const under = async (script) =>
      (await folder.cli([], { env: { npm_config_package: "/my tools/a.tgz", npm_lifecycle_script: script } })).stdout;
    expect(await under("'reduce-codemod'")).toContain(
      `To apply: npx --package ${quoted("/my tools/a.tgz")} reduce-codemod --write`,
    );
    expect(await under("'other-tool'")).toContain("To apply: reduce-codemod --write");
  });

  test("groups many skips, and lists them all with --verbose", async () => {
    const calls = Array.from(
      { length: 12 },
      (_, n) => `export const v${n} = [1].reduce((acc) => acc, {} as { x: 1 });\n`,
    );
    const folder = project({ "a.ts": calls.join("") });
    expect((await folder.cli()).stdout).toMatch(/missing-keys \(12\)[^]*and 9 more/);
    expect((await folder.cli(["--verbose"])).stdout.match(/a\.ts:\d+:\d+/g)).toHaveLength(12);
  });

  test("highlights changed words, unless colour is turned off", () => {
    const folder = project({ "a.ts": CAST });
    const env = { FORCE_COLOR: "1" };
    expect(folder.bin([], { env }).stdout).toContain("\x1b[7m<string[]>\x1b[27m");
    expect(folder.bin(["--no-color"], { env }).stdout).not.toContain("\x1b");
    expect(folder.bin([], { env: { ...env, NO_COLOR: "1" } }).stdout).not.toContain("\x1b");
  });

  test("says how many rewrites --unsafe would give, and that immutable is quadratic", async () => {
    const folder = project({
      "a.ts":
        "export const add = (base: number[]) => [1].reduce((acc, n) => [...acc, n], base);\nexport const fixed = (base: readonly number[]) => [1].reduce<readonly number[]>((acc, n) => [...acc, n], base);\n",
      "b.ts": "export const list = [1].reduce<number[]>((acc, n) => { acc.push(n); return acc; }, []);\n",
    });
    expect((await folder.cli(["-t", "mutating", "--quiet"])).stdout).toContain("--unsafe would give 1 more rewrite,");
    expect((await folder.cli(["-t", "immutable"])).stdout.match(/quadratic/g)).toHaveLength(1);
  });
});

test("--write applies, and --check tells whether anything is pending", () => {
  const folder = project({ "a.ts": CAST });
  expect(folder.bin(["--check"]).status).toBe(1);
  expect(folder.bin(["--write"]).stdout).toContain("Rewrote 1 call in 1 file");
  expect(folder.read("a.ts")).toBe(MOVED);
  expect(folder.bin(["--check"]).status).toBe(0);
});

test("--check counts findings only with --audit", async () => {
  const folder = project({ "a.ts": "export const sum = (list: number[]) => list.reduce((a, b) => a + b);\n" });
  expect([(await folder.cli(["--check"])).status, (await folder.cli(["--check", "--audit"])).status]).toEqual([0, 1]);
});

test("advice is folded into the command that fixes it, and --audit-level bug leaves it out", async () => {
  const folder = project({
    "a.ts": "export const copy = (list: number[]) => list.reduce<number[]>((acc, n) => [...acc, n], []);\n",
  });
  const { status, stdout } = await folder.cli(["a.ts", "--audit", "--check"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/quadratic-copy \(1\) .*\n +To fix 1: reduce-codemod a.ts --transform mutating --write/);
  expect(stdout).not.toContain("a.ts:1");
  expect((await folder.cli(["--audit-level", "bug", "--check"])).status).toBe(0);
  folder.write({ "b.ts": "export const sum = (list: number[]) => list.filter(Boolean).reduce((a, b) => a + b);\n" });
  expect((await folder.json(["--audit-level", "bug"])).files).toMatchObject([
    { path: "b.ts", findings: [{ level: "bug" }] },
  ]);
});

test("files under a broken config are counted as not checked, and built files as left out", async () => {
  const folder = workspace({
    "broken/tsconfig.json": tsconfig({}, { extends: "./absent.json" }),
    "broken/a.ts": CAST,
    "built/tsconfig.json": tsconfig({ outDir: "dist" }),
    "built/a.ts": "export {};\n",
    "built/dist/a.js": "export const sum = (list) => list.reduce((a, b) => a + b);\n",
  });
  expect((await folder.cli(["--audit"])).stdout.split("\n")).toEqual([
    "1 file with reduce not checked, 1 error.",
    "Not checked until the errors are mended: `broken/a.ts`.",
    "Left out unless named: 1 built file: `built/dist/a.js`.",
    "",
  ]);
});

test("a quadratic copy is a finding only while this run leaves it", async () => {
  const folder = project({
    "a.ts": "export const copy = (list: number[]) => list.reduce<number[]>((acc, n) => [...acc, n], []);\n",
  });
  expect((await folder.json(["--audit"])).files[0].findings[0].message).toContain(
    "`--transform mutating` can rewrite it",
  );
  expect((await folder.json(["--audit", "-t", "mutating"])).summary).toMatchObject({ rewritten: 1, findings: 0 });
});

test("--output takes the report off stdout", async () => {
  const folder = project({ "a.ts": CAST });
  expect((await folder.cli(["-f", "json", "-o", "out/report.json"])).stdout).toBe("");
  expect(JSON.parse(folder.read("out/report.json")).summary.rewritten).toBe(1);
});

test("the library returns what --format json prints", async () => {
  const demo = workspaceFrom("demo");
  const result = await run({ cwd: demo.root, transforms: ["type-argument", "mutating"], audit: true });
  expect(result).toStrictEqual(await demo.json(["-t", "type-argument,mutating", "--audit"]));
  expect(result.summary).toEqual({ files: 1, calls: 5, rewritten: 5, skipped: 1, findings: 0, errors: 0 });
  await expect(run({ cwd: demo.root, paths: ["nowhere"] })).rejects.toThrow(UsageError);
});

test.each([
  [["-t", "mutatng"], 'Did you mean "mutating"?'],
  [["-f", "jsno"], 'Did you mean "json"?'],
  [["scr/a.ts"], 'Did you mean "src/a.ts"?'],
  [["--wirte"], "Did you mean --write?"],
  [["-t", "mutating,immutable"], "undo each other"],
  [["--exact", "--unsafe"], "contradict"],
  [["--audit-level", "bugs"], 'Did you mean "bug"?'],
  [["--timeout", "soon"], "number of seconds"],
  [["--shard", "3/2"], "i from 1 to n"],
  [["--project", "none.json"], "no tsconfig"],
  [["--project", "src/a.ts/tsconfig.json"], "no tsconfig"],
  [["**/*.cts"], "No source file matched"],
  [["tsconfig.json"], "pass `-p tsconfig.json`"],
  [["-o", "src/a.ts"], "source file"],
])("%j is bad usage", async (args, advice) => {
  const { status, stdout, stderr } = await project({ "src/a.ts": CAST }).cli(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(advice);
});

test("in a log, progress is printed only after a long silence", () => {
  const write = vi.spyOn(process.stderr, "write").mockImplementation(() => true);
  const uptime = vi.spyOn(process, "uptime");
  vi.stubEnv("TERM", "dumb");
  onTestFinished(() => void vi.restoreAllMocks().unstubAllEnvs());
  for (const seconds of [1, 16, 17, 40]) {
    uptime.mockReturnValue(seconds);
    showProgress("Checking");
  }
  expect(write.mock.calls.flat()).toEqual(["[16 s] Checking\n", "[40 s] Checking\n"]);
});

test("a closed pipe ends quietly", async () => {
  const child = spawn(process.execPath, [...LAUNCH], { cwd: project({ "a.ts": CAST }).root });
  child.stdout.destroy();
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const [status] = await once(child, "close");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("--help, and a tree without reduce, load no compiler", () => {
  const spy =
    'process.on("exit", () => console.error(Object.keys(require.cache).some((file) => file.includes("ts-morph"))));';
  const folder = project({ "spy.cjs": spy, "plain/a.ts": "export {};\n", "b.ts": CAST });
  const loads = (args) => folder.bin(args, { nodeFlags: ["-r", "./spy.cjs"] }).stderr.trim();
  expect([loads(["--help"]), loads(["plain"]), loads(["b.ts"])]).toEqual(["false", "false", "true"]);
  expect(folder.bin(["--help"]).stdout).toContain("Examples:");
});
