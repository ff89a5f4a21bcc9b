import { errorsAdded, noteErrorsIn, restore } from "./corpus.js";
import { measure, type Cost } from "./measure.js";
import { execute, type Command } from "./shell.js";

export interface Tool {
  look: Command;
  /** What turns the look into a rewrite. */
  fix: string[];
}

interface Result {
  cost: Cost;
  count: number;
  errors: number;
}

/** Times each tool's dry run, then lets it fix the corpus. `countIn` reads the files, in the same way for every tool. */
export async function tryTools(
  corpus: string,
  tools: Record<string, Tool>,
  countIn: (corpus: string) => number,
  rounds: number,
): Promise<Map<string, Result>> {
  noteErrorsIn(corpus);
  const costs = await measure(
    Object.fromEntries(Object.entries(tools).map(([name, { look }]) => [name, look])),
    rounds,
  );
  const results = Object.entries(tools).map(([name, { look, fix }]): [string, Result] => {
    execute({ ...look, argv: [...look.argv, ...fix] });
    const result = { cost: costs[name]!, count: countIn(corpus), errors: errorsAdded(corpus).length };
    restore(corpus);
    return [name, result];
  });
  return new Map(results);
}
