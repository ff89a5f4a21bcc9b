import { describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { outcomesOf, tsconfig, workspace } from "./support/workspace.js";

const SIZES = 'export const sizes = ["a"].reduce((acc, word) => [...acc, word.length], [] as number[]);\n';

/** The text with each distinct replacement of the report in place. */
function replayed(text, sites) {
  const offsetOf = (line, column) =>
    text
      .split("\n")
      .slice(0, line - 1)
      .join("\n").length +
    Number(line > 1) +
    column -
    1;
  const all = sites.flatMap(({ replacements = [] }) => replacements);
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()]
    .sort((a, b) => b.line - a.line || b.column - a.column)
    .reduce(
      (result, each) =>
        result.slice(0, offsetOf(each.line, each.column)) +
        each.text +
        result.slice(offsetOf(each.endLine, each.endColumn)),
      text,
    );
}

describe("a removed call", () => {
  const SOURCE = `import type { Sku, Row } from "./types";
declare const rows: Row[];
export const first = rows.reduce((sum, row) => sum + row.price, 0 as number);
export const skus = rows.reduce((acc, row) => [...acc, row.sku], [] as Sku[]);
export const counts = () => rows.reduce((acc, row) => ({ ...acc, [row.sku]: (acc[row.sku] ?? 0) + 1 }), {} as Record<string, number>);
export const last = rows.reduce((sum, row) => sum + row.price, 0 as number);
`;
  const FILES = {
    "tsconfig.json": tsconfig(),
    "a.ts": SOURCE,
    "types.ts": "export type Sku = string;\nexport interface Row { sku: Sku; price: number }",
  };

  test("is one site, leaves its neighbours their own, and takes its import along", async () => {
    const folder = workspace(FILES);
    const { files } = await run({ cwd: folder.root, transforms: ["recommended", "loop"], audit: true, write: true });
    const [{ sites, findings }] = files;
    expect(sites.map(({ line, transform }) => `${line} ${transform}`)).toEqual([
      "3 type-argument",
      "4 builtin",
      "5 loop",
      "6 type-argument",
    ]);
    expect(findings).toEqual([]);
    expect(folder.read("a.ts")).toContain('import type { Row } from "./types";');
    expect(replayed(SOURCE, sites)).toBe(folder.read("a.ts"));
  });

  test.each(["pretty", "markdown", "github", "sarif", "gitlab"])("is in the %s report", async (format) => {
    const { stdout, status } = await workspace(FILES).cli(["-t", "builtin", "-f", format]);
    expect(status).toBe(0);
    expect(stdout).toContain("builtin");
  });
});

test("a sharper type is verified in the files that use it", async () => {
  const BARE = 'export const seen = ["a"].reduce((acc, key) => ({ ...acc, [key]: 1 }), {});';
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "a.ts": BARE,
    "b.ts": BARE,
    "uses-b.ts": 'import { seen } from "./b";\nexport const other: typeof seen = "anything";',
  });
  expect(outcomesOf(await run({ cwd: folder.root, transforms: ["builtin"] }))).toEqual([
    "a.ts rewritten",
    "b.ts new-error",
  ]);
});

test("each project gets only what its own compiler and library have", async () => {
  const TEXTS =
    "declare const all: (string | number)[];\nexport const texts = all.reduce<string[]>((acc, x) => (typeof x === 'string' ? [...acc, x] : acc), []);";
  const version = (typescript) => JSON.stringify({ devDependencies: { typescript } });
  const folder = workspace({
    "new/package.json": version("^5.5.0"),
    "new/tsconfig.json": tsconfig(),
    "new/a.ts": TEXTS,
    "old/package.json": version("~5.4.5"),
    "old/tsconfig.json": tsconfig(),
    "old/a.ts": TEXTS,
    "older/package.json": version("~5.4.5"),
    "older/tsconfig.json": tsconfig({ lib: ["es2017"] }),
    "older/a.ts": TEXTS,
  });
  const result = await run({ cwd: folder.root, transforms: ["builtin"], write: true });
  expect(folder.read("new/a.ts")).toContain(".filter(");
  expect(folder.read("old/a.ts")).toContain(".flatMap(");
  expect(outcomesOf(result).at(-1)).toBe("older/a.ts too-new");
});

test("only a default run mentions recommended", async () => {
  const folder = workspace({ "tsconfig.json": tsconfig(), "a.ts": SIZES });
  expect((await folder.cli()).stdout).toContain("`-t recommended` would look at 1 call");
  expect((await folder.cli(["-t", "type-argument"])).stdout).not.toContain("recommended");
});

test.each(["loop", "recommended"])("%s with immutable is a usage error", async (name) => {
  await expect(run({ transforms: [name, "immutable"] })).rejects.toThrow(`${name} and immutable undo each other`);
});

test("a loop is not blamed for a type that its neighbour respells", async () => {
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "a.ts": `export function index(words: string[]) {
      const sizes = words.reduce((acc, word) => ({ ...acc, [word]: word.length }), {} as Record<string, number>);
      const seen = words.reduce<string[]>((acc, word) => (acc.length > 2 ? acc : [...acc, word]), []);
      return { sizes, seen };
    }`,
  });
  await run({ cwd: folder.root, transforms: ["builtin", "loop"], write: true });
  expect(folder.read("a.ts")).toContain("const seen: string[] = [];");
});

test("a recursive type is the same once its import is gone", async () => {
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "tree.ts": "export type Tree = { kids: Tree[] };\nexport const trees: Tree[] = [];\n",
    "a.ts":
      'import { trees, type Tree } from "./tree";\nexport const count = trees.reduce((acc, tree) => [...acc, ...tree.kids], [] as Tree[]).length;\n',
  });
  await run({ cwd: folder.root, transforms: ["builtin"], write: true });
  expect(folder.read("a.ts")).toBe(
    'import { trees } from "./tree";\nexport const count = trees.flatMap((tree) => tree.kids).length;\n',
  );
});

test("recommended goes on from a type that infer-type has added", async () => {
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "a.ts":
      "declare const keys: string[];\nconst counts = keys.reduce((acc, key) => ({ ...acc, [key]: (acc[key] ?? 0) + 1 }), {});\nexport {};\n",
  });
  const { files } = await run({ cwd: folder.root, transforms: ["recommended", "infer-type"] });
  expect(files[0].diff).toContain("reduce<Record<string, number>>");
  expect(files[0].diff).toContain("acc[key] = (acc[key] ?? 0) + 1");
});
