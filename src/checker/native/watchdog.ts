/*
 * A compiler stuck on a type does not notice that its client is gone, and its client is blocked waiting for it. So it
 * takes a third process to end it.
 */

import { spawn } from "node:child_process";
import type { Socket } from "node:net";

/** Each line of input is a delay in milliseconds, or 0 for none. Input ends when the parent does, however that is. */
const PROGRAM = `
let timer;
function kill() {
  try { process.kill(Number(process.argv[1]), "SIGKILL"); } finally { process.exit(); }
}
process.stdin.on("close", kill).on("data", (lines) => {
  const delay = Number(String(lines).trim().split("\\n").at(-1));
  clearTimeout(timer);
  if (delay) timer = setTimeout(kill, delay);
});`;

export interface Watchdog {
  /** Replaces any earlier delay. */
  killAfter(milliseconds: number | undefined): Promise<void>;
  dismiss(): void;
}

/** Kills a process when this one ends, or after a delay. */
export function watchOver(pid: number): Watchdog {
  const child = spawn(process.execPath, ["-e", PROGRAM, String(pid)], {
    stdio: ["pipe", "ignore", "ignore"],
    env: { ...process.env, NODE_OPTIONS: "" },
    // Out of reach of a signal to the whole group. Windows ends a process's children itself.
    detached: process.platform !== "win32",
    windowsHide: true,
  });
  for (const emitter of [child, child.stdin as Socket]) emitter.on("error", () => undefined).unref();
  return {
    killAfter: (milliseconds = 0) => new Promise((resolve) => child.stdin.write(`${milliseconds}\n`, () => resolve())),
    dismiss: () => void child.kill("SIGKILL"),
  };
}
