import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./workspace.js";

/** Folders of `name.input.ts` and `name.output.ts` pairs. CONTRIBUTING.md describes the format. */
export const SUITES = {
  "type-argument": { transforms: ["type-argument"] },
  mutating: { transforms: ["mutating"] },
  "mutating-exact": { transforms: ["mutating"], exact: true },
  "mutating-loose": { transforms: ["mutating"], compilerOptions: { strict: false } },
  "mutating-unsafe": { transforms: ["mutating"], unsafe: true },
  builtin: { transforms: ["builtin"] },
  "builtin-loose": { transforms: ["builtin"], compilerOptions: { strict: false } },
  "builtin-unsafe": { transforms: ["builtin"], unsafe: true },
  loop: { transforms: ["loop"] },
  recommended: { transforms: ["recommended"] },
  immutable: { transforms: ["immutable"] },
  "infer-type": { transforms: ["infer-type"] },
  combined: { transforms: ["mutating", "type-argument", "infer-type"] },
  audit: { transforms: [], audit: true },
};

export function fixturesIn(suite) {
  const folder = path.join(ROOT, "fixtures", suite);
  return fs
    .readdirSync(folder)
    .filter((file) => file.includes(".input."))
    .map((file) => {
      const outputPath = path.join(folder, file.replace(".input.", ".output."));
      const input = fs.readFileSync(path.join(folder, file), "utf8");
      const output = fs.existsSync(outputPath) ? fs.readFileSync(outputPath, "utf8") : input;
      return { name: file.replace(".input.", "."), input, output, expected: /^\/\/ expect: (.*)/.exec(input)?.[1] };
    });
}

export function outcomeIn(result, name) {
  const { sites = [], findings = [] } = result.files.find((file) => file.path === name) ?? {};
  const wordsFor = ({ assumes, remainder }) => [
    "rewritten",
    ...assumes,
    ...(remainder ? ["but", remainder.reason] : []),
  ];
  const words = sites.map((site) => site.reason ?? wordsFor(site).join(" "));
  return [...words, ...findings.map(({ rule }) => rule)].join(", ") || "nothing";
}

/** Writes down what the tool made of a fixture: the outcome on its first line, and its output if that differs. */
export function updateFixture(suite, { name, input }, output, outcome) {
  const pathOf = (side) => path.join(ROOT, "fixtures", suite, name.replace(/\.(\w+)$/, `.${side}.$1`));
  const headed = (text) =>
    text.replace(/^(\/\/ expect: [^\r\n]*(?=\r?\n)|)/, (old) => `// expect: ${outcome}${old ? "" : "\n"}`);
  fs.writeFileSync(pathOf("input"), headed(input));
  if (output === input) fs.rmSync(pathOf("output"), { force: true });
  else fs.writeFileSync(pathOf("output"), headed(output));
}
