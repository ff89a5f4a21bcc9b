import { setImmediate } from "node:timers/promises";
import { causeOf, type Failure } from "../errors.js";
import { replaceText, type Source } from "./source-files.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes one file at a time. A signal takes effect between two files, so no draft is left behind. */
export async function writeAll(changes: readonly { source: Source; text: string }[]): Promise<Failure[]> {
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, onSignal));
  const onSignal = (signal: NodeJS.Signals): void => {
    stopListening();
    if (!process.listenerCount(signal)) process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  const errors: Failure[] = [];
  for (const { source, text } of changes) {
    try {
      replaceText(source, text);
    } catch (error) {
      errors.push({ path: source.path, message: `not written: ${causeOf(error)}` });
    }
    await setImmediate();
  }
  stopListening();
  return errors;
}
