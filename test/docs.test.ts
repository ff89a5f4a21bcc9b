import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ASSUMPTIONS } from "../src/catalog/assumptions.js";
import { REASONS } from "../src/catalog/reasons.js";
import { RULES } from "../src/catalog/rules.js";
import { run } from "../src/index.js";
import { compile, load } from "./support/programs.js";
import { show } from "./support/runtime.js";
import { ROOT, tsconfig, workspace } from "./support/workspace.js";

const PRELUDE =
  "export interface Item { sku: string; aisle: string; price: number; tags: string[] }\ndeclare const items: Item[];\n";

const filesUnder = (folder) =>
  fs
    .readdirSync(path.join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .map((name) => `${folder}/${name.replaceAll(path.sep, "/")}`);

const pages = ["README.md", "CONTRIBUTING.md", ...filesUnder("docs").filter((file) => file.endsWith(".md"))];
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const everything = pages.map(textOf).join("\n");

/** The text under each third-level heading of a page, with that heading. */
const sectionsOf = (page) =>
  [...textOf(page).matchAll(/^### (.*)\n([^]*?)(?=^#{2,3} |(?![^]))/gm)].map(([, title, text]) => ({ title, text }));

/** Code blocks such as "```ts bad no-initial-value": a role, and perhaps more words. CONTRIBUTING.md lists them. */
const blocks = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```(?:ts|diff) (\w+) ?(.*)\n([^]*?)^```(?=\n*(.*))/gm)].map(
    ([, role, words, code, sentence]) => ({ page, role, words: words.split(" "), code, sentence }),
  ),
);

/** The code of a diff before (`-`) or after (`+`) it is applied. */
const sideOf = (diff, sign) =>
  diff
    .split("\n")
    .filter((line) => line.startsWith(sign) || line.startsWith(" "))
    .map((line) => `${line.slice(1)}\n`)
    .join("");

/** A block as the tool's `code` to work on, its `options` and, if it shows one, the `expected` result. */
function exampleOf({ page, role, words: [word, ...more], code, sentence }, index) {
  const transformsOf = (named) => (named || path.basename(page, ".md")).split(",");
  const example = { file: `${index}.ts`, page, role, word, code: PRELUDE + code };
  if (role === "bad" || role === "good") return { ...example, options: { transforms: [], audit: true } };
  if (role === "skipped") return { ...example, options: { transforms: transformsOf(more[0]) } };
  if (role === "breaks") {
    const options = { transforms: transformsOf(more[0]), unsafe: ASSUMPTIONS[word].tier === "unsafe" };
    const [before, after] = ["-", "+"].map((sign) => `${sideOf(code, sign)}export { result };\n`);
    return { ...example, code: before, expected: after, options, strict: more[1] !== "loose", sentence };
  }
  if (role === "before") return [];
  if (role !== "after") throw new Error(`${page} has a block with the unknown role ${role}.`);
  const before = blocks.slice(0, index).findLast((block) => block.role === "before");
  const options = { transforms: transformsOf(word || before.words[0]) };
  return { ...example, code: PRELUDE + before.code, expected: example.code, options };
}

const examples = blocks.flatMap(exampleOf);
const sourcesOf = (some) => Object.fromEntries(some.map(({ file, code }) => [file, code]));
const withRole = (wanted) =>
  examples.map((example, index) => ({ ...example, next: examples[index + 1] })).filter(({ role }) => role === wanted);

/** What the tool made of each example, by its file. Those with the same options share a run. */
const outcomes = new Map();
let compiled;
beforeAll(async () => {
  for (const group of Map.groupBy(examples, ({ options, strict }) =>
    JSON.stringify([options, strict !== false]),
  ).values()) {
    const [{ options, strict = true }] = group;
    const folder = workspace({ "tsconfig.json": tsconfig({ strict }), ...sourcesOf(group) });
    const { files, errors } = await run({ cwd: folder.root, write: true, ...options });
    expect(errors).toEqual([]);
    for (const { file } of group) {
      const reported = files.find((each) => each.path === file);
      outcomes.set(file, { sites: [], findings: [], ...reported, text: folder.read(file) });
    }
  }
  compiled = compile(Object.fromEntries(examples.map(({ file, code, expected }) => [file, expected ?? code])));
});

test.each(withRole("after"))("a before and after in $page", ({ file, expected }) => {
  expect(outcomes.get(file).text).toBe(expected);
  expect(compiled.factsOf(file).errors).toEqual([]);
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

describe("the assumptions", () => {
  /** What a program does, in the words of the page. */
  function outcomeOf(source) {
    try {
      return `\`result\` is \`${show(load(source).result).replaceAll("'", '"')}\``;
    } catch (error) {
      return `the code throws a ${error.name}`;
    }
  }

  test("each has a section with its message and an example", () => {
    const sections = sectionsOf("docs/safety.md");
    expect(sections.map(({ title }) => title)).toEqual(Object.keys(ASSUMPTIONS));
    for (const { title, text } of sections) {
      expect(text).toContain(`> ${ASSUMPTIONS[title].message}\n`);
      expect(text).toContain(`\`\`\`diff breaks ${title} `);
      expect(text.includes("`--unsafe`")).toBe(ASSUMPTIONS[title].tier === "unsafe");
    }
  });

  test.each(withRole("breaks"))("$word fails as the page says", ({ file, word, code, expected, sentence }) => {
    const { sites, text } = outcomes.get(file);
    expect(sites).toMatchObject([{ status: "rewritten", assumes: expect.arrayContaining([word]) }]);
    expect(text).toBe(expected);
    expect(compiled.factsOf(file).errors).toEqual([]);
    const [before, after] = [code, text].map(outcomeOf);
    expect(after).not.toBe(before);
    expect(sentence).toBe(`Before, ${before}. After, ${after}.`);
  });
});

test("the page on skips has every reason once, with its message", () => {
  const sections = sectionsOf("docs/skipped.md");
  const plain = (text) => text.replaceAll("`", "");
  expect(sections.map(({ title }) => title).sort()).toEqual(Object.keys(REASONS).sort());
  for (const { title, text } of sections) expect(plain(text)).toContain(`> ${plain(REASONS[title].message)}\n\n`);
});

test("no table is a second list of reasons", () => {
  expect(Object.keys(REASONS).filter((reason) => everything.includes(`\n| \`${reason}\` |`))).toEqual([]);
});

test.each(["CONTRIBUTING.md", "docs/internals/architecture.md"])(
  "the files and folders that %s names exist",
  (page) => {
    const known = [...fs.readdirSync(ROOT), ...["src", "test", "docs", "scripts"].flatMap(filesUnder)].map(
      (file) => `/${file}`,
    );
    const named = [...textOf(page).matchAll(/`(\w[\w/-]*(?:(?:\.test)?\.(?:ts|js|md|svg)|\/))`/g)].map(([, name]) =>
      name.replace(/\/$/, ""),
    );
    expect(named.length).toBeGreaterThan(15);
    expect(named.filter((name) => !known.some((file) => file.endsWith(`/${name}`)))).toEqual([]);
  },
);

test("the CLI page has every flag", async () => {
  const flags = (await workspace().cli(["--help"])).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
  expect(flags.length).toBeGreaterThan(15);
  expect(flags.filter((flag) => !textOf("docs/cli.md").includes(flag))).toEqual([]);
});

test("every link leads to a page and a heading", () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w./-]*\.md)?(?:#([\w-]+))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? path.posix.join(path.dirname(page), file) : page;
      return !pages.includes(target) || (anchor && !anchorsOf(target).includes(anchor));
    }),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
