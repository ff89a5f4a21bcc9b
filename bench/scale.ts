import fs from "node:fs";
import path from "node:path";
import { restore } from "./corpus.js";
import { describeCost, measure, ratios, type Cost } from "./measure.js";
import { ours, printTable, slow, write } from "./shell.js";

const COPIES = 10;
const CHANGED_FILE = "packages/ra-core/src/store/memoryStore.tsx";

/** One file of casts. Every tenth narrows a call's result, which only verification can find out. */
function layOutCalls(folder: string, count: number): string {
  const call = (n: number): string =>
    n % 10
      ? `export const v${n} = [${n}].reduce((acc, item) => [...acc, String(item)], [] as string[]);\n`
      : `export const v${n} = [${n}].reduce((acc, item) => acc + item, ["1"].at(0) as string);\n`;
  write(folder, "tsconfig.json", { compilerOptions: { strict: true, lib: ["es2023"] } });
  write(folder, "calls.ts", Array.from({ length: count }, (_, n) => call(n)).join(""));
  return folder;
}

/** Copies the packages to `folder`, beside theirs, with more options in each config. */
function copyPackages(corpus: string, folder: string, suffix: string, options: object): void {
  for (const name of fs.readdirSync(path.join(corpus, "packages"))) {
    const copy = path.join(corpus, folder, name + suffix);
    fs.cpSync(path.join(corpus, "packages", name), copy, { recursive: true });
    const config = JSON.parse(fs.readFileSync(path.join(copy, "tsconfig.json"), "utf8")) as { compilerOptions: object };
    write(copy, "tsconfig.json", { ...config, compilerOptions: { ...config.compilerOptions, ...options } });
  }
}

export async function measureScale(corpus: string, scratch: string, rounds: number): Promise<void> {
  for (let copy = 0; copy < COPIES; copy++) copyPackages(corpus, "copies", `-${copy}`, {});
  const { copies } = await measure({ copies: slow(ours(corpus, "copies")) }, rounds);
  restore(corpus);

  copyPackages(corpus, "older", "", { baseUrl: ".", moduleResolution: "node10" });
  const changed = fs.readFileSync(path.join(corpus, CHANGED_FILE), "utf8");
  write(corpus, CHANGED_FILE, changed.replace(".reduce(", ".reduce( // changed"));
  const costs = await measure(
    {
      default: ours(corpus, "packages"),
      older: ours(corpus, "older"),
      recommended: ours(corpus, "packages", "-t", "recommended"),
      inferring: ours(corpus, "packages", "-t", "infer-type"),
      both: ours(corpus, "packages", "-t", "type-argument,mutating"),
      since: ours(corpus, "packages", "--since", "HEAD"),
      few: ours(layOutCalls(path.join(scratch, "few"), 200)),
      many: ours(layOutCalls(path.join(scratch, "many"), 2000)),
    },
    rounds,
  );
  restore(corpus);
  const row = (name: string, cost: Cost, baseName = "the default run", base = costs.default): string[] => [
    name,
    ...describeCost(cost),
    baseName,
    ...ratios(cost, base),
  ];
  printTable(
    "Scale",
    ["run", "time", "memory", "compared with", "time ratio", "memory ratio"],
    [
      row("under `baseUrl` and `node10`", costs.older),
      row("`-t recommended`", costs.recommended),
      row("`-t infer-type`", costs.inferring),
      row("`-t type-argument,mutating`", costs.both),
      row("`--since`, one changed file", costs.since),
      row("ten copies of the packages", copies),
      row("one file of 2,000 calls", costs.many, "one of 200", costs.few),
    ],
  );
}
