import fs from "node:fs";
import path from "node:path";
import { reduceCallsIn } from "./calls.js";
import { errorsAdded, errorsIn, restore } from "./corpus.js";
import { describeCost, measure, ratios } from "./measure.js";
import { execute, git, install, ours, printTable, write, type Command } from "./shell.js";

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

interface Tool {
  look: Command;
  /** What turns the look into a rewrite. */
  fix: string[];
}

function toolsFor(corpus: string, peers: string): Record<string, Tool> {
  const peer = (...argv: string[]): Command => ({ cwd: corpus, argv, binaries: path.join(peers, "node_modules/.bin") });
  return {
    "reduce-codemod": { look: ours(corpus, "packages"), fix: ["--write"] },
    "reduce-codemod --checker bundled": { look: ours(corpus, "packages", "--checker", "bundled"), fix: ["--write"] },
    oxlint: {
      look: peer("oxlint", "--type-aware", "-A", "all", "-D", "typescript/prefer-reduce-type-parameter", "packages"),
      fix: ["--fix"],
    },
    ESLint: {
      look: peer("eslint", "--quiet", "-c", path.join(peers, "eslint.config.mjs"), "packages/**/*.{ts,tsx}"),
      fix: ["--fix"],
    },
    Biome: {
      look: peer("biome", "lint", "--only=style/useReduceTypeParameter", "packages"),
      fix: ["--write", "--unsafe"],
    },
  };
}

/** Counted from the files, in the same way for every tool: the calls whose type argument or seed changed. */
function callsRewritten(corpus: string): number {
  const signaturesIn = (file: string, text: string): string[] =>
    reduceCallsIn(file, text).map((call) => `${call.typeArguments?.length} ${call.arguments[1]?.kind}`);
  const changed = git(corpus, "diff", "--name-only").split("\n").filter(Boolean);
  return changed.flatMap((file) => {
    const before = signaturesIn(file, git(corpus, "show", `HEAD:${file}`));
    return signaturesIn(file, fs.readFileSync(path.join(corpus, file), "utf8")).filter(
      (signature, index) => signature !== before[index],
    );
  }).length;
}

export async function comparePeers(corpus: string, peers: string, rounds: number): Promise<void> {
  if (!fs.existsSync(path.join(peers, "node_modules"))) install(peers, PEERS);
  write(peers, "eslint.config.mjs", ESLINT_CONFIG);
  const tools = toolsFor(corpus, peers);
  const looks = Object.fromEntries(Object.entries(tools).map(([name, { look }]) => [name, look]));
  const costs = await measure(looks, rounds);
  const known = errorsIn(corpus);
  const rows = Object.entries(tools).map(([name, { look, fix }]) => {
    execute({ ...look, argv: [...look.argv, ...fix] });
    const outcome = [callsRewritten(corpus), errorsAdded(corpus, known).length];
    restore(corpus);
    const cost = costs[name]!;
    return [
      name,
      ...outcome,
      ...describeCost(cost),
      ratios(cost, costs["oxlint"]!).join(", "),
      ratios(cost, costs["ESLint"]!).join(", "),
    ];
  });
  printTable(["tool", "rewritten", "errors added", "time", "memory", "to oxlint", "to ESLint"], rows);
}
