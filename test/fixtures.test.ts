import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { fixturesIn, outcomeIn, updateFixture } from "./support/fixtures.js";
import { compile, emit, execute } from "./support/programs.js";
import { tsconfig, workspace } from "./support/workspace.js";

/** Folders of `name.input.ts` and `name.output.ts` pairs. CONTRIBUTING.md describes the format. */
const SUITES = {
  "type-argument": { transforms: ["type-argument"] },
  mutating: { transforms: ["mutating"] },
  "mutating-exact": { transforms: ["mutating"], exact: true },
  "mutating-loose": { transforms: ["mutating"], compilerOptions: { strict: false } },
  "mutating-unsafe": { transforms: ["mutating"], unsafe: true },
  builtin: { transforms: ["builtin"] },
  "builtin-unsafe": { transforms: ["builtin"], unsafe: true },
  loop: { transforms: ["loop"] },
  recommended: { transforms: ["recommended"] },
  immutable: { transforms: ["immutable"] },
  "infer-type": { transforms: ["infer-type"] },
  combined: { transforms: ["mutating", "type-argument", "infer-type"] },
  audit: { transforms: [], audit: true },
};

const [ONLY_SUITE, ONLY_NAME = ""] = process.env.FIXTURE?.split("/") ?? [];
const chosenIn = (suite) =>
  (ONLY_SUITE ?? suite) === suite ? fixturesIn(suite).filter(({ name }) => name.startsWith(ONLY_NAME)) : [];
const suites = Object.entries(SUITES).filter(([suite]) => chosenIn(suite).length);
if (!suites.length) throw new Error(`No fixture's path starts with fixtures/${process.env.FIXTURE}.`);

const folderOf = (fixtures, compilerOptions) =>
  workspace({
    "tsconfig.json": tsconfig({ allowJs: true, ...compilerOptions }),
    ...Object.fromEntries(fixtures.map(({ name, input }) => [name, input])),
  });

for (const [suite, { compilerOptions, ...options }] of process.env.FIXTURE_UPDATE ? suites : []) {
  const fixtures = chosenIn(suite);
  const folder = folderOf(fixtures, compilerOptions);
  const result = await run({ ...options, cwd: folder.root, write: true });
  for (const fixture of fixtures)
    updateFixture(suite, fixture, folder.read(fixture.name), outcomeIn(result, fixture.name));
}

const callsIn = (source) => source.split(".reduce").length;

/** `builtin` may spell a Record as an index signature, and sharpen a bare `{}`. */
function respelled({ errors, resultType }, before) {
  const record = resultType.replace(/^\{ \[k: string\]: (.*); \}$/, "Record<string, $1>");
  return { errors, resultType: before.resultType === "{}" && !/\bany\b/.test(record) ? "{}" : record };
}

describe.each(suites)("%s", (suite, { compilerOptions, ...options }) => {
  const fixtures = chosenIn(suite);

  describe.each(["native", "bundled"])("with the %s checker", (checker) => {
    const warnings = [];
    let folder, first, second;
    beforeAll(async () => {
      folder = folderOf(fixtures, compilerOptions);
      const onWarning = (message) => warnings.push(message);
      first = await run({ ...options, checker, cwd: folder.root, write: true, onWarning });
      second = await run({ ...options, checker, cwd: folder.root, onWarning });
    });

    test("runs without errors or a fallback", () => {
      expect([...first.errors, ...warnings]).toEqual([]);
    });

    test("changes nothing on a second run", () => {
      expect(second.files.filter(({ diff }) => diff).map(({ diff }) => diff)).toEqual([]);
    });

    test.each(fixtures)("$name", ({ name, output, expected }) => {
      expect(folder.read(name)).toBe(output);
      expect(outcomeIn(first, name)).toBe(expected);
    });
  });

  const rewritten = fixtures.filter(({ input, output }) => input !== output);
  if (!rewritten.length) return;

  describe("input and output agree", () => {
    const addsTypes = options.transforms.includes("infer-type");
    let compiled;
    beforeAll(() => {
      compiled = compile(
        Object.fromEntries(
          rewritten.flatMap(({ name, input, output }) => [
            [`in/${name}`, input],
            [`out/${name}`, output],
          ]),
        ),
      );
    });

    test.each(rewritten)("$name", async ({ name, input, output }) => {
      const [before, after] = [compiled(`in/${name}`), compiled(`out/${name}`)];
      if (addsTypes) expect(after.errors).toEqual([]);
      else if (name.endsWith(".js")) expect(after.errors).toEqual(before.errors);
      else if (suite.startsWith("builtin")) expect(respelled(after, before)).toEqual(before);
      else expect(after).toEqual(before);

      const [was, now] = [await execute(input), await execute(output)];
      expect(now.result).toBe(was.result);
      if (/^(builtin|loop)/.test(suite)) expect(callsIn(output)).toBeLessThan(callsIn(input));
      else if (options.transforms.includes("mutating") || suite === "recommended") expect(now.copies).toBe(false);
      else if (suite === "immutable") expect(now.mutates).toBe(false);
      else expect(emit(output).replace(/\s/g, "")).toBe(emit(input).replace(/\s/g, ""));
      for (const comment of input.match(/\/\/.*|\/\*.*?\*\//g)) expect(output).toContain(comment);
    });
  });
});
