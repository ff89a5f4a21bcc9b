import { beforeAll, expect, test } from "vitest";
import { run } from "../src/index.js";
import { tsconfig, workspace } from "./support/workspace.js";

/** `builtin` makes a `map` of this, which needs no type. */
const sizes = (type) => `export const sizes = ["a"].reduce((acc, word) => [...acc, word.length], [] as ${type}[]);`;
const sizesFrom = (module, rest = "") => `import type { Size } from "${module}";\n${sizes("Size")}\n${rest}`;
const SIZE = "export type Size = number;\n";
const JSX = `import * as React from "plain";\n${sizes("React.Size")}\nexport const list = <ul />;\n`;

const DROPPED = {
  "own.ts": sizesFrom("./size"),
  "licensed.ts": `// SPDX-License-Identifier: MIT\n${sizesFrom("./size")}`,
  "package.ts": sizesFrom("plain"),
  "property.ts": sizesFrom("./size", "export const other = { Size: 1 }.Size;"),
  "shadowed.ts": sizesFrom("./size", "export const same = <Size>(size: Size) => size;"),
  "no-jsx.tsx": JSX.replace("<ul />", "1"),
  "automatic/a.tsx": JSX,
};
const KEPT = {
  "classic.tsx": JSX,
  "automatic/pragma.tsx": `/** @jsxRuntime classic */\nexport {};\n${JSX}`,
  "method.mjs": `import { add } from "./size";\nexport const ids = Object.keys({}).reduce((acc, id) => acc.add(id), new Set());`,
  "linked.ts": sizesFrom("./size", "/** A {@link Size}. */\nexport const one = 1;"),
  "exported.ts": sizesFrom("./size", "export type { Size };"),
};
const STILL_NEEDED = {
  "global.ts": sizesFrom("global"),
  "script.ts": sizesFrom("./vendor/size.js"),
  "directive.ts": `// Copyright\n// eslint-disable-next-line\n${sizesFrom("./size")}`,
  "indirect.ts": sizesFrom("indirect"),
};

const folder = workspace({
  "tsconfig.json": tsconfig(
    { jsx: "preserve", allowJs: true, noImplicitAny: false },
    { exclude: ["automatic", "vendor"] },
  ),
  "automatic/tsconfig.json": tsconfig({ jsx: "react-jsx", noImplicitAny: false }),
  "size.ts": `${SIZE}export const add = 1;`,
  "node_modules/plain/index.d.ts": SIZE,
  "node_modules/global/index.d.ts": `${SIZE}declare global { const VERSION: string }`,
  "node_modules/indirect/index.d.ts": `${SIZE}export * from "./more";`,
  "node_modules/indirect/more.d.ts": '/// <reference lib="dom" />\nexport {};',
  "vendor/size.js": '/// <reference path="./globals.d.ts" />\n/** @typedef {number} Size */\nexport {};',
  "vendor/globals.d.ts": "declare var BUILD: number;",
  "both.ts": `${SIZE}export default 1;`,
  "default.ts": `import one, { type Size } from "./both";\n${sizes("Size")}\nexport const two = one + 1;`,
  ...DROPPED,
  ...KEPT,
  ...STILL_NEEDED,
});
beforeAll(() => run({ cwd: folder.root, transforms: ["builtin"], write: true }));

test.each(Object.keys(DROPPED))("the import in %s goes with the call", (name) => {
  expect(folder.read(name)).not.toMatch(/import|reduce/);
});

test.each(Object.keys(KEPT))("the import in %s outlives the call", (name) => {
  expect(folder.read(name)).toContain("import");
  expect(folder.read(name)).not.toContain("reduce");
});

test.each(Object.keys(STILL_NEEDED))("the import in %s stays, and stays in use", (name) => {
  expect(folder.read(name)).toMatch(/import type \{ Size \}[^]*Size/);
});

test("a licence above the import stays, and so does a default import beside it", () => {
  expect(folder.read("licensed.ts")).toMatch(/^\/\/ SPDX-License-Identifier: MIT\nexport const sizes/);
  expect(folder.read("default.ts")).toMatch(/^import one from "\.\/both";\n.*\.map\(/);
});
