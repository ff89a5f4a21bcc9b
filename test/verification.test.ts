import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { earlyErrorAfter } from "../src/syntax/early-errors.js";
import { parse } from "../src/syntax/parse.js";
import { outcomesOf, tsconfig, workspace } from "./support/workspace.js";

const outcomes = async (files, transforms, options = {}) =>
  outcomesOf(await run({ cwd: workspace(files).root, transforms, ...options }));

describe("early errors that the checker would not report", () => {
  const errorAfter = (name, before, after) => earlyErrorAfter(parse(name, before), parse(name, after));

  test.each([
    ["a.js", "(a?.[k] ??= []).push(x);"],
    ["a.js", "const a = 1; const a = 2;"],
    ["a.js", "function f() { continue; }"],
    ["a.js", "export function f() { await g(); }"],
    ["a.js", "a ?? b || c;"],
    ["a.jsx", "a?.b = <i />;"],
    ["a.ts", "// @ts-ignore\n(a?.b as string) = 1;"],
    ["a.tsx", "// @ts-expect-error\nfor (const x of xs) { break out; }"],
  ])("%s: %s", (name, code) => {
    const valid = name.endsWith("x") ? "// @ts-ignore\n<i />;" : "// @ts-ignore\nf();";
    expect(errorAfter(name, valid, code)).toMatch(/^SyntaxError/);
    expect(errorAfter(name, valid, `${valid} g();`)).toBeUndefined();
  });

  test("one that was there before is no cover for another", () => {
    expect(errorAfter("a.js", "a?.b = 1;", "a?.b = 1; f();")).toMatch(/already/);
  });

  test("decorators and a top-level return are none", () => {
    for (const code of ["@d class A {}", "return;"]) expect(errorAfter("a.js", code, `${code} f();`)).toBeUndefined();
  });
});

describe("dependents", () => {
  const LOOSE = '["a"].reduce((acc, k) => acc.set(k, k.length), new Map())';
  const EXPORTED = `export const byId = ${LOOSE};\n`;
  const USE = 'const text: string = byId.get("a");';

  test("are found however they reach the type", async () => {
    const projects = {
      comment: { "a.ts": EXPORTED, "b.ts": `const { byId } = await import(/* chunk */ "./a");\n${USE}\nexport {};` },
      escape: { "a.ts": EXPORTED, "b.ts": `const tick = /\`/;\nimport { byId } from "./\\x61";\n${USE}` },
      namespace: { "a.ts": `namespace N {\n  ${EXPORTED}}`, "b.ts": `const { byId } = N;\n${USE}` },
      global: {
        "a.ts": EXPORTED,
        "b.d.ts": 'import type * as a from "./a";\ndeclare /* all */ global { const byId: typeof a.byId }',
        "c.ts": `export ${USE}`,
      },
      jsdoc: {
        "a.ts": EXPORTED,
        "b.js":
          '/** @import { byId } from "./a" */\n/** @param {typeof byId} m */\nexport const f = (m) => m.get("a").trim();',
      },
      returned: {
        "a.ts": `export const make = () => ${LOOSE};`,
        "b.ts": `import { make } from "./a";\nconst byId = make();\n${USE}`,
      },
    };
    const files = Object.entries(projects).flatMap(([name, own]) =>
      Object.entries({ ...own, "tsconfig.json": tsconfig({ checkJs: true, noEmit: true }) }).map(([file, text]) => [
        `${name}/${file}`,
        text,
      ]),
    );
    const expected = Object.keys(projects).map((name) => `${name}/a.ts new-error`);
    expect(await outcomes(Object.fromEntries(files), ["infer-type"])).toEqual(expected.sort());
  });

  test("of a named reducer's own type are verified", async () => {
    const files = {
      "tsconfig.json": tsconfig(),
      "a.ts": `const step = (acc: { name?: string }, name: string) => ({ ...acc, name });
        export type Named = ReturnType<typeof step>;
        export const last = ["a"].reduce<{ name?: string }>(step, {});`,
      "b.ts": 'import type { Named } from "./a";\nexport const nameOf = (named: Named): string => named.name;',
    };
    const folder = workspace(files);
    await run({ cwd: folder.root, transforms: ["mutating"], write: true });
    expect(folder.read("a.ts")).not.toContain("acc.name = name");
  });
});

