import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { ROOT, tsconfig, workspace } from "./support/workspace.js";

const PUSH = "(acc, x) => { acc.push(x); return acc; }";
const SWITCH = 'switch (x.kind) { case "a": return acc + 1; case "b":';
const seeded = (
  type,
) => `export const f = <T, K extends keyof Options>(xs: string[]) => xs.reduce((acc) => acc, {} as ${type});
interface Options { size?: number }
type Deep<V> = V extends object ? { [P in keyof V]?: Deep<V[P]> } : V;`;

/** By the findings that they get. A list stands for a file's extension and its text; other code is a function of `xs`. */
const CASES = {
  "no-initial-value bug": [
    "xs.filter(Boolean).map(Number).reduce((a, b) => a + b)",
    "(xs.match(/\\d+/g) ?? []).reduce((a, b) => a + b)",
    "[...xs.matchAll(/\\d+/g)].reduce((a, b) => a + b)",
    "{ const found = xs.byName.a || []; return found.reduce((a, b) => a + b); }",
    "xs.length && xs.reduce((sum, bill) => sum + bill.amount)",
    "xs.length && xs.reduce((sum, { price, count }) => sum + price * (count || 1))",
    `Object.keys(xs).reduce(${PUSH})`,
    "Object.keys(xs).reduce((acc, key) => ({ ...acc, [key]: 1 }))",
    "Object.keys(xs).reduce((acc, key) => [...acc, key])",
    "xs.length && xs.reduce((sum, bill) => { sum += bill.amount; return sum; })",
    "xs.length && xs.reduce((sum, bill) => { const next = sum + bill.amount; return next; })",
    "xs.length && xs.reduce((sum, bill) => sum + bill.getTotal())",
    "{ const rows = xs.rows; return rows.filter(Boolean).reduce((a, b) => a + b); }",
    "Object.entries(xs).reduce((sum, entry) => sum + entry[1])",
    'xs.split(",").reduce((acc, x) => { acc.push(x); return acc; })',
    "xs.reduce((acc, user) => { acc.push(user.id); return acc; })",
    "xs.reduce((acc, user) => { acc[user.id] = user; return acc; })",
    "{ if (!xs || !xs.length) return 0; var kept = xs.filter(Boolean); return kept.reduce((a, b) => a + b); }",
    "[...new Set(xs.filter(Boolean).flatMap(Number))].slice(0, 3).reduce((a, b) => a + b)",
    'xs.split(",").filter(Boolean).reduce((a, b) => a + b)',
  ],
  "mutates-input advice": [
    "{ const all = xs.afterTable(); return all.length && all.reduce((acc, x) => { acc[x.id] = x; return acc; }); }",
    "function () { return xs.reduce((acc, x) => { acc[x] = 1; return acc; }, this.plugins); }",
    ["js", "const cache = {}; export const f = (xs) => xs.reduce((acc, x) => { acc[x] = 1; return acc; }, cache);"],
    "{ const start = {}; return xs.then((all) => all.reduce((acc, x) => { acc[x] = 1; return acc; }, start)); }",

    ["js", 'import _ from "lodash"; export const f = (load) => _.reduce(load(), (acc, x) => Object.assign(acc, x));'],
  ],
  "no-initial-value advice": [
    "{ const kept = xs.filter(Boolean); if (kept.length < MIN) return 0; return kept.reduce((a, b) => a + b); }",
    "{ const kept = xs.filter(Boolean); expect(kept).toHaveLength(3); return kept.reduce((a, b) => a + b); }",
    "{ if (!xs.all?.length) return 0; return (xs.all ?? []).reduce((a, b) => a + b); }",
    '["button", xs.on ? "on" : ""].filter(Boolean).reduce((a, b) => a + b)',
    ["js", 'import { PLANS } from "plans"; export const f = () => PLANS.filter(Boolean).reduce((a, b) => a + b);'],
    "{ const top = Math.max(...xs); return xs.filter((x) => x === top).reduce((a, b) => a + b); }",
    "xs.map((x, index, all) => all.filter((y) => y === x).reduce((a, b) => a + b))",
    "{ const counts = {}; for (const x of xs) counts[x] = 1; return Object.keys(counts).reduce((a, b) => a + b); }",
    "(steps = []) => steps.reduce((a, b) => a + b)",
    "{ try { const kept = xs.filter(Boolean); return kept.reduce((a, b) => a + b); } catch { return 0; } }",

    "xs.some(Boolean) && xs.filter(Boolean).reduce((a, b) => a + b)",
    "{ const join = (all) => all.filter(Boolean).reduce((a, b) => a + b); return (xs.a || xs.b) && join([xs.a, xs.b]); }",
    "{ while (xs.left()) xs.take(xs.filter(xs.isLeft).reduce((a, b) => (a > b ? a : b))); }",
    "xs.reduce((first, second) => (value) => second(first(value)))",
    "xs.reduce((name, word) => name + word[0].toUpperCase() + word.slice(1))",
    'xs.reduce((sum, bill) => (typeof sum === "number" ? sum : 0) + bill.amount)',
    "xs.reduce((a, b) => (a.amount ?? a) + b.amount)",
    "xs.reduce((a, b) => ({ amount: a.amount + b.amount }))",
  ],
  "wrong-return bug": [
    "xs.reduce((a, b) => a.amount + b.amount)",
    "xs.length && xs.reduce((a, b) => Math.max(a.length, b.length))",
    "xs.reduce(({ amount }, b) => amount + b.amount, { amount: 0 })",
    'xs.reduce((a, b) => a.name + ", " + b.name)',
    "xs.length && xs.reduce((a, b) => `${a.name}, ${b.name}`)",
    "xs.length && xs.reduce((a, b) => (a.amount > b.amount ? a.amount : b.amount))",
  ],
  "missing-return advice": [
    "xs.reduce((acc, x) => { if (x > acc) return x; else if (x <= acc) return acc; }, 0)",
    'xs.reduce((acc, x) => { if (x.kind === "a") return acc + 1; if (x.kind === "b") return acc; }, 0)',
    "xs.reduce((acc, x) => { if (x.ok) return acc + 1; xs.throw(400); }, 0)",
    `xs.reduce((acc, x) => { ${SWITCH} return acc; } }, 0)`,
  ],
  "missing-return bug": [
    "xs.reduce((acc, x) => { if (x.a) return acc; else if (x.b) return acc; acc.push(x); }, [])",
    "xs.reduce((acc, x) => { if (x.skip) return acc; if (x.ok) return acc + 1; }, 0)",
    "xs.reduce((acc, x) => { if (x.ok) return acc + 1; console.warn(x); }, 0)",

    `xs.reduce((acc, x) => { ${SWITCH} break; } }, 0)`,
    `xs.reduce((acc, x) => { if (!x) return; ${SWITCH} return acc; } }, 0)`,
  ],
  "wrong-reducer bug": [
    "xs.map(Number).reduce(0, (sum, x) => sum + x)",
    "{ const { max } = Math; return xs.reduce(max, 0); }",

    "xs.reduce(Math.max, 0)",
    "xs.reduce(Object.assign, {})",
    "xs.reduce(0, (sum, x) => sum + x)",
    "{ const start = {}; return Object.keys(xs).reduce(start, (acc) => acc); }",
    "{ const sum = (...all) => all.reduce((a, b) => a + b, 0); return xs.reduce(sum, 0); }",
    ["js", 'import { join } from "node:path"; export const f = (xs) => xs.reduce(join, "");'],
    ["js", 'import _ from "lodash"; export const f = (xs) => _.reduce(xs, Math.min, Infinity);'],
  ],
  "mutates-input bug": [
    [
      "vue",
      "<script setup>const all = defineModel(); const more = [1].reduce((acc, x) => { acc.push(x); return acc; }, all.value);</script>",
    ],
    [
      "ts",
      'import type { Ref } from "vue"; export const f = (all: Ref<number[]>) => [1].reduce((acc, x) => { acc.push(x); return acc; }, all.value);',
    ],

    "function () { return xs.reduce((acc, x) => { acc[x] = 1; return acc; }, this.defaults || {}); }",
    [
      "js",
      "const BASE = { list: [] }; export const f = (xs) => xs.reduce((acc, x) => { if (!acc.list) acc.list = []; acc.list.push(x); return acc; }, { ...BASE });",
    ],
    [
      "ts",
      `import { computed, ref } from "vue"; const all = ref<number[]>([]); export const more = computed(() => [1].reduce(${PUSH}, all.value));`,
    ],
    [
      "vue",
      `<script setup>import { ref } from "vue"; const all = ref([]); const more = [1].reduce(${PUSH}, all.value);</script>`,
    ],
    ["svelte", `<script>let all = $state([]); const more = $derived([1].reduce(${PUSH}, all));</script>`],
  ],
  "unsound-seed advice": [
    ["ts", seeded("Readonly<T>")],
    ["ts", seeded("{ [P in keyof Partial<T>]-?: string }")],
  ],
  "quadratic-copy advice": [
    "xs.reduce((acc, x) => acc.concat(x), [])",
    "xs.reduce((acc, x) => acc.concat(x), xs.start)",
    ["js", "export default { methods: { f() { return this.items.reduce((acc, x) => [...acc, x], []); } } };"],
  ],
  nothing: [
    'xs.split(" ").reduce((initials, word) => initials + word[0])',
    'xs.split(" ").reduce((text, word) => text + word.trim())',
    "{ xs.unshift(0); return xs.reduce((sum, bill) => sum + bill.amount); }",
    "[0, ...xs].reduce((sum, bill) => sum + bill.amount)",
    "xs.length && xs.reduce((a, b) => (a.next ? a.next : b.next))",
    "xs.reduce((node, key) => { if (isObject(node)) return node[key]; }, xs.root)",
    "(stream) => stream.reduce(0, (sum, x) => sum + x)",
    "Readable.from(xs).reduce(async (sum, x) => sum + x, 0)",
    "function () { const next = xs.reduce((acc, x) => { acc[x] = 1; return acc; }, this.defaults); this.defaults = next; }",

    'xs.length && xs.reduce((f, g) => { if (typeof f === "function") return f; if (g) return g; })',
    "function () { this.all = xs.reduce((acc, x) => { acc[x] = 1; return acc; }, this.all || {}); }",
    "xs.length && xs.reduce((left, right) => { if (!left.parts) return xs.join(left, right); left.parts.push(right); return left; })",
    ["js", 'const utils = require("utils"); exports.f = (xs) => utils.reduce(xs);'],
    "[xs.a, xs.b].reduce((a, b) => a.amount + b.amount)",
    "xs.length && xs.reduce((sum, amount) => sum.add(amount))",
    "xs.reduce((...all) => xs.step(...all), 0)",
    "{ if (xs.length) xs.use(); else return 0; return xs.reduce((a, b) => a + b); }",
    "{ if (xs.done) return 1; else if (!xs.length) return 0; return xs.reduce((a, b) => a + b); }",
    ["js", 'import * as R from "ramda"; export const f = (xs) => R.reduce(Math.max, 0, xs);'],
    ["js", 'import * as A from "fp"; export const f = A.reduce(0, (sum, x) => sum + x);'],
    [
      "js",
      'import { Map } from "immutable"; const NONE = Map(); export const f = (xs) => xs.reduce((acc, x) => acc.set(x, 1), NONE);',
    ],
    ["js", 'import { List } from "immutable"; export const f = (xs) => xs.reduce((acc, x) => acc.concat(x), List());'],
    [
      "ts",
      "interface List { size: number; concat(x: number): List } export const f = (xs: number[], start: List) => xs.reduce((acc, x) => acc.concat(x), start);",
    ],
    [
      "js",
      "const BASE = { list: [] }; export const f = (xs) => xs.reduce((acc, x) => { acc.list = []; acc.list.push(x); return acc; }, { ...BASE });",
    ],
    ["svelte", `<script>let all = $state([]); const add = () => { all = [1].reduce(${PUSH}, all); };</script>`],
    ...["Readonly<Partial<T>>", "Pick<Options, K>", "Deep<T>", "{ [P in keyof Partial<T>]: string }"].map((type) => [
      "ts",
      seeded(type),
    ]),
  ],
};

