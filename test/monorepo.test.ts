import { describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { CAST, outcomesOf, tsconfig, workspace } from "./support/workspace.js";

/** What is no string is written as JSON. */
const repository = (files) =>
  workspace(
    Object.fromEntries(
      Object.entries(files).map(([file, value]) => [file, typeof value === "string" ? value : JSON.stringify(value)]),
    ),
  );

/** Compiles after `type-argument` only without strictNullChecks. */
const LAX = "export const last = [1].reduce((acc, n) => ({ n }), { n: null } as { n: number });\n";
/** `infer-type` gives it a type that `misuses` does not compile with. */
const SIZES = 'export const sizes = ["a"].reduce((acc, key) => acc.set(key, 1), new Map());\n';
const misuses = (from) => `import { sizes } from "${from}";\nexport const size: string = sizes.get("a");\n`;
const FLATTEN =
  "export const all = (xs: { ys: string[] }[]) => xs.reduce<string[]>((acc, x) => [...acc, ...x.ys], []);\n";
const BLANK = 'export const blank = (keys: string[]) => keys.reduce((acc, key) => ({ ...acc, [key]: "" }), {});\n';
const COLUMNS = 'export const columns = () => ["a"];\n';
const usesColumns = (from) =>
  `import { columns } from "${from}";\nexport const a = columns().reduce((acc, n) => [...acc, n], [] as string[]);\n`;
const EMITS = { declaration: true, outDir: "dist" };
const many = (count, fileAt) => Object.fromEntries(Array.from({ length: count }, (_, n) => fileAt(n)));

async function outcomes(folder, options = {}) {
  const warnings = [];
  const result = await run({ cwd: folder.root, onWarning: (message) => warnings.push(message), ...options });
  expect([...result.errors, ...warnings]).toEqual([]);
  return outcomesOf(result);
}

function withKit(manifest, files) {
  return repository({
    "package.json": {},
    "kit/package.json": { name: "@shop/kit", ...manifest },
    "app/tsconfig.json": tsconfig(),
    ...files,
  }).link("node_modules/@shop/kit", "kit");
}

describe.each(["native", "bundled"])("with the %s checker", (checker) => {
  test.each([
    ["a small", 0],
    ["a large", 101],
  ])("%s project that imports a file has a say, wherever the run starts", async (_, size) => {
    const folder = repository({
      "package.json": {},
      "lib/tsconfig.json": tsconfig({ strict: false }),
      "lib/a.ts": LAX,
      "lib/b.ts": CAST,
      "lib/unused.ts": LAX,
      "app/tsconfig.json": tsconfig(),
      "app/main.ts": 'import "../lib/a";\nimport "../lib/b";\n',
      ...many(size, (n) => [`app/${n}.ts`, "export {};\n"]),
    });
    const { files } = await run({ cwd: folder.at("lib"), checker });
    expect(outcomesOf({ files })).toEqual(["a.ts new-error", "b.ts rewritten", "unused.ts rewritten"]);
    expect(files[0].sites[0].message).toContain("under app/tsconfig.json");
  });

  test("an unbuilt package's source is read under its own options", async () => {
    const folder = withKit(
      { exports: { "./lib/*": "./dist/*.js" } },
      {
        "kit/build/tsconfig.json": tsconfig(
          { ...EMITS, outDir: "../dist", paths: { "~/*": ["../src/*"] } },
          { files: ["../src/index.ts"] },
        ),
        "kit/src/index.ts": 'export * from "~/deep/columns";\n',
        "kit/src/deep/columns.ts": COLUMNS,
        "app/a.ts": usesColumns("@shop/kit/lib/index"),
        "app/b.ts": usesColumns("@shop/kit/lib/deep/columns"),
      },
    );
    expect(await outcomes(folder, { checker })).toEqual(["app/a.ts rewritten", "app/b.ts rewritten"]);
  });

  test("an importer with an older lib still sees the type that a newer function gives", async () => {
    const folder = withKit(
      { types: "dist/index.d.ts" },
      {
        "kit/tsconfig.json": tsconfig(EMITS, { include: ["src"] }),
        "kit/src/index.ts": 'export const blank = ["a"].reduce((acc, key) => ({ ...acc, [key]: "" }), {});\n',
        "app/tsconfig.json": tsconfig({ lib: ["es2017"] }),
        "app/a.ts": 'import { blank } from "@shop/kit";\nexport const form: typeof blank = { age: 3 };\n',
      },
    );
    await outcomes(folder, { checker, transforms: ["builtin"], write: true });
    expect(folder.read("kit/src/index.ts")).toContain("[string, unknown]");
  });

  test("a package that imports its own build still has its errors seen", async () => {
    const folder = withKit(
      { types: "dist/index.d.ts" },
      {
        "kit/tsconfig.json": tsconfig(),
        "kit/tsconfig.build.json": tsconfig({ outDir: "dist" }, { include: ["src"] }),
        "kit/src/index.ts": LAX,
        "kit/test/a.ts": 'import "@shop/kit";\n',
      },
    );
    expect(await outcomes(folder, { checker })).toEqual(["kit/src/index.ts new-error"]);
  });

  test("a change is followed through the stale builds of two packages", async () => {
    const folder = withKit(
      { types: "dist/index.d.ts" },
      {
        "kit/tsconfig.json": tsconfig(EMITS, { include: ["src"] }),
        "kit/src/index.ts": SIZES,
        "kit/dist/index.d.ts": "export declare const sizes: Map<any, any>;\n",
        "mid/package.json": { name: "mid", types: "dist/index.d.ts" },
        "mid/src/index.ts": 'export * from "@shop/kit";\n',
        "mid/dist/index.d.ts": 'export * from "@shop/kit";\n',
        "app/a.ts": misuses("mid"),
      },
    ).link("node_modules/mid", "mid");
    expect(await outcomes(folder, { checker, transforms: ["infer-type"] })).toEqual(["kit/src/index.ts new-error"]);
  });

  test("before TypeScript 5.5, a rewrite may not rely on its narrowing", async () => {
    const files = {
      "tsconfig.json": tsconfig(),
      "filter.ts":
        "export const a = (xs: (string | null)[]) => xs.reduce<string[]>((acc, x) => (x !== null ? [...acc, x] : acc), []);\n",
      "key.ts":
        "export const b = (o: Record<string, string | undefined>, k: string) => o[k] && [1].reduce((acc) => acc, { v: o[k] } as { v: string });\n",
      "plain.ts":
        "export const c = (xs: number[]) => xs.reduce<number[]>((acc, x) => (x > 1 ? [...acc, x] : acc), []);\n",
    };
    const formsUnder = async (typescript) => {
      const folder = repository({ ...files, "package.json": { devDependencies: { typescript } } });
      await outcomes(folder, { checker, transforms: ["builtin", "type-argument"], write: true });
      return ["filter.ts", "key.ts", "plain.ts"].map(
        (file) => /\.(filter|flatMap|reduce<?)/.exec(folder.read(file))[1],
      );
    };
    expect(await formsUnder("<5.5")).toEqual(["flatMap", "reduce", "filter"]);
    expect(await formsUnder("^5.5")).toEqual(["filter", "reduce<", "filter"]);
  });

  test.each([
    ["5.4.5", "too-new"],
    ["5.5.2", "rewritten"],
  ])("under TypeScript %s, a type that needs an inferred predicate is %s", async (typescript, outcome) => {
    const byName = (list) => `export const a = ${list}.reduce((acc, x) => ({ ...acc, [String(x)]: x }), {});\n`;
    const folder = repository({
      "package.json": { devDependencies: { typescript } },
      "tsconfig.json": tsconfig(),
      "lists.ts": `export declare const xs: (string | undefined)[];
export const kept = () => xs.filter((x) => x !== undefined);
export function isSet(x: string | undefined) { return x !== undefined; }
export const isText = (x: unknown): x is string => typeof x === "string";
`,
      "declared.ts": `import { isText, xs } from "./lists";\n${byName("xs.filter(isText)")}`,
      "elsewhere.ts": `import { kept } from "./lists";\n${byName("kept()")}`,
      "exported.ts": BLANK,
      "importer.ts": `import { blank } from "./exported";
import { kept } from "./lists";
export const form: ReturnType<typeof blank> = { first: kept()[0] };
`,
      "later.ts": `import { kept } from "./lists";
let form = ["a"].reduce((acc, key) => ({ ...acc, [key]: "" }), {});
form = { first: kept()[0] };
`,
      "named.ts": `import { isSet, xs } from "./lists";\n${byName("xs.filter(isSet)")}`,
    });
    expect(await outcomes(folder, { checker, transforms: ["infer-type"] })).toEqual([
      "declared.ts rewritten",
      ...["elsewhere", "exported", "later", "named"].map((name) => `${name}.ts ${outcome}`),
    ]);
  });

  test("before TypeScript 5.5, a cast that stands in for an inferred predicate stays", async () => {
    const folder = repository({
      "package.json": { devDependencies: { typescript: "5.4.5" } },
      "tsconfig.json": tsconfig(),
      "kept.ts": "export const kept = (xs: (string | null)[]) => xs.filter((x) => x !== null);\n",
      "a.ts":
        'import { kept } from "./kept";\nexport const a = ["a"].reduce((acc, x) => [...acc, x], kept([]) as string[]);\n',
    });
    await outcomes(folder, { checker, write: true });
    expect(folder.read("a.ts")).toContain("kept([]) as string[]");
  });

  test.each([
    [{ target: "es5" }, { importHelpers: true }, "a.ts new-error"],
    [{ importHelpers: true }, { target: "es5" }, "a.ts new-error"],
    [{}, { importHelpers: true }, "a.ts rewritten"],
  ])("with no tslib, %j and a second config with %j give %s", async (own, compilerOptions, outcome) => {
    const folder = repository({
      "tsconfig.json": tsconfig(own),
      "tsconfig.lib.json": { extends: "./tsconfig.json", compilerOptions },
      "a.ts": "export const a = ['a'].reduce<Record<string, number>>((acc, x) => { acc[x] = 1; return acc; }, {});\n",
    });
    const result = await run({ cwd: folder.root, checker, transforms: ["immutable"] });
    expect(outcomesOf(result)).toEqual([outcome]);
  });

  test.each([{ x: "./y" }, { "*": null }, { x: [1] }])("the malformed paths %j stop nothing", async (paths) => {
    const folder = repository({
      "tsconfig.json": tsconfig({}, { include: ["src"] }),
      "src/a.ts": BLANK,
      "bad/tsconfig.json": tsconfig({ paths }),
      "bad/a.ts": `import "x";\n${BLANK}`,
      "deno/deno.json": { compilerOptions: { paths, lib: ["es2022"] } },
      "deno/a.ts": `import "x";\n${BLANK}`,
    });
    expect(await outcomes(folder, { checker, transforms: ["builtin"] })).toEqual(
      ["bad", "deno", "src"].map((name) => `${name}/a.ts rewritten`),
    );
  });
});

test("a base config that cannot resolve a package's imports has no say in it", async () => {
  const folder = repository({
    "tsconfig.json": tsconfig({ noUnusedLocals: true }),
    "app/tsconfig.json": tsconfig({ paths: { "~/*": ["./*"] } }),
    "app/columns.ts": COLUMNS,
    "app/a.ts": usesColumns("~/columns"),
  });
  expect(await outcomes(folder)).toEqual(["app/a.ts rewritten"]);
});

test("a build config has a say although it imports a build that cannot be traced", async () => {
  const folder = withKit(
    { types: "generated/api.d.ts" },
    {
      "kit/main.ts": COLUMNS,
      "app/tsconfig.json": tsconfig({ strict: false, paths: { "@shop/kit": ["../kit/main.ts"] } }),
      "app/tsconfig.build.json": tsconfig(),
      "app/a.ts": LAX,
      "app/b.ts": 'export * from "@shop/kit";\n',
    },
  );
  expect(await outcomes(folder)).toEqual(["app/a.ts new-error"]);
});

test("a file that a config both lists and references is checked under the referenced one", async () => {
  const folder = repository({
    "tsconfig.json": tsconfig({}, { references: [{ path: "./tsconfig.lib.json" }] }),
    "tsconfig.lib.json": tsconfig({ composite: true }),
    "a.ts": LAX,
  });
  expect(await outcomes(folder)).toEqual(["a.ts new-error"]);
});

test("a file with no config above it belongs to one that imports it", async () => {
  const folder = repository({
    "common/a.ts": "export const a = prices.reduce((acc, n) => [...acc, n], [] as number[]);\n",
    "app/tsconfig.json": tsconfig(),
    "app/main.ts": 'import "../common/a";\ndeclare global { const prices: number[]; }\n',
  });
  expect(await outcomes(folder)).toEqual(["common/a.ts rewritten"]);
});

test.each([
  [{ main: "./dist/cjs/index.js", types: "./dist/types/index.d.ts" }, "@shop/kit", "src/index.ts"],
  [{ exports: { ".": { import: "./dist/index.mjs" } } }, "@shop/kit", "src/index.mts"],
  [{ exports: { "./table": { types: "./build/table.d.mts" } } }, "@shop/kit/table", "src/table/index.ts"],
  [{ module: "dist/kit.es.js", main: "dist/kit.umd.js" }, "@shop/kit", "src/index.ts"],
])("a bundler's output is traced from %j", async (manifest, specifier, source) => {
  const folder = withKit(manifest, { [`kit/${source}`]: COLUMNS, "app/a.ts": usesColumns(specifier) });
  expect(await outcomes(folder)).toEqual(["app/a.ts rewritten"]);
});

test.each([
  ["two sources could be meant", { "kit/src/a.ts": COLUMNS, "kit/src/a/index.ts": COLUMNS }],
  ["the build has no types", { "kit/src/a.ts": COLUMNS, "kit/dist/a.js": "" }],
])("it is not traced where %s", async (_, files) => {
  const folder = withKit({ main: "dist/a.js" }, { ...files, "app/a.ts": usesColumns("@shop/kit") });
  expect(await outcomes(folder)).toEqual(["app/a.ts unresolved-type"]);
});

test.each([
  ["the build cannot be traced", { "app/a.ts": misuses("@shop/kit") }, /build of kit/],
  [
    "the file's folder has a manifest with no name",
    { "app/a.ts": misuses("@shop/kit"), "kit/src/package.json": { type: "module" } },
    /build of kit/,
  ],
  ["its config is broken", { "app/a.ts": misuses("../kit/src/a"), "app/tsconfig.json": { extends: "gone" } }, /broken/],
  [
    "there are too many",
    {
      ...many(40, (n) => [`app${n}/tsconfig.json`, tsconfig()]),
      ...many(40, (n) => [`app${n}/a.ts`, 'export { sizes } from "../kit/src/a";\n']),
    },
    /40 projects/,
  ],
])("a changed type is not left to an unchecked importer where %s", async (_, files, why) => {
  const folder = withKit(
    { types: "generated/api.d.ts" },
    {
      "kit/tsconfig.json": tsconfig(),
      "kit/src/a.ts": SIZES,
      "kit/src/b.ts": SIZES.replace("sizes", "others"),
      ...files,
    },
  );
  const result = await run({ cwd: folder.root, transforms: ["infer-type"] });
  expect(outcomesOf(result)).toEqual(["kit/src/a.ts unchecked-importers", "kit/src/b.ts rewritten"]);
  expect(result.files[0].sites[0].message).toMatch(why);
});

test.each([
  ["an export", SIZES, misuses("./shared/a")],
  ["a global", SIZES.replace("export ", ""), 'import "./shared/a";\nexport const size: string = sizes.get("a");\n'],
])("a change in %s is not left to a file that imports it through a symbolic link", async (_, source, user) => {
  const folder = repository({
    "package.json": {},
    "lib/tsconfig.json": tsconfig(),
    "lib/a.ts": source,
    "lib/b.ts": SIZES.replace("sizes", "others"),
    "app/tsconfig.json": tsconfig({}, { files: ["use.ts"] }),
    "app/use.ts": user,
  }).link("app/shared", "lib");
  const result = await run({ cwd: folder.root, transforms: ["infer-type"] });
  expect(outcomesOf(result)).toEqual(["lib/a.ts unchecked-importers", "lib/b.ts rewritten"]);
  expect(result.files[0].sites[0].message).toContain("imports a.ts through a symbolic link");
});

test("an error that comes of reading a package from source hides no new one", async () => {
  const showing = (size) => `import { first } from "@shop/kit";
const sizes = ["a"].reduce((acc, key) => acc.set(key, 1), new Map());
declare function show(row: { name: string; size: string }): void;
const row = { name: first(["a"]), size: ${size} };
show(row);
`;
  const folder = withKit(
    { exports: { ".": "./dist/index.js" } },
    {
      "kit/tsconfig.json": tsconfig({ ...EMITS, rootDir: "src", strict: false }),
      "kit/src/index.ts": "export const first = (names: string[]) => names.find(Boolean);\n",
      "app/a.ts": showing('sizes.get("a")'),
      "app/b.ts": showing("String(sizes.size)"),
    },
  );
  expect(await outcomes(folder, { transforms: ["infer-type"] })).toEqual(["app/a.ts new-error", "app/b.ts rewritten"]);
});

test.each([
  [{ declaration: true }, {}, "unchecked-importers"],
  [{}, { types: "generated/api.d.ts" }, "unchecked-importers"],
  [{}, {}, "rewritten"],
])("JavaScript behind a build that cannot be traced, under %j and %j, is %s", async (options, manifest, outcome) => {
  const folder = withKit(
    { main: "generated/api.js", ...manifest },
    {
      "kit/tsconfig.json": tsconfig({ allowJs: true, ...options }),
      "kit/a.js": 'export const blank = () => ["a"].reduce((acc, key) => ({ ...acc, [key]: "" }), {});\n',
      "app/a.ts": 'import { blank } from "@shop/kit";\nlet form = blank();\nform = { ...form, age: 3 };\n',
    },
  );
  expect(await outcomes(folder, { transforms: ["builtin"] })).toEqual([`kit/a.js ${outcome}`]);
});

test.each([
  [{}, "plain"],
  [{ moduleSuffixes: [".ios", ""] }, "plain.ios"],
])("under %j, an import leads to the file that the compiler takes", async (options, imported) => {
  const folder = repository({
    "package.json": {},
    "lib/tsconfig.json": tsconfig({ strict: false }),
    "lib/plain.ts": LAX,
    "lib/plain.ios.ts": LAX,
    "lib/plain/index.ts": LAX,
    "app/tsconfig.json": tsconfig(options),
    "app/main.ts": 'import "../lib/plain";\n',
  });
  expect((await outcomes(folder)).filter((each) => !each.endsWith("rewritten"))).toEqual([
    `lib/${imported}.ts new-error`,
  ]);
});

test("no other config is opened for a rewrite that fails under its own", async () => {
  const folder = repository({
    "package.json": {},
    "lib/tsconfig.json": tsconfig(),
    "lib/a.ts": LAX,
    "app/tsconfig.json": tsconfig({ noUncheckedIndexedAccess: true }),
    "app/main.ts": 'import "../lib/a";\nimport "../lib/b";\n',
  });
  const opensApp = async () => {
    const details = [];
    await run({ cwd: folder.root, onDetail: (detail) => details.push(detail) });
    return details.some((detail) => detail.includes("also checking under app"));
  };
  expect(await opensApp()).toBe(false);
  folder.write({ "lib/b.ts": CAST });
  expect(await opensApp()).toBe(true);
});

test("a call waits for a missing build or client, and the summary names each", async () => {
  const needing = (from) =>
    `import type { Row } from "${from}";\nexport const a = (rows: Row[]) => rows.reduce((acc, row) => [...acc, row.id], [] as string[]);\n`;
  const folder = withKit(
    { types: "generated/api.d.ts" },
    {
      "app/package.json": { dependencies: { "@prisma/client": "6" } },
      "app/built.ts": needing("@shop/kit"),
      "app/client.ts": needing("@prisma/client"),
      "app/own-client.ts": needing("./generated/prisma"),
      "node_modules/@prisma/client/index.d.ts": "export * from '.prisma/client/default';\n",
    },
  );
  const result = await run({ cwd: folder.root, transforms: ["recommended"] });
  const causesIn = ({ sites }) => [...new Set(sites.map(({ cause, missing }) => `${cause} ${missing}`))];
  expect(result.files.map(causesIn)).toEqual([
    ["not-built @shop/kit"],
    ["not-generated @prisma/client"],
    ["not-generated ./generated/prisma"],
  ]);
  const { stdout } = await folder.cli(["-t", "recommended", "--quiet"]);
  expect(stdout).toMatch(/`@shop\/kit`\. Build.*\n.*`@prisma\/client`\. Generate the client with `prisma generate`/);

  folder.write({
    "node_modules/.prisma/client/schema.prisma": "",
    "node_modules/.prisma/client/default.d.ts": "export type Row = { id: string };\n",
  });
  expect(await outcomes(folder, { transforms: ["recommended"], paths: ["app/client.ts"] })).toEqual([
    "app/client.ts rewritten",
  ]);
});

test.each([
  ["the package calls it", "export const b = [[1]].flatMap((xs) => xs);\n", "a.ts rewritten"],
  ["only a namesake is called", "export const b = { flatMap() {} }.flatMap();\n", "a.ts too-new"],
])("a library that a reference brings in counts, or not, where %s", async (_, other, outcome) => {
  const folder = repository({
    "tsconfig.json": tsconfig({ target: "es2017", lib: ["es2017"] }),
    "env.d.ts": '/// <reference lib="es2020" />\n',
    "a.ts": FLATTEN,
    "b.ts": other,
  });
  expect(await outcomes(folder, { transforms: ["builtin"] })).toEqual([outcome]);
});

test.each([
  ["cli.ts", "a.ts too-new"],
  ["other.ts", "a.ts rewritten"],
])("a call in cli.ts, with a build config that leaves out %s, gives %s", async (excluded, outcome) => {
  const folder = repository({
    "tsconfig.json": tsconfig({ lib: ["es2017"] }),
    "tsconfig.build.json": { extends: "./tsconfig.json", exclude: [excluded] },
    "a.ts": BLANK,
    "cli.ts": '/// <reference lib="es2020" />\nexport const b = Object.fromEntries([]);\n',
  });
  expect(await outcomes(folder, { transforms: ["builtin"] })).toEqual([outcome]);
});

test("a call that compiles only with an imported package's edition shows nothing", async () => {
  const folder = withKit(
    { types: "dist/index.d.ts" },
    {
      "kit/tsconfig.json": tsconfig(EMITS, { include: ["src"] }),
      "kit/src/index.ts": COLUMNS,
      "app/tsconfig.json": tsconfig({ lib: ["es2017"] }),
      "app/a.ts": FLATTEN,
      "app/b.ts": BLANK,
      "app/c.ts": 'import "@shop/kit";\n// @ts-expect-error\nObject.fromEntries([].flatMap(String));\n',
    },
  );
  expect(await outcomes(folder, { transforms: ["builtin"] })).toEqual(["app/a.ts too-new", "app/b.ts too-new"]);
});

test.each([
  [["es2015"], "src/a.ts rewritten"],
  [["es2015", "dom"], "src/a.ts too-new"],
])("a second config with @types/node and the lib %j gives %s", async (lib, outcome) => {
  const folder = repository({
    "tsconfig.json": tsconfig({}, { include: ["src"] }),
    "src/a.ts": FLATTEN,
    "e2e/tsconfig.json": tsconfig({ lib, types: ["node"] }),
    "e2e/a.ts": 'import "../src/a";\n',
    "node_modules/@types/node/index.d.ts": '/// <reference lib="es2020" />\n',
  });
  expect(await outcomes(folder, { transforms: ["builtin"] })).toEqual([outcome]);
});

test("`new Set` is not too new for a call that has one", async () => {
  const folder = repository({
    "tsconfig.json": tsconfig({ lib: ["es5"] }),
    "env.d.ts": '/// <reference lib="es2020" />\n',
    "a.test.ts": "export const a = (xs?: number[]) => xs && xs.reduce((acc, x) => acc.add(x), new Set<number>());\n",
  });
  expect(await outcomes(folder, { transforms: ["builtin"] })).toEqual(["a.test.ts rewritten"]);
});

test("a project that runs out of time is one error", async () => {
  const folder = repository({ "tsconfig.json": tsconfig(), "a.ts": CAST, "b.ts": CAST });
  const { errors, unchecked } = await run({ cwd: folder.root, checker: "bundled", timeout: 1e-6 });
  expect(errors).toMatchObject([{ path: "tsconfig.json", message: expect.stringContaining("--timeout") }]);
  expect(unchecked).toEqual(["a.ts", "b.ts"]);
});

describe.each(["native", "bundled"])("a package that is read from source, with the %s checker", (checker) => {
  const BUILT = { exports: { ".": "./dist/index.js" } };
  const kitConfig = (options) => tsconfig({ ...EMITS, rootDir: "src", ...options });
  const NEEDS_CAST =
    'import { name } from "@shop/kit";\nexport const a = ["a"].reduce((acc, x) => ({ ...acc, x }), name() as Record<string, string>);\n';

  test.each([
    ["stricter options", { noUncheckedIndexedAccess: true }, '["a"][0]', {}],
    ["a larger lib", { lib: ["es2022", "dom"] }, 'localStorage.getItem("a")', {}],
    ["a declaration file", {}, "NAME", { "kit/src/env.d.ts": "declare const NAME: string | undefined;\n" }],
    [
      "a .d.mts file",
      {},
      "NAME",
      { "kit/src/env.d.mts": "declare global { const NAME: string | undefined }\nexport {};\n" },
    ],
    [
      "a package of global types",
      { types: ["env"] },
      "NAME",
      { "node_modules/@types/env/index.d.ts": "declare const NAME: string | undefined;\n" },
    ],
  ])("keeps the types that it owes to %s", async (_, options, value, files) => {
    const folder = withKit(BUILT, {
      "kit/tsconfig.json": kitConfig(options),
      "kit/src/index.ts": `export const name = () => ({ name: ${value} });\n`,
      "app/tsconfig.json": tsconfig({ lib: ["es2022"], types: [] }),
      "app/a.ts": NEEDS_CAST,
      "app/b.ts": CAST,
      ...files,
    });
    expect(await outcomes(folder, { checker })).toEqual(["app/a.ts new-error", "app/b.ts rewritten"]);
  });

  test.each([
    ["index.tsx", { jsx: "preserve" }],
    ["index.js", { allowJs: true }],
  ])("has its importers checked when its entry is %s", async (entry, options) => {
    const folder = withKit(BUILT, {
      "kit/tsconfig.json": kitConfig(options),
      [`kit/src/${entry}`]: 'export const blank = () => ["a"].reduce((acc, key) => ({ ...acc, [key]: "" }), {});\n',
      "app/a.ts": 'import { blank } from "@shop/kit";\nlet form = blank();\nform = { ...form, age: 3 };\n',
    });
    const { files } = await run({ cwd: folder.root, checker, transforms: ["recommended"] });
    expect(files[0].sites[0].message).toContain("In a.ts, TS2322");
  });

  test.each([
    ['export { load } from "./rows.js";\n', "new-error"],
    ['export { load, type Row } from "./rows.js";\n', "rewritten"],
  ])("lends declarations only the types that it exports: %s", async (index, outcome) => {
    const folder = withKit(BUILT, {
      "kit/tsconfig.json": kitConfig(),
      "kit/src/index.ts": index,
      "kit/src/rows.ts": "export interface Row { id: string }\nexport const load = (): Row[] => [];\n",
      "app/tsconfig.json": tsconfig(EMITS),
      "app/a.ts":
        'import { load } from "@shop/kit";\nexport const rows = () => load().reduce((acc, row) => ({ ...acc, [row.id]: row }), {});\n',
    });
    expect((await outcomes(folder, { checker, transforms: ["recommended"] }))[0]).toBe(`app/a.ts ${outcome}`);
  });
});
