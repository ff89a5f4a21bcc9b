import { expect, test } from "vitest";
import { planFrom } from "../src/options.js";
import { parse } from "../src/syntax/parse.js";
import { dialectOf } from "../src/transforms/code/dialect.js";
import { ConfigLookup } from "../src/workspace/configs/config-lookup.js";
import { groupIntoProjects } from "../src/workspace/projects.js";
import { workspace } from "./support/workspace.js";

/** The dialect of `name` among these files. What is no string is written as JSON. */
function dialectIn(files, name = "app/a.ts") {
  const texts = Object.entries(files).map(([file, value]) => [
    file,
    typeof value === "string" ? value : JSON.stringify(value),
  ]);
  const folder = workspace({ [name]: "export {};\n", ...Object.fromEntries(texts) });
  const [project] = groupIntoProjects([folder.at(name)], planFrom({ cwd: folder.root }), new ConfigLookup(undefined));
  return dialectOf(parse(folder.at(name), folder.read(name)), project.settings);
}

const asksFor = (mobx, kind = "dependencies") => ({ [kind]: { mobx } });
const installed = (version) => ({ "node_modules/mobx/package.json": { version } });

test.each([
  [true, { "app/package.json": asksFor("^4.15.4") }],
  [true, { "app/package.json": asksFor("3.x", "devDependencies") }],
  [true, { "app/package.json": asksFor("npm:mobx@~4.1.0", "optionalDependencies") }],
  [true, { "app/package.json": { ...asksFor("^6.0.0"), ...asksFor("^4 || ^6", "peerDependencies") } }],
  [true, { "app/package.json": {}, "package.json": asksFor("4.15.4") }],
  [true, { "app/package.json": asksFor("*"), ...installed("4.15.7") }],
  [true, { "app/package.json": asksFor("catalog:"), "pnpm-workspace.yaml": "catalog:\n  mobx: '^4.15.0'\n" }],
  [false, { "app/package.json": asksFor("latest"), ...installed("6.1.0") }],
  [false, { "app/package.json": asksFor("^5.0.0"), "package.json": asksFor("^4.0.0") }],
  [false, { "app/package.json": { dependencies: { "mobx-react": "^4.0.0" } } }],
])("that a list may be no array is %s under %j", (expected, files) => {
  expect(dialectIn(files).hasArrayLikes).toBe(expected);
});
