/* Runs a program of the project's, so that what it prints stays out of the report and it does not outlive a stop. */

import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";

const IS_WINDOWS = process.platform === "win32";
/** A test suite can print without end. */
const MOST_OUTPUT = 2 ** 20;
/** How long a program has to obey one signal. A test runner may have servers and browsers to stop. */
const GRACE_MILLISECONDS = 5000;
/** A daemon that a program leaves running may hold its pipes open for ever. */
const LAST_OUTPUT_MILLISECONDS = 2000;

export interface Launch {
  cwd: string;
  shell?: string | true;
  env?: NodeJS.ProcessEnv;
  /** Whether it takes requests on stdin, and answers on descriptor 3. */
  answers?: boolean;
}

export interface Limits {
  /** Its reason is the signal to pass on. */
  stop: AbortSignal;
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

/** Whether there was a process to take the signal. Windows has no signals, and ends them all at once. */
function signalTree({ pid }: ChildProcess, signal: NodeJS.Signals | 0): boolean {
  if (pid === undefined) return false;
  try {
    if (!IS_WINDOWS) return process.kill(-pid, signal);
    if (signal) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
  } catch {
    // They have ended already.
  }
  return false;
}

/** Playwright stops its web server on SIGINT and not on SIGTERM, so the signal that came goes first. */
async function endTree(child: ChildProcess, first: NodeJS.Signals): Promise<void> {
  for (const signal of new Set([first, "SIGTERM"] as const)) {
    signalTree(child, signal);
    // The shell may be gone long before what it started.
    const deadline = performance.now() + GRACE_MILLISECONDS;
    while (signalTree(child, 0) && performance.now() < deadline) await sleep(20);
    if (!signalTree(child, 0)) return;
  }
  signalTree(child, "SIGKILL");
}

export class RunningProcess {
  readonly #child: ChildProcess;
  readonly #closed: Promise<unknown>;
  #output = "";
  #answer = "";
  #ending: Promise<void> | undefined;

  constructor(program: string, args: readonly string[], { answers, ...options }: Launch) {
    const child = spawn(program, args, {
      ...options,
      // In a group of its own, it can be ended together with all that it starts.
      detached: !IS_WINDOWS,
      stdio: answers ? ["pipe", "pipe", "pipe", "pipe"] : ["ignore", "pipe", "pipe"],
    });
    this.#child = child;
    const [, stdout, stderr, channel] = child.stdio as (Readable | undefined)[];
    for (const stream of [stdout, stderr]) stream?.setEncoding("utf8").on("data", (text: string) => this.#keep(text));
    channel?.setEncoding("utf8").on("data", (text: string) => (this.#answer += text));
    child.stdin?.on("error", () => undefined);

    let timer: NodeJS.Timeout | undefined;
    const closePipes = (): void => child.stdio.forEach((stream) => stream?.destroy());
    // What is still tidying up would die of a closed pipe.
    const closeSoon = (): void => void Promise.resolve(this.#ending).then(closePipes);
    child.on("exit", () => (timer = setTimeout(closeSoon, LAST_OUTPUT_MILLISECONDS)));
    const onHostExit = (): void => this.end("SIGTERM");
    process.on("exit", onHostExit);
    this.#closed = once(child, "close").finally(() => {
      clearTimeout(timer);
      process.off("exit", onHostExit);
    });
    // A failure to start is for `finish` to report.
    this.#closed.catch(() => undefined);
  }

  /** The end of what it has printed so far, without colours. */
  get output(): string {
    return stripVTControlCharacters(this.#output.slice(-MOST_OUTPUT));
  }

  send(request: string): void {
    this.#child.stdin?.write(request);
  }

  end(signal: NodeJS.Signals): void {
    this.#ending ??= endTree(this.#child, signal);
  }

  /** Closes its input and waits. Rejects if it could not be started, or outlasts `timeout` from now. */
  async finish({ stop, timeout }: Limits): Promise<Ending> {
    this.#child.stdin?.end();
    const onStop = (): void => this.end(stop.reason as NodeJS.Signals);
    stop.addEventListener("abort", onStop);
    if (stop.aborted) onStop();
    const timer = timeout && setTimeout(() => this.end("SIGTERM"), Math.min(timeout * 1000, 2 ** 31 - 1));
    try {
      const [code, signal] = (await this.#closed) as [number | null, string | null];
      await this.#ending;
      if (this.#ending && !stop.aborted) throw new Error(`it did not finish in ${timeout} s`);
      return { ok: code === 0, how: signal ?? `code ${code}`, output: this.output, answer: this.#answer };
    } finally {
      stop.removeEventListener("abort", onStop);
      clearTimeout(timer);
    }
  }

  /** Cutting copies the text, so it waits until there is as much to drop as to keep. */
  #keep(text: string): void {
    this.#output += text;
    if (this.#output.length > 2 * MOST_OUTPUT) this.#output = this.#output.slice(-MOST_OUTPUT);
  }
}
