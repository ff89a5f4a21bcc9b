import fs from "node:fs";
import path from "node:path";
import { restore } from "./corpus.js";
import { describeCost, measure, ratios } from "./measure.js";
import { execute, git, ours, printTable, ROOT, write } from "./shell.js";

const PRETTIER = path.join(ROOT, "node_modules/prettier");

/** The corpus as a project that keeps its files clean with Prettier. */
export async function measureFormatter(corpus: string, rounds: number): Promise<void> {
  const modules = path.join(corpus, "packages/node_modules");
  try {
    write(corpus, "packages/.prettierrc", {});
    fs.mkdirSync(modules, { recursive: true });
    fs.symlinkSync(PRETTIER, path.join(modules, "prettier"), "junction");
    const files = git(corpus, "grep", "-lw", "-e", "reduce", "-e", "reduceRight", "--", "*.ts", "*.tsx", "*.js");
    const format = [process.execPath, path.join(PRETTIER, "bin/prettier.cjs"), "--write"];
    execute({ cwd: corpus, argv: [...format, ...files.trim().split("\n")] }, 0);

    const costs = await measure(
      {
        default: ours(corpus, "packages"),
        unformatted: ours(corpus, "packages", "--formatter", "none"),
        recommended: ours(corpus, "packages", "-t", "recommended"),
        recommendedUnformatted: ours(corpus, "packages", "-t", "recommended", "--formatter", "none"),
      },
      rounds,
    );
    const row = (name: string, own: keyof typeof costs, baseName: string, base: keyof typeof costs): string[] => [
      name,
      ...describeCost(costs[own]),
      `${baseName}, ${describeCost(costs[base])[0]}`,
      ...ratios(costs[own], costs[base]),
    ];
    printTable(
      "The corpus under Prettier",
      ["run", "time", "memory", "compared with", "time ratio", "memory ratio"],
      [
        row("default", "default", "`--formatter none`", "unformatted"),
        row("`-t recommended`", "recommended", "`--formatter none`", "recommendedUnformatted"),
        row("`-t recommended`", "recommended", "default", "default"),
      ],
    );
  } finally {
    fs.rmSync(modules, { recursive: true, force: true });
    restore(corpus);
  }
}
