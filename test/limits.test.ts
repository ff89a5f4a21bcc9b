import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test, vi } from "vitest";
import { TimeLimit } from "../src/checker/time-limit.js";
import { LAUNCH } from "./support/command-line.js";
import { IS_WINDOWS, testOnPosix } from "./support/platform.js";
import { CAST, outcomesOf, project, tsconfig, workspace } from "./support/workspace.js";

/** Each of 30,000 literals is matched against each of 20,000 patterns. */
const ENDLESS = `type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Code = \`\${Digit}\${Digit}\${Digit}\${Digit}\`;
declare const code: \`\${Code}\${string}\${"x" | "y"}\` | \`\${Code}\${"a" | "b" | "c"}\`;
export const codes = [code].reduce((acc, each) => [...acc, String(each)], [] as string[]);
`;

const stuck = () =>
  workspace({ "a/tsconfig.json": tsconfig(), "a/slow.ts": ENDLESS, "b/tsconfig.json": tsconfig(), "b/fine.ts": CAST });

/** The seconds of CPU that each native compiler working in a folder has had. */
function compilersIn({ root }) {
  const lines = execFileSync("ps", ["-A", "-ww", "-o", "time=,args="], { encoding: "utf8" }).split("\n");
  return lines
    .filter((line) => line.includes(`--api --cwd ${root} `))
    .map((line) => Number(/:([\d.]+) /.exec(line)[1]));
}

test("a file with too many calls is refused by name, and the rest goes on", async () => {
  const folder = project({ "many.ts": "list.reduce(add);\n".repeat(5001), "few.ts": CAST });
  const result = await folder.json();
  expect(result.errors).toMatchObject([{ path: "many.ts", message: expect.stringMatching(/5001 reduce calls.*5000/) }]);
  expect(outcomesOf(result)).toEqual(["few.ts rewritten"]);
});

test.each(["native", "bundled"])("a type that hangs the %s checker costs only its project", (checker) => {
  const folder = stuck();
  const { status, stdout, stderr } = folder.bin(["--checker", checker, "--timeout", "6", "--format", "json"]);
  expect(stderr).toMatch(/^error: a\/slow\.ts: .*limit of 6 s, with the compiler at slow\.ts.*--timeout[^\n]*\n$/);
  expect([status, outcomesOf(JSON.parse(stdout))]).toEqual([2, ["b/fine.ts rewritten"]]);
  // Windows has no `ps`.
  if (!IS_WINDOWS) expect(compilersIn(folder)).toEqual([]);
});

testOnPosix.each(["SIGTERM", "SIGKILL"])("a stuck native process does not outlive %s to the CLI", async (signal) => {
  const folder = stuck();
  const cli = spawn(process.execPath, [...LAUNCH, "--checker", "native"], { cwd: folder.root, stdio: "ignore" });
  const patiently = { timeout: 60_000, interval: 200 };
  await expect.poll(() => compilersIn(folder)[0] ?? 0, patiently).toBeGreaterThanOrEqual(1);
  cli.kill(signal);
  expect(await once(cli, "exit")).toEqual([null, signal]);
  await expect.poll(() => compilersIn(folder), { ...patiently, timeout: 10_000 }).toEqual([]);
});

test("once time is up no question is taken, but a program that is being opened is finished", () => {
  const limit = new TimeLimit(0);
  const spin = (milliseconds) => {
    for (const end = performance.now() + milliseconds; performance.now() < end;);
  };
  const opened = vi.fn();
  const open = () => (spin(limit.delay * 3), opened(), { diagnosticsIn: () => spin(Infinity) });
  const checker = limit.interrupting({ open }).open({}, new Map());
  expect(opened).toHaveBeenCalledOnce();
  expect(() => checker.diagnosticsIn([])).toThrow(/passed the limit/);
});
