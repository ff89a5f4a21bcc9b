import { execSync } from "node:child_process";

/** The CLI's tests, `#ts` and the native client all lead into dist/, so every run builds first. */
export default function setup(project) {
  const build = () => void execSync("npm run --silent build", { stdio: "inherit" });
  build();
  project.onTestsRerun(build);
}
