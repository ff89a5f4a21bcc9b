import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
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
  [...textOf(page).matchAll(/^```ts (\w+) ?(\S*)\n([^]*?)^```/gm)].map(([, role, word, code], index) => ({
    file: `${path.basename(page, ".md")}-${index}.ts`,
    page,
    role,
    word,
    code: PRELUDE + code,
  })),
);
const sourcesOf = (some) => Object.fromEntries(some.map(({ file, code }) => [file, code]));
const withRole = (wanted) =>
  examples.map((example, index) => ({ ...example, next: examples[index + 1] })).filter(({ role }) => role === wanted);

/** An example's transforms are its word, or else its page's name. */
function optionsFor({ page, role, word }) {
  if (role === "bad" || role === "good") return { transforms: [], audit: true };
  return { transforms: ((role === "before" && word) || path.basename(page, ".md")).split(",") };
}

/** What the tool made of each example, by its file. Those with the same options share a run. */
const outcomes = new Map();
let compiled;
beforeAll(async () => {
  const inputs = examples.filter(({ role }) => role !== "after");
  for (const [options, group] of Map.groupBy(inputs, (example) => JSON.stringify(optionsFor(example)))) {
    const folder = workspace({ "tsconfig.json": tsconfig(), ...sourcesOf(group) });
    const { files, errors } = await run({ cwd: folder.root, write: true, ...JSON.parse(options) });
    expect(errors).toEqual([]);
    for (const { file } of group) {
      const reported = files.find((each) => each.path === file);
      outcomes.set(file, { sites: [], findings: [], ...reported, text: folder.read(file) });
    }
  }
  compiled = compile(sourcesOf(examples));
});

test.each(withRole("before"))("a before and after in $page", ({ file, next }) => {
  expect(outcomes.get(file).text).toBe(next.code);
  expect(compiled.factsOf(next.file).errors).toEqual([]);
});

test.each(withRole("skipped"))("$word in $page", ({ file, word }) => {
  expect(outcomes.get(file).sites).toMatchObject([{ reason: word }]);
});

test.each(Object.keys(RULES))("%s has a bad and a good example", (rule) => {
  const { file, next } = withRole("bad").find(({ word }) => word === rule);
  expect(outcomes.get(file).findings).toMatchObject([{ rule }]);
  expect(outcomes.get(next.file).findings).toEqual([]);
  expect(compiled.factsOf(next.file).errors).toEqual([]);
});

test("the tables say what the catalog says, once", () => {
  const rowsFor = (id) => everything.split("\n").filter((line) => line.startsWith(`| \`${id}\` |`));
  for (const [id, { message, remedy }] of Object.entries(REASONS))
    expect(rowsFor(id)).toEqual([`| \`${id}\` | ${message} | ${remedy} |`]);
  for (const [id, { message }] of Object.entries(ASSUMPTIONS))
    expect(rowsFor(id)).toEqual([expect.stringContaining(message)]);
});

test("the CLI page has every flag", async () => {
  const flags = (await workspace().cli(["--help"])).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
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
