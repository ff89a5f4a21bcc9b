import { beforeAll, expect, test } from "vitest";
import { ts } from "ts-morph";
import { createBundledCompiler } from "../dist/checker/bundled/compiler.js";
import { createNativeCompiler } from "../dist/checker/native/compiler.js";
import { CAST, outcomesOf, workspace } from "./support/workspace.js";

/** An import that leads to `ITEMS` is rewritten. One that leads to `DECOY`, or nowhere, is not. */
const ITEMS = "export declare const items: { sku: string }[];\n";
const DECOY = "export declare const items: any;\n";
const USE = "export const skus = items.reduce((acc, item) => [...acc, item.sku], [] as string[]);\n";
const uses = (specifier) => `import { items } from "${specifier}";\n${USE}`;
const CALLABLE =
  "declare function load(): { sku: string }[];\ndeclare namespace load { const all: { sku: string }[] }\nexport = load;\n";

const json = JSON.stringify;
const config = (options, rest) =>
  json({
    compilerOptions: { strict: true, target: "es2020", lib: ["es2020"], module: "commonjs", types: [], ...options },
    ...rest,
  });

/** Each is a project on TypeScript 5: the checker that it gets, its files, and the outcome in a.ts if not a rewrite. */
const PROJECTS = {
  "base-url": [
    "native",
    { "tsconfig.json": config({ baseUrl: "src" }), "a.ts": uses("lib/items"), "src/lib/items.ts": ITEMS },
  ],
  "base-url-before-packages": [
    "native",
    {
      "tsconfig.json": config({ baseUrl: "." }),
      "a.ts": uses("shop"),
      "shop.ts": ITEMS,
      "node_modules/shop/index.d.ts": DECOY,
    },
  ],
  "base-url-not-after-a-failed-pattern": [
    "native",
    {
      "tsconfig.json": config({ baseUrl: ".", paths: { shop: ["absent"] } }),
      "a.ts": uses("shop"),
      "shop.ts": DECOY,
      "node_modules/shop/index.d.ts": ITEMS,
    },
  ],
  "base-url-not-for-absolute-paths": [
    "native",
    { "tsconfig.json": config({ baseUrl: "." }), "a.ts": uses("/items"), "items.ts": ITEMS },
    "unresolved-type",
  ],
  "suffix-pattern": [
    "native",
    {
      "tsconfig.json": config({ baseUrl: ".", paths: { "*-data": ["data/*"] } }),
      "a.ts": uses("shop-data"),
      "data/shop.ts": ITEMS,
      "shop-data.ts": DECOY,
    },
  ],
  "inherited-from-two-folders": [
    "native",
    {
      "tsconfig.json": json({ extends: ["./configs/base.json", "./configs/deep/paths.json"] }),
      "configs/base.json": config({ baseUrl: "../src" }),
      "configs/deep/paths.json": json({ compilerOptions: { paths: { "@/*": ["lib/*"] } } }),
      "a.ts": uses("@/items"),
      "src/lib/items.ts": ITEMS,
    },
  ],
  "exports-unread": [
    "native",
    {
      "tsconfig.json": config(),
      "a.ts": uses("shop"),
      "node_modules/shop/package.json": json({ types: "old.d.ts", exports: { types: "./new.d.ts" } }),
      "node_modules/shop/old.d.ts": ITEMS,
      "node_modules/shop/new.d.ts": DECOY,
    },
  ],
  "json-unread": [
    "native",
    { "tsconfig.json": config(), "a.ts": uses("./shop.json"), "shop.json": json({ items: [{ sku: "a" }] }) },
    "unresolved-type",
  ],
  "referenced-in-turn": [
    "native",
    {
      "tsconfig.json": config({}, { files: ["a.ts"], references: [{ path: "middle" }] }),
      "a.ts": uses("./middle"),
      "middle/tsconfig.json": config(
        { composite: true, baseUrl: ".." },
        { references: [{ path: "../last/tsconfig.lib.json" }] },
      ),
      "middle/index.ts": 'export { items } from "last/index";\n',
      "last/tsconfig.lib.json": config({ composite: true, baseUrl: "src" }),
      "last/index.ts": 'export { items } from "items";\n',
      "last/src/items.ts": 'export { items } from "shop/inner";\n',
      "node_modules/shop/package.json": json({ exports: {} }),
      "node_modules/shop/inner.d.ts": ITEMS,
    },
  ],
  "amd-in-one-file": [
    "native",
    { "tsconfig.json": config({ module: "amd", outFile: "out.js" }), "a.ts": uses("./items"), "items.ts": ITEMS },
  ],
  "es5-by-default": ["native", { "tsconfig.json": json({ compilerOptions: { types: [] } }), "a.ts": CAST }],
  "namespace-read-without-interop": [
    "native",
    {
      "tsconfig.json": config(),
      "a.ts": `import * as load from "./load";\nconst items = load.all;\n${USE}`,
      "load.d.ts": CALLABLE,
    },
  ],
  "namespace-called-without-interop": [
    "bundled",
    {
      "tsconfig.json": config(),
      "a.ts": `import * as load from "./load";\nconst items = load();\n${USE}`,
      "load.d.ts": CALLABLE,
    },
  ],
  "types-behind-javascript": [
    "bundled",
    {
      "tsconfig.json": config({ baseUrl: ".", paths: { "*": ["node_modules/*"] } }),
      "a.ts": uses("shop"),
      "node_modules/shop/index.js": "",
      "node_modules/@types/shop/index.d.ts": ITEMS,
    },
  ],
  "index-behind-javascript": [
    "bundled",
    { "tsconfig.json": config(), "a.ts": uses("./shop"), "shop.js": "", "shop/index.ts": ITEMS },
  ],
  "own-name": [
    "bundled",
    {
      "tsconfig.json": config(),
      "package.json": json({ name: "shop", exports: "./self.js", devDependencies: { typescript: "^5.4.0" } }),
      "a.ts": uses("shop"),
      "self.ts": DECOY,
      "node_modules/shop/index.d.ts": ITEMS,
    },
  ],
  "classic-looks-beside": [
    "bundled",
    { "tsconfig.json": config({ moduleResolution: "classic" }), "a.ts": uses("items"), "items.ts": ITEMS },
  ],
};

