import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { run } from "../src/index.js";
import { planFrom } from "../src/options.js";
import { reformat } from "../src/pipeline/reformat.js";
import { remarks } from "../src/report/summary.js";
import { LAUNCH } from "./support/command-line.js";
import { ROOT, tsconfig, workspace } from "./support/workspace.js";

const CLEAN =
  'export const sizes = ["a"].reduce(\n    (acc, key) => {\n        acc[key] = 1;\n        return acc;\n    },\n    {} as Record<string, number>,\n);\n';
const FORMATTED =
  'export const sizes = ["a"].reduce<Record<string, number>>((acc, key) => {\n    acc[key] = 1;\n    return acc;\n}, {});\n';
const UNFORMATTED = CLEAN.replace("reduce", "reduce<Record<string, number>>").replace(/ as .*>/, "");
const MESS = "export   const x = 1\n";
const PRETTIERRC = { ".prettierrc": '{ "tabWidth": 4 }' };

function project(files, ...packages) {
  const folder = workspace({ "tsconfig.json": tsconfig(), ...files });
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
  expect(remarks(dry)[0]).toMatch(/^Formatted with \w+, except `src.ignored.ts`, `src.messy.ts`.$/);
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

test("Biome formats a component only if its formatter is on", async () => {
  const component = (script) => `<script lang="ts">\n${script}</script>\n`;
  const biome = (formatter) => JSON.stringify({ root: true, formatter });
  const files = {
    ...PRETTIERRC,
    "off/biome.json": biome({ enabled: false }),
    "off/A.vue": component(CLEAN),
    "on/biome.json": biome({ indentStyle: "space", indentWidth: 4 }),
    "on/A.astro": `---\n${CLEAN}---\n`,
    "on/B.vue": component(CLEAN),
  };
  const folder = project(files, "prettier", "@biomejs/biome");
  expect((await runIn(folder)).files.map(({ formatter }) => formatter)).toEqual(["prettier", "biome", "biome"]);
  expect(["off/A.vue", "on/B.vue"].map(folder.read)).toEqual([FORMATTED, FORMATTED].map(component));
});

test("a file that Biome cannot parse does not stop the others", async () => {
  const files = {
    "biome.json": '{ "formatter": { "indentStyle": "space", "indentWidth": 4 } }',
    "a.ts": CLEAN,
    "b.ts": `${CLEAN}export class B {\n    constructor(@inject a: 1) {}\n}\n`,
  };
  const folder = project(files, "@biomejs/biome");
  const { warnings } = await runIn(folder);
  expect(warnings).toEqual([expect.stringMatching(/^b.ts: left unformatted, because Biome failed/)]);
  expect(folder.read("a.ts")).toBe(FORMATTED);
});

test.skipIf(process.platform === "win32")("SIGTERM ends Biome and removes its temporary folder", async () => {
  const hang = 'require("fs").writeFileSync(`${__dirname}/started`, ""); setInterval(() => {}, 1000);';
  const folder = project({ "biome.json": "{}", "a.ts": CLEAN, "node_modules/@biomejs/biome/bin/biome": hang });
  const temporary = workspace().root;
  const child = spawn(process.execPath, [...LAUNCH], { cwd: folder.root, env: { ...process.env, TMPDIR: temporary } });
  await vi.waitFor(() => folder.read("node_modules/@biomejs/biome/bin/started"), { timeout: 100_000 });
  const mirrors = () => fs.readdirSync(temporary).filter((name) => name.startsWith("reduce-codemod"));
  expect(mirrors()).toHaveLength(1);
  child.kill();
  expect([await once(child, "close"), mirrors()]).toEqual([[null, "SIGTERM"], []]);
});

test("Prettier runs as each package's commands run it", async () => {
  const scripts = (all) => JSON.stringify({ scripts: all });
  const formatted = {
    flags: { "package.json": scripts({ lint: 'tsc && prettier -c --tab-width 4 "**/*.{ts,js}" && eslint .' }) },
    config: {
      "package.json": scripts({ all: "npm run prettier -- -w", prettier: "prettier --config=tools/style.json ." }),
      "tools/style.json": PRETTIERRC[".prettierrc"],
    },
    otherFiles: { ...PRETTIERRC, "package.json": scripts({ docs: "prettier --print-width 200 '**/*.md'" }) },
    precedence: {
      ...PRETTIERRC,
      "package.json": scripts({ f: "prettier --tab-width 8 --config-precedence prefer-file a.ts" }),
    },
    manifest: { "package.json": '{ "lint-staged": { "*.md": "prettier -w", "*.ts": ["prettier --tab-width 4 -w"] } }' },
    yaml: { ".lintstagedrc.yml": "'*.{ts,vue}':\n  - prettier --write --tab-width 4\n" },
    script: { "lint-staged.config.mjs": "export default { '*.ts': (all) => `prettier --tab-width 4 -w ${all}` };" },
  };
  const ignored = { "package.json": scripts({ f: "prettier --tab-width 4 --ignore-path skip ." }), skip: "a.ts" };
  const files = Object.entries({ ...formatted, ignored }).flatMap(([name, own]) =>
    Object.entries({ ...own, "a.ts": CLEAN }).map(([file, text]) => [`${name}/${file}`, text]),
  );
  const folder = project(Object.fromEntries(files), "prettier");
  expect((await runIn(folder)).warnings).toEqual([]);
  expect(Object.keys(formatted).filter((name) => folder.read(`${name}/a.ts`) !== FORMATTED)).toEqual([]);
  expect(folder.read("ignored/a.ts")).toBe(UNFORMATTED);
});

test("only the working folder's .prettierignore counts, and the root's Prettier follows a package's", async () => {
  const files = {
    ...PRETTIERRC,
    "nested/.prettierignore": "a.ts\n",
    "nested/a.ts": CLEAN,
    "other/a.ts": CLEAN,
    "other/node_modules/prettier/index.js":
      "module.exports = { getFileInfo: () => ({}), resolveConfig: () => ({}), check: () => false };",
  };
  const folder = project(files, "prettier");
  const fromNested = await runIn(folder, { cwd: folder.at("nested"), write: false });
  expect(remarks(fromNested)).toContain("Not formatted: `a.ts`. --verbose says why.");
  await runIn(folder);
  expect(["nested/a.ts", "other/a.ts"].map(folder.read)).toEqual([FORMATTED, FORMATTED]);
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
  const offsetAt = ({ line, column }) => source.split(/(?<=\n)/, line - 1).join("").length + column - 1;
  const apply = (text, each) =>
    text.slice(0, offsetAt(each)) + each.text + text.slice(offsetAt({ line: each.endLine, column: each.endColumn }));
  expect(formatter).toBe("prettier");
  expect(sites.flatMap(({ replacements }) => replacements).reduceRight(apply, source)).toBe(folder.read("a.ts"));
  expect(sites[0].replacements.reduceRight(apply, source)).toBe(source.replace(CLEAN, FORMATTED));
});

test("the project's config runs once, only for a change, never under none, and apart from the report", async () => {
  const config = 'require("fs").appendFileSync(`${__dirname}/runs`, "x"); console.log("noise"); exports.tabWidth = 4;';
  const files = { "prettier.config.cjs": config, runs: "", "a.ts": CLEAN, "lib/b.ts": CLEAN, "done.ts": FORMATTED };
  const folder = project(files, "prettier");
  expect((await folder.cli(["--formatter", "none"])).stdout).toContain(
    "To apply: reduce-codemod --formatter none --write",
  );
  await folder.cli(["done.ts"]);
  expect(folder.read("runs")).toBe("");
  const { stdout, stderr } = folder.bin(["--write", "--quiet"]);
  expect(stdout).toMatch(/^Rewrote 2 calls.*\nFormatted with Prettier\.\n/);
  expect(stdout + stderr).not.toContain("noise");
  expect(folder.read("runs")).toBe("x");
});

describe("the rewrite stays, with one warning,", () => {
  test.each([
    ["not installed", { "biome.json": "{}" }, [], "Biome is configured but not installed"],
    ["given a broken config", { "biome.json": '{ "formater": {} }' }, ["@biomejs/biome"], /Biome failed: .*formater/],
    ["missing a plugin", { ".prettierrc": '{ "plugins": ["absent"] }' }, ["prettier"], /Prettier failed: .*absent/],
    ["made to exit", { ".prettierrc.cjs": "process.exit(0);" }, ["prettier"], "ended the process"],
  ])("if the formatter is %s", async (_, config, packages, cause) => {
    const folder = project({ ...config, "a.ts": CLEAN, "b.ts": CLEAN }, ...packages);
    const { status, stderr } = await folder.cli(["--write"]);
    expect(stderr).toMatch(/^warning: a.ts and 1 more: left unformatted, because .*\n$/);
    expect(stderr).toMatch(cause);
    expect([status, folder.read("a.ts")]).toEqual([0, UNFORMATTED]);
  });

  test("if formatting would move an error out from under its comment", async () => {
    const line = "export const all = [1].reduce((acc) => acc, []).absent;\n";
    const config = JSON.stringify({ printWidth: line.length - 1 });
    const folder = project({ ".prettierrc": config, "a.ts": `// @ts-expect-error\n${line}` }, "prettier");
    const source = { path: folder.at("a.ts"), text: folder.read("a.ts") };
    const file = { source, text: source.text.replace("reduce", "reduce<Array<number>>"), sites: [] };
    const warnings = [];
    const plan = planFrom({ cwd: folder.root, onWarning: (each) => warnings.push(each) });
    expect(await reformat([file], plan)).toEqual([{ ...file, unformatted: true }]);
    expect(warnings).toEqual([expect.stringContaining("@ts-expect-error")]);
  });
});

test("--prettier needs no config, but does need Prettier", async () => {
  const folder = project({ ".editorconfig": "[*]\nindent_size = 4\n", "a.ts": CLEAN });
  const { status, stderr } = await folder.cli(["--prettier", "--write"]);
  expect(stderr).toContain("Prettier is not installed for a.ts");
  expect([status, folder.read("a.ts")]).toEqual([2, CLEAN]);
  folder.link("node_modules/prettier", path.join(ROOT, "node_modules/prettier"));
  expect((await folder.json()).files[0].formatter).toBe(undefined);
  await folder.cli(["--prettier", "--write"]);
  expect(folder.read("a.ts")).toBe(FORMATTED);
});
