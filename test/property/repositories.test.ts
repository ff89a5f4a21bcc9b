/* Small repositories whose configs differ and are linked in every way. After a run, a real tsc must build each config. */

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { TRANSFORM_NAMES } from "../../src/catalog/transforms.js";
import { run } from "../../src/index.js";
import { ROOT, tsconfig, workspace } from "../support/workspace.js";
import { PROGRAMS, SEED } from "./length.js";

/** A module of the library, and what the app does with it. Each compiles under every one of `CHECKS`. */
const MODULES = [
  [
    'export const f = (keys: string[]) => keys.reduce((acc, key) => ({ ...acc, [key]: "" }), {});',
    'let form = f(["name"]);\nform = { ...form, age: 3 };',
  ],
  [
    "export const f = (keys: string[]) => keys.reduce((acc, key) => acc.set(key, 1), new Map());",
    'export const size: string = f([]).get("a");',
  ],
  [
    "export const f = (names: (string | undefined)[]) => names.reduce<string[]>((acc, name) => (name ? [...acc, name] : acc), []);",
    'export const names: string[] = f(["a"]);',
  ],
  [
    "export const f = (boats: { crew: string[] }[]) => boats.reduce((all, boat) => [...all, ...boat.crew], [] as string[]);",
    "export const crew: string[] = f([]);",
  ],
  [
    'import { load } from "./rows";\nexport const f = () => load().reduce((acc, row) => ({ ...acc, [row.id]: row }), {});',
    "export const ids = Object.keys(f());",
  ],
  [
    "export const f = (words: string[]) => words.reduce((a, b) => (b.length > a.length ? b : a), words.find(Boolean) as string);",
    'export const word: string = f(["a"]);',
  ],
  [
    "export const f = (xs: number[]) => xs.reduce((_, x) => ({ x }), { x: xs[0] } as { x: number });",
    "export const x: number = f([1]).x;",
  ],
  [
    "export const f = (keys: string[]) => keys.reduce((acc: Record<string, number>, key) => ({ ...acc, [key]: 1 }), {});",
    "export const key: keyof ReturnType<typeof f> = 1;",
  ],
  [
    "export function f(xs: number[]) {\n  const all = xs.reduce((acc, x) => { acc.push(x * 2); return acc; }, [] as number[]);\n  return all;\n}",
    "export const doubled: number[] = f([1]);",
  ],
  [
    'export const f = (keys: string[]) => keys.reduce((acc, key) => ({ ...acc, [key]: "" }), {});',
    "export function start(ids: string[]) {\n  let state = ids.reduce((acc, id) => ({ ...acc, [id]: f([id]) }), {});\n  state = { ...state, extra: { age: 3 } };\n  return Object.keys(state);\n}",
  ],
];

const CHECKS = [
  {},
  { strict: false },
  { noUncheckedIndexedAccess: true },
  { target: "es2017", lib: ["es2017"] },
  { declaration: true },
  { noUnusedLocals: true, noImplicitReturns: true },
];
const EMITS = { noEmit: false, declaration: true, outDir: "dist", rootDir: "src" };

/** How the app reaches a module, and what that takes in the library's config, the app's and the manifest. */
const LINKS = {
  relative: () => ({ from: "../../lib/src" }),
  paths: () => ({ from: "@lib", app: { paths: { "@lib/*": ["../lib/src/*"] } } }),
  reference: () => ({ from: "../../lib/src", lib: { ...EMITS, composite: true }, references: [{ path: "../lib" }] }),
  "link to source": (name) => ({ from: name, exports: "./src/*.ts" }),
  "link to no build": (name) => ({ from: name, exports: "./dist/*.js", lib: EMITS }),
  "link to a stale build": (name) => ({ from: name, exports: "./dist/*.js", lib: EMITS, keepsBuild: true }),
};

const checks = fc.constantFrom(...CHECKS);
const repositories = fc.record({
  modules: fc.subarray(MODULES, { minLength: 6 }),
  libChecks: checks,
  appChecks: checks,
  extraChecks: checks,
  extraLists: fc.constantFrom({ include: ["src"] }, { files: ["src/index.ts"], include: [] }),
});

function layOut(folder, name, linkName, { modules, libChecks, appChecks, extraChecks, extraLists }) {
  const link = LINKS[linkName](name);
  const config = (options, rest) => tsconfig({ lib: ["es2022"], noEmit: true, skipLibCheck: true, ...options }, rest);
  const files = {
    "lib/package.json": JSON.stringify({ name, exports: { "./*": link.exports } }),
    "lib/tsconfig.json": config({ ...libChecks, ...link.lib }, { include: ["src"] }),
    "lib/tsconfig.extra.json": config(extraChecks, extraLists),
    "lib/src/rows.ts": "interface Row { id: string }\nexport const load = (): Row[] => [];\n",
    "lib/src/index.ts": modules.map((_, n) => `export { f as f${n} } from "./m${n}";\n`).join(""),
    "app/tsconfig.json": config({ ...appChecks, ...link.app }, { include: ["src"], references: link.references }),
  };
  for (const [n, [source, use]] of modules.entries()) {
    files[`lib/src/m${n}.ts`] = `${source}\n`;
    files[`app/src/u${n}.ts`] = `import { f${n} as f } from "${link.from}/index";\n${use}\n`;
  }
  folder.write(Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])));
  if (link.exports) folder.link(`node_modules/${name}`, `${name}/lib`);
  return { name, keepsBuild: link.keepsBuild };
}

/** The libraries first, since an app may need their output. */
function buildErrorsIn({ root }, laidOut) {
  const stages = [["lib", "lib/tsconfig.extra.json"], ["app"]];
  const outputs = stages.map((configs) => {
    const paths = laidOut.flatMap(({ name }) => configs.map((config) => `${name}/${config}`));
    const args = [path.join(ROOT, "node_modules/typescript/bin/tsc"), "--build", "--force", ...paths];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
    return status === 0 ? "" : `${stdout}${stderr} (exit ${status})`;
  });
  return outputs.join("");
}

const REPOSITORIES_PER_LINK = Math.ceil(PROGRAMS / 450);

test.each([...TRANSFORM_NAMES, "recommended"].map((name, index) => [name, index]))(
  "every config still builds after %s",
  async (transform, index) => {
    const folder = workspace({ "package.json": "{}" });
    const links = Object.keys(LINKS);
    const samples = fc.sample(repositories, { seed: SEED + index, numRuns: links.length * REPOSITORIES_PER_LINK });
    const laidOut = samples.map((sample, n) => layOut(folder, `r${n}`, links[n % links.length], sample));
    expect(buildErrorsIn(folder, laidOut)).toBe("");
    for (const { name, keepsBuild } of laidOut)
      if (!keepsBuild) fs.rmSync(folder.at(`${name}/lib/dist`), { recursive: true, force: true });

    const { summary, errors } = await run({ cwd: folder.root, transforms: [transform], write: true });
    expect(errors).toEqual([]);
    expect(summary.rewritten).toBeGreaterThan(0);
    expect(buildErrorsIn(folder, laidOut)).toBe("");
  },
);
