import fs from "node:fs";
import path from "node:path";
import * as astro from "@astrojs/compiler";
import * as svelte from "svelte/compiler";
import { beforeAll, describe, expect, test } from "vitest";
import * as vue from "vue/compiler-sfc";
import { compareText } from "../src/collections.js";
import { run } from "../src/index.js";
import { REPORTERS } from "../src/report/index.js";
import { readComponent, withScript } from "../src/syntax/components/component.js";
import { scanMarkup } from "../src/syntax/components/markup.js";
import { CAST, MOVED, outcomesOf, ROOT, tsconfig, workspace } from "./support/workspace.js";

const FIXTURES = path.join(ROOT, "fixtures/components");
/** Folders of `name.input.vue` and `name.output.vue` pairs, as for plain files. */
const SUITES = {
  combined: ["type-argument", "infer-type", "mutating"],
  immutable: ["immutable"],
  removing: ["builtin", "loop"],
};

const COMPILERS = {
  ".vue": (text) => vue.compileScript(vue.parse(text).descriptor, { id: "a", inlineTemplate: true }).content,
  ".svelte": (text) => svelte.compile(text, {}).js.code,
};

function fixturesIn(suite) {
  const read = (file) => fs.readFileSync(path.join(FIXTURES, suite, file), "utf8");
  const files = fs.readdirSync(path.join(FIXTURES, suite));
  return files
    .filter((file) => file.includes(".input."))
    .map((file) => {
      const output = file.replace(".input.", ".output.");
      return {
        name: file.replace(".input.", "."),
        input: read(file),
        output: read(files.includes(output) ? output : file),
        expected: /expect: (.*?)( -->)?$/m.exec(read(file))[1],
      };
    });
}

describe.each(Object.entries(SUITES))("%s", (suite, transforms) => {
  const fixtures = fixturesIn(suite);

  describe.each(["native", "bundled"])("with the %s checker", (checker) => {
    let folder, result;
    const warnings = [];
    beforeAll(async () => {
      folder = workspace({
        "tsconfig.json": tsconfig({ lib: ["esnext", "dom"], jsx: "preserve", noUnusedLocals: true }),
        "rows.ts": fs.readFileSync(path.join(FIXTURES, "rows.ts")),
        "src/$types.d.ts": 'export type PageData = { rows: import("../rows").Row[] };\n',
        ...Object.fromEntries(fixtures.map(({ name, input }) => [`src/${name}`, input])),
      });
      for (const name of ["vue", "svelte"]) folder.link(`node_modules/${name}`, path.join(ROOT, "node_modules", name));
      const onWarning = (message) => warnings.push(message);
      result = await run({ cwd: folder.root, checker, transforms, write: true, onWarning });
    });

    test("has no error or warning", () => expect([...result.errors, ...warnings]).toEqual([]));

    test.each(fixtures)("$name", ({ name, output, expected }) => {
      const { sites = [] } = result.files.find((file) => file.path === `src/${name}`) ?? {};
      expect(sites.map((site) => site.reason ?? site.status).join(", ") || "nothing").toBe(expected);
      expect(folder.read(`src/${name}`)).toBe(output);
    });
  });

  test.each(fixtures.filter(({ name, input, output }) => input !== output && path.extname(name) in COMPILERS))(
    "the framework compiles $name as rewritten",
    ({ name, output }) => expect(COMPILERS[path.extname(name)](output)).toContain("export default"),
  );
});

