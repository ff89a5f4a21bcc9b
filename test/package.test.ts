import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { CAST, ROOT, workspace } from "./support/workspace.js";

test(
  "the packed tarball installs elsewhere, runs through npx and has a typed entry point",
  { timeout: 300_000 },
  () => {
    const folder = workspace({
      "package.json": '{ "type": "module" }',
      "src/a.ts": CAST,
      "script.mts":
        'import { run, type Result } from "reduce-codemod";\nconst result: Result = await run({ paths: ["src"] });\nconsole.log(result.summary.rewritten);\n',
    });
    const exec = (command, args, cwd = folder.root) => execFileSync(command, args, { cwd, encoding: "utf8" });
    // Other tests are running the build that `npm test` made, so it must not be made again.
    const [{ filename }] = JSON.parse(
      exec("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", folder.root], ROOT),
    );
    exec("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", `./${filename}`]);
    expect(exec("npx", ["--no", "reduce-codemod", "src"])).toContain("Would make 1 rewrite");
    exec(path.join(ROOT, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", "script.mts"]);
    expect(exec("node", ["script.mjs"]).trim()).toBe("1");
  },
);
