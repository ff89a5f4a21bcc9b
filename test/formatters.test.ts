import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { run } from "../src/index.js";
import { planFrom } from "../src/options.js";
import { beginFormatting, reformat } from "../src/pipeline/reformat.js";
import { remarks } from "../src/report/summary.js";
import { Formatting } from "../src/workspace/formatters/index.js";
import { LAUNCH } from "./support/command-line.js";
import { isRunning, testOnPosix } from "./support/platform.js";
import { ROOT, tsconfig, workspace } from "./support/workspace.js";

const CLEAN =
  'export const sizes = ["a"].reduce(\n    (acc, key) => {\n        acc[key] = 1;\n        return acc;\n    },\n    {} as Record<string, number>,\n);\n';
const FORMATTED =
  'export const sizes = ["a"].reduce<Record<string, number>>((acc, key) => {\n    acc[key] = 1;\n    return acc;\n}, {});\n';
const UNFORMATTED = CLEAN.replace("reduce", "reduce<Record<string, number>>").replace(/ as .*>/, "");
const MESS = "export   const x = 1\n";
const UNTIDY = CLEAN.replace("sizes =", "sizes  =");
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
])(
  "%s formats with the project's config, and only statements that were clean and are not ignored",
  async (name, packageName) => {
    const sources = {
      "src/[id] é/clean.ts": CLEAN,
      "src/ignored.ts": CLEAN,
      "src/messy.ts": UNTIDY,
      "src/[id] é/partly.ts": MESS + CLEAN + MESS.replace("x =", "y ="),
    };
    const folder = project({ ...CONFIGS[name], ...sources }, packageName);
    const texts = () => Object.keys(sources).map(folder.read);
    const dry = await runIn(folder, { write: false });
    expect(dry.warnings).toEqual([]);
    expect(dry.files.map(({ formatter }) => formatter)).toEqual([name, name, undefined, undefined]);
    expect(remarks(dry)[0]).toMatch(/^Formatted with \w+, except `src.ignored.ts`, `src.messy.ts`.$/);
    expect(texts()).toEqual(Object.values(sources));
    expect((await runIn(folder)).files).toEqual(dry.files);
    expect(texts()).toEqual([
      FORMATTED,
      UNFORMATTED,
      UNFORMATTED.replace("sizes =", "sizes  ="),
      sources["src/[id] é/partly.ts"].replace(CLEAN, FORMATTED),
    ]);
  },
);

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

