import { ts } from "ts-morph";
import * as native from "typescript/sync";
import { expect, test } from "vitest";
import { run } from "../src/index.js";
import { testOnPosix } from "./support/platform.js";
import { CAST, outcomesOf, tsconfig, workspace } from "./support/workspace.js";

const project = (options = {}, more = {}) => workspace({ "tsconfig.json": tsconfig(options), "a.ts": CAST, ...more });

test("the flags that the shared questions test mean the same to both compilers", () => {
  const used = {
    TypeFlags: Object.keys(ts.TypeFlags).filter(
      (name) => /^[A-Z]/.test(name) && name in native.TypeFlags && name !== "Intrinsic",
    ),
    ObjectFlags: ["ClassOrInterface", "Mapped", "Reference"],
    SymbolFlags: ["Class", "GetAccessor", "Optional"],
    ElementFlags: ["Required", "Variable"],
    TypeFormatFlags: ["NoTruncation", "UseFullyQualifiedType"],
    IndexKind: ["Number", "String"],
  };
  const valuesIn = (compiler) =>
    Object.entries(used).flatMap(([group, names]) => names.map((name) => `${name} ${compiler[group][name]}`));
  expect(valuesIn(native)).toEqual(valuesIn(ts));
});

test("--verbose names the checker, and says why if it is the bundled one", async () => {
  expect((await project().cli(["--verbose"])).stderr).toMatch(
    /^tsconfig.json: native checker\ntsconfig.json: checked in \d+\.\d s\n$/,
  );
  const classic = project({ moduleResolution: "classic" }, { "b.ts": 'import "a";' });
  const { stdout, stderr } = await classic.cli(["--verbose"]);
  expect(stderr).toMatch(/bundled checker.*classic resolution, under which "a" is another file/);
  expect(stdout).toMatch(/Would \w+ 1 /);
});

test.each([2, 25])("the native checker sees the edits in every one of %i files", async (count) => {
  const breaking = "export const x = [1].reduce((acc) => acc, [1, null] as number[]);\n";
  const names = Array.from({ length: count }, (_, index) => `${index}.ts`);
  const folder = workspace({
    "tsconfig.json": tsconfig(),
    ...Object.fromEntries(names.map((name) => [name, breaking])),
  });
  expect(outcomesOf(await folder.json(["--checker", "native"]))).toEqual(
    names.sort().map((name) => `${name} new-error`),
  );
});

test("a project gets no library or global type from the one checked before it", async () => {
  const uses = (type) => `export const x = [1].reduce((acc) => acc, null as ${type} | null);\n`;
  const folder = workspace({
    "node_modules/@types/shop/index.d.ts": "interface Shop { name: string }\n",
    "a/tsconfig.json": tsconfig({ lib: ["esnext", "dom"], types: ["shop"] }),
    "b/tsconfig.json": tsconfig(),
    "a/dom.ts": uses("Element"),
    "a/shop.ts": uses("Shop"),
    "b/dom.ts": uses("Element"),
    "b/shop.ts": uses("Shop"),
  });
  for (const checker of ["native", "bundled"]) {
    expect(outcomesOf(await folder.json(["--checker", checker]))).toEqual([
      "a/dom.ts rewritten",
      "a/shop.ts rewritten",
      "b/dom.ts unresolved-type",
      "b/shop.ts unresolved-type",
    ]);
  }
});

test("if the native process dies, the run says so and falls back", () => {
  const killer = `const cp = require("child_process"), { spawn } = cp;
    cp.spawn = (...all) => { const child = spawn(...all); child.kill("SIGKILL"); return child; };`;
  const { status, stdout, stderr } = project({}, { "kill.cjs": killer }).bin([], { nodeFlags: ["-r", "./kill.cjs"] });
  expect(stderr).toMatch(/native checker failed.*falling back/);
  expect(stdout).toMatch(/Would \w+ 1 /);
  expect(status).toBe(0);
});

/** Node flags under which requiring a path that starts so fails, as if it were not installed. */
function without(folder, prefix) {
  const hook = `const Module = require("module"), resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...rest) => resolve(name.startsWith("${prefix}") ? "not-installed" : name, ...rest);`;
  return { nodeFlags: ["-r", folder.write({ "absent.cjs": hook }).at("absent.cjs")] };
}

test("without the optional compiler, auto uses the bundled one and native is an error", () => {
  const folder = project();
  const absent = without(folder, "@typescript/");
  expect(folder.bin(["--check"], absent)).toMatchObject({ status: 1, stderr: "" });
  expect(folder.bin(["--checker", "native"], absent)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not available"),
  });
});

test("a ts-morph that moves its compiler still serves", () => {
  const folder = project();
  const { stdout } = folder.bin(["--format", "json"], without(folder, "@ts-morph/common/dist/"));
  expect(outcomesOf(JSON.parse(stdout))).toEqual(["a.ts rewritten"]);
});

testOnPosix("a native process that never answers is given up once, for all projects", () => {
  const stopper = `const cp = require("child_process"), { spawn } = cp;
    cp.spawn = (...all) => { const child = spawn(...all); if (all[1].includes("--api")) child.kill("SIGSTOP"); return child; };`;
  const folder = project({}, { "stop.cjs": stopper, "b/tsconfig.json": tsconfig(), "b/b.ts": CAST });
  const { status, stdout, stderr } = folder.bin([], { nodeFlags: ["-r", "./stop.cjs"] });
  expect(stderr).toMatch(/^[^\n]*native checker failed \(it does not answer\); falling back[^\n]*\n$/);
  expect(stdout).toContain("in 2 files");
  expect(status).toBe(0);
});

test.each(["native", "bundled"])("to the %s checker, a generic type's bare name has its defaults", async (checker) => {
  const seeds = ["{} as Bag", "[] as List", "{} as Table", "{} as shapes.Bag", "new Box() as Box"];
  const text = `type Bag<V = any> = { [key: string]: V };
    type List<V = string> = V[];
    interface Table<V = number> { [key: string]: V }
    namespace shapes { export type Bag<V = Date> = Record<string, V>; }
    class Box<V = string> { value?: V }
    ${seeds.map((seed, index) => `export const v${index} = [1].reduce((acc) => acc, ${seed});`).join("\n")}`;
  const result = await run({ cwd: project({}, { "a.ts": text }).root, checker });
  expect(outcomesOf(result)).toEqual(seeds.map(() => "a.ts rewritten"));
});
