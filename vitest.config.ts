import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/clean-up.ts",
    forceRerunTriggers: ["**/fixtures/**", "**/package.json", "**/vitest.config.ts"],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: "100%",
    // A worker then loads and warms up the compiler once, and not for each file.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
