import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { CAST, MOVED, outcomesOf, tsconfig, workspace, workspaceFrom } from "./support/workspace.js";

/** Rewritten only if `prices` resolves. */
const usingPrices = (head = "") =>
  `${head}\nexport const labels = prices.reduce((acc, n) => [...acc, \`\${n}\`], [] as string[]);\n`;
/** Compiles after the rewrite only without strictNullChecks. */
const LAX = "export const last = [1].reduce((acc, n) => ({ n }), { n: null } as { n: number });\n";

describe.each(["native", "bundled"])("with the %s checker", (checker) => {
  const outcomes = async (folder, options = {}) => {
    const result = await run({ cwd: folder.root, checker, ...options });
    return [...outcomesOf(result), ...result.errors.map(({ path, message }) => `${path} ${message}`)];
  };

  test.each(["hoisted", "pnpm-turborepo", "nx", "circular"])(
    "the %s layout resolves across unbuilt packages",
    async (layout) => {
      const folder = workspaceFrom(`layouts/${layout}`);
      const links = fs.existsSync(folder.at("links.json")) ? JSON.parse(folder.read("links.json")) : {};
      for (const [file, target] of Object.entries(links)) folder.link(file, target);
      const warnings = [];
      const result = await run({ cwd: folder.root, checker, onWarning: (message) => warnings.push(message) });
      expect([...result.errors, ...warnings.filter((warning) => !warning.includes("cannot take"))]).toEqual([]);
      expect(outcomesOf(result).map((outcome) => outcome.split("/").at(-1))).toEqual([
        "main.ts rewritten",
        "main.ts missing-keys",
        "index.ts rewritten",
      ]);
      expect(result.packages).toMatchObject([
        { name: "@shop/app", rewritten: 1, skipped: 1 },
        { name: "@shop/core", rewritten: 1, skipped: 0 },
      ]);
    },
  );

  test("a Vite root leads to the referenced config that includes the file", async () => {
    const folder = workspace({
      "tsconfig.json":
        '{ "files": [], "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
      "tsconfig.app.json": tsconfig({ paths: { "@/*": ["./src/*"] } }, { include: ["src"] }),
      "tsconfig.node.json": tsconfig({ strict: false }, { include: ["vite.config.ts"] }),
      "src/prices.ts": "export const prices = [1];\n",
      "src/a.ts": usingPrices('import { prices } from "@/prices";'),
      "src/b.ts": LAX,
      "vite.config.ts": LAX,
    });
    expect(await outcomes(folder)).toEqual(["src/a.ts rewritten", "src/b.ts new-error", "vite.config.ts rewritten"]);
  });

  test.each([
    ["an ambient declaration", { "tsconfig.json": tsconfig(), "env.d.ts": "declare const prices: number[];\n" }],
    [
      "declare global in a module",
      { "tsconfig.json": tsconfig(), "setup.ts": "export {};\ndeclare global { const prices: number[]; }\n" },
    ],
    ["an ambient declaration with no tsconfig", { "env.d.ts": "declare const prices: number[];\n" }],
    [
      "a config that excludes the file",
      { "tsconfig.json": tsconfig({}, { files: ["env.d.ts"] }), "env.d.ts": "declare const prices: number[];\n" },
    ],
  ])("types come from %s", async (_, files) => {
    expect(await outcomes(workspace({ ...files, "a.ts": usingPrices() }))).toEqual(["a.ts rewritten"]);
  });

  test.each([
    ["5.9.3", ["a.ts rewritten", "b.ts rewritten"]],
    ["6.0.2", ["a.ts unresolved-type", "b.ts new-error"]],
  ])("TypeScript %s has its own defaults for strict and types", async (version, expected) => {
    const folder = workspace({
      "tsconfig.json": tsconfig({ strict: undefined, types: undefined }),
      "node_modules/typescript/package.json": JSON.stringify({ version }),
      "node_modules/@types/prices/index.d.ts": "declare const prices: number[];\n",
      "a.ts": usingPrices(),
      "b.ts": LAX,
    });
    expect(await outcomes(folder)).toEqual(expected);
  });

  test("--project overrides the file's own config", async () => {
    const folder = workspace({ "tsconfig.json": tsconfig(), "lax.json": tsconfig({ strict: false }), "a.ts": LAX });
    expect([await outcomes(folder), await outcomes(folder, { project: "lax.json" })]).toEqual([
      ["a.ts new-error"],
      ["a.ts rewritten"],
    ]);
  });

  test("a file that two projects share is edited once", async () => {
    const sharing = tsconfig({}, { include: [".", "../common"] });
    const folder = workspace({
      "a/tsconfig.json": sharing,
      "b/tsconfig.json": sharing,
      "a/a.ts": CAST,
      "b/b.ts": CAST,
      "common/c.ts": CAST,
    });
    expect(await outcomes(folder, { write: true })).toEqual([
      "a/a.ts rewritten",
      "common/c.ts rewritten",
      "b/b.ts rewritten",
    ]);
    expect(folder.read("common/c.ts")).toBe(MOVED);
  });

  test.each([
    ["both list it", { include: ["src"] }, { include: ["src"] }],
    ["neither lists it, and one imports it", { files: ["tool.ts"] }, { files: ["main.ts"] }],
    ["only a variant of the config lists it", { files: ["tool.ts"] }, { include: ["src"] }],
  ])("a rewrite must pass the strict one of two configs when %s", async (_, lax, strict) => {
    const folder = workspace({
      "tsconfig.json": tsconfig({ strict: false }, lax),
      "tsconfig.app.json": tsconfig({}, strict),
      "tool.ts": "",
      "main.ts": 'import "./src/a";\n',
      "src/a.ts": LAX,
      "src/b.ts": CAST,
    });
    expect(await outcomes(folder)).toEqual(["src/a.ts new-error", "src/b.ts rewritten"]);
  });

  test("with no tsconfig, ambient types do not depend on the paths asked for", async () => {
    const folder = workspace({
      "setup.ts": "export {};\ndeclare global { const prices: number[]; }\n",
      "src/a.ts": usingPrices(),
    });
    expect(await outcomes(folder, { paths: ["src/a.ts"] })).toEqual(["src/a.ts rewritten"]);
  });

  test("a broken tsconfig is named even if it is only referenced", async () => {
    const folder = workspace({
      "lib/tsconfig.json": "{",
      "app/tsconfig.json": tsconfig({}, { references: [{ path: "../lib" }] }),
      "app/a.ts": CAST,
    });
    expect(await outcomes(folder)).toEqual(["app/a.ts rewritten", expect.stringMatching(/^lib\/tsconfig.json broken/)]);
  });

  test("one broken tsconfig does not stop the rest", async () => {
    const folder = workspace({
      "a/tsconfig.json": '{ "compilerOptions": { "strict": tru',
      "b/tsconfig.json": '{ "extends": "@absent/tsconfig" }',
      "c/tsconfig.json": tsconfig(),
      ...Object.fromEntries(["a", "b", "c"].map((name) => [`${name}/x.ts`, CAST])),
    });
    expect(await outcomes(folder)).toEqual([
      "c/x.ts rewritten",
      expect.stringMatching(/^a\/tsconfig.json broken tsconfig at 1:/),
      expect.stringMatching(/^b\/tsconfig.json .*@absent\/tsconfig.*install/),
    ]);
  });

  test("infer-type verifies the files that depend on the changed one", async () => {
    const lookup = 'export const sizes = ["a"].reduce((acc, key) => { acc[key] = 1; return acc; }, {});\n';
    const folder = workspace({
      "tsconfig.json": tsconfig(),
      "breaks.ts": lookup,
      "fine.ts": lookup,
      "barrel.ts": 'export * from "./breaks";\n',
      "user.ts": 'import { sizes } from "./barrel";\nexport const names: Record<string, string> = sizes;\n',
    });
    expect(await outcomes(folder, { transforms: ["infer-type"] })).toEqual([
      "breaks.ts new-error",
      "fine.ts rewritten",
    ]);
  });

  test.each([
    [
      "a spec under a sibling config",
      {
        "tsconfig.json":
          '{ "files": [], "references": [{ "path": "./tsconfig.lib.json" }, { "path": "./tsconfig.spec.json" }] }',
        "tsconfig.lib.json": tsconfig({}, { files: ["lib/sizes.ts"] }),
        "tsconfig.spec.json": tsconfig({}, { files: ["app/user.ts"] }),
      },
    ],
    [
      "a package that references it",
      {
        "tsconfig.json": '{ "files": [], "references": [{ "path": "lib" }, { "path": "app" }] }',
        "lib/tsconfig.json": tsconfig({ composite: true }),
        "app/tsconfig.json": tsconfig({}, { references: [{ path: "../lib" }] }),
      },
    ],
    ["a file beside it with no tsconfig", {}],
  ])("infer-type does not break %s", async (_, configs) => {
    const folder = workspace({
      ...configs,
      "lib/sizes.ts": 'export const sizes = ["a"].reduce((acc, key) => acc.set(key, 1), new Map());\n',
      "app/user.ts": 'import { sizes } from "../lib/sizes";\nexport const size: number = sizes.get("a");\n',
    });
    expect(await outcomes(folder, { transforms: ["infer-type"] })).toEqual(["lib/sizes.ts new-error"]);
  });

  test("infer-type does not break declaration output", async () => {
    const folder = workspace({
      "tsconfig.json": tsconfig({ declaration: true }),
      "rows.ts":
        "interface Row { id: string }\nconst rows: Row[] = [];\nexport const byId = rows.reduce((acc, row) => acc.set(row.id, row), new Map());\n",
      "user.ts": 'import { byId } from "./rows";\nexport const first = byId.get("a");\n',
    });
    expect(await outcomes(folder, { transforms: ["infer-type"] })).toEqual(["rows.ts new-error"]);
  });

  test("a result type that is only respelled is verified in its dependents too", async () => {
    const sizes =
      'export const sizes = ["a"].reduce((acc: Record<string, number>, key) => ({ ...acc, [key]: 1 }), {});\n';
    const user = 'import { sizes } from "./breaks";\nexport const key: keyof typeof sizes = 1;\n';
    const folder = workspace({ "tsconfig.json": tsconfig(), "breaks.ts": sizes, "fine.ts": sizes, "user.ts": user });
    expect(await outcomes(folder)).toEqual(["breaks.ts new-error", "fine.ts rewritten"]);
  });

  test("infer-type names a type that is not imported through a value that is", async () => {
    const folder = workspace({
      "tsconfig.json": tsconfig(),
      "trees.ts": "export interface Tree { name: string }\nexport const trees: Tree[] = [];\n",
      "a.ts":
        'import { trees } from "./trees";\nexport const byName = trees.reduce((acc, tree) => { acc[tree.name] = tree; return acc; }, {});\n',
    });
    await outcomes(folder, { transforms: ["infer-type"], write: true });
    expect(folder.read("a.ts")).toContain("reduce<Record<string, (typeof trees)[number]>>(");
  });

  test("new code keeps to the syntax of the project's TypeScript", async () => {
    const folder = workspace({
      "package.json": '{ "devDependencies": { "typescript": "^3.9.0" } }',
      "tsconfig.json": tsconfig(),
      "a.ts":
        "export const a = [1].reduce<Record<number, number[]>>((acc, n) => ({ ...acc, [n]: [...(acc[n] || []), n] }), {});\n",
    });
    await outcomes(folder, { transforms: ["mutating"], write: true });
    expect(folder.read("a.ts")).toContain("(acc[n] = acc[n] || []).push(n);");
  });

  test("in a file of many calls, each that fails is dropped alone", async () => {
    const call = (n) =>
      `export const v${n} = [1].reduce((acc) => acc, ${n % 10 ? "[] as string[]" : "Math.abs(1) as 1"});\n`;
    const folder = workspace({
      "tsconfig.json": tsconfig(),
      "a.ts": Array.from({ length: 100 }, (_, n) => call(n)).join(""),
    });
    expect(await outcomes(folder)).toEqual(
      Array.from({ length: 100 }, (_, n) => (n % 10 ? "a.ts rewritten" : expect.not.stringContaining("rewritten"))),
    );
  });
});

