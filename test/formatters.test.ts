import path from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { planFrom } from "../src/options.js";
import { reformat } from "../src/pipeline/reformat.js";
import { offsetFinder } from "../src/text/lines.js";
import { ROOT, workspace } from "./support/workspace.js";

const CLEAN =
  'export const sizes = ["a"].reduce(\n    (acc, key) => {\n        acc[key] = 1;\n        return acc;\n    },\n    {} as Record<string, number>,\n);\n';
const FORMATTED =
  'export const sizes = ["a"].reduce<Record<string, number>>((acc, key) => {\n    acc[key] = 1;\n    return acc;\n}, {});\n';
const UNFORMATTED = CLEAN.replace("reduce", "reduce<Record<string, number>>").replace(/ as .*>/, "");
const MESS = "export   const x = 1\n";
const PRETTIERRC = { ".prettierrc": '{ "tabWidth": 4 }' };

function project(files, ...packages) {
  const folder = workspace(files);
  folder.git("init", "-q");
  for (const name of packages) folder.link(`node_modules/${name}`, path.join(ROOT, "node_modules", name));
  return folder;
}

async function runIn(folder, options = {}) {
  const warnings = [];
  const result = await run({ cwd: folder.root, write: true, onWarning: (line) => warnings.push(line), ...options });
  return { ...result, warnings };
}

const CONFIGS = {
  prettier: {
    ".prettierrc": '{ "overrides": [{ "files": "src/**", "options": { "tabWidth": 4 } }] }',
    ".prettierignore": "src/ignored.ts\n",
  },
  biome: {
    "biome.json": JSON.stringify({ extends: ["./configs/base.json"], files: { includes: ["**", "!src/ignored.ts"] } }),
    "configs/base.json": '{ "formatter": { "indentStyle": "space" } }',
    "src/[id] é/biome.json": '{ "extends": "//", "formatter": { "indentWidth": 4 } }',
  },
  oxfmt: {
    ".oxfmtrc.json": '{ "printWidth": 80, "ignorePatterns": ["src/ignored.ts"] }',
    ".editorconfig": "[*]\nindent_style = space\nindent_size = 4\n",
  },
};

test.each([
  ["prettier", "prettier"],
  ["biome", "@biomejs/biome"],
  ["oxfmt", "oxfmt"],
])("%s formats with the project's config, and only what was clean and is not ignored", async (name, packageName) => {
  const sources = { "src/[id] é/clean.ts": CLEAN, "src/ignored.ts": CLEAN, "src/messy.ts": CLEAN + MESS };
  const folder = project({ ...CONFIGS[name], ...sources }, packageName);
  const texts = () => Object.keys(sources).map(folder.read);
  const dry = await runIn(folder, { write: false });
  expect(dry.warnings).toEqual([]);
  expect(dry.files.map(({ formatter }) => formatter)).toEqual([name, undefined, undefined]);
  expect(texts()).toEqual(Object.values(sources));
  expect((await runIn(folder)).files).toEqual(dry.files);
  expect(texts()).toEqual([FORMATTED, UNFORMATTED, UNFORMATTED + MESS]);
});

test("Biome as a linter leaves the file to Prettier, which a script is enough to configure", async () => {
  const files = {
    "biome.json": '{ "formatter": { "enabled": false } }',
    "package.json": '{ "scripts": { "format": "prettier --write ." } }',
    ".editorconfig": "[*]\nindent_style = space\nindent_size = 4\n",
    "a.ts": CLEAN,
  };
  const folder = project(files, "prettier", "@biomejs/biome");
  expect(await runIn(folder)).toMatchObject({ files: [{ formatter: "prettier" }], warnings: [] });
  expect(folder.read("a.ts")).toBe(FORMATTED);
});

test("Prettier formats a component, and passes over one that it has no parser for", async () => {
  const component = (script) => `<script lang="ts">\n${script}</script>\n`;
  const folder = project({ ...PRETTIERRC, "A.vue": component(CLEAN), "B.svelte": component(CLEAN) }, "prettier");
  expect((await runIn(folder)).warnings).toEqual([]);
  expect(["A.vue", "B.svelte"].map(folder.read)).toEqual([FORMATTED, UNFORMATTED].map(component));
});

