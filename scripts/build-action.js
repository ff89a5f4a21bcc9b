// Builds the action's checkout with its runtime dependencies and the build's own, and no test runner or linter.
import { execSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";

const NEEDED_TO_BUILD = ["@types/node", "esbuild", "typescript"];

const run = (command) => execSync(command, { stdio: "inherit" });

function build() {
  const original = fs.readFileSync("package.json", "utf8");
  const manifest = JSON.parse(original);
  const devDependencies = Object.fromEntries(NEEDED_TO_BUILD.map((name) => [name, manifest.devDependencies[name]]));
  // npm can omit all development dependencies or none. It installs what the manifest names, at the locked versions.
  fs.writeFileSync("package.json", JSON.stringify({ ...manifest, devDependencies }));
  try {
    run("npm ci --include=dev --include=optional --ignore-scripts --prefer-offline --no-audit --no-fund");
  } finally {
    fs.writeFileSync("package.json", original);
  }
  run("npx --no -- tsc --noCheck --declaration false");
  run("node scripts/bundle-native-client.js");
  run("node scripts/bundle-cli.js");
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
// A job may use the action more than once. The bundle is the last thing that a build writes.
if (!fs.existsSync("dist/bundle/cli.js")) build();
