import { setImmediate } from "node:timers/promises";
import { Cancelled } from "../errors.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/**
 * Holds off Ctrl-C and its like until `work` has tidied up, and then lets the signal end the process.
 * `stop` tells the work that one has come, with its name as the reason. A host that listens for the signal itself
 * decides what follows. If the work fails, the process lives on so that the error is seen.
 */
export async function holdingSignals<T>(work: (stop: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = controller.signal;
  let mayEndProcess = true;
  const onSignal = (signal: NodeJS.Signals): void => {
    if (process.listenerCount(signal) > 1) mayEndProcess = false;
    controller.abort(signal);
  };
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  try {
    return await work(stop);
  } catch (error) {
    if (!(error instanceof Cancelled)) mayEndProcess = false;
    throw error;
  } finally {
    // A signal that came during synchronous work is delivered only in a whole turn of the event loop.
    await setImmediate();
    await setImmediate();
    for (const signal of SIGNALS) process.off(signal, onSignal);
    if (stop.aborted && mayEndProcess) process.kill(process.pid, stop.reason as NodeJS.Signals);
  }
}
