import fs from "node:fs";
import path from "node:path";
import { callsAroundChanges } from "./corpus.js";
import { describeCost } from "./measure.js";
import { execute, install, ours, printTable, write } from "./shell.js";
import { tryTools, type Tool } from "./tools.js";

const PACKAGES = {
  eslint: "10.17.0",
  "eslint-plugin-unicorn": "81.0.2",
  "typescript-eslint": "8.76.0",
  typescript: "6.0.3",
  // The plugin needs 22.13 or later.
  node: "24.21.0",
};

/** The rules that can replace a reduce. */
const RULES = ["no-array-reduce", "prefer-array-flat", "prefer-group-by", "prefer-object-from-entries"];

const ESLINT_CONFIG = `import ts from "typescript-eslint";
import unicorn from "eslint-plugin-unicorn";
export default [{
  files: ["**/*.{ts,tsx}"],
  linterOptions: { noInlineConfig: true, reportUnusedDisableDirectives: "off" },
  languageOptions: { parser: ts.parser },
  plugins: { unicorn },
  rules: ${JSON.stringify(Object.fromEntries(RULES.map((rule) => [`unicorn/${rule}`, "error"])))},
}];
`;

function callsRemoved(corpus: string): number {
  return callsAroundChanges(corpus).reduce((sum, [before, after]) => sum + before.length - after.length, 0);
}

export async function compareWithUnicorn(corpus: string, folder: string, rounds: number): Promise<void> {
  const binaries = path.join(folder, "node_modules/.bin");
  if (!fs.existsSync(path.join(binaries, "node"))) {
    install(folder, PACKAGES);
    // Its install script fetches the binary.
    execute({ cwd: folder, argv: ["npm", "rebuild", "node"] }, 0);
  }
  write(folder, "eslint.config.mjs", ESLINT_CONFIG);
  const eslint = ["eslint", "--quiet", "-c", path.join(folder, "eslint.config.mjs"), "packages/**/*.{ts,tsx}"];
  const withTransform = (transform: string): [string, Tool] => [
    `reduce-codemod -t ${transform}`,
    { look: ours(corpus, "packages", "-t", transform), fix: ["--write"] },
  ];
  const tools = {
    ...Object.fromEntries(["builtin", "builtin,loop"].map(withTransform)),
    "eslint-plugin-unicorn": { look: { cwd: corpus, argv: eslint, binaries, isSlow: true }, fix: ["--fix"] },
  };
  const results = await tryTools(corpus, tools, callsRemoved, rounds);
  printTable(
    "Against eslint-plugin-unicorn",
    ["tool", "calls removed", "errors added", "time", "memory"],
    [...results].map(([name, { count, errors, cost }]) => [name, count, errors, ...describeCost(cost)]),
  );
}
