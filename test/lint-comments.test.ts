import { spawnSync } from "node:child_process";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../src/index.js";
import { outcomesOf, project, ROOT } from "./support/workspace.js";

const CASTS = "@typescript-eslint/consistent-type-assertions";
const ANY = "@typescript-eslint/no-explicit-any";
const CONFIG = {
  plugins: ["typescript"],
  categories: { correctness: "off" },
  rules: { [CASTS]: ["error", { assertionStyle: "never" }], [ANY]: "error", "no-param-reassign": "error" },
};

const tally = ({ above = [], argument = "", seed }) =>
  [
    "export const scores = (teams: string[]) =>",
    ...above.map((line) => "  ".concat(line)),
    `  teams.reduce${argument}(`,
    "    (out, team) => ({ ...out, [team]: 0 }),",
    ...seed.map((line) => `    ${line}`),
    "  );",
    "",
  ].join("\n");
const NUMBERS = "Record<string, number>";
const ANYTHING = "Record<string, any>";
const oneLine = (name, seed, argument = "") =>
  `export const ${name} = [1].reduce${argument}((all, n) => [...all, n], ${seed});`;

/** Each is clean under `CONFIG` before and after. */
const FOLLOWED = {
  "a comment for the cast goes with it": [
    tally({ seed: [`// eslint-disable-next-line ${CASTS}`, `{} as ${NUMBERS},`] }),
    tally({ argument: `<${NUMBERS}>`, seed: ["{},"] }),
  ],
  "so does one at the end of its line": [
    tally({ seed: [`{} as ${NUMBERS}, // oxlint-disable-line ${CASTS}`] }),
    tally({ argument: `<${NUMBERS}>`, seed: ["{},"] }),
  ],
  "a rule for the type goes on covering it, with its reason": [
    tally({ seed: [`// eslint-disable-next-line ${CASTS}, ${ANY} -- from the server`, `{} as ${ANYTHING},`] }),
    tally({
      above: [`// eslint-disable-next-line ${ANY} -- from the server`],
      argument: `<${ANYTHING}>`,
      seed: ["{},"],
    }),
  ],
  "a region around the seed goes whole": [
    tally({
      seed: [`/* eslint-disable ${ANY}, ${CASTS} */`, `{} as ${ANYTHING},`, `/* eslint-enable ${ANY}, ${CASTS} */`],
    }),
    tally({ above: [`// eslint-disable-next-line ${ANY}`], argument: `<${ANYTHING}>`, seed: ["{},"] }),
  ],
  "a comment above one line keeps its other rules": [
    `// eslint-disable-next-line ${CASTS}, ${ANY}\n${oneLine("a", "[] as any[]")}\n`,
    `// eslint-disable-next-line ${ANY}\n${oneLine("a", "[]", "<any[]>")}\n`,
  ],
  "a comment for the file goes with the last cast": [
    `/* eslint-disable ${CASTS} */\n\n${oneLine("a", "[] as number[]")}\n${oneLine("b", "[] as number[]")}\n`,
    `${oneLine("a", "[]", "<number[]>")}\n${oneLine("b", "[]", "<number[]>")}\n`,
  ],
  "it stays while another cast needs it": [
    `/* eslint-disable ${CASTS} */\n${oneLine("a", "[] as number[]")}\nexport const b = a as 1[];\n`,
    `/* eslint-disable ${CASTS} */\n${oneLine("a", "[]", "<number[]>")}\nexport const b = a as 1[];\n`,
  ],
  "a comment for a cast on the result goes too": [
    `export {};\n// eslint-disable-next-line ${CASTS}\n${oneLine("a", "[]").replace(";", " as number[];")}\n`,
    `export {};\n${oneLine("a", "[]", "<number[]>")}\n`,
  ],
  "Windows line endings stay": [
    tally({ seed: [`// eslint-disable-next-line ${CASTS}, ${ANY}`, `{} as ${ANYTHING},`] }),
    tally({ above: [`// eslint-disable-next-line ${ANY}`], argument: `<${ANYTHING}>`, seed: ["{},"] }),
  ].map((text) => text.replaceAll("\n", "\r\n")),
};

function lint(folder) {
  const bin = path.join(ROOT, "node_modules/oxlint/bin/oxlint");
  const flags = ["--report-unused-disable-directives", "--deny-warnings", "--format", "unix"];
  const { status, stdout } = spawnSync(process.execPath, [bin, ...flags], { cwd: folder.root, encoding: "utf8" });
  return status === 0 ? "clean" : stdout;
}

const sources = Object.fromEntries(Object.values(FOLLOWED).map(([before], index) => [`${index}.ts`, before]));
const lintedProject = () => project({ ".oxlintrc.json": JSON.stringify(CONFIG), ...sources });

