import { Project } from "ts-morph";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { outcomesOf, tsconfig, workspace } from "./support/workspace.js";

/** `infer-type` turns its `Map<any, any>` into a `Map<string, number>`. */
const SIZES = '["a"].reduce((acc, word) => acc.set(word, word.length), new Map())';
const needsAny = (value) => `export const text: string = ${value}.get("a");`;

/** In each, the first file changes in a way that its declarations hide, or that only a later file's show. */
const BREAKING = {
  private: {
    "a.ts": `export class Shop { private sizes = ${SIZES}; }`,
    "b.ts": `import { Shop } from "./a";\n${needsAny('new Shop()["sizes"]')}`,
  },
  privateMethod: {
    "a.ts": `export class Shop { private sizes() { return ${SIZES}; } }`,
    "b.ts": `import { Shop } from "./a";\n${needsAny('new Shop()["sizes"]()')}`,
  },
  privateOfLocalClass: {
    "a.ts": `function box<T>(value: T) { class Box { value = value; } return new Box(); }
export class Shop { private sizes = box(${SIZES}); }`,
    "b.ts": `import { Shop } from "./a";\n${needsAny('new Shop()["sizes"].value')}`,
  },
  privateByKey: {
    "a.ts": `declare const first: Shop[keyof Shop];\nexport class Shop { id = 1; private all = { first, sizes: ${SIZES} }; }`,
    "b.ts": `import { Shop } from "./a";\n${needsAny('new Shop()["all"].sizes')}`,
  },
  privateByCondition: {
    "a.ts": `declare function pick<T, V>(from: T, value: V): T extends { id: number } ? void : V;
export class Shop { private id = 1; private sizes = pick(this as Shop, ${SIZES}); }`,
    "b.ts": `import { Shop } from "./a";\n${needsAny('new Shop()["sizes"]')}`,
  },
  privateByIntersection: {
    "a.ts": `class Left { private id = 1; }
class Right { private id = 1; }
declare function pick<T, V>(from: T, value: V): [T] extends [never] ? V : void;
export class Shop { private sizes = pick(null! as Left & Right, ${SIZES}); }`,
    "b.ts": `import { Shop } from "./a";\n${needsAny('new Shop()["sizes"]')}`,
  },
  doubleEnding: {
    "a.mts": `export const sizes = ${SIZES};`,
    "a.mjs.ts": "export const sizes: any = 1;",
    "b.ts": `import { sizes } from "./a.mjs";\n${needsAny("sizes")}`,
  },
  internal: {
    "a.ts": `/** @internal */\nexport const sizes = ${SIZES};`,
    "b.ts": `import { sizes } from "./a";\n${needsAny("sizes")}`,
  },
  local: {
    "a.ts": `export function make() { const sizes = ${SIZES}; interface Made { sizes: typeof sizes } return {} as Made; }`,
    "b.ts": `import { make } from "./a";\n${needsAny("make().sizes")}`,
  },
  named: {
    "a.ts": `export class Shop { sizes = ${SIZES}; }`,
    "b.ts": 'import { Shop } from "./a";\nexport const open = () => new Shop();',
    "c.ts": 'import { open } from "./b";\nexport const shop = open();',
    "d.ts": `import { shop } from "./c";\n${needsAny("shop.sizes")}`,
  },
  component: {
    "a.ts": `export const sizes = ${SIZES};`,
    "B.vue": '<script lang="ts">\nexport type { sizes } from "./a";\n</script>',
    "c.ts": 'import type { sizes } from "./B.vue";\nexport const text: string = {} as ReturnType<typeof sizes.get>;',
  },
  inferred: {
    "a.ts": `export const sizes = ${SIZES};`,
    "b.ts": 'import { sizes } from "./a";\nexport const all = [sizes];',
    "c.ts": `import { all } from "./b";\n${needsAny("all[0]")}`,
  },
};

const inFolders = (projects) =>
  Object.fromEntries(
    Object.entries(projects).flatMap(([name, own]) =>
      Object.entries(own).map(([file, text]) => [`${name}/${file}`, text]),
    ),
  );

