import fs from "node:fs";
import path from "node:path";
import { restore } from "./corpus.js";
import { describeCost, measure, ratios } from "./measure.js";
import { ours, printTable, write } from "./shell.js";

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

export async function measureScale(corpus: string, scratch: string, rounds: number): Promise<void> {
  for (let copy = 0; copy < COPIES; copy++) {
    for (const name of fs.readdirSync(path.join(corpus, "packages"))) {
      fs.cpSync(path.join(corpus, "packages", name), path.join(corpus, "copies", `${name}-${copy}`), {
        recursive: true,
      });
    }
  }
  const tenfold = await measure(
    { once: ours(corpus, "packages"), copies: ours(corpus, "copies") },
    Math.min(rounds, 3),
  );
  restore(corpus);

  const changed = fs.readFileSync(path.join(corpus, CHANGED_FILE), "utf8");
  write(corpus, CHANGED_FILE, changed.replace(".reduce(", ".reduce( // changed"));
  const costs = await measure(
    {
      default: ours(corpus, "packages"),
      both: ours(corpus, "packages", "-t", "type-argument,mutating"),
      since: ours(corpus, "packages", "--since", "HEAD"),
      few: ours(layOutCalls(path.join(scratch, "few"), 200)),
      many: ours(layOutCalls(path.join(scratch, "many"), 2000)),
    },
    rounds,
  );
  restore(corpus);
  printTable(
    ["run", "time", "memory", "compared with", "time ratio", "memory ratio"],
    [
      [
        "`-t type-argument,mutating`",
        ...describeCost(costs.both),
        "the default run",
        ...ratios(costs.both, costs.default),
      ],
      [
        "`--since`, one changed file",
        ...describeCost(costs.since),
        "the default run",
        ...ratios(costs.since, costs.default),
      ],
      [
        "ten copies of the packages",
        ...describeCost(tenfold.copies),
        "the default run",
        ...ratios(tenfold.copies, tenfold.once),
      ],
      ["one file of 2,000 calls", ...describeCost(costs.many), "one of 200", ...ratios(costs.many, costs.few)],
    ],
  );
}
