import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { run, UsageError } from "../src/index.js";
import { MOST_TEST_RUNS } from "../src/options.js";
import { runReviewed } from "../src/pipeline/run.js";
import { faultsAmong } from "../src/pipeline/test-command/search.js";
import { REPORTERS } from "../src/report/index.js";
import { RunningProcess } from "../src/workspace/processes.js";
import { LAUNCH } from "./support/command-line.js";
import { isRunning, testOnPosix } from "./support/platform.js";
import { CAST, MOVED, ROOT, tsconfig, workspace } from "./support/workspace.js";

const casts = (...names) => names.map((name) => CAST.replace("labels", name)).join("");
const SOURCES = { "a.ts": casts("one", "two"), "b.ts": casts("three", "four"), "c.ts": casts("five", "six") };
const PRELUDE = `const fs = require("fs");
fs.appendFileSync("runs", "x");
const run = fs.readFileSync("runs", "utf8").length;
const text = fs.readdirSync(".").filter((name) => name.endsWith(".ts")).map((name) => fs.readFileSync(name, "utf8")).join("");
const moved = (name) => new RegExp(name + " = [^;(]*reduce<").test(text);
const fail = (output) => { console.log(output); process.exit(1); };
`;
const testCommand = "node check.cjs";

function project(check, files = SOURCES) {
  const fixed = {
    "tsconfig.json": tsconfig(),
    ".gitignore": "runs\npid\nsignals\nnode_modules\n",
    "check.cjs": PRELUDE + check,
  };
  const folder = workspace({ ...fixed, ...files }).commit();
  return {
    ...folder,
    run: (options) => run({ cwd: folder.root, write: true, testCommand, ...options }),
    runs: () => folder.read("runs").length,
    status: () => folder.git("status", "--porcelain"),
    moved: () => Object.keys(files).flatMap((file) => folder.read(file).match(/\w+(?= = [^;(]*reduce<)/g) ?? []),
  };
}
const skipsOf = ({ files }) =>
  files.flatMap(({ path, sites }) => sites.flatMap(({ line, reason }) => (reason ? `${path}:${line} ${reason}` : [])));

test("a command that passes is run twice, and what it prints is not shown", () => {
  const folder = project('console.log("noise"); console.error("noise");');
  const { status, stdout, stderr } = folder.bin(["-w", "--test-command", testCommand, "-f", "json"]);
  expect([status, stderr, JSON.parse(stdout).summary.rewritten]).toEqual([0, "", 6]);
  expect([folder.runs(), folder.moved().length]).toEqual([2, 6]);
});

test("only the rewrite at fault is taken back, and every format shows the output as text", async () => {
  const folder = project('if (moved("four")) fail("first\\n::error::\\x1b[31mno ``` four");');
  const progress = [];
  const result = await folder.run({ onProgress: (line) => progress.push(line) });
  expect(skipsOf(result)).toEqual(["b.ts:2 failed-command"]);
  expect(folder.moved()).toEqual(["one", "two", "three", "five", "six"]);
  expect(result.files[1].diff).not.toMatch(/^\+.*four/m);
  expect(progress).toContainEqual(expect.stringMatching(/^Test command, run 3 of at most 100/));
  const view = { applyCommand: "" };
  expect(REPORTERS.pretty(result, view)).toMatch(/first\n {4}\\x3a:error::no ``` four\n[^]*Took back 1 call/);
  expect(REPORTERS.markdown(result, view)).toContain("  ````\n  first\n  \\x3a:error::no ``` four\n  ````");
});

test("a file that the output names is suspected first", async () => {
  const files = Object.fromEntries(Array.from("abcdefgh", (name) => [`${name}.ts`, casts(name + name)]));
  const folder = project('if (moved("cc")) fail("./c.ts(1,5): error");', files);
  expect(skipsOf(await folder.run())).toEqual(["c.ts:1 failed-command"]);
  // Before, with all, without the suspect, with all again, and the final set.
  expect(folder.runs()).toBe(5);
});

test("of two that fail only together, one stays", async () => {
  const folder = project('if (moved("two") && moved("five")) fail("");');
  expect(skipsOf(await folder.run())).toEqual(["c.ts:1 failed-command"]);
  expect(folder.moved()).toEqual(["one", "two", "three", "four", "six"]);
});

test("a nested call is taken back alone, and the command sees only formatted files", async () => {
  const source = `export const outer = [[1]].reduce((all, row) => {
  const inner = row.reduce((acc, n) => [...acc, n], [] as number[]);
  return [...all, ...inner];
}, [] as number[]);
export const sizes = ["a"].reduce(
  (acc, key) => {
    acc[key] = 1;
    return acc;
  },
  {} as Record<string, number>,
);
`;
  const check = 'if (moved("inner") || /^ +{},$/m.test(text)) fail("");';
  const folder = project(check, { "a.ts": source, ".prettierrc": "{}" });
  folder.link("node_modules/prettier", path.join(ROOT, "node_modules/prettier"));
  const result = await folder.run();
  expect([skipsOf(result), result.files[0].formatter]).toEqual([["a.ts:2 failed-command"], "prettier"]);
  expect(folder.moved()).toEqual(["outer", "sizes"]);
});

test("after a review, it judges what was chosen", async () => {
  const folder = project('if (moved("three")) fail("");');
  const result = await runReviewed({ cwd: folder.root, testCommand }, async () => ["skip", 0, 0, "ignore", 0]);
  expect([skipsOf(result), folder.moved()]).toEqual([["b.ts:1 failed-command"], ["two", "five"]]);
  expect(folder.read("b.ts")).toContain("// reduce-codemod-ignore");
});

test("the runs are bounded, and what passed by then stays", async () => {
  const all = Array.from({ length: 300 }, (_, id) => ({ path: `${id}.ts`, id }));
  const command = {
    runsLeft: MOST_TEST_RUNS,
    knownEnding: () => undefined,
    run: async (some) => (command.runsLeft--, { ok: some.every(({ id }) => id % 3 < 2), output: "" }),
  };
  const faults = await faultsAmong(all, { ok: false, output: "" }, async (some) => some, command);
  const kept = all.filter((each) => !faults.some(({ decision }) => decision === each));
  expect(command.runsLeft).toBeGreaterThan(0);
  expect(kept.length).toBeGreaterThan(20);
  expect(kept.filter(({ id }) => id % 3 === 2)).toEqual([]);
  expect(faults.filter(({ decision, isSingledOut }) => isSingledOut && decision.id % 3 < 2)).toEqual([]);
});

test("a command that waits in silence has its last line shown, and is said to have to end", async () => {
  const watch =
    'console.log("Ran all suites.\\n\\x1b[1mWatch Usage\\n"); setInterval(() => fs.existsSync("pid") && process.exit(), 20);';
  const folder = project(watch);
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  const [progress, warnings] = [[], []];
  const running = folder.run({ onProgress: (line) => progress.push(line), onWarning: (line) => warnings.push(line) });
  // Each look moves the clock on by a second.
  const look = () => (vi.advanceTimersByTime(1000), warnings.at(-1));
  await vi.waitUntil(() => fs.existsSync(folder.at("runs")), { timeout: 100_000 });
  await expect.poll(look, { timeout: 100_000, interval: 100 }).toMatch(/must end by itself.*: Watch Usage$/);
  vi.advanceTimersByTime(60_000);
  expect([warnings.length, progress.at(-1)]).toEqual([1, expect.stringMatching(/run 1.*Watch Usage$/)]);
  folder.write({ pid: "" });
  expect((await running).summary.rewritten).toBe(6);
});

test("of a long output, the end is kept", async () => {
  const script = 'for (let n = 0; n < 5000; n++) console.log(String(n).padStart(999, "."));';
  const running = new RunningProcess(process.execPath, ["-e", script], { cwd: ROOT });
  const { output } = await running.finish({ stop: new AbortController().signal });
  const whole = Array.from({ length: 5000 }, (_, n) => `${String(n).padStart(999, ".")}\n`).join("");
  expect([output.length, whole.endsWith(output)]).toEqual([2 ** 20, true]);
});

describe("a stop", () => {
  const HANG = 'if (run === 2) { fs.writeFileSync("pid", String(process.pid)); setInterval(() => {}, 1000); }';
  // A second command keeps the shell between us and the one that hangs.
  const CLI = [...LAUNCH, "-w", "--quiet", "--test-command", `${testCommand} && true`];
  const host = (setUp) => [
    "--input-type=module",
    "-e",
    `import { run } from "${pathToFileURL(path.join(ROOT, "dist/index.js")).href}";
    ${setUp}
    await run({ write: true, testCommand: "${testCommand}" });`,
  ];

  /** Signals a process once the rewrites are on disk and the command hangs. */
  async function stopped(folder, args, signal) {
    const child = spawn(process.execPath, args, { cwd: folder.root });
    let stderr = "";
    child.stderr.on("data", (chunk) => (stderr += chunk));
    await vi.waitFor(() => expect(folder.read("pid")).not.toBe(""), { timeout: 100_000 });
    expect(folder.moved()).toHaveLength(6);
    child.kill(signal);
    return { ending: await once(child, "close"), stderr };
  }

  testOnPosix.each(["SIGINT", "SIGTERM", "SIGHUP"])("by %s is passed on, with time to tidy up", async (name) => {
    const tidy = `process.on("${name}", () => setTimeout(() => (fs.writeFileSync("signals", "${name}"), process.exit()), 300));`;
    const folder = project(`fs.closeSync(1); fs.closeSync(2); ${tidy} ${HANG}`);
    expect((await stopped(folder, CLI, name)).ending).toEqual([null, name]);
    expect([folder.status(), folder.read("signals"), isRunning(folder.read("pid"))]).toEqual(["", name, false]);
  });

  testOnPosix("that the command ignores is followed by SIGTERM, and then SIGKILL", async () => {
    const ignore =
      'for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => fs.appendFileSync("signals", name));';
    const folder = project(ignore + HANG);
    await stopped(folder, CLI, "SIGINT");
    expect([folder.status(), folder.read("signals")]).toEqual(["", "SIGINTSIGTERM"]);
    await expect.poll(() => isRunning(folder.read("pid"))).toBe(false);
  });

  testOnPosix.each(["SIGINT", "SIGUSR2"])("by a host that exits on %s leaves the originals", async (name) => {
    const folder = project(HANG);
    const result = await stopped(folder, host(`process.on("${name}", () => process.exit(130));`), name);
    expect([result, folder.status()]).toEqual([{ ending: [130, null], stderr: "" }, ""]);
    await expect.poll(() => isRunning(folder.read("pid")), { timeout: 10_000 }).toBe(false);
  });

  testOnPosix.each([
    ["the CLI", CLI, 2],
    ["a host that exits", host('process.on("SIGINT", () => process.exit(130));'), 130],
  ])("of %s names a file that cannot be restored, and one that was edited", async (_, args, status) => {
    const fullDisk = `const fs = require("fs"), { renameSync } = fs;
      fs.renameSync = (from, to) => {
        if (to.endsWith("b.ts") && fs.existsSync("pid")) throw Object.assign(new Error(), { code: "ENOSPC" });
        renameSync(from, to);
      };`;
    const folder = project(`if (run === 2) fs.appendFileSync("c.ts", "// edit"); ${HANG}`);
    const preload = workspace({ "full.cjs": fullDisk }).at("full.cjs");
    const { ending, stderr } = await stopped(folder, ["-r", preload, ...args], "SIGINT");
    expect(stderr).toMatch(/still hold rewrites.*\n {2}b.ts: the disk is full/);
    expect(stderr).toMatch(/^ {2}c.ts/m);
    expect([ending, folder.status()]).toEqual([[status, null], " M b.ts\n M c.ts\n"]);
  });
});

describe("nothing is changed", () => {
  test("if the command fails beforehand", async () => {
    const folder = project('fail("the suite\\nis red");');
    const { status, stdout, stderr } = await folder.cli(["-w", "--test-command", testCommand]);
    expect([status, stdout, folder.status()]).toEqual([2, "", ""]);
    expect(stderr).toMatch(/^error: .*before any change.*\n {2}the suite\n {2}is red\n$/);
  });

  test("if git could not restore a file", async () => {
    const folder = project("", { ...SOURCES, "fine.ts": casts("fine") });
    folder.write({ "a.ts": casts("edited"), "b.ts": casts("staged"), "c.ts": casts("hidden"), "new.ts": CAST });
    folder.git("add", "b.ts");
    folder.git("update-index", "--assume-unchanged", "c.ts");
    await expect(folder.run()).rejects.toThrow(/:\n {2}a.ts\n {2}b.ts\n {2}c.ts\n {2}new.ts$/);
    fs.rmSync(folder.at(".git"), { recursive: true });
    await expect(folder.run()).rejects.toThrow("fine.ts");
    expect([folder.moved(), fs.existsSync(folder.at("runs"))]).toEqual([[], false]);
  });

  test.each([
    ["fails once", "run === 2"],
    ["stays red", "run > 1"],
  ])("if the command is flaky: it %s", async (_, condition) => {
    const folder = project(`if (${condition}) fail("port in use");`, { "a.ts": CAST, "b.ts": casts("other") });
    await expect(folder.run()).rejects.toThrow(/flaky[^]*port in use/);
    expect(folder.status()).toBe("");
  });

  test.each([
    ["for good", "run > 1", 5],
    ["for a few runs", "run > 1 && run < 5", 7],
    ["after some rewrites have passed", "run === 2 || run > 3", 7],
    ["just while one call is tried", 'run === 2 || run === 3 || (moved("aa") && run < 8)', 8],
  ])("and no call is blamed, if something else breaks the command %s", async (_, condition, mostRuns) => {
    const files = Object.fromEntries(Array.from("abcdefgh", (name) => [`${name}.ts`, casts(name + name)]));
    const folder = project(`if (${condition}) fail("database is down");`, files);
    await expect(folder.run()).rejects.toThrow(/something else broke it[^]*database is down/);
    expect(folder.status()).toBe("");
    expect(folder.runs()).toBeLessThanOrEqual(mostRuns);
  });

  test("but a file that the command edits, which keeps the edit", async () => {
    const folder = project('if (run === 2) fs.appendFileSync("a.ts", "// edit\\n");', { ...SOURCES, "a.ts": CAST });
    await expect(folder.run()).rejects.toThrow(/changed while the test command ran.*\n {2}a.ts$/);
    expect([folder.status(), folder.read("a.ts")]).toEqual([" M a.ts\n", `${MOVED}// edit\n`]);
  });

  test("without --write, or with an empty command", async () => {
    await expect(run({ testCommand })).rejects.toThrow("needs --write");
    await expect(run({ testCommand: " ", write: true, cwd: workspace().root })).rejects.toThrow(UsageError);
  });
});
