import { execSync, spawnSync } from "node:child_process";
import path from "node:path";

export const CODE_CACHE = path.join(import.meta.dirname, "code-cache.cjs");

/** If this run fails, the tests will say why. */
function fillCodeCache() {
  const demo = ["bin/reduce-codemod.js", "fixtures/demo", "--formatter", "none"];
  spawnSync(process.execPath, ["--require", CODE_CACHE, ...demo], { env: { ...process.env, FILL_CODE_CACHE: "1" } });
}

/** The CLI's tests, `#ts` and the native client all lead into dist/, so every run builds first. */
export default function setup(project) {
  const build = () => void execSync("npm run --silent build", { stdio: "inherit" });
  build();
  fillCodeCache();
  project.onTestsRerun(build);
}
