import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ASSUMPTIONS } from "../src/catalog/assumptions.js";
import { REASONS } from "../src/catalog/reasons.js";
import { RULES } from "../src/catalog/rules.js";
import { run } from "../src/index.js";
import { compile } from "./support/programs.js";
import { ROOT, tsconfig, workspace } from "./support/workspace.js";

const PRELUDE =
  "export interface Item { sku: string; aisle: string; price: number; tags: string[] }\ndeclare const items: Item[];\n";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...fs.readdirSync(path.join(ROOT, "docs")).map((name) => `docs/${name}`),
];
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const everything = pages.map(textOf).join("\n");

/** Code blocks such as "```ts bad no-initial-value": a role, and perhaps one word more. */
const examples = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```ts (\w+) ?(\S*)\n([^]*?)^```/gm)].map(([, role, word, code]) => ({
    page,
    role,
    word,
    code: PRELUDE + code,
  })),
);
const withRole = (wanted) =>
  examples.map((example, index) => ({ ...example, next: examples[index + 1] })).filter(({ role }) => role === wanted);

async function runOn(code, options) {
  const folder = workspace({ "tsconfig.json": tsconfig(), "example.ts": code });
  const { files } = await run({ cwd: folder.root, write: true, ...options });
  return { sites: [], findings: [], ...files[0], text: folder.read("example.ts") };
}

test.each(withRole("before"))("a before and after in $page", async ({ page, word, code, next }) => {
  const { text } = await runOn(code, { transforms: (word || path.basename(page, ".md")).split(",") });
  expect(text).toBe(next.code);
  expect(compile({ "after.ts": text })("after.ts").errors).toEqual([]);
});

test.each(withRole("skipped"))("$word in $page", async ({ page, word, code }) => {
  expect((await runOn(code, { transforms: [path.basename(page, ".md")] })).sites).toMatchObject([{ reason: word }]);
});

test.each(Object.keys(RULES))("%s has a bad and a good example", async (rule) => {
  const { code, next } = withRole("bad").find(({ word }) => word === rule);
  const options = { transforms: [], audit: true };
  expect((await runOn(code, options)).findings).toMatchObject([{ rule }]);
  expect((await runOn(next.code, options)).findings).toEqual([]);
  expect(compile({ "good.ts": next.code })("good.ts").errors).toEqual([]);
});

test("the tables say what the catalog says, once", () => {
  const rowsFor = (id) => everything.split("\n").filter((line) => line.startsWith(`| \`${id}\` |`));
  for (const [id, { message, remedy }] of Object.entries(REASONS))
    expect(rowsFor(id)).toEqual([`| \`${id}\` | ${message} | ${remedy} |`]);
  for (const [id, { message }] of Object.entries(ASSUMPTIONS))
    expect(rowsFor(id)).toEqual([expect.stringContaining(message)]);
});

test("the CLI page has every flag", () => {
  const flags = workspace()
    .cli(["--help"])
    .stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
  expect(flags.length).toBeGreaterThan(15);
  expect(flags.filter((flag) => !textOf("docs/cli.md").includes(flag))).toEqual([]);
});

test("every link leads to a page and a heading", () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) => title.toLowerCase().replaceAll(" ", "-"));
  const broken = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w./-]*\.md)?(?:#([\w-]+))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? path.posix.join(path.dirname(page), file) : page;
      return !pages.includes(target) || (anchor && !anchorsOf(target).includes(anchor));
    }),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