test.each([
  ["package.json", '{ "name": "shop", "files": ["a.ts"] }'],
  ["turbo.json", '{ "tasks": {} }'],
])("--project refuses %s, which the compiler would take for a config with no options", async (name, text) => {
  const folder = workspace({ [name]: text, "a.ts": CAST });
  const { status, stderr } = await folder.cli(["--project", name, "--write"]);
  expect({ status, text: folder.read("a.ts") }).toEqual({ status: 2, text: CAST });
  expect(stderr).toContain(`${name}: this is not a tsconfig`);
});

test("unresolved types bring the advice to install dependencies", async () => {
  const { stdout } = await workspace({ "a.ts": usingPrices('import { prices } from "absent";') }).cli(["--quiet"]);
  expect(stdout).toContain("Install the dependencies");
});

describe("configs that are missing, newer or Deno's", () => {
  /** Compiles after the rewrite only without noUncheckedIndexedAccess. */
  const FIRST = "export const first = (xs: number[]) => xs.reduce((r, x) => ({ x }), { x: xs[0] } as { x: number });\n";
  const inFolders = (layouts) =>
    workspace(
      Object.fromEntries(
        Object.entries(layouts).flatMap(([folder, files]) =>
          Object.entries(files).map(([file, value]) => [
            `${folder}/${file}`,
            typeof value === "string" ? value : JSON.stringify(value),
          ]),
        ),
      ),
    );

  test("a missing config is named with its remedy, and what it might own is left alone", async () => {
    const references = [{ path: "./.nuxt/tsconfig.app.json" }];
    const folder = inFolders({
      bare: { "tsconfig.json": { references }, "a.ts": CAST },
      kit: { "tsconfig.json": { extends: "./.svelte-kit/tsconfig.json" }, "a.ts": CAST },
      nuxt: { "tsconfig.json": { files: [], references }, "app/a.ts": CAST },
      own: { "tsconfig.json": tsconfig({}, { references: [{ path: "../gone" }] }), "a.ts": CAST },
      pnp: { "tsconfig.json": { extends: "@tsconfig/node20" }, ".pnp.cjs": "", "a.ts": CAST },
      stale: { "tsconfig.json": { files: [], references }, ".nuxt/tsconfig.app.json": "{", "a.ts": CAST },
    });
    const result = await run({ cwd: folder.root });
    expect(outcomesOf(result)).toEqual(["own/a.ts rewritten"]);
    expect(result.errors.map(({ path, message }) => `${path} ${message}`)).toEqual([
      expect.stringMatching(/^bare\/tsconfig.json .*\.nuxt\/tsconfig.app.json.*`nuxi prepare`/),
      expect.stringMatching(/^kit\/tsconfig.json .*`svelte-kit sync`/),
      expect.stringMatching(/^nuxt\/tsconfig.json .*`nuxi prepare`/),
      expect.stringMatching(/^own\/tsconfig.json .*\.\.\/gone, which does not exist/),
      expect.stringMatching(/^pnp\/tsconfig.json (?!.*install).*Plug'n'Play/i),
      expect.stringMatching(/^stale\/.nuxt\/tsconfig.app.json broken/),
    ]);
  });

  test.each(["native", "bundled"])("the %s checker takes Deno's options and TypeScript 7's", async (checker) => {
    const compilerOptions = {
      noUncheckedIndexedAccess: true,
      lib: ["deno.ns"],
      jsx: "precompile",
      jsxPrecompileSkipElements: [],
    };
    const recent = "export const a = [[1]].flat().toSorted().reduce((acc, n) => [...acc, n], [] as number[]);\n";
    const folder = inFolders({
      beside: { "tsconfig.json": tsconfig(), "deno.json": { compilerOptions }, "a.ts": FIRST },
      commented: { "deno.jsonc": `// Deno\n${JSON.stringify({ compilerOptions })}`, "a.ts": FIRST, "b.ts": recent },
      manifest: { "tsconfig.json": tsconfig({ strict: false }), "deno.json": { name: "@shop/core" }, "a.ts": LAX },
      mapped: {
        "deno.json": { imports: { "@/": "./lib/" } },
        "lib/prices.ts": "export const prices = [1];\n",
        "a.ts": usingPrices('import { prices } from "@/prices.ts";'),
      },
      "mapped-apart": {
        "deno.json": { importMap: "maps/imports.json" },
        "maps/imports.json": { imports: { prices: "../lib/prices.ts" } },
        "lib/prices.ts": "export const prices = [1];\n",
        "a.ts": usingPrices('import { prices } from "prices";'),
      },
      members: { "deno.json": { workspace: ["./m"], compilerOptions }, "m/deno.json": {}, "m/a.ts": FIRST },
      seven: {
        "package.json": { devDependencies: { typescript: "^5.9.0" } },
        "base.json": tsconfig({ target: "ES2026", lib: ["es2026", "es2026.json"], deduplicatePackages: true }),
        "tsconfig.json": { extends: "./base.json" },
        "a.ts": recent,
      },
      slip: { "tsconfig.json": tsconfig({ target: "es2062" }), "a.ts": CAST },
      torn: { "deno.json": "{", "a.ts": CAST },
      unmapped: { "deno.json": { importMap: "./gone.json" }, "a.ts": CAST },
    });
    const result = await run({ cwd: folder.root, checker });
    expect(outcomesOf(result)).toEqual([
      expect.stringMatching(/^beside\/a.ts (?!rewritten)/),
      expect.stringMatching(/^commented\/a.ts (?!rewritten)/),
      "commented/b.ts rewritten",
      "manifest/a.ts rewritten",
      "mapped-apart/a.ts rewritten",
      "mapped/a.ts rewritten",
      expect.stringMatching(/^members\/m\/a.ts (?!rewritten)/),
      "seven/a.ts rewritten",
    ]);
    expect(result.errors.map(({ path }) => path)).toEqual([
      "slip/tsconfig.json",
      "torn/deno.json",
      "unmapped/deno.json",
    ]);
  });
});

