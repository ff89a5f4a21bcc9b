import { expect, test } from "vitest";
import { Surroundings } from "../src/engine/surroundings.js";
import { Dependents } from "../src/engine/verification/dependents.js";
import { planFrom } from "../src/options.js";
import { parse } from "../src/syntax/parse.js";
import { ConfigLookup } from "../src/workspace/configs/config-lookup.js";
import { Projects } from "../src/workspace/projects.js";
import { tsconfig, workspace } from "./support/workspace.js";

const SOURCE = "export const moved = CHANGED;\nexport const still = 1;\n";

/** The files that a change in the type of a.ts's `CHANGED` reaches, besides a.ts, with no declarations to go by. */
function reachedAmong(texts, source = SOURCE) {
  const { root, at } = workspace({ "tsconfig.json": tsconfig({ allowJs: true }), "a.ts": source, ...texts });
  const [{ settings, map }] = new Projects(planFrom({ cwd: root }), new ConfigLookup(undefined)).group([at("a.ts")]);
  const surroundings = new Surroundings(settings, map, [], new Map());
  const start = source.indexOf("CHANGED");
  const state = {
    settings,
    surroundings,
    files: new Map([[at("a.ts"), parse(at("a.ts"), source)]]),
    fileAt: (path) => parse(path, surroundings.textOf(path)),
    under: () => state,
    declarationsOf: () => new Map(),
  };
  const change = { base: state, state, edited: new Map([[at("a.ts"), [{ start, end: start + "CHANGED".length }]]]) };
  return [...new Dependents(state).filesAffectedBy(change, [at("a.ts")]).keys()]
    .slice(1)
    .map((file) => file.slice(root.length + 1))
    .sort();
}

const TAKES = 'import { moved } from "./a";\n';
const USES_OUT = 'import { out } from "./b";\nout;';

test.each([
  'export { moved as out } from "./a";',
  'const tick = /`/;\nexport { moved as out } from "./a";',
  'export * as out from "./a";',
  'export { moved as out } from "./a" /* a note */ ;',
  'export { moved as out } from "./a" // a note\nconst query = `select * from "rows" as "r"`',
  'export type { moved as out } from "./a" with { "resolution-mode": "import" }',
  'export { moved as out } from "./a.js"',
  'import { still, /* and */ moved } from "./a";\nexport const out = moved;',
  'import { \\u006doved as out } from "./a";\nexport { out };',
  'import * as all from "./a";\nexport const out = all;',
  'import all = require("./a");\nexport const out = all;',
  'export const out = import(/* lazy */ // very\n"./a");',
  'export type out = typeof import("./a", { with: { "resolution-mode": "import" } });',
  `${TAKES}export { moved as out };`,
  `${TAKES}export const { deep: [out] } = later;\nconst later = () => ({ moved });`,
  `${TAKES}export function out() { return moved; }`,
  `${TAKES}export function out(given = moved): void {}`,
  `${TAKES}export function out(): typeof moved { throw 1; }`,
  `${TAKES}export class out { field; constructor() { this.field = moved; } }`,
  `${TAKES}export interface out {}\ninterface Other { field: typeof moved }\nexport interface out extends Other {}`,
  `${TAKES}export function out() {}\nout.property = moved;`,
  `${TAKES}let loose;\nconst unused = (loose = moved);\nexport const out = loose;`,
  `${TAKES}export namespace out { export const inner = moved; }`,
  `${TAKES}export = { out: moved };`,
])("a change passes through %s", (middle) => {
  expect(reachedAmong({ "b.ts": middle, "c.ts": USES_OUT })).toEqual(["b.ts", "c.ts"]);
});

test.each([
  [`${TAKES}export const out = 1, other = 2;\nexport const far = moved;`, ["b.ts"]],
  [`${TAKES}export function out(): number { return moved; }`, ["b.ts"]],
  ['export * from "./a";\nexport const out = 1;', ["b.ts"]],
  ['import { still } from "./a";\nexport const out = still;', []],
  ['export const out = `\nimport { moved } from "./a";\n`;', []],
  ['export const out = /import "\\.\\/a"/, text = "import(\'./a\')";', []],
  ['// import { moved } from "./a";\nexport const out = 1;', []],
])("a change stops at %s", (middle, reached) => {
  expect(reachedAmong({ "b.ts": middle, "c.ts": USES_OUT })).toEqual(reached);
});

test("index files, default exports and cycles are followed by name", () => {
  const texts = {
    "b.ts":
      'import first from "./a";\nimport { third } from "./index";\nexport const second = first;\nexport const fourth = third;',
    "c.ts": 'import { second } from "./index";\nexport const third = second;',
    "index.ts": 'export * from "./b";\nexport * from "./c";\nexport { still } from "./a";',
    "last.ts": 'import { fourth } from "./index";',
    "spared.ts": 'import { still } from "./index";',
  };
  const source = "const first = CHANGED;\nexport default first;\nexport const still = 1;";
  expect(reachedAmong(texts, source)).toEqual(["b.ts", "c.ts", "index.ts", "last.ts"]);
});

test("JavaScript and declaration files pass on everything", () => {
  const javaScript = '/**\n * @import { moved } from\n * "./a"\n */\n/** @type {typeof moved} */\nexport let out;';
  expect(reachedAmong({ "b.js": javaScript, "c.ts": USES_OUT })).toEqual(["b.js", "c.ts"]);
  const declarations = `${TAKES}declare const out: typeof moved;`;
  expect(reachedAmong({ "b.d.ts": declarations, "c.ts": USES_OUT })).toEqual(["b.d.ts", "c.ts"]);
});

test.each([
  'declare const shared: typeof import("./a").moved;',
  'export {};\ndeclare module "./a" { interface Added { field: typeof moved } }',
])("a change reaches every file through %s", (middle) => {
  expect(reachedAmong({ "b.ts": middle, "c.ts": "export {};" })).toEqual(["b.ts", "c.ts"]);
});

test.each([
  ['const { moved } = require("./a");', ["b.js"]],
  ['module.exports = import("./a");', ["b.js"]],
  ['var shared = import("./a");', ["b.js", "c.ts"]],
  ['var shared = import("./a");\nfunction copy(exports, key) { exports[key] = 1; }', ["b.js", "c.ts"]],
])("CommonJS is no global script: %s", (middle, reached) => {
  expect(reachedAmong({ "b.js": middle, "c.ts": "export {};" })).toEqual(reached);
});

test("a global declaration that the change does not reach brings in no file", () => {
  const middle = `${TAKES}export const out = moved;\ndeclare global { interface Window { shop: string } }`;
  expect(reachedAmong({ "b.ts": middle, "c.ts": "export {};" })).toEqual(["b.ts"]);
});
