import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/**
 * Holds off Ctrl-C and its like until `work` has tidied up, and then lets the signal end the process.
 * `stop` tells the work that one has come. A host that listens for the signal itself decides what follows.
 */
export async function holdingSignals<T>(work: (stop: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  let hostListens = false;
  const onSignal = (signal: NodeJS.Signals): void => {
    received ??= signal;
    hostListens ||= process.listenerCount(signal) > 1;
    controller.abort();
  };
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  try {
    return await work(controller.signal);
  } finally {
    // A signal that came during synchronous work is delivered only in a whole turn of the event loop.
    await setImmediate();
    await setImmediate();
    for (const signal of SIGNALS) process.off(signal, onSignal);
    if (received && !hostListens) process.kill(process.pid, received);
  }
}
