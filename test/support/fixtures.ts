import fs from "node:fs";
import path from "node:path";
import {
  compiles,
  copiesNoMore,
  emitsTheSameCode,
  keepsTypes,
  keepsTypesOrRespells,
  mutatesNoMore,
  removesACall,
} from "./fixture-checks.js";
import { ROOT } from "./workspace.js";

const LOOSE = { strict: false };
const BUILTIN = [keepsTypesOrRespells, removesACall];
const MUTATING = [keepsTypes, copiesNoMore];

/**
 * Folders of `name.input.ts` and `name.output.ts` pairs, which CONTRIBUTING.md describes. Every output must keep its
 * value and its comments, and pass its suite's `checks`. `options` go to `run`.
 */
export const SUITES = {
  "type-argument": { options: { transforms: ["type-argument"] }, checks: [keepsTypes, emitsTheSameCode] },
  "infer-type": { options: { transforms: ["infer-type"] }, checks: [compiles, emitsTheSameCode] },
  mutating: { options: { transforms: ["mutating"] }, checks: MUTATING },
  "mutating-exact": { options: { transforms: ["mutating"], exact: true }, checks: MUTATING },
  "mutating-loose": { options: { transforms: ["mutating"] }, compilerOptions: LOOSE, checks: MUTATING },
  "mutating-unsafe": { options: { transforms: ["mutating"], unsafe: true }, checks: MUTATING },
  builtin: { options: { transforms: ["builtin"] }, checks: BUILTIN },
  "builtin-loose": { options: { transforms: ["builtin"] }, compilerOptions: LOOSE, checks: BUILTIN },
  "builtin-unsafe": { options: { transforms: ["builtin"], unsafe: true }, checks: BUILTIN },
  loop: { options: { transforms: ["loop"] }, checks: [keepsTypes, removesACall] },
  recommended: { options: { transforms: ["recommended"] }, checks: [keepsTypesOrRespells, copiesNoMore] },
  immutable: { options: { transforms: ["immutable"] }, checks: [keepsTypes, mutatesNoMore] },
  combined: { options: { transforms: ["mutating", "type-argument", "infer-type"] }, checks: [compiles, copiesNoMore] },
  audit: { options: { transforms: [], audit: true }, checks: [] },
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
