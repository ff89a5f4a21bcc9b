import { expect, test } from "vitest";
import { planFrom } from "../src/options.js";
import { parse } from "../src/syntax/parse.js";
import { dialectOf } from "../src/transforms/code/dialect.js";
import { ConfigLookup } from "../src/workspace/configs/config-lookup.js";
import { Projects } from "../src/workspace/projects.js";
import { project as projectWith, tsconfig, workspace } from "./support/workspace.js";

/** The dialect of `name` among these files. What is no string is written as JSON. */
function dialectIn(files, name = "app/a.ts") {
  const texts = Object.entries(files).map(([file, value]) => [
    file,
    typeof value === "string" ? value : JSON.stringify(value),
  ]);
  const folder = workspace({ [name]: "export {};\n", ...Object.fromEntries(texts) });
  const [project] = new Projects(planFrom({ cwd: folder.root }), new ConfigLookup(undefined)).group(
    [folder.at(name)],
    () => false,
  );
  return dialectOf(
    parse(folder.at(name), folder.read(name)),
    project.settings,
    () => false,
    () => true,
    [],
  );
}

const asksFor = (mobx, kind = "dependencies") => ({ [kind]: { mobx } });
const CATALOGS = "catalogs:\n  old: { mobx: 4.10 } # for IE\n  default:\n    mobx: ^6.0.0\n";
const installed = (version) => ({ "node_modules/mobx/package.json": { version } });

test.each([
  [true, { "app/package.json": asksFor("^4.15.4") }],
  [true, { "app/package.json": asksFor("3.x", "devDependencies") }],
  [true, { "app/package.json": asksFor("npm:mobx@~4.1.0", "optionalDependencies") }],
  [true, { "app/package.json": { ...asksFor("^6.0.0"), ...asksFor("^4 || ^6", "peerDependencies") } }],
  [true, { "app/package.json": asksFor("^4.15.4"), "tsconfig.json": {} }],
  [true, { "app/package.json": {}, "package.json": asksFor("4.15.4") }],
  [true, { "app/package.json": asksFor("*"), ...installed("4.15.7") }],
  [true, { "app/package.json": asksFor("catalog:"), "pnpm-workspace.yaml": "catalog:\n  mobx: '^4.15.0'\n" }],
  [true, { "app/package.json": asksFor("<5") }],
  [true, { "app/package.json": asksFor("catalog:old"), "pnpm-workspace.yaml": CATALOGS }],
  [true, { "app/package.json": asksFor("catalog:old"), ".yarnrc.yml": CATALOGS }],
  [true, { "app/package.json": asksFor("catalog:"), "package.json": { workspaces: { catalog: { mobx: "4" } } } }],
  [true, { "app/package.json": asksFor("patch:mobx@npm%3A4.15.4#./fix.patch") }],
  [false, { "app/package.json": asksFor("catalog:"), "pnpm-workspace.yaml": CATALOGS }],
  [false, { "app/package.json": asksFor("latest"), ...installed("6.1.0") }],
  [false, { "app/package.json": asksFor("^5.0.0"), "package.json": asksFor("^4.0.0") }],
  [false, { "app/package.json": { dependencies: { "mobx-react": "^4.0.0" } } }],
])("that a list may be no array is %s under %j", (expected, files) => {
  expect(dialectIn(files).hasArrayLikes).toBe(expected);
});

const node = (range) => ({ "package.json": { engines: { node: range } } });
const browsers = (browserslist) => ({ "package.json": { browserslist } });
const config = (options) => ({ "tsconfig.json": tsconfig({ allowJs: true, lib: ["esnext"], ...options }) });
const CALL = "Map.groupBy([1], String);";

test.each([
  [false, { ...config(), ...node(">=18") }],
  [false, { ...config({ lib: ["es2024"] }), ...node("^20 || >=22") }],
  [false, { ...config(), ...node(">=18"), "b.ts": CALL }],
  [false, { ...config({ lib: ["es2024"] }), ...node("<21") }],
  [false, { ...config({ lib: ["dom", "esnext"] }), ...node("22.x") }],
  [false, { ...config({ lib: undefined, target: "esnext" }), ...node("22.x") }],
  [true, { ...config({ lib: undefined, target: "es2024" }), ...node("22.x") }],
  [true, { ...config({ lib: ["dom", "es2024"] }), ...node("22.x") }],
  [true, { ...config(), ...node(">20") }],
  [false, config()],
  [false, config({ lib: undefined, target: "esnext" })],
  [false, config({ lib: undefined, target: undefined })],
  [false, {}],
  [false, { ...config({ lib: ["es2023"] }), ...node(">=22") }],
  [false, { ...config(), "b.ts": `// ${CALL}\nconst text = "${CALL}";` }],
  [false, { ...config(), "b.ts": `if (Map.groupBy) ${CALL}` }],
  [false, { ...config(), "b.ts": `import { Map } from "immutable";\n${CALL}` }],
  [false, { ...config(), ...node(">=22"), browserslist: "safari >= 14" }],
  [false, { ...node(">=22"), browserslist: "safari >= 14" }],
  [false, { ...config({ lib: ["es2024"] }), ...node(">=18"), browserslist: "safari >= 18" }],
  [false, { ...config(), "b.ts": `"groupBy" in Map ? ${CALL.slice(0, -1)} : 0;` }],
  [false, { ...config(), "b.ts": `import { has } from "./c";\nfunction f() { if (!has) return; ${CALL} }` }],
  [false, { ...config(), "b.ts": CALL.replace("(", "?.(") }],
  [false, { ...config(), "b.ts": `try { ${CALL} } catch {}` }],
  [false, { ...config(), "b.test.ts": CALL, "__tests__/b.ts": CALL, "scripts/b.ts": CALL, "vite.config.ts": CALL }],
  [false, { ...config(), "package.json": {}, "server/package.json": {}, "server/b.ts": CALL }],
  [false, config({ lib: ["es2022", "esnext.collection"] })],
  [true, { ...config({ lib: ["es2022", "esnext.collection"] }), ...node(">=22") }],
  [true, { ...config({ lib: ["es2024"] }), ...node(">=22"), browserslist: "safari >= 18" }],
  [true, { ...config(), ...node(">=22") }],
  [true, node(">=21")],
  [true, config({ lib: ["es2024"] })],
  [true, config({ lib: ["esnext", "es2024.collection"] })],
  [true, config({ lib: undefined, target: "es2024" })],
  [true, { ...config(), "b.ts": CALL }],
  [true, { ...config(), "B.vue": `<script setup>${CALL}</script>` }],
  [true, { "b.js": CALL }],
])("that Map.groupBy is there is %s under %j", (expected, files) => {
  expect(["a.ts", "a.mjs"].map((name) => dialectIn(files, name).has("Map.groupBy"))).toEqual([expected, expected]);
});

