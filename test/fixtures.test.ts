import { beforeAll, describe, expect, test } from "vitest";
import { compare, explain } from "../stand-ins/compare.js";
import { rewrittenSitesOf } from "../stand-ins/report.js";
import { rewritesIn } from "../stand-ins/statements.js";
import { run } from "../src/index.js";
import { emitsTheSameCode } from "./support/fixture-checks.js";
import { fixturesIn, outcomeIn, SUITES, updateFixture } from "./support/fixtures.js";
import { compile, execute } from "./support/programs.js";
import { tsconfig, workspace } from "./support/workspace.js";

/** Of a suite's rewrites, those that stand-ins can take through two steps. */
const LEAST_SHARE_RUN = 0.5;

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

for (const [suite, { compilerOptions, options }] of process.env.FIXTURE_UPDATE ? suites : []) {
  const fixtures = chosenIn(suite);
  const folder = folderOf(fixtures, compilerOptions);
  const result = await run({ ...options, cwd: folder.root, write: true });
  for (const fixture of fixtures)
    updateFixture(suite, fixture, folder.read(fixture.name), outcomeIn(result, fixture.name));
}

const isRewritten = ({ input, output }) => input !== output;

/** Both sides of every rewritten fixture, in one program for each set of compiler options. */
const programs = new Map();
beforeAll(() => {
  for (const [compilerOptions, group] of Map.groupBy(suites, ([, suite]) => suite.compilerOptions)) {
    const sides = group.flatMap(([suite]) =>
      chosenIn(suite)
        .filter(isRewritten)
        .flatMap(({ name, input, output }) => [
          [`${suite}/in/${name}`, input],
          [`${suite}/out/${name}`, output],
        ]),
    );
    programs.set(compilerOptions, compile(Object.fromEntries(sides), compilerOptions));
  }
});

describe.each(suites)("%s", (suite, { compilerOptions, options, checks }) => {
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

    // Both checkers give the same output.
    if (checker === "bundled" || checks.includes(emitsTheSameCode) || !checks.length) return;

    test("each rewritten statement does the same among stand-ins", () => {
      const breaksItsAssumption = (name) =>
        /__proto__/.test(folder.read(name)) && /no-proto-key/.test(outcomeIn(first, name));
      const compiled = programs.get(compilerOptions);
      const changed = first.files.filter(({ diff, path }) => diff && !breaksItsAssumption(path));
      const verdicts = changed.flatMap((file) =>
        rewritesIn(compiled.treeOf(`${suite}/in/${file.path}`), rewrittenSitesOf(file)).map((rewrite) => ({
          ...compare(rewrite, compiled.checker),
          path: file.path,
        })),
      );
      const withOutcome = (wanted) => verdicts.filter(({ outcome }) => outcome === wanted);
      const differences = withOutcome("differing").map((verdict) => `${verdict.path}\n${explain(verdict)}`);
      if (differences.length) expect.fail(differences.join("\n=====\n"));
      if (!ONLY_NAME) expect(withOutcome("same").length).toBeGreaterThanOrEqual(verdicts.length * LEAST_SHARE_RUN);
    });
  });

  const rewritten = fixtures.filter(isRewritten);
  if (!rewritten.length) return;

  describe("input and output agree", () => {
    const sideOf = async (side, name, source) => ({
      source,
      isJavaScript: name.endsWith(".js"),
      ...programs.get(compilerOptions).factsOf(`${suite}/${side}/${name}`),
      ...(await execute(source)),
    });

    test.each(rewritten)("$name", async ({ name, input, output }) => {
      const [before, after] = [await sideOf("in", name, input), await sideOf("out", name, output)];
      expect(after.result).toBe(before.result);
      for (const check of checks) check(before, after);
      for (const comment of input.match(/\/\/.*|\/\*.*?\*\//g)) expect(output).toContain(comment);
    });
  });
});
