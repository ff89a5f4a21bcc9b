import { execFileSync, execSync } from "node:child_process";
import path from "node:path";

export const CODE_CACHE = path.join(import.meta.dirname, "code-cache.cjs");

/** The CLI's tests, `#ts` and the native client all lead into dist/, so every run builds first. */
export default function setup(project) {
  const build = () => void execSync("npm run --silent build", { stdio: "inherit" });
  build();
  execFileSync(process.execPath, [CODE_CACHE]);
  project.onTestsRerun(build);
}
