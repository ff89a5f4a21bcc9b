import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { UNRESOLVED_CAUSES } from "../src/catalog/unresolved-causes.js";
import { run } from "../src/index.js";
import { ROOT, tsconfig, workspace } from "./support/workspace.js";

const copying = (list) => `export const a = ${list}.reduce((acc, n) => [...acc, \`\${n}\`], [] as string[]);\n`;
const importing = (specifier) => `import { prices } from "${specifier}";\n${copying("prices")}`;
const ITEM = 'import type { Item } from "absent";\ndeclare const items: Item[];\n';

/** A file, and what every skip in it must say. */
const CASES = {
  "receiver.ts": [importing("absent"), "not-installed", "`absent`, which is not installed"],
  "element.ts": [
    `${ITEM}export const a = items.reduce((acc, item) => acc.concat(item.tags), [] as string[]);\n`,
    "not-installed",
  ],
  "callback.ts": [
    `import { each } from "absent";\nexport const b = each((words) => words.reduce((acc, w) => [...acc, w], [] as string[]));\n`,
    "not-installed",
  ],
  "inferred.ts": [
    `${ITEM}export const a = [1].reduce((acc, n) => { acc[n] = items[n]!.size; return acc; }, {});\n`,
    "not-installed",
  ],
  "inherited.ts": [
    `import type { Base } from "absent";\ninterface Props extends Base { own: 1 }\ndeclare const props: Props;\n${copying("props.list")}`,
    "not-installed",
  ],
  "through-a-barrel.ts": [importing("./lib"), "not-installed", "`absent` in prices.ts"],
  "jsdoc.js": [
    `/** @param {import("absent").Rows} rows */\nexport const a = (rows) => rows.reduce((acc, n) => [...acc, n], []);\n`,
    "not-installed",
    "`absent`, which",
  ],
  "jsdoc-import.js": [
    `/** @import { Row } from "absent" */\n/** @typedef {Row["cells"]} Cells */\n\n/** @param {Cells} cells */\nexport function a(cells) { return cells.reduce((acc, n) => [...acc, n], []); }\n`,
    "not-installed",
  ],
  "node.ts": [`import { readdirSync } from "node:fs";\n${copying("readdirSync('.')")}`, "not-installed"],
  "plain.ts": [importing("plain"), "untyped"],
  "linked.ts": [importing("@shop/core"), "not-built"],
  "relative.ts": [importing("./generated/prices"), "missing-file"],
  "alias.ts": [importing("app/prices"), "missing-file"],
  "half-migrated.ts": [importing("./legacy"), "untyped"],
  "asset.ts": [importing("./prices.yaml?raw"), "untyped"],
  "gone-component.ts": [importing("./Gone.vue"), "missing-file"],
  "virtual.ts": [importing("virtual:prices"), "undeclared"],
  "kit.ts": [importing("$app/state"), "not-installed"],
  "based/a.ts": [importing("generated/prices"), "missing-file"],
  "global-type.ts": [`declare const prices: Shop.Prices;\n${copying("prices")}`, "undeclared"],
  "global.ts": [copying("prices"), "undeclared", "`prices`"],
  "slip.ts": [`const shop = { price: 1 };\n${copying("shop.prices")}`, "other"],
  "deno/jsr.ts": [importing("jsr:@shop/core"), "deno"],
  "deno/mapped.ts": [importing("@std/prices"), "deno"],
  "deno/namespace.ts": [copying("Deno.args"), "deno"],
  "pnp/a.ts": [importing("absent"), "plug-n-play"],
};

/** The missing package is there in each, and is not the cause. */
const NEAR_MISSES = {
  "declared-any.ts": [
    `${ITEM}declare const shop: { items: Item[]; prices: any };\n${copying("shop.prices")}`,
    "any-receiver",
  ],
  "parsed.ts": [`import { read } from "absent";\n${copying("JSON.parse(read())")}`, "any-receiver"],
  "constant.ts": [
    `const sizes = { a: [{} as any, {} as Intl.Locale] as const };\n${copying("sizes.a[0]")}`,
    "any-receiver",
  ],
  "prepends.ts": [`${ITEM}export const a = items.reduce<Item[]>((acc, item) => [item, ...acc], []);\n`, "prepends"],
  "own-error.ts": [
    `${ITEM}export const a = [1].reduce((acc) => (items.length ? acc : acc), { n: Math.random() || null } as { n: number });\n`,
    "new-error",
  ],
  "either.ts": [
    `${ITEM}declare const more: string | string[];\nexport const a = items.reduce<string[]>((acc) => acc.concat(more), []);\n`,
    "ambiguous-concat",
  ],
};

describe.each(["native", "bundled"])("with the %s checker", (checker) => {
  let skipsIn;
  beforeAll(async () => {
    const folder = workspace({
      ...Object.fromEntries(Object.entries({ ...CASES, ...NEAR_MISSES }).map(([file, [text]]) => [file, text])),
      "tsconfig.json": tsconfig({ paths: { "app/*": ["./src/*"] } }, { exclude: ["deno"] }),
      "lib/index.ts": 'export * from "./prices";\n',
      "lib/prices.ts": 'import { load } from "absent";\nexport const prices = load();\n',
      "node_modules/plain/index.js": "exports.prices = [];\n",
      "core/package.json": '{ "name": "@shop/core", "types": "dist/index.d.ts" }',
      "deno/deno.json": '{ "imports": { "@std/prices": "jsr:@std/prices" } }',
      "legacy.js": "export const prices = [];\n",
      "prices.yaml": "",
      "based/tsconfig.json": tsconfig({ baseUrl: "." }),
      "pnp/.pnp.cjs": "",
    }).link("node_modules/@shop/core", "core");
    const transforms = ["type-argument", "infer-type", "mutating"];
    const { files } = await run({ cwd: folder.root, checker, transforms });
    skipsIn = (file) => files.find((each) => each.path === file).sites.filter(({ status }) => status === "skipped");
  });

  test.each(Object.entries(CASES))("%s names its cause", (file, [, cause, words = ""]) => {
    expect(skipsIn(file)).not.toEqual([]);
    for (const site of skipsIn(file)) {
      expect(site).toMatchObject({ reason: "unresolved-type", cause, message: expect.stringContaining(words) });
      expect(/install/i.test(site.message)).toBe(cause === "not-installed");
    }
  });

  test.each(Object.entries(NEAR_MISSES))("%s keeps its own reason", (file, [, reason]) => {
    expect(new Set(skipsIn(file).map((site) => site.reason))).toEqual(new Set([reason]));
  });
});

test("the docs give each cause's remedy", () => {
  const rows = fs.readFileSync(path.join(ROOT, "docs/skipped.md"), "utf8").split("\n");
  for (const [cause, remedy] of Object.entries(UNRESOLVED_CAUSES))
    expect(rows.find((row) => row.startsWith(`| \`${cause}\` |`))).toContain(`| ${remedy} |`);
});
