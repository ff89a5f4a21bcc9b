import { defineConfig } from "vitest/config";
import { SlowFirst } from "./test/support/sequencer.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/environment.ts", "test/support/build.ts"],
    setupFiles: "test/support/clean-up.ts",
    forceRerunTriggers: ["**/fixtures/**", "**/package.json", "**/vitest.config.ts"],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: "100%",
    // A worker then loads and warms up the compiler once, and not for each file.
    isolate: false,
    // Each new checker has functions of its own to optimise, and makes much garbage. So both are done cheaply.
    execArgv: ["--no-turbo-inlining", "--max-semi-space-size=64", "--single-threaded-gc"],
    // The same for the native compiler, which is a Go program.
    env: { GOGC: "400" },
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