describe("type-argument", () => {
  let folder, result;
  beforeAll(async () => {
    folder = lintedProject();
    expect(lint(folder)).toBe("clean");
    result = await run({ cwd: folder.root, write: true });
  });

  test.each(Object.keys(FOLLOWED).map((name, index) => [name, index]))("%s", (name, index) => {
    expect(folder.read(`${index}.ts`)).toBe(FOLLOWED[name][1]);
  });

  test("oxlint finds no error and no unused directive", () => {
    expect(lint(folder)).toBe("clean");
  });

  test("a site's replacements hold the edits to comments", () => {
    for (const { path: file, sites } of result.files) {
      const lines = sources[file].split("\n");
      const offsetOf = (line, column) => lines.slice(0, line - 1).join("\n").length + Number(line > 1) + column - 1;
      const edits = sites
        .flatMap((site) => site.replacements)
        .map((each) => [offsetOf(each.line, each.column), offsetOf(each.endLine, each.endColumn), each.text]);
      let text = sources[file];
      for (const [start, end, inserted] of edits.sort((a, b) => b[0] - a[0]))
        text = text.slice(0, start) + inserted + text.slice(end);
      expect(text).toBe(folder.read(file));
    }
  });
});

test.each(["recommended", "builtin", "loop", "infer-type"])("%s leaves the files clean too", async (transform) => {
  const folder = lintedProject();
  await run({ cwd: folder.root, write: true, transforms: [transform] });
  expect(lint(folder)).toBe("clean");
});

test("a rule about a parameter goes with the reducer", async () => {
  const folder = project({
    "a.ts": `export const a = ["x"].reduce<${NUMBERS}>((out, key) => {\n  // eslint-disable-next-line no-param-reassign\n  out[key] = 0;\n  return out;\n}, {});\n`,
  });
  await run({ cwd: folder.root, write: true, transforms: ["builtin"] });
  expect(folder.read("a.ts")).toMatch(/fromEntries/);
  expect(folder.read("a.ts")).not.toMatch(/eslint/);
});

test("a bare enable goes with the region that it ended", async () => {
  const source = `/* eslint-disable ${CASTS} */\n${oneLine("a", "[] as number[]")}\n/* eslint-enable */\n`;
  const folder = project({ "a.ts": source });
  await run({ cwd: folder.root, write: true });
  expect(folder.read("a.ts")).toBe(`${oneLine("a", "[]", "<number[]>")}\n`);
});

test("a type that infer-type copies takes its comment along", async () => {
  const comment = `// eslint-disable-next-line ${ANY}`;
  const source = (above, argument) =>
    `${comment}\nexport function read(texts: string[]): ${ANYTHING} {\n${above}  return texts.reduce${argument}((out, text) => {\n    out[text] = JSON.parse(text);\n    return out;\n  }, {});\n}\n`;
  const folder = project({ "a.ts": source("", "") });
  await run({ cwd: folder.root, write: true, transforms: ["infer-type"] });
  expect(folder.read("a.ts")).toBe(source(`  ${comment}\n`, `<${ANYTHING}>`));
});

test("a Biome comment follows its type", async () => {
  const comment = "// biome-ignore lint/suspicious/noExplicitAny: from the server";
  const folder = project({ "a.ts": tally({ seed: [comment, `{} as ${ANYTHING},`] }) });
  await run({ cwd: folder.root, write: true });
  expect(folder.read("a.ts")).toBe(tally({ above: [comment], argument: `<${ANYTHING}>`, seed: ["{},"] }));
});

test.each([
  [
    "a rule that may be about the type",
    tally({ seed: ["// eslint-disable-next-line shop/no-records", `{} as ${NUMBERS},`] }),
  ],
  [
    "a line that another comment speaks for",
    tally({ above: ["// prettier-ignore"], seed: [`// eslint-disable-next-line ${ANY}`, `{} as ${ANYTHING},`] }),
  ],
  [
    "a line inside a template",
    `export const a = \`\n\${["x"].reduce((out) => out,\n  // eslint-disable-next-line ${ANY}\n  {} as ${ANYTHING})}\`;\n`,
  ],
  [
    "a rule that only the linter can judge without the any",
    `export const a = ["x"].reduce<${NUMBERS}>((out, key) => {\n  // eslint-disable-next-line @typescript-eslint/no-unsafe-member-access\n  (out as any)[key] = 0;\n  return out;\n}, {});\n`,
  ],
  [
    "a rule that may object to casts of object literals alone",
    `// eslint-disable-next-line ${CASTS}\nexport const a = ([] as string[]).reduce((out) => out, {} as ${NUMBERS});\n`,
  ],
])("the call stays for %s", async (_, source) => {
  const result = await run({ cwd: project({ "a.ts": source }).root });
  expect(outcomesOf(result)).toEqual(["a.ts unfaithful-edit"]);
});