test.each(["native", "bundled"])("sloppy JavaScript is JavaScript to the %s checker", async (checker) => {
  const sloppy = String.raw`Object.keys(table).reduce((acc, key) => [...acc, "\033[31m\8" + key + 0755 + 08], []);`;
  const folder = workspace({ "a.cjs": `module.exports = (table) => ${sloppy}`, "b.mjs": `export const b = ${sloppy}` });
  const { errors } = await run({ cwd: folder.root, checker, transforms: ["builtin"], write: true });
  expect(folder.read("a.cjs")).toContain(String.raw`.map((key) => "\033[31m\8" + key + 0755 + 08)`);
  expect(errors).toMatchObject([{ path: "b.mjs", message: expect.stringContaining("syntax error") }]);
});

test("a tsconfig's outDir is left out, unless it is named or holds sources", async () => {
  const folder = workspace({
    "built/tsconfig.json": tsconfig({ outDir: "dist" }),
    "built/dist/a.ts": CAST,
    "in-place/tsconfig.json": tsconfig({ outDir: "." }, { files: ["a.ts"] }),
    "in-place/a.ts": CAST,
    "listed/tsconfig.json": tsconfig({ outDir: "src" }, { files: ["src/a.ts"] }),
    "listed/src/a.ts": CAST,
  });
  expect(outcomesOf(await run({ cwd: folder.root }))).toEqual(["in-place/a.ts rewritten", "listed/src/a.ts rewritten"]);
  expect(outcomesOf(await run({ cwd: folder.root, paths: ["built/dist"] }))).toEqual(["built/dist/a.ts rewritten"]);
});