test.each([
  [false, node(">=11")],
  [false, { "package.json": '\ufeff{ "homepage": "https://a", "engines": { "node": ">=10", /* old */ }, // Bun\n}' }],
  [false, { ...node(">=22"), "app/package.json": { engines: { node: ">=10" } } }],
  [false, browsers("> 1%, IE 11")],
  [false, browsers(["last 2 Explorer versions"])],
  [false, browsers({ development: ["last 1 chrome version"], production: ["defaults", "ie >= 10"] })],
  [false, browsers(["last 2 versions", "not ie <= 8"])],
  [false, browsers(["last 2 versions", "not ie < 11"])],
  [false, { ".browserslistrc": "[modern]\r\nnot ie 11\r\n[legacy]\r\ndefaults or ie_mob 11\r\n" }],
  [false, { browserslist: "ie 11", ...node(">=22") }],
  [false, browsers(["> 1%", "not dead", "last 2 versions", "not ie <= 8"])],
  [true, browsers(["> 1%", "last 2 versions", "not dead", "not ie <= 8"])],
  [true, browsers(["defaults", "not ie < 11"])],
  [false, node("<12")],
  [true, node("<21")],
  [true, node("*")],
  [true, node(">=12")],
  [true, browsers(["defaults", "not IE 11", "not IE_Mob 11"])],
  [true, browsers("> 0.2% and not ie <= 11")],
  [true, browsers(["last 2 versions", "not ie <= 10", "not ie > 0"])],
  [true, { ".browserslistrc": "# No more IE 11\ndefaults\nnot ie all\n" }],
])("that Object.fromEntries is there is %s under %j", (expected, files) => {
  expect(dialectIn({ ...config(), ...files }).has("Object.fromEntries")).toBe(expected);
});

test.each([
  [true, "a.ts", { ...config({ target: "es2019" }), ...node(">=12") }],
  [false, "a.ts", { ...config({ target: "esnext" }), ...node(">=14") }],
  [true, "a.ts", { ...config({ target: "esnext" }), ...node(">=14"), "a.ts": "a ||= 1;" }],
  [true, "a.ts", config({ target: "esnext" })],
  [false, "a.js", config({ target: "esnext" })],
  [true, "a.js", config({ target: "es2021" })],
  [false, "a.js", { ...config({ target: "es2021" }), ...node(">=14") }],
  [false, "a.js", { "jsconfig.json": { compilerOptions: { paths: {} } } }],
  [true, "a.js", { "jsconfig.json": {}, ...node(">=16") }],
])("that ??= may be written is %s in %s under %j", (expected, name, files) => {
  expect(dialectIn(files, name).has("??=")).toBe(expected);
});

const SQUARES = "export const squares = [1, 2].reduce<number[]>((acc, n) => [...acc, n * n], []);\n";
const BARE = "export const halves = [1].map(x => x / 2);\n";
const ENCLOSED = "export const thirds = [1].map((x) => x / 3);\n";

test.each([
  ["(n) =>", {}],
  ["n =>", { "app/a.ts": BARE + SQUARES, "app/b.ts": ENCLOSED }],
  ["(n) =>", { "app/a.ts": ENCLOSED + SQUARES, "app/b.ts": BARE }],
  ["n =>", { "app/b.ts": "export {};\n", "lib/c.ts": BARE }],
  ["n =>", { "app/b.ts": BARE, "api/c.ts": ENCLOSED }],
  ["(n) =>", { "app/b.ts": ENCLOSED, "api/c.ts": BARE }],
])("a new callback starts with %s among %j", async (expected, files) => {
  const folder = projectWith({ "app/a.ts": SQUARES, ...files });
  await folder.cli(["app/a.ts", "--transform", "builtin", "--write"]);
  expect(folder.read("app/a.ts")).toContain(`.map(${expected} n * n)`);
});
