import path from "node:path";
import { describeCost, measure, ratios } from "./measure.js";
import { ours, printTable, type Command } from "./shell.js";

/** Dry runs in checkouts that have their dependencies installed. A formatter would add a time of its own. */
export async function measureRepositories(folders: readonly string[], rounds: number): Promise<void> {
  const rows: string[][] = [];
  for (const folder of folders) {
    const run = (transform: string): Command => ours(folder, "--formatter", "none", "-t", transform);
    const costs = await measure({ default: run("type-argument"), inferring: run("infer-type") }, rounds);
    rows.push([
      path.basename(folder),
      ...describeCost(costs.default),
      ...describeCost(costs.inferring),
      ratios(costs.inferring, costs.default)[0]!,
    ]);
  }
  if (rows.length)
    printTable("Repositories", ["repository", "default", "memory", "`-t infer-type`", "memory", "time ratio"], rows);
}
