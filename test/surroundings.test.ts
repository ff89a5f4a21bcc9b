/* Rewrites that are right as an expression, and would be wrong where they stand. */

import { beforeAll, describe, expect, test } from "vitest";
import { keepsOldCode } from "../src/syntax/carried-code.js";
import { run } from "../src/index.js";
import { parse } from "../src/syntax/parse.js";
import { applyEdits, rangesAfter } from "../src/text/edits.js";
import { outcomeIn } from "./support/fixtures.js";
import { ROOT, tsconfig, workspace } from "./support/workspace.js";

/** Rewrites the files once, and gives each one's text and outcome. */
function rewritten(transforms, files) {
  let folder, result;
  beforeAll(async () => {
    folder = workspace({ "tsconfig.json": tsconfig({ allowJs: true, jsx: "preserve" }), ...files });
    folder.link("node_modules", `${ROOT}/node_modules`);
    result = await run({ cwd: folder.root, transforms, write: true, formatter: "none" });
  });
  return (name) => ({ text: folder.read(name), outcome: outcomeIn(result, name) });
}

describe("old code must keep its tree", () => {
  /** Replaces `old` in the source with `text`, which carries `quoted` over. */
  function keeps(source, old, text, quoted, renames = []) {
    const rangeOf = (code, from = 0) => {
      const start = source.indexOf(code, from);
      return { start, end: start + code.length };
    };
    const range = rangeOf(old);
    const quotes = quoted ? [rangeOf(quoted, range.start)] : [];
    const edits = [
      { ...range, text, quotes, renames: renames.map(([at, name]) => ({ start: at, end: at + 1, name })) },
    ];
    const after = { file: parse("/a.tsx", applyEdits(source, edits)), ranges: rangesAfter(edits) };
    return keepsOldCode(edits, parse("/a.tsx", source), after, edits);
  }

  test.each([
    [
      "an object that becomes a block",
      "f([{ id }]);",
      "[{ id }]",
      "() => /* c */ { id }",
      "() => /* c */ ({ id })",
      "{ id }",
    ],
    ["an operand that loses its parentheses", "f(a ?? b);", "f(a ?? b)", "a ?? b.length", "(a ?? b).length", "a ?? b"],
    ["a variable that is captured", "f(() => item);", "() => item", "(item) => item", "(each) => item", "item"],
    ["an optional chain that is cut", "a?.f().length;", "a?.f()", "(a?.g() as T)", "a?.g()", ""],
    ["a line that runs on", "a = b\nf()", "f()", "(g)()", "g()", ""],
    ["an else that changes hands", "if (a) f(); else g();", "f();", "if (b) f();", "{ if (b) f(); }", "f()"],
  ])("%s", (_, source, old, wrong, right, quoted) => {
    expect(keeps(source, old, wrong, quoted)).toBe(false);
    expect(keeps(source, old, right, quoted)).toBe(true);
  });

  test("a tag that is renamed with a variable", () => {
    const source = "(a) => f(a, <a />);";
    const rewrite = (tag, at) =>
      keeps(
        source,
        source,
        `(links) => f(links, <${tag} />);`,
        "f(a, <a />)",
        at.map((each) => [each, "links"]),
      );
    expect(rewrite("links", [9, 13])).toBe(false);
    expect(rewrite("a", [9])).toBe(true);
  });
});

describe("loop", () => {
  const after = rewritten(["loop"], {
    "tag.jsx": `export function Links({ urls }) {
  const links = Object.values(urls).reduce((a, url) => {
    a.push(<a href={url}>{url}</a>);
    return a;
  }, []);
  return links;
}
`,
    "Store.svelte": `<script lang="ts">
  import { readable } from "svelte/store";
  const page = readable({ pages: [{ id: "a" }] });
  export function ids() {
    return $page.pages.reduce((acc, page) => acc.add(page.id), new Set<string>());
  }
</script>
`,
    "Reactive.svelte": `<script lang="ts">
  let names = ["a"];
  $: unique = names.reduce((acc, name) => acc.add(name), new Set<string>());
</script>
{unique}
`,
    "Top.vue": `<script setup lang="ts">
const classes = ["bold"].reduce((acc, name) => {
  acc[name] = false;
  return acc;
}, {} as Record<string, boolean>);
</script>
`,
    "loose/tsconfig.json": tsconfig({ strict: false, noImplicitAny: true }),
    "loose/evolving.ts": `export function places(ids: string[]) {
  const out = ids.reduce((acc, id) => {
    acc.push({ id, at: acc.length });
    return acc;
  }, []);
  return out;
}
`,
  });

  test("takes no JSX tag for a variable", () => {
    expect(after("tag.jsx").text).toContain("links.push(<a href={url}>{url}</a>)");
  });

  test("hides no Svelte store", () => {
    expect(after("Store.svelte").text).toContain("for (const item of $page.pages)");
  });

  test.each(["Reactive.svelte", "Top.vue"])("writes none at the top of %s", (name) => {
    expect(after(name).outcome).toBe("top-level-loop");
  });

  test("makes no evolving array", () => {
    expect(after("loose/evolving.ts").outcome).toBe("type-changed");
  });
});

describe("recommended, with loop", () => {
  const COUNT =
    "words.reduce<Record<string, number>>((acc, word) => { acc[word] = (acc[word] ?? 0) + 1; return acc; }, {})";
  const FLATTEN =
    "export const all = (nodes: { kids: string[] }[]) => nodes.reduce<string[]>((acc, node) => [...acc, ...node.kids], []);\n";
  const after = rewritten(["recommended", "loop"], {
    "constant.ts": `const words = ["a"];\nexport const counts = ${COUNT};\n`,
    "function.ts": `export const counts = (words: string[]) => ${COUNT};\n`,
    "flatten.ts": FLATTEN,
    "mobx/package.json": JSON.stringify({ dependencies: { mobx: "^4.15.4" } }),
    "mobx/tsconfig.json": tsconfig(),
    "mobx/flatten.ts": FLATTEN,
    "Literal.vue": `<script setup lang="ts">
const shown = [1, 2].reduce<number[]>((acc, n) => [...acc, n * 2], [0]);
</script>
`,
    "export.astro": `---
const ITEMS = [{ id: "a", done: false, tags: ["x"], kind: "k", count: 1 }];
export const labels = ITEMS.reduce((acc, item) => {
  if (!item.done && item.tags.length > 0) acc.push(\`\${item.kind.toUpperCase()}: \${item.id} (\${item.count})\`);
  return acc;
}, [] as string[]);
---
`,
  });

  test("fills no constant of a module", () => {
    expect(after("constant.ts").outcome).toBe("no-better-form");
    expect(after("function.ts").text).toContain("for (const word of words)");
  });

  test("names the assumption that a list is a true array, and goes on iterating it under MobX 4", () => {
    expect(after("flatten.ts").outcome).toContain("real-arrays");
    expect(after("mobx/flatten.ts").text).toContain("flatMap((node) => [...node.kids])");
    expect(after("mobx/flatten.ts").outcome).toBe("rewritten");
  });

  test("turns no Vue binding into a literal", () => {
    expect(after("Literal.vue").text).toContain("const shown = [1, 2].reduce");
  });

  test("starts no line of an Astro export with a dot", () => {
    expect(after("export.astro").text).toMatch(/\.filter\(.*\)\.map\(/);
  });
});
