/*
 * Runs a program before and after, and compares everything that its caller could notice. This is a thread of its own:
 * once a program has pushed onto Array.prototype, V8 is slower with all arrays for good.
 */

import { parentPort } from "node:worker_threads";
import { show } from "../support/runtime.js";

const SHARED_BY_ALL = [Object.prototype, Array.prototype, Object, Array];

/** What a program has added to the standard library, which is taken away again. */
function takePollution() {
  const added = SHARED_BY_ALL.map((holder) => Object.keys(holder));
  for (const [index, holder] of SHARED_BY_ALL.entries()) for (const key of added[index]) delete holder[key];
  Array.prototype.length = 0;
  return added.join(";");
}

async function observe(program, input, { isTyped }) {
  const xs = [...input.xs];
  const effects = [];
  const kept = [];
  let turn = 0;
  const logged = (name, give) => (value) => {
    effects.push(`${name} ${typeof value === "number" ? value : show(value)}`);
    return give(value);
  };
  const risky = logged("risky", (n) => {
    if (n % 3 === 2) throw new RangeError("risky");
    return n;
  });
  const shared = { list: [9], counts: { z: 1 }, set: new Set([9]) };
  const lists = Object.assign(Object.create(null), { a: [1], 2: [2, 3] });
  const rows = [{ list: [4], extra: [5] }, { list: [] }, { list: [6, 7] }];
  const env = {
    keys: input.keys,
    shared,
    lists,
    rows,
    risky,
    find: (n) => rows[n]?.list,
    nextKey: logged("nextKey", () => input.keys[turn++ % input.keys.length]),
    note: logged("note", (n) => n),
    log: logged("log", () => undefined),
    patch: logged("patch", (n) => ({ c: n, [n]: n })),
    keep: (value) => kept.push(value),
    *several(n) {
      yield n;
      yield risky(n);
    },
  };
  const guessed = isTyped ? [[8], 5] : structuredClone(input.offType);
  let outcome;
  try {
    outcome = show(await program(xs, env, ...guessed));
  } catch (error) {
    outcome = `throws ${error.name}`;
  }
  const pollution = takePollution();
  const given = JSON.stringify([xs, shared, [...shared.set], lists, rows, guessed]);
  // On a key such as "constructor" both forms crash, but a push evaluates its argument first and a spread does not.
  if (outcome.startsWith("throws") && input.keys.some((key) => key in {}))
    return { outcome: "throws", given, pollution };
  const later = kept.map((value) => (typeof value === "function" ? value() : value));
  return { outcome, effects, kept: later.length ? show(later) : "", given, pollution };
}

// oxlint-disable-next-line no-implied-eval -- running the program is the point
const load = (code) => new Function(code)();

async function differenceBetween({ before, after, samples, setting }) {
  let rewritten;
  try {
    rewritten = load(after);
  } catch (error) {
    return `it does not load: ${error.message}`;
  }
  const original = load(before);
  for (const input of samples) {
    const was = JSON.stringify(await observe(original, input, setting));
    const now = JSON.stringify(await observe(rewritten, input, setting));
    if (was !== now) return `on ${JSON.stringify(input)}\nwas ${was}\nnow ${now}`;
  }
}

parentPort.on("message", async (request) => parentPort.postMessage(await differenceBetween(request)));
