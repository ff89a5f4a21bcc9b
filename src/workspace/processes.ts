/* Runs a program of the project's, so that what it prints stays out of the report and it does not outlive a stop. */

import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { stripVTControlCharacters } from "node:util";

const IS_WINDOWS = process.platform === "win32";
/** A test suite can print without end. */
const MOST_OUTPUT = 2 ** 20;
const GRACE_MILLISECONDS = 2000;

export interface Launch {
  cwd: string;
  stop: AbortSignal;
  shell?: string | true;
  env?: NodeJS.ProcessEnv;
  /** Goes to its stdin. A program that is given one answers on descriptor 3. */
  request?: string | undefined;
  /** In seconds. */
  timeout?: number;
}

export interface Ending {
  ok: boolean;
  /** Such as "code 1" or "SIGKILL". */
  how: string;
  /** The end of stdout and stderr together, without colours. */
  output: string;
  answer: string;
}

function killTree({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (IS_WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
    else process.kill(-pid, signal);
  } catch {
    // It has ended already.
  }
}

/** Rejects if the program cannot be started, or outlasts `timeout`. */
export async function runProcess(program: string, args: readonly string[], launch: Launch): Promise<Ending> {
  const { stop, request, timeout, ...options } = launch;
  const child = spawn(program, args, {
    ...options,
    // In a group of its own, it can be ended together with all that it starts.
    detached: !IS_WINDOWS,
    stdio: request === undefined ? ["ignore", "pipe", "pipe"] : ["pipe", "pipe", "pipe", "pipe"],
  });
  const [, stdout, stderr, channel] = child.stdio as (Readable | undefined)[];
  let [output, answer] = ["", ""];
  for (const stream of [stdout, stderr])
    stream?.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-MOST_OUTPUT)));
  channel?.setEncoding("utf8").on("data", (text: string) => (answer += text));
  child.stdin?.on("error", () => undefined).end(request);

  const timers: NodeJS.Timeout[] = [];
  let isEnding = false;
  const end = (): void => {
    isEnding = true;
    killTree(child, "SIGTERM");
    timers.push(setTimeout(() => killTree(child, "SIGKILL"), GRACE_MILLISECONDS));
  };
  stop.addEventListener("abort", end);
  if (stop.aborted) end();
  if (timeout) timers.push(setTimeout(end, Math.min(timeout * 1000, 2 ** 31 - 1)));
  // A daemon that it leaves running may hold the pipes open for ever.
  const closePipes = (): void => child.stdio.forEach((stream) => stream?.destroy());
  child.on("exit", () => timers.push(setTimeout(closePipes, GRACE_MILLISECONDS)));
  try {
    const [code, signal] = (await once(child, "close")) as [number | null, string | null];
    if (isEnding && !stop.aborted) throw new Error(`it did not finish in ${timeout} s`);
    return { ok: code === 0, how: signal ?? `code ${code}`, output: stripVTControlCharacters(output), answer };
  } finally {
    stop.removeEventListener("abort", end);
    for (const timer of timers) clearTimeout(timer);
    if (isEnding && !IS_WINDOWS) killTree(child, "SIGKILL");
  }
}