testOnPosix("SIGTERM ends Biome and removes its temporary folder", async () => {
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
    byName: { "package.json": scripts({ prettier: "prettier --tab-width 4 .", fix: "jlpm prettier --write" }) },
    inParts: { "package.json": scripts({ base: "prettier --no-config", f: "npm run -s base -- --tab-width 4 -w ." }) },
    program: { "package.json": scripts({ prettier: "echo", f: "CI=1 npx --yes prettier@3 --tab-width 4 -w ." }) },
    quoted: { "package.json": scripts({ lint: 'concurrently "eslint ." "prettier --tab-width 4 -c ."' }) },
    staged: {
      "package.json": scripts({ f: "prettier --tab-width 4 -w docs" }),
      ".lintstagedrc": '{ "*.ts": "yarn f" }',
    },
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

describe("where two styles both find the original clean,", () => {
  const LONG = "export const labels = [10, 20].reduce((acc, n) => [...acc, n], [] as number[]);\n";
  const WIDE = { ".prettierrc": '{ "tabWidth": 6, "printWidth": 120 }' };
  const BIOME = { "biome.json": '{ "formatter": { "lineWidth": 120 } }' };
  const scripts = (all) => ({ "package.json": JSON.stringify({ scripts: all }) });
  async function outcome(files, source = LONG, options = {}) {
    const folder = project({ ...files, "a.ts": source }, "prettier", "@biomejs/biome", "oxfmt");
    const result = await runIn(folder, { transforms: ["mutating"], ...options });
    const indent = /^([ \t]*)acc.push/m.exec(folder.read("a.ts"))[1];
    return [result.files[0].formatter, indent, ...result.warnings];
  }
  const [PRETTIER, TABS] = [
    ["prettier", " ".repeat(6)],
    ["biome", "\t"],
  ];

  test.each([
    [
      "Prettier, beside `biome lint`",
      { ...WIDE, ...BIOME, ...scripts({ l: "biome lint .", f: "prettier -c ." }) },
      PRETTIER,
    ],
    ["a Prettier config, beside `biome lint`", { ...WIDE, ...BIOME, ...scripts({ l: "biome lint ." }) }, PRETTIER],
    [
      "Prettier, beside a Biome check that does not format",
      { ...WIDE, ...BIOME, ...scripts({ l: "biome ci --formatter-enabled false ." }) },
      PRETTIER,
    ],
    [
      "Biome, beside Prettier for other files",
      { ...WIDE, ...BIOME, ...scripts({ f: "biome check && prettier -c '*.md'" }) },
      TABS,
    ],
    [
      "Biome, in a script named prettier",
      { ...WIDE, ...BIOME, ...scripts({ f: "pnpm prettier -w", prettier: "biome format" }) },
      TABS,
    ],
    [
      "the script named prettier that another calls",
      scripts({ f: "yarn prettier --write", prettier: "prettier --print-width 120 --tab-width 6 ." }),
      PRETTIER,
    ],
    [
      "the config that `oxfmt -c` names",
      {
        ".oxfmtrc.json": "{}",
        "tools/style.json": '{ "tabWidth": 3 }',
        ...scripts({ f: "oxfmt -c tools/style.json --check" }),
      },
      ["oxfmt", "   "],
    ],
    [
      "Biome's flags",
      {
        "tools/style.json": BIOME["biome.json"],
        ...scripts({ f: "biome ci --config-path=tools/style.json --indent-style space --indent-width=5" }),
      },
      ["biome", "     "],
    ],
  ])("it goes by %s", async (_, files, expected) => {
    expect(await outcome(files)).toEqual(expected);
  });

  test("and no command tells, the rest of the file does", async () => {
    const source = `${LONG}export function f() {\n      return 1;\n}\n`;
    expect(await outcome({ ...WIDE, ...BIOME }, source)).toEqual(PRETTIER);
  });

  test("and nothing tells, it says so, and --formatter decides", async () => {
    const warning = expect.stringMatching(/^a.ts: left unformatted, because Biome and Prettier disagree.*--formatter/);
    expect(await outcome({ ...WIDE, ...BIOME })).toEqual([undefined, "  ", warning]);
    expect(await outcome({ ...WIDE, ...BIOME }, LONG, { formatter: "biome" })).toEqual(TABS);
    const twice = scripts({ a: "prettier --tab-width 3 -c .", b: "prettier --tab-width 6 -c ." });
    expect(await outcome(twice)).toEqual([undefined, "  ", expect.stringContaining("several commands")]);
  });

  test("a formatter that only lints does not take over what the other finds untidy", async () => {
    const files = { ".prettierrc": '{ "semi": false }', ...BIOME, ...scripts({ l: "biome lint", f: "prettier -c ." }) };
    expect(await outcome(files)).toEqual([undefined, "  "]);
  });
});

describe("beside untidy code", () => {
  const indented = (text, depth) => text.replace("export ", "").replace(/^(?=.)/gm, "    ".repeat(depth));
  const PLACES = {
    "method.ts": (code) =>
      `export class A {\n  x=1\n    m() {\n  f( )\n\n\n${indented(code, 2)}  return  sizes\n    }\n}\n`,
    "callback.ts": (code) => `${MESS}it("a",function() {\n    // why\n${indented(code, 1)}})\n`,
    "case.ts": (code) => `${MESS}switch (x) {\n    case  1:\n${indented(code, 2)}    default:\n}\n`,
    "property.ts": (code) => `${MESS}class A {\n${indented(code, 1).replace("const ", "")}}\n`,
    "no-final-newline.ts": (code) => MESS + code.trimEnd(),
    "crlf.ts": (code) => (MESS + code).replaceAll("\n", "\r\n"),
    "separator.ts": (code) => `export const s  = "\u2028"\n${code}`,
    "long-chain.ts": (code) => `${MESS}${code}export const sum = ${"1+".repeat(20_000)}1;\n`,
    "shebang.ts": (code) => `#!/usr/bin/env node\n${code}${MESS}`,
    "ignoring.ts": (code) => `// prettier-ignore\n${MESS}${code}`,
    "A.vue": (code) => `<script lang="ts">\n${MESS}${code}</script>\n<template><p   /></template>\n`,
  };
  const placed = (code) => Object.fromEntries(Object.entries(PLACES).map(([name, place]) => [name, place(code)]));
  const globals = "declare function f(): void;\ndeclare function it(name: string, body: () => void): void;\n";

  test("a clean statement is formatted wherever it is, and nothing else changes", async () => {
    const config = '{ "tabWidth": 4, "endOfLine": "auto" }';
    const folder = project({ ".prettierrc": config, "globals.d.ts": globals, ...placed(CLEAN) }, "prettier");
    const { files } = await runIn(folder);
    expect(Object.fromEntries(Object.keys(PLACES).map((name) => [name, folder.read(name)]))).toEqual(placed(FORMATTED));
    expect(files.filter(({ formatter }) => !formatter)).toEqual([]);
  });

  test("an untidy or ignored statement stays as it was written, and the file is not called formatted", async () => {
    const named = (name, code) => code.replace("sizes", name);
    const file = (raw, clean) => `${named("a ", raw)}// prettier-ignore\n${named("b", raw)}${clean}`;
    const folder = project({ ...PRETTIERRC, "a.ts": file(CLEAN, CLEAN) }, "prettier");
    const details = [];
    const result = await runIn(folder, { onDetail: (line) => details.push(line) });
    expect(folder.read("a.ts")).toBe(file(UNFORMATTED, FORMATTED));
    expect(remarks(result)).toContain("Not formatted: `a.ts`. --verbose says why.");
    expect(details).toContain("a.ts: a rewritten statement was not clean before, according to Prettier");
  });

  test("an untidy statement that its rewrite leaves clean counts as formatted", async () => {
    const hugged = FORMATTED.replace("<Record<string, number>>", "").replace("{});", "{} as Record<string, number>);");
    const folder = project({ ...PRETTIERRC, "a.ts": hugged }, "prettier");
    expect([(await runIn(folder)).files[0].formatter, folder.read("a.ts")]).toEqual(["prettier", FORMATTED]);
  });

  /** What becomes of one edit that no transform need have made. */
  async function reformatted(config, text, from, to, more = {}) {
    const folder = project({ ".prettierrc": JSON.stringify(config), "a.ts": text, ...more }, "prettier");
    const file = { source: { path: folder.at("a.ts"), text }, text: text.replace(from, to), sites: [] };
    return (await reformat([file], planFrom({ cwd: folder.root })))[0].text;
  }

  test("changed imports are formatted too, by a plugin that sees their uses", async () => {
    const plugin = `const { typescript } = require("prettier/parser-typescript").parsers;
      const preprocess = (text) => (text.includes("kept()") ? text : text.replace(/import[^;]*;/, ""));
      exports.parsers = { typescript: { ...typescript, preprocess } };`;
    const rest = `\nexport const a = 1;\n${MESS}kept()\n`;
    const text = `import {\n  kept,\n  reduceRight,\n} from "lib";\n${rest}`;
    const config = { printWidth: 30, plugins: ["./organise.cjs"] };
    expect(await reformatted(config, text, "  reduceRight,\n", "", { "organise.cjs": plugin })).toBe(
      `import { kept } from "lib";\n${rest}`,
    );
  });

  test("a pragma that opens the file still counts", async () => {
    const text = `/** @format */\n\n${MESS}\nf(1);\n`;
    expect(await reformatted({ requirePragma: true }, text, "(1)", "(1,2)")).toBe(text.replace("(1)", "(1, 2)"));
  });

  test("a line that starts with a semicolon is formatted with the one before it", async () => {
    const text = `${MESS}f()\n;[1].reduce(g)\n`;
    expect(await reformatted({ semi: false }, text, "(g)", "(g,0)")).toBe(text.replace("(g)", "(g, 0)"));
  });

  test("formatting that would join two statements is not used", async () => {
    const joining = "new (class {})().a, void 0";
    expect(await reformatted({}, "g();\nf();\n", "f()", joining)).toBe(`g();\n(${joining});\n`);
    expect(await reformatted({}, `${MESS}f();\n`, "f()", joining)).toBe(`${MESS}${joining};\n`);
  });
});

describe("Prettier, before the run is over,", () => {
  const SPY = `const fs = require("fs"), { typescript } = require("prettier/parser-typescript").parsers;
    const preprocess = (text) => (fs.appendFileSync(__dirname + "/seen", text), text);
    exports.parsers = { typescript: { ...typescript, preprocess } };`;

  /** Waits for Prettier. Like the engine, it gives the event loop no turn. */
  function seenIn(folder) {
    const pause = new Int32Array(new SharedArrayBuffer(4));
    for (let tries = 0; tries < 2000 && !folder.read("seen"); tries++) Atomics.wait(pause, 0, 0, 50);
    return folder.read("seen");
  }

  test("has one project's files before the next is checked", async () => {
    const files = { "a/tsconfig.json": tsconfig(), "a/a.ts": CLEAN, "b/tsconfig.json": tsconfig(), "b/b.ts": CLEAN };
    const config = '{ "tabWidth": 4, "plugins": ["./spy.cjs"] }';
    const folder = project({ ".prettierrc": config, "spy.cjs": SPY, seen: "", ...files }, "prettier");
    let early;
    await runIn(folder, { onProgress: (line) => line.startsWith("Checking 2/2") && (early ??= seenIn(folder)) });
    expect(early).toContain("sizes");
    expect(["a/a.ts", "b/b.ts"].map(folder.read)).toEqual([FORMATTED, FORMATTED]);
  });

  test("works while this thread is busy, once, and on no more than the rewritten statements", async () => {
    const text = `import "a";\nconst above = 1;\nclass A {\n  sibling() {}\n  m() {\n    before();\n    f(1);\n  }\n}\n`;
    const config = '{ "plugins": ["./spy.cjs"] }';
    const folder = project({ ".prettierrc": config, "spy.cjs": SPY, seen: "", "a.ts": text }, "prettier");
    const files = [{ source: { path: folder.at("a.ts"), text }, text: text.replace("f(1)", "f(1,2)"), sites: [] }];
    const plan = planFrom({ cwd: folder.root });
    const formatting = new Formatting(plan);
    beginFormatting(files, formatting);
    expect(seenIn(folder)).toContain("f(1,2)");
    expect((await reformat(files, plan, formatting))[0].text).toBe(text.replace("f(1)", "f(1, 2)"));
    expect(folder.read("seen").match(/f\(1,2\)|import "a"|above|sibling|before/g)).toEqual(["f(1,2)"]);
  });

  testOnPosix("does not outlive a run that is killed, even if its config hangs", async () => {
    const hang = 'require("fs").writeFileSync(`${__dirname}/pid`, String(process.pid)); for (;;);';
    const folder = project({ ".prettierrc.cjs": hang, "a.ts": CLEAN }, "prettier");
    const child = spawn(process.execPath, [...LAUNCH], { cwd: folder.root });
    await vi.waitFor(() => expect(folder.read("pid")).not.toBe(""), { timeout: 100_000 });
    child.kill("SIGKILL");
    await expect.poll(() => isRunning(folder.read("pid")), { timeout: 30_000 }).toBe(false);
  });
});

test("only the working folder's .prettierignore counts, and the root's Prettier follows a package's", async () => {
  const files = {
    ...PRETTIERRC,
    "nested/.prettierignore": "a.ts\n",
    "nested/a.ts": CLEAN,
    "other/a.ts": CLEAN,
    "other/node_modules/prettier/index.js":
      "module.exports = { getFileInfo: () => ({}), resolveConfig: () => ({}), format: () => '' };",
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

test("a lint comment follows a type that the formatter gives a line of its own", async () => {
  const comment = "// eslint-disable-next-line @typescript-eslint/no-explicit-any";
  const source = `export const sizesOfAllTheKeysThatThereAre = ["a", "bb", "ccc"].reduce(\n    (acc, key) => {\n        acc[key] = 1;\n        return acc;\n    },\n    ${comment}\n    {} as Record<string, any>,\n);\n`;
  const folder = project({ ...PRETTIERRC, "a.ts": source }, "prettier");
  await runIn(folder);
  expect(folder.read("a.ts")).toBe(
    `export const sizesOfAllTheKeysThatThereAre = ["a", "bb", "ccc"].reduce<\n    ${comment}\n    Record<string, any>\n>((acc, key) => {\n    acc[key] = 1;\n    return acc;\n}, {});\n`,
  );
});
