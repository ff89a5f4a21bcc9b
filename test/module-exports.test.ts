import { beforeAll, expect, test } from "vitest";
import { run } from "../src/index.js";
import { tsconfig, workspace } from "./support/workspace.js";

const copying = (list) => `export const a = ${list}.reduce((acc, n) => [...acc, \`\${n}\`], [] as string[]);\n`;
const folding = (from) => `import { reduce } from "${from}";\nreduce([1], (acc, n) => acc + n, 0);\n`;

let result;
beforeAll(async () => {
  const folder = workspace({
    "tsconfig.json": tsconfig({ allowJs: true }),
    "common.cjs": 'const { load } = require("absent");\nexports.prices = load();\n',
    "from-commonjs.ts": `import { prices } from "./common.cjs";\n${copying("prices")}`,
    "namesake.ts": `import type { Gone } from "absent";\nfunction f() { type Rows = Gone; }\ntype Rows = any;\ndeclare const rows: Rows;\n${copying("rows")}`,
    "with-default.ts": 'export * from "lodash-es";\nexport default function reduce() {}\n',
    "with-type.ts": 'import _ from "lodash";\nexport const reduce = _.reduce;\nexport type reduce = 1;\n',
    "with-own.ts": 'export * from "lodash-es";\nexport function reduce(...all: unknown[]) {}\n',
    "default/package.json": "{}",
    "default/a.ts": folding("../with-default"),
    "type/package.json": "{}",
    "type/a.ts": folding("../with-type"),
    "own/package.json": "{}",
    "own/a.ts": folding("../with-own"),
  });
  result = await run({ cwd: folder.root, transforms: ["mutating"] });
});

const siteIn = (file) => result.files.find(({ path }) => path === file).sites[0];

test("a lost type is followed through CommonJS exports", () => {
  expect(siteIn("from-commonjs.ts")).toMatchObject({ reason: "unresolved-type", cause: "not-installed" });
});

test("a type of the same name in another scope is not blamed", () => {
  expect(siteIn("namesake.ts").reason).toBe("any-receiver");
});

test("only a value that is exported under its name hides a library's reducer", () => {
  expect(result.packages.map(({ path }) => path)).toEqual([".", "default", "type"]);
});