describe("new code uses only what the project declares", () => {
  const MERGE =
    "export const f = (xs: Record<string, number>[]) => xs.reduce<Record<string, number>>((acc, x) => ({ ...acc, ...x }), {});";
  const GROUP = 'const f = () => ["a"].reduce((acc, k) => ({ ...acc, [k]: [...(acc[k] || []), k] }), {});';

  test("Object.assign needs its library", async () => {
    const configs = {
      a: { target: "es5", lib: undefined },
      b: { lib: ["es5", "dom"] },
      c: { lib: ["es5", "es2015.core"] },
      d: { target: "es6", lib: undefined },
    };
    const files = Object.entries(configs).flatMap(([name, options]) => [
      [`${name}/tsconfig.json`, tsconfig(options)],
      [`${name}/a.ts`, MERGE],
    ]);
    expect(await outcomes(Object.fromEntries(files), ["mutating"])).toEqual([
      "a/a.ts too-new",
      "b/a.ts too-new",
      "c/a.ts rewritten",
      "d/a.ts rewritten",
    ]);
  });

  test("JavaScript with no config goes by its engines and its own syntax", async () => {
    const engines = (node) => JSON.stringify({ engines: { node } });
    const folder = workspace({
      "old/package.json": engines("^12.22 || >=14 <30"),
      "old/a.js": GROUP,
      "new/package.json": engines(">= 18.0.0"),
      "new/a.js": GROUP,
      "new/es5.js": "var all = [[1]].reduce(function (acc) { return acc.concat(Object.keys({})); }, []);",
      "unsaid/package.json": "{}",
      "unsaid/a.js": GROUP,
      "unsaid/modern.js": `${GROUP}\nf.name ||= "f";`,
    });
    const result = await run({ cwd: folder.root, transforms: ["mutating"], write: true });
    const usesNewSyntax = (file) => folder.read(file).includes("acc[k] ||= []");
    const rewritten = ["old/a.js", "new/a.js", "unsaid/a.js", "unsaid/modern.js"];
    expect(rewritten.filter((file) => folder.read(file).includes(".push("))).toEqual(rewritten);
    expect(rewritten.filter(usesNewSyntax)).toEqual(["new/a.js", "unsaid/modern.js"]);
    expect(outcomesOf(result)).toContain("new/es5.js too-new");
  });
});

describe("a change that declarations do not show", () => {
  const SIZES = '["a"].reduce((acc, word) => { acc[word] = word.length; return acc; }, {})';
  const BREAKS = (value) => `let seen = ${value};\nseen = { a: "text" };\n`;
  const config = (options, rest) => tsconfig({ noImplicitAny: false, ...options }, rest);
  const built = { composite: true, outDir: "dist" };
  let folder;
  beforeAll(async () => {
    folder = workspace({
      "one/tsconfig.json": config(),
      "one/key.ts": `export const harmless = ${SIZES};\nexport class Box { private sizes = ${SIZES}; }\n`,
      "one/key-user.ts": `import { Box, harmless } from "./key";\nharmless;\nconst key = "sizes";\n${BREAKS("new Box()[key]")}`,
      "one/variance.ts": `export class Index<T> {
  #setters = ["a"].reduce((acc, word) => { acc[word] = (next: T) => void next; return acc; }, {});
}\n`,
      "one/variance-user.ts":
        'import { Index } from "./variance";\nexport const all: Index<unknown> = new Index<string>();\n',
      "one/property.ts": `export function fn() {}\nfn["by-word"] = ${SIZES};\n`,
      "one/property-user.ts": `import { fn } from "./property";\n${BREAKS('fn["by-word"]')}`,
      "helper/tsconfig.json": config({}, { include: ["src"] }),
      "helper/tsconfig.spec.json": config({}, { include: ["test/*.spec.ts"] }),
      "helper/src/a.ts": `export const sizes = ${SIZES};\n`,
      "helper/test/helper.ts": 'export { sizes } from "../src/a";\n',
      "helper/test/a.spec.ts": `import { sizes } from "./helper";\n${BREAKS("sizes")}`,
      "built/tsconfig.json": JSON.stringify({ files: [], references: [{ path: "lib" }, { path: "app" }] }),
      "built/lib/tsconfig.json": config(built),
      "built/lib/a.ts": `export const sizes = ${SIZES};\n`,
      "built/app/tsconfig.json": config(
        { ...built, paths: { "@lib/*": ["../lib/dist/*"] } },
        { references: [{ path: "../lib" }] },
      ),
      "built/app/main.ts": `import { sizes } from "@lib/a";\n${BREAKS("sizes")}`,
    });
    await run({ cwd: folder.root, transforms: ["builtin"], write: true });
  });

  test.each(["one/key.ts", "one/variance.ts", "one/property.ts", "helper/src/a.ts", "built/lib/a.ts"])(
    "is verified in the files that use %s",
    // The sharper type would break them, so the form that says nothing of the values is used.
    (path) => expect(folder.read(path)).toContain("[string, unknown]"),
  );

  test("is not blamed on its neighbour", () => {
    expect(folder.read("one/key.ts")).toMatch(/harmless = Object.fromEntries\(\s*\["a"\].map\(\(word\) =>/);
  });
});
