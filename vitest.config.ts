import path from "node:path";
import { defineConfig } from "vitest/config";
import { SlowFirst } from "./test/support/sequencer.js";

const DIST = path.join(import.meta.dirname, "dist").replaceAll(path.sep, "/");

/** `npm test` takes the build for src/, which spares Vite's transform. Other runs keep the source in stack traces. */
const TO_BUILD = { find: /^(\.\.\/)+src\//, replacement: `${DIST}/` };

export default defineConfig(({ mode }) => ({
  resolve: { alias: mode === "built" ? [TO_BUILD] : [] },
  // Each rerun builds, which must not set off another.
  server: { watch: { ignored: [`${DIST}/**`] } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/environment.ts", "test/support/build.ts"],
    setupFiles: "test/support/clean-up.ts",
    forceRerunTriggers: ["**/fixtures/**", "**/package.json", "**/vitest.config.ts"],
    // Node loads the build by itself.
    server: { deps: { external: [/^(?!.*node_modules).*\/dist\//] } },
    // The default leaves one core idle, which is half of a small machine. More only warm up more compilers.
    maxWorkers: "100%",
    // A worker then loads and warms up the compiler once, and not for each file.
    isolate: false,
    // With a worker on every core, what counts is the total work: so optimise cheaply, and collect garbage seldom.
    execArgv: ["--no-turbo-inlining", "--no-turbo-escape", "--max-semi-space-size=64", "--single-threaded-gc"],
    // The same for the native compiler, which is a Go program.
    env: { GOGC: "400", GOMAXPROCS: "1" },
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
}));
