/* Gathers jobs, so that each copy of a formatter starts once for many files. */

import { setImmediate } from "node:timers/promises";
import { FORMATTERS, type FormatterName } from "../../catalog/formatters.js";
import { remember } from "../../collections.js";
import { Cancelled, causeOf } from "../../errors.js";
import type { Plan } from "../../options.js";
import { holdingSignals } from "../signals.js";
import type { Batch, Verdict, Versions } from "./formatter.js";
import { FORMATTERS_BY_NAME, type Setup } from "./setups.js";

interface OpenBatch {
  name: FormatterName;
  batch: Batch;
  waiting: ((verdict: Verdict) => void)[];
}

export class Queue {
  /** By the formatter's folder. */
  readonly #open = new Map<string, OpenBatch>();

  /** It settles during `drain`. */
  async verdictOn(path: string, { before, after }: Versions, setup: Setup): Promise<Verdict> {
    const { name, installation, root, flags } = setup;
    if (!installation) return { status: "failed", cause: "is configured but not installed in node_modules" };
    const start = (): OpenBatch => ({ name, batch: FORMATTERS_BY_NAME[name].start(installation), waiting: [] });
    const { batch, waiting } = remember(this.#open, installation, start);
    batch.add({ path, before, after, root, flags });
    return new Promise((resolve) => waiting.push(resolve));
  }

  /** Until every job is done, with those that a verdict leads to. */
  async drain({ timeout, onProgress }: Plan): Promise<void> {
    await setImmediate();
    for (const [installation, { name, batch, waiting }] of this.#open) {
      this.#open.delete(installation);
      onProgress(`Formatting with ${FORMATTERS[name]}`);
      const verdicts = await holdingSignals(async (stop) => {
        const all = await batch
          .finish({ timeout, stop })
          .catch((error: unknown) => waiting.map((): Verdict => ({ status: "failed", cause: causeOf(error) })));
        if (stop.aborted) throw new Cancelled();
        return all;
      });
      for (const [index, resolve] of waiting.entries()) resolve(verdicts[index]!);
      await setImmediate();
    }
  }

  abandon(): void {
    for (const { batch } of this.#open.values()) batch.abandon?.();
    this.#open.clear();
  }
}
