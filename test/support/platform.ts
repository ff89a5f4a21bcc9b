import { spawnSync } from "node:child_process";
import { test } from "vitest";

export const IS_WINDOWS = process.platform === "win32";

/** For what Windows lacks: signals that a process can catch, `ps` and `ulimit`. */
export const testOnPosix = test.skipIf(IS_WINDOWS);

/** A process that has ended may still be listed, until its parent asks after it. */
export const isRunning = (pid) =>
  /^\s*[^\sZ]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout);