describe("script blocks", () => {
  const SCRIPT = "<script>let real = 1</script>";
  const contents = (text, ranges) => ranges.map(({ start, end }) => text.slice(start, end)).sort();
  const found = (text, framework) => contents(text, scanMarkup(text, framework).blocks);

  test.each([
    "<!-- <script>no</script> -->",
    "<template><script>no</script></template>",
    "<template><template v-if='a'><p/></template><script>no</script></template>",
    `<template>{{ "</template><script>no</script>" }}</template>`,
    "<template>{{ a <b }}<br></template>",
    "<template><p v-pre>{{ </p></template>",
    `<template><p title="</template>" :a='b > c' c=d/e /></template>`,
    "<template><textarea></template></textarea></template>",
    '<template lang="pug">p <template> {{</template>',
    "<docs><script>no</script> <!-- </docs>",
    "<style>a::after { content: '<script>' }</style>",
    '<style src="a.css" />',
    '<script setup lang="ts" generic="T extends A<B>">let a = "</scripts>"</SCRIPT >',
  ])("are Vue's after %s", (markup) => {
    const text = `${markup}\n${SCRIPT}`;
    const { script, scriptSetup } = vue.parse(text).descriptor;
    const blocks = [script, scriptSetup].filter(Boolean);
    expect(found(text, "vue")).toEqual(blocks.map(({ content }) => content).sort(compareText));
    expect(found(text, "vue")).toContain("let real = 1");
  });

  test.each([
    "<!-- <script>no</script> -->",
    "<svelte:head><script>no</script></svelte:head>",
    "{#if a <b}<script>no</script>{:else}<br>{/if}",
    '{@html "<script>no</script>}"}',
    "{@html `<script>${`}`}</script>`}",
    "{a.replace(/['}<]/g, '') / 2 /* } */}",
    `<p on:click={() => a > b} {...rest} title="{a ? "<script>" : '"'}" b=c{d} />`,
    "<ul><li>it's<li>two</ul><input>",
    "<p>one<p>two</p>",
    "<p>one<hr><li>two<li>three</li>",
    "<p>one<b><script>no</script></b><div></div>",
    "<style>a::after { content: '<script>{' }</style>",
    "<Script>no</Script>",
    `<script module lang="ts" generics="T extends { a: '}' }">let a</script\n>`,
  ])("are Svelte's after %s", (markup) => {
    const text = `${markup}\n${SCRIPT}`;
    const { instance, module } = svelte.parse(text, { modern: true });
    const blocks = [instance, module].filter(Boolean).map(({ content }) => content);
    expect(found(text, "svelte")).toEqual(contents(text, blocks));
  });

  test.each([
    ["---\nlet a = `\n---\n`; // ---\n---", ["\nlet a = `\n---\n`; // ---\n"]],
    ["<!-- a -->\n---\nlet a\n---\n---", ["\nlet a\n"]],
    ["---\ni---1\n---", ["\ni---1\n"]],
    ["<p>---</p><script is:inline>no</script>", []],
    ["{a && <a href=b>it's at https://example.com</a>}<Code code={`<script>no</script>`} />", []],
    ["<pre is:raw>{<script>no</script></pre>", []],
  ])("are Astro's in %j", (markup, others) => {
    expect(found(`${markup}\n<body>${SCRIPT}</body>`, "astro")).toEqual([...others, "let real = 1"]);
  });

  test.each([
    ..."template svg noscript textarea title iframe div Template"
      .split(" ")
      .map((name) => `<${name}><g><script>let inner</script></g></${name}>`),
    "<div><svg><path></div>",
    "{a && <p>src/*.ts</p>}",
    "{a.map((b) => <li>{b} // `<b>{'}'}</b></li>)}",
    "{a ? <br> : <><i>'90s</i></>}",
    "{a < b && c > d}",
  ])("are those that Astro compiles after %s", async (markup) => {
    const text = `${markup}\n${SCRIPT}<p>'</p>`;
    const { scripts } = await astro.transform(text);
    expect(found(text, "astro")).toEqual(scripts.map(({ code }) => code).sort(compareText));
    expect(found(text, "astro")).toContain("let real = 1");
  });

  test("take no edit that would end the block or touch the markup", () => {
    const component = readComponent("/a.vue", `<script>a</script>\n<template />\n<script setup>b</script>`);
    const edited = (from, to) => withScript(component, component.script.text.replace(from, to))?.text;
    expect(edited("a", "a + 1")).toBe(component.text.replace(">a<", ">a + 1<"));
    expect([edited("b", '"</script>"'), edited("\n", "\nc"), edited(/^/, "c")]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});

describe("a run", () => {
  const component = (script, template = "") =>
    `<template>é😀${template}</template>\n<script lang="ts">\n${script}</script>\n`;

  test("keeps every other byte, and gives positions in the real file", async () => {
    const asOnWindows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const folder = workspace({ "A.vue": asOnWindows(component(CAST)) });
    const { files } = await run({ cwd: folder.root, write: true });
    expect(folder.read("A.vue")).toBe(asOnWindows(component(MOVED)));
    expect(files[0].sites).toMatchObject([{ line: 3, column: CAST.indexOf("reduce") + 1 }]);
  });

  test.each(["native", "bundled"])("with the %s checker takes what the frameworks take", async (checker) => {
    const sizes = "function sizes() { return words.reduce((acc, word) => [...acc, word.length], []) }";
    const cast = "function sizes() { return words.reduce((acc, word) => [...acc, word.length], [] as number[]) }";
    const files = {
      "Arrow.svelte": `<script lang="ts">\nconst words = ["a"]\n${cast}\nlet open = true\nconst close = () => (open = false)\n</script>`,
      "Snippet.svelte": `<script module>const words = ["a"]; export { row }; ${sizes}</script>{#snippet row()}{/snippet}`,
      "Twice.svelte": `<script>const words = ["a"]; ${sizes}</script><script module>const words = 1</script>`,
      "Twice.vue": `<script>import a from "a"; const words = 1; export default {}</script><script setup>import a from "a"; const words = ["a"]; ${sizes}</script>`,
      "Typed.vue": `<script lang="ts">const words = 1</script><script setup lang="ts">const words = ["a"]; ${cast}</script>`,
    };
    const folder = workspace(files);
    const result = await run({ cwd: folder.root, checker, transforms: ["mutating"], write: true });
    expect(result.errors).toEqual([]);
    expect(outcomesOf(result)).toEqual(Object.keys(files).map((name) => `${name} rewritten`));
    for (const name of Object.keys(files))
      expect(COMPILERS[path.extname(name)](folder.read(name))).toContain("acc.push(word.length)");
  });

  test("counts the calls that it does not examine, and names a file that it cannot read", async () => {
    const sum = "[1].reduce((a, b) => a + b, 0)";
    const folder = workspace({
      "Template.vue": component(
        'import { reduce as fold } from "lodash";\n',
        `{{ fold(a, b) }}{{ ${sum} }}<p :a="${sum}">In prose, a.reduce(b) is no call.</p>`,
      ),
      "Coffee.vue": `<script lang="coffee">${sum}</script>`,
      "Mixed.svelte": `<script module>${sum}</script>\n<script lang="ts">${CAST}</script>`,
      "Open.vue": `<script lang="ts">${CAST}`,
      "Torn.vue": component("[1].reduce(("),
    });
    const result = await run({ cwd: folder.root });
    expect(outcomesOf(result)).toEqual(["Mixed.svelte rewritten"]);
    expect(result.notExamined).toEqual(["Coffee.vue", "Mixed.svelte", "Template.vue"]);
    expect(result.summary).toMatchObject({ files: 5, calls: 1, notExamined: 5 });
    expect(result.errors).toMatchObject([
      { path: "Open.vue", message: "its <script> is never closed" },
      { path: "Torn.vue", message: expect.stringContaining("syntax error at 3:") },
    ]);
  });

  test("with --since, takes the changed calls alone, and every format names the real file", async () => {
    const folder = workspace({ "A.vue": component(CAST, "{{ a.reduce(b) }}") }).commit();
    const added = `${CAST.replace("labels", "more")}export const sum = (a: number[]) => a.reduce((b, c) => b + c);\n`;
    folder.write({ "A.vue": component(CAST + added, "{{ a.reduce(b) }}") });
    const result = await run({ cwd: folder.root, since: "HEAD", audit: true });
    expect(result).toMatchObject({
      notExamined: [],
      files: [{ path: "A.vue", sites: [{ line: 4 }], findings: [{ line: 5, rule: "no-initial-value" }] }],
    });
    const view = { color: false, verbose: true, quiet: false, applyCommand: "", fixCommand: () => "" };
    for (const reporter of Object.values(REPORTERS)) {
      const report = String(reporter(result, view));
      expect(report).toContain("A.vue");
      expect(report).not.toMatch(/\[script\]|\v|\\u000b/);
    }
    folder.write({ "a.patch": REPORTERS.patch(result) }).git("apply", "a.patch");
    expect(folder.read("A.vue")).toContain(MOVED.replace("labels", "more"));
  });
});
