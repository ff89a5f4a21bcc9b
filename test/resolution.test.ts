import { expect, test } from "vitest";
import { whyNotNative } from "../src/checker/native/limits.js";
import { planFrom } from "../src/options.js";
import { ConfigLookup } from "../src/workspace/configs/config-lookup.js";
import { resolverFor } from "../src/workspace/modules.js";
import { Projects } from "../src/workspace/projects.js";
import { tsconfig, workspace } from "./support/workspace.js";

const settingsIn = (folder) =>
  new Projects(planFrom({ cwd: folder.root }), new ConfigLookup(undefined)).group([folder.at("a.ts")], () => false)[0]
    .settings;

test("a specifier leads to what `import` finds, and then to what `require` does", () => {
  const folder = workspace({
    "tsconfig.json": tsconfig({ module: "nodenext", moduleResolution: "nodenext" }),
    "package.json": JSON.stringify({ imports: { "#dual": { require: "./old.cjs", import: "./new.mjs" } } }),
    "a.ts": "",
    "old.cts": "",
    "new.mts": "",
  });
  const targets = resolverFor(settingsIn(folder))("#dual", folder.at("a.ts"));
  expect(targets.map(({ resolvedFileName }) => resolvedFileName)).toEqual([folder.at("new.mts"), folder.at("old.cts")]);
});

test("an import that TypeScript 7 would read otherwise is seen in UTF-16 too", () => {
  const folder = workspace({
    "tsconfig.json": tsconfig({ esModuleInterop: false }),
    "a.ts": Buffer.from('\ufeffimport * as call from "./call";\ncall();\n', "utf16le"),
    "call.d.ts": "declare function call(): void;\nexport = call;\n",
  });
  expect(whyNotNative(settingsIn(folder))).toContain('"./call" as a whole');
});
