import fs from "node:fs";
import path from "node:path";
import type { ts } from "ts-morph";
import { callsAroundChanges } from "./corpus.js";
import { describeCost, ratios, type Cost } from "./measure.js";
import { install, ours, printTable, slow, write, type Command } from "./shell.js";
import { tryTools, type Tool } from "./tools.js";

const PEERS = {
  eslint: "9.39.5",
  "typescript-eslint": "8.76.0",
  typescript: "6.0.3",
  oxlint: "1.98.0",
  "oxlint-tsgolint": "7.0.2009",
  "@biomejs/biome": "2.6.11",
};

const ESLINT_CONFIG = `import ts from "typescript-eslint";
export default [{
  files: ["**/*.{ts,tsx}"],
  linterOptions: { noInlineConfig: true, reportUnusedDisableDirectives: "off" },
  languageOptions: { parser: ts.parser, parserOptions: { projectService: true } },
  plugins: { ts: ts.plugin },
  rules: { "ts/prefer-reduce-type-parameter": "error" },
}];
`;

function toolsFor(corpus: string, peers: string): Record<string, Tool> {
  const peer = (...argv: string[]): Command => ({ cwd: corpus, argv, binaries: path.join(peers, "node_modules/.bin") });
  return {
    "reduce-codemod": { look: ours(corpus, "packages"), fix: ["--write"] },
    "reduce-codemod --checker bundled": {
      look: slow(ours(corpus, "packages", "--checker", "bundled")),
      fix: ["--write"],
    },
    oxlint: {
      look: peer("oxlint", "--type-aware", "-A", "all", "-D", "typescript/prefer-reduce-type-parameter", "packages"),
      fix: ["--fix"],
    },
    ESLint: {
      look: slow(peer("eslint", "--quiet", "-c", path.join(peers, "eslint.config.mjs"), "packages/**/*.{ts,tsx}")),
      fix: ["--fix"],
    },
    Biome: {
      look: peer("biome", "lint", "--only=style/useReduceTypeParameter", "packages"),
      fix: ["--write", "--unsafe"],
    },
  };
}

/** The calls whose type argument or seed changed. */
function callsRewritten(corpus: string): number {
  const signatureOf = (call: ts.CallExpression | undefined): string =>
    `${call?.typeArguments?.length} ${call?.arguments[1]?.kind}`;
  return callsAroundChanges(corpus).flatMap(([before, after]) =>
    after.filter((call, index) => signatureOf(call) !== signatureOf(before[index])),
  ).length;
}

export async function comparePeers(corpus: string, peers: string, rounds: number): Promise<void> {
  if (!fs.existsSync(path.join(peers, "node_modules"))) install(peers, PEERS);
  write(peers, "eslint.config.mjs", ESLINT_CONFIG);
  const results = await tryTools(corpus, toolsFor(corpus, peers), callsRewritten, rounds);
  const against = (cost: Cost, peer: string): string => ratios(cost, results.get(peer)!.cost).join(", ");
  printTable(
    "Against linters",
    ["tool", "rewritten", "errors added", "time", "memory", "to oxlint", "to ESLint"],
    [...results].map(([name, { count, errors, cost }]) => [
      name,
      count,
      errors,
      ...describeCost(cost),
      against(cost, "oxlint"),
      against(cost, "ESLint"),
    ]),
  );
}