describe.each(["native", "bundled"])("with the %s checker", (checker) => {
  test("a change is verified wherever it shows, and spares the rewrites beside it", async () => {
    const folder = workspace({
      "tsconfig.json": tsconfig({ noEmit: true, stripInternal: true }),
      ...inFolders(BREAKING),
      "sound.ts": `export const sizes = ${SIZES};`,
      "uses-sound.ts": 'import { sizes } from "./sound";\nexport const size = sizes.get("a");',
    });
    const result = await run({ cwd: folder.root, checker, transforms: ["infer-type"] });
    const refused = Object.entries(BREAKING).map(([name, files]) => `${name}/${Object.keys(files)[0]} new-error`);
    expect(outcomesOf(result)).toEqual([...refused.sort(), "sound.ts rewritten"]);
  });

  describe("other files are checked only as far as declarations change", () => {
    const user = (from, name) => `import { ${name} } from "./${from}";\nexport const used = [${name}];`;
    const PROJECTS = {
      hidden: { "a.ts": `export const count = () => ${SIZES}.size;`, "b.ts": user("a", "count") },
      inPrivate: {
        "a.ts": `export class Shop { private count() { return ${SIZES}.size; } }`,
        "b.ts": user("a", "Shop"),
      },
      absorbed: {
        "a.ts": `export const sizes = ${SIZES};`,
        "b.ts": 'import { sizes } from "./a";\nexport const count = sizes.size;',
        "c.ts": user("b", "count"),
        "d.ts": user("b", "count"),
      },
      exact: {
        "a.ts": `type Row = { id: string };
export const rows = ["a"].reduce<Row[]>((acc, id) => [...acc, { id }], []);`,
        "b.ts": user("a", "rows"),
      },
    };
    /** `infer-type` checks a.ts as it was, too. */
    const BEFORE_AND_AFTER = ["1", "1"];
    const steps = [];
    let folder;
    beforeAll(async () => {
      const configs = Object.keys(PROJECTS).map((name) => [`${name}/tsconfig.json`, tsconfig()]);
      folder = workspace({ ...inFolders(PROJECTS), ...Object.fromEntries(configs) });
      const options = { cwd: folder.root, checker, write: true, onProgress: (step) => steps.push(step) };
      await run({ ...options, paths: ["hidden", "inPrivate", "absorbed"], transforms: ["infer-type"] });
      await run({ ...options, paths: ["exact"], transforms: ["builtin"] });
    });
    const checksIn = (name) =>
      steps.flatMap((step) => new RegExp(` ${name}: type-checking (\\d+)`).exec(step)?.[1] ?? []);

    test.each(["hidden", "inPrivate"])("none, if they stay: %s", (name) => {
      expect(folder.read(`${name}/a.ts`)).toContain("<string, number>");
      expect(checksIn(name)).toEqual(BEFORE_AND_AFTER);
    });

    test("not past an importer whose own stay", () => {
      expect(folder.read("absorbed/a.ts")).toContain("<string, number>");
      expect(checksIn("absorbed")).toEqual([...BEFORE_AND_AFTER, "1"]);
    });

    test("a form that keeps an imported type's spelling goes first", () => {
      expect(folder.read("exact/a.ts")).toContain(".map<Row>(");
      expect(checksIn("exact")).toEqual(["1"]);
    });
  });
});

test("a loop's variable keeps its type for importers, though it prints the same where it is declared", async () => {
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "a.ts": `export function summary(rows: { id: string; bad: boolean }[]) {
  const { ids, status } = rows.reduce((acc, row) => {
    acc.ids.push(row.id);
    if (row.bad) acc.status = "failed";
    return acc;
  }, { ids: [] as string[], status: "ok" as "ok" | "failed" | "pending" });
  return { ids, status };
}`,
    "b.ts": 'import { summary } from "./a";\nexport const isWaiting = summary([]).status === "pending";',
  });
  await run({ cwd: folder.root, transforms: ["loop"], write: true });
  const project = new Project({ compilerOptions: { strict: true, types: [] } });
  project.addSourceFilesAtPaths([folder.at("a.ts"), folder.at("b.ts")]);
  expect(
    project.getSourceFiles().flatMap((file) => file.getPreEmitDiagnostics().map((each) => each.getCode())),
  ).toEqual([]);
});

test.each([
  ["export const e = SEEDED;", "e", "typeof e"],
  ["export class E { private e = SEEDED; }", "E", 'E["e"]'],
])("a call that an importer's type held back is tried again once that changes: %s", async (source, name, type) => {
  const seeded = (list) => `${list}.reduce((acc, word) => ({ ...acc, [word]: word.length }), {})`;
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "e.ts": source.replace("SEEDED", seeded('["a"]')),
    "x.ts": `import { ${name} } from "./e";
const words = ["a"].reduce((acc, word) => [...acc, word], [] as any);
const sizes = ${seeded("words")};
const key: keyof typeof sizes = null! as keyof ${type};`,
  });
  const result = await run({ cwd: folder.root, transforms: ["infer-type"] });
  expect(outcomesOf(result)).toEqual(["e.ts rewritten", "x.ts rewritten", "x.ts rewritten"]);
});

test("an error in another file is quoted with its name, though that file has a rewrite too", async () => {
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    "a.ts": `export const sizes = ${SIZES};`,
    "b.ts": `import { sizes } from "./a";\nconst own = ${SIZES};\n${needsAny("sizes")}`,
  });
  const result = await run({ cwd: folder.root, transforms: ["infer-type"] });
  expect(outcomesOf(result)).toEqual(["a.ts new-error", "b.ts rewritten"]);
  expect(result.files[0].sites[0].message).toContain("In b.ts, TS2322");
});
