import { execFileSync, execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { envForNpm } from "./support/environment.js";
import { IS_WINDOWS } from "./support/platform.js";
import { CAST, ROOT, workspace } from "./support/workspace.js";

/** On Windows, npm and the programs that it installs are scripts for cmd.exe. */
function exec(cwd, command, ...args) {
  const options = { cwd, env: envForNpm(), encoding: "utf8", stdio: "pipe" };
  if (!IS_WINDOWS) return execFileSync(command, args, options);
  // A script that is found by a name in quotes takes the working folder for its own.
  const program = path.isAbsolute(command) ? `"${path.normalize(command)}"` : command;
  return execSync([program, ...args.map((arg) => `"${arg}"`)].join(" "), options);
}
const install = ({ root }, ...args) =>
  exec(root, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...args);
const runNatively = ({ root }) => exec(root, "npx", "--no", "--", "reduce-codemod", "src", "--checker", "native");
const readJson = (file) => JSON.parse(fs.readFileSync(path.join(ROOT, file), "utf8"));

let tarball;
beforeAll(() => {
  // Packing builds, and other tests are running this checkout's build, so a copy is packed.
  const checkout = workspace().link("node_modules", path.join(ROOT, "node_modules"));
  for (const entry of ["bin", "docs", "scripts", "src", "package.json", "tsconfig.json"])
    fs.cpSync(path.join(ROOT, entry), checkout.at(entry), { recursive: true });
  tarball = checkout.at(exec(checkout.root, "npm", "pack", "--silent").trim().split("\n").at(-1));
});

test("the tarball runs through npx, has a typed entry point and brings no TypeScript", { timeout: 300_000 }, () => {
  const folder = workspace({
    "package.json": '{ "type": "module" }',
    "src/a.ts": CAST,
    "src/skipped.ts": "export const point = [1].reduce((acc) => acc, {} as { x: number });\n",
    "script.mts":
      'import { run, type Result } from "reduce-codemod";\nconst result: Result = await run({ paths: ["src"] });\nconsole.log(result.summary.rewritten);\n',
  });
  install(folder, tarball);
  expect(fs.readdirSync(folder.at("node_modules"))).not.toContain("typescript");
  expect(fs.readdirSync(folder.at("node_modules/.bin"))).not.toContain("tsc");
  const report = runNatively(folder);
  expect(report).toContain("Would rewrite 1 call");
  expect(fs.readFileSync(/about a skip: (.*)/.exec(report)[1], "utf8")).toContain("### missing-keys");
  exec(folder.root, path.join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "script.mts");
  expect(exec(folder.root, "node", "script.mjs").trim()).toBe("1");
});

test("installing leaves a TypeScript that the project has only as another package's peer", { timeout: 300_000 }, () => {
  const folder = workspace({ "package.json": "{}", "src/a.ts": CAST });
  install(folder, "typescript@5.9.3", "ts-api-utils@2.1.0");
  exec(folder.root, "npm", "pkg", "delete", "dependencies.typescript");
  install(folder, tarball);
  expect(JSON.parse(folder.read("node_modules/typescript/package.json")).version).toBe("5.9.3");
  expect(exec(folder.root, folder.at("node_modules/.bin/tsc"), "--version")).toContain("5.9.3");
  expect(runNatively(folder)).toContain("Would rewrite 1 call");
});

test("the binaries are those of the client that the build bundles", () => {
  expect(readJson("package.json").optionalDependencies).toEqual(
    readJson("node_modules/typescript/package.json").optionalDependencies,
  );
});

test("the lock file names no registry", () => {
  expect(Object.values(readJson("package-lock.json").packages).filter(({ resolved }) => resolved)).toEqual([]);
});