const cases = Object.entries(CASES).flatMap(([expected, all]) =>
  all.map((each, index) => {
    const [extension, code] = Array.isArray(each) ? each : ["js", `export const f = (xs) => ${each};`];
    return { expected, code, name: `${expected.replace(" ", "-")}-${index}.${extension}` };
  }),
);

describe.each(["native", "bundled"])("with the %s checker", (checker) => {
  let result;
  const findingsIn = (name) => result.files.find((file) => file.path === name)?.findings ?? [];
  beforeAll(async () => {
    const folder = workspace({
      "tsconfig.json": tsconfig({ allowJs: true }),
      ...Object.fromEntries(cases.map(({ name, code }) => [name, code])),
    });
    folder.link("node_modules/vue", path.join(ROOT, "node_modules/vue"));
    result = await run({ cwd: folder.root, checker, transforms: [], audit: true });
    expect(result.errors).toEqual([]);
  });

  test.each(cases)("$expected: $code", ({ name, expected }) => {
    const found = findingsIn(name).map(({ rule, level }) => `${rule} ${level}`);
    // A call with a bug may get advice as well.
    expect((expected.endsWith("bug") ? found.filter((each) => each.endsWith("bug")) : found).join() || "nothing").toBe(
      expected,
    );
  });

  test("no remedy is a check of the length where that would keep the bug", () => {
    const findings = ["no-initial-value-bug-4.js", "wrong-return-bug-0.js", "wrong-return-bug-3.js"].flatMap(
      findingsIn,
    );
    expect(findings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/first item.*`sum \+ bill.amount`\. Pass a seed of the result's kind\.$/),
      expect.stringMatching(/`a.amount`\. Pass a seed of the result's kind, and use/),
      expect.stringMatching(/`a.name`\. Map the items to their text, and `join`/),
    ]);
  });
});
