import { test } from "vitest";

export const IS_WINDOWS = process.platform === "win32";

/** For what Windows lacks: signals that a process can catch, `ps`, `ulimit` and file modes. */
export const testOnPosix = test.skipIf(IS_WINDOWS);
