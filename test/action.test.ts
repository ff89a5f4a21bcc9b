import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { envForNpm } from "./support/environment.js";
import { CAST, project, ROOT, workspace } from "./support/workspace.js";

const action = parse(fs.readFileSync(path.join(ROOT, "action.yml"), "utf8"));

/** Runs a step as the runner would. */
function runAction(folder, inputs, { stepId = "dry-run", checkout = ROOT } = {}) {
  const step = action.runs.steps.find(({ id }) => id === stepId);
  const fill = (value) =>
    value.replace(/\$\{\{ inputs\.(\S+) \}\}/, (_, name) => inputs[name] ?? action.inputs[name].default);
  const runner = workspace({ summary: "", output: "", "step.sh": step.run });
  const env = {
    ...(stepId === "build" ? envForNpm() : process.env),
    ...Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, fill(value)])),
    GITHUB_ACTION_PATH: checkout,
    GITHUB_STEP_SUMMARY: runner.at("summary"),
    GITHUB_OUTPUT: runner.at("output"),
    RUNNER_TEMP: runner.root,
  };
  const { status } = spawnSync("bash", ["--noprofile", "--norc", "-eo", "pipefail", runner.at("step.sh")], {
    cwd: folder.root,
    env,
  });
  return { status, summary: runner.read("summary"), output: runner.read("output") };
}

test("no input is spliced into a script", () => {
  for (const { run } of action.runs.steps) expect(run).not.toContain("${{");
});

test("builds from a bare checkout, once, without the test and lint tools", { timeout: 300_000 }, () => {
  const { root: checkout, at, read } = workspace();
  for (const entry of ["bin", "scripts", "src", "package.json", "package-lock.json", "tsconfig.json"])
    fs.cpSync(path.join(ROOT, entry), at(entry), { recursive: true });
  const manifest = read("package.json");
  const folder = project({ "a.ts": CAST });
  const build = () => runAction(folder, {}, { stepId: "build", checkout }).status;

  expect([build(), read("package.json")]).toEqual([0, manifest]);
  expect(["vitest", "oxlint", "prettier"].filter((name) => fs.existsSync(at(`node_modules/${name}`)))).toEqual([]);
  expect(runAction(folder, {}, { checkout }).summary).toContain("Would rewrite 1 call");

  fs.writeFileSync(at("node_modules/kept"), "");
  expect([build(), fs.existsSync(at("node_modules/kept"))]).toEqual([0, true]);
});

test("fills the job summary and changes no file", () => {
  const folder = project({ "a.ts": CAST });
  const { status, summary, output } = runAction(folder, {});
  expect([status, folder.read("a.ts")]).toEqual([0, CAST]);
  expect(summary).toContain("Would rewrite 1 call");
  expect(fs.readFileSync(/^report=(.*)$/m.exec(output)[1], "utf8")).toBe(summary);
});

test("check fails the step, after the summary is written", () => {
  const folder = project({ "old.ts": CAST })
    .commit()
    .write({ "new.ts": `${CAST}// new\n` });
  const { status, summary } = runAction(folder, { check: "true", since: "HEAD", audit: "true" });
  expect(status).toBe(1);
  expect(summary).toMatch(/1 call in 1 file[^]*new\.ts/);
});

test("inputs stay text", () => {
  const folder = project({ "my app/$(touch ran).ts": CAST, "--write/a.ts": CAST });
  const { status, summary } = runAction(folder, { paths: "my app/$(touch ran).ts\n--write\n" });
  expect([status, folder.read("--write/a.ts"), fs.existsSync(folder.at("ran"))]).toEqual([0, CAST, false]);
  expect(summary).toContain("Would rewrite 2 calls");
});
