import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Project, ts } from "ts-morph";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { fixturesIn, outcomeIn } from "./support/fixtures.js";
import { COMPILER_OPTIONS, ROOT, tsconfig, workspace } from "./support/workspace.js";

/** Folders under fixtures/libraries. They import the real packages, so a row that is wrong shows here. */
const SUITES = {
  "type-argument": { transforms: ["type-argument"] },
  mutating: { transforms: ["mutating"], unsafe: true },
  immutable: { transforms: ["immutable"] },
  "infer-type": { transforms: ["infer-type"] },
  audit: { transforms: [], audit: true },
};
const OPTIONS = { allowJs: true, noEmit: true, skipLibCheck: true };

const modules = fs
  .readdirSync(path.join(ROOT, "fixtures/libraries/modules"))
  .map((name) => [`modules/${name}`, fs.readFileSync(path.join(ROOT, "fixtures/libraries/modules", name), "utf8")]);

function projectWith(files) {
  const all = { "package.json": '{ "type": "module" }', "tsconfig.json": tsconfig(OPTIONS) };
  return workspace({ ...all, ...Object.fromEntries([...modules, ...files]) }).link(
    "node_modules",
    path.join(ROOT, "node_modules"),
  );
}

describe.each(Object.entries(SUITES))("%s", (suite, options) => {
  const fixtures = fixturesIn(`libraries/${suite}`);

  describe.each(["native", "bundled"])("with the %s checker", (checker) => {
    let folder, result;
    beforeAll(async () => {
      folder = projectWith(fixtures.map(({ name, input }) => [name, input]));
      result = await run({ ...options, checker, cwd: folder.root, write: true });
    });

    test.each(fixtures)("$name", ({ name, output, expected }) => {
      expect(result.errors).toEqual([]);
      expect(folder.read(name)).toBe(output);
      expect(outcomeIn(result, name)).toBe(expected);
    });
  });
});

describe("the rewritten fixtures", () => {
  const rewritten = Object.keys(SUITES).flatMap((suite) =>
    fixturesIn(`libraries/${suite}`)
      .filter(({ input, output }) => input !== output)
      .map((fixture) => ({ ...fixture, name: `${suite}-${fixture.name}` })),
  );
  const sides = (side) => rewritten.map((fixture) => [`${side}-${fixture.name}`, fixture[side]]);

  test("compile", () => {
    const folder = projectWith(sides("output"));
    const { options } = ts.convertCompilerOptionsFromJson({ ...COMPILER_OPTIONS, ...OPTIONS }, folder.root);
    const project = new Project({ compilerOptions: options });
    for (const [name] of sides("output")) project.addSourceFileAtPath(folder.at(name));
    expect(project.getPreEmitDiagnostics().map((each) => each.getMessageText())).toEqual([]);
  });

  test("give the values that they gave", () => {
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
    const emitted = ([name, text]) =>
      name.endsWith(".ts")
        ? [name.replace(/ts$/, "js"), ts.transpileModule(text, { compilerOptions }).outputText]
        : [name, text];
    const programs = [...sides("input"), ...sides("output")].map(emitted);
    const folder = projectWith([...programs, ...modules.map(emitted)]);
    const script = `for (const name of process.argv.slice(1)) console.log(JSON.stringify(await (await import("./" + name)).run()));`;
    const printed = execFileSync(
      process.execPath,
      ["--input-type=module", "--eval", script, ...programs.map(([name]) => name)],
      { cwd: folder.root, encoding: "utf8" },
    );
    const values = printed.trim().split("\n");
    expect(values.slice(rewritten.length)).toEqual(values.slice(0, rewritten.length));
  });
});