test("each site's replacements give the formatted text", async () => {
  const source = CLEAN + CLEAN.replace("sizes", "sizesUnderAVeryMuchLongerNameThatBreaksTheLine");
  const folder = project({ ...PRETTIERRC, "a.ts": source }, "prettier");
  const [{ sites, formatter }] = (await runIn(folder)).files;
  const offsetAt = offsetFinder(source);
  const apply = (text, each) =>
    text.slice(0, offsetAt(each)) + each.text + text.slice(offsetAt({ line: each.endLine, column: each.endColumn }));
  expect(formatter).toBe("prettier");
  expect(sites.flatMap(({ replacements }) => replacements).reduceRight(apply, source)).toBe(folder.read("a.ts"));
  expect(sites[0].replacements.reduceRight(apply, source)).toBe(source.replace(CLEAN, FORMATTED));
});

test("the project's config runs once, only for a change, never under none, and apart from the report", () => {
  const config = 'require("fs").appendFileSync(`${__dirname}/runs`, "x"); console.log("noise"); exports.tabWidth = 4;';
  const files = { "prettier.config.cjs": config, runs: "", "a.ts": CLEAN, "lib/b.ts": CLEAN, "done.ts": FORMATTED };
  const folder = project(files, "prettier");
  expect(folder.cli(["--formatter", "none"]).stdout).toContain("To apply: reduce-codemod --formatter none --write");
  folder.cli(["done.ts"]);
  expect(folder.read("runs")).toBe("");
  const { stdout, stderr } = folder.cli(["--write", "--quiet"]);
  expect(stdout).toMatch(/^Made 2 rewrites.*\nFormatted with Prettier\.\n/);
  expect(stdout + stderr).not.toContain("noise");
  expect(folder.read("runs")).toBe("x");
});

describe("the rewrite stays, with one warning,", () => {
  test.each([
    ["not installed", { "biome.json": "{}" }, [], "Biome is configured but not installed"],
    ["given a broken config", { "biome.json": '{ "formater": {} }' }, ["@biomejs/biome"], /Biome failed: .*formater/],
    ["missing a plugin", { ".prettierrc": '{ "plugins": ["absent"] }' }, ["prettier"], /Prettier failed: .*absent/],
    ["made to exit", { ".prettierrc.cjs": "process.exit(0);" }, ["prettier"], "ended the process"],
  ])("if the formatter is %s", (_, config, packages, cause) => {
    const folder = project({ ...config, "a.ts": CLEAN, "b.ts": CLEAN }, ...packages);
    const { status, stderr } = folder.cli(["--write"], { env: { NODE_PATH: undefined } });
    expect(stderr).toMatch(/^warning: a.ts and 1 more: left unformatted, because .*\n$/);
    expect(stderr).toMatch(cause);
    expect([status, folder.read("a.ts")]).toEqual([0, UNFORMATTED]);
  });

  test("if formatting would move an error out from under its comment", () => {
    const line = "export const all = [1].reduce((acc) => acc, []).absent;\n";
    const config = JSON.stringify({ printWidth: line.length - 1 });
    const folder = project({ ".prettierrc": config, "a.ts": `// @ts-expect-error\n${line}` }, "prettier");
    const source = { path: folder.at("a.ts"), text: folder.read("a.ts") };
    const file = { source, text: source.text.replace("reduce", "reduce<Array<number>>"), sites: [] };
    const warnings = [];
    expect(reformat([file], planFrom({ cwd: folder.root, onWarning: (each) => warnings.push(each) }))).toEqual([file]);
    expect(warnings).toEqual([expect.stringContaining("@ts-expect-error")]);
  });
});

test("--prettier needs no config, but does need Prettier", () => {
  const folder = project({ ".editorconfig": "[*]\nindent_size = 4\n", "a.ts": CLEAN });
  const { status, stderr } = folder.cli(["--prettier", "--write"], { env: { NODE_PATH: undefined } });
  expect(stderr).toContain("Prettier is not installed for a.ts");
  expect([status, folder.read("a.ts")]).toEqual([2, CLEAN]);
  folder.link("node_modules/prettier", path.join(ROOT, "node_modules/prettier"));
  expect(folder.json().files[0].formatter).toBe(undefined);
  folder.cli(["--prettier", "--write"]);
  expect(folder.read("a.ts")).toBe(FORMATTED);
});