let results;
beforeAll(async () => {
  const folder = workspace({ "package.json": json({ devDependencies: { typescript: "^5.4.0" } }) });
  for (const [name, [, files]] of Object.entries(PROJECTS))
    folder.write(Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])));
  const runWith = (checker) => folder.cli(["--verbose", "--format", "json", "--checker", checker]);
  const [auto, bundled] = [await runWith("auto"), await runWith("bundled")];
  results = { notes: auto.stderr.split("\n"), auto: JSON.parse(auto.stdout), bundled: JSON.parse(bundled.stdout) };
});

test.each(Object.keys(PROJECTS))("%s resolves as under TypeScript's own rules", (name) => {
  const [checker, , outcome = "rewritten"] = PROJECTS[name];
  const own = (lines) => lines.filter((line) => line.startsWith(`${name}/`));
  expect(own(results.notes)).toEqual([
    expect.stringContaining(`${checker} checker`),
    expect.stringContaining("checked in"),
  ]);
  expect(own(outcomesOf(results.bundled))).toEqual([`${name}/a.ts ${outcome}`]);
  expect(own(outcomesOf(results.auto))).toEqual([`${name}/a.ts ${outcome}`]);
});

test.each([
  [{}, [3, 4, 5, 6, 7, 8, 9, 10, 11]],
  [{ downlevelIteration: true }, [11]],
])("both checkers give ES5's own errors under %j", (more, lines) => {
  const text = `declare const set: Set<string>, list: string[], either: string[] | Set<string>, anything: any;
    export let first: string, rest: string[];
    for (const each of set) first = each;
    for (const [index] of list.entries()) first = list[index];
    [...set];
    [..."text"];
    list.push(...set);
    const [bound] = set;
    [first] = set;
    [...either];
    if (first) { function inner() {} }
    for (const each of "text") first = each;
    for (const [key] of [["a", 1] as const]) first = key;
    function outer<T extends readonly string[]>(rest: T) { function inner() {} return [...rest, ...list, ...anything]; }
    const [head, ...tail] = list;
    [first, ...rest] = list;`;
  const folder = workspace({ "a.ts": text });
  const file = folder.at("a.ts");
  const overrides = { target: "es5", lib: ["es2015"], types: [], ...more };
  const settings = {
    folder: folder.root,
    rootFiles: new Set([file]),
    references: [],
    referenced: () => [],
    overrides,
    options: ts.convertCompilerOptionsFromJson(overrides, folder.root).options,
  };
  for (const compiler of [createBundledCompiler(), createNativeCompiler()]) {
    const found = compiler.open(settings, new Map()).diagnosticsIn([file]).get(file);
    compiler.close();
    const faulty = new Set(found.map(({ start }) => text.slice(0, start).split("\n").length));
    expect([...faulty].sort((a, b) => a - b)).toEqual(lines);
  }
});
