import { execFileSync } from "node:child_process";
import fs from "node:fs";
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
    const exec = (command, args, cwd = folder.root) =>
      execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
    // Packing builds, and other tests are running this checkout's build, so a copy is packed.
    const checkout = workspace().link("node_modules", path.join(ROOT, "node_modules"));
    for (const entry of ["bin", "src", "package.json", "tsconfig.json"])
      fs.cpSync(path.join(ROOT, entry), checkout.at(entry), { recursive: true });
    const filename = exec("npm", ["pack", "--silent", "--pack-destination", folder.root], checkout.root)
      .trim()
      .split("\n")
      .at(-1);
    exec("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", `./${filename}`]);
    expect(exec("npx", ["--no", "reduce-codemod", "src"])).toContain("Would make 1 rewrite");
    exec(path.join(ROOT, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", "script.mts"]);
    expect(exec("node", ["script.mjs"]).trim()).toBe("1");
  },
);
