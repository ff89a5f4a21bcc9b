/* Two ways to run a command line. Under both the clock stands still, or a slow machine would print progress. */

import { spawnSync } from "node:child_process";
import path from "node:path";
import { vi } from "vitest";
import { main } from "../../src/cli/main.js";
import { CODE_CACHE } from "./build.js";

export const BIN = path.resolve(import.meta.dirname, "../../bin/reduce-codemod.js");
const PRELOADS = ["--require", CODE_CACHE, "--require", path.join(import.meta.dirname, "stop-clock.cjs")];
/** The arguments with which Node starts the bin. */
export const LAUNCH = [...PRELOADS, BIN];

const printed = (stdout, stderr) => ({ stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout });

/** In a process of its own, which costs about a second. For what concerns the process itself. */
export function runBin(args, { cwd, env, nodeFlags }) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...PRELOADS, ...nodeFlags, BIN, ...args], {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
    maxBuffer: Infinity,
  });
  return { status, ...printed(stdout, stderr) };
}

/** In this process, through the function that the bin calls. */
export async function runMain(args, { cwd, env }) {
  const previousFolder = process.cwd();
  const writes = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write").mockReturnValue(true));
  const uptime = vi.spyOn(process, "uptime").mockReturnValue(0);
  for (const [name, value] of Object.entries({ NO_COLOR: "1", ...env })) vi.stubEnv(name, value);
  try {
    process.chdir(cwd);
    const status = await main(args);
    const [stdout, stderr] = writes.map(({ mock }) => Buffer.concat(mock.calls.map(([chunk]) => Buffer.from(chunk))));
    return { status, ...printed(stdout, stderr) };
  } finally {
    process.chdir(previousFolder);
    vi.unstubAllEnvs();
    for (const spy of [...writes, uptime]) spy.mockRestore();
  }
}
