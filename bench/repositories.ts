import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { describeCost, measure, ratios } from "./measure.js";
import { ours, printTable, ROOT, write, type Command } from "./shell.js";

const SIZES = '["a", "bc"].reduce((acc, word) => ({ ...acc, [word]: word.length }), {})';

/** The rule that does the default run's job, with no other and none of the repository's own settings. */
function oxlintIn(repository: string, scratch: string): Command {
  write(scratch, "oxlint.json", {});
  const config = ["-c", path.join(scratch, "oxlint.json"), "--disable-nested-config"];
  return {
    cwd: repository,
    argv: ["oxlint", ...config, "--type-aware", "-A", "all", "-D", "typescript/prefer-reduce-type-parameter"],
    binaries: path.join(ROOT, "node_modules/.bin"),
  };
}

/** One rewrite that changes an exported type, in a project that also has all of the repository's TypeScript. */
function rewriteBeside(repository: string, folder: string, source: string): Command {
  write(folder, "sizes.js", source);
  write(folder, "tsconfig.json", {
    compilerOptions: { allowJs: true, noEmit: true, target: "es2022", module: "preserve", jsx: "preserve" },
    include: ["sizes.js", `${repository}/**/*.ts`, `${repository}/**/*.tsx`],
  });
  return ours(folder, "sizes.js", "-t", "recommended");
}

/** Dry runs, each with its formatter, in checkouts that have their dependencies installed. Nothing is written in them. */
export async function measureRepositories(repositories: readonly string[], rounds: number): Promise<void> {
  if (!repositories.length) return;
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-bench-"));
  const rows: string[][] = [];
  try {
    for (const repository of repositories) {
      const costs = await measure(
        {
          oxlint: oxlintIn(repository, scratch),
          default: ours(repository),
          unformatted: ours(repository, "--formatter", "none"),
          recommended: ours(repository, "-t", "recommended"),
          esModule: rewriteBeside(repository, path.join(scratch, "esm"), `export default ${SIZES};\n`),
          commonJs: rewriteBeside(repository, path.join(scratch, "cjs"), `module.exports = ${SIZES};\n`),
        },
        rounds,
      );
      const row = (name: string, own: keyof typeof costs, baseName: string, base: keyof typeof costs): string[] => [
        path.basename(repository),
        name,
        ...describeCost(costs[own]),
        `${baseName}, ${describeCost(costs[base])[0]}`,
        ...ratios(costs[own], costs[base]),
      ];
      rows.push(
        row("default", "default", "oxlint", "oxlint"),
        row("default", "default", "`--formatter none`", "unformatted"),
        row("`-t recommended`", "recommended", "default", "default"),
        row("one rewrite in CommonJS", "commonJs", "in an ES module", "esModule"),
      );
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  printTable(
    "Repositories",
    ["repository", "run", "time", "memory", "compared with", "time ratio", "memory ratio"],
    rows,
  );
}
