/* What a generated program is given, and everything that its caller could notice of one run. */

import fc from "fast-check";
import { show } from "../support/programs.js";
import { mostly, pick } from "./arbitraries.js";

/** The top of a TypeScript file. A lookup in `lists` or `rows` often finds nothing, though its type does not say so. */
export const TYPES = `interface Env {
  keys: string[]; shared: any; nextKey(): string; note(n: number): number; risky(n: number): number;
  several(n: number): Iterable<number>; patch(n: number): Record<string, number>; keep(value: unknown): void; log(value: unknown): void;
  lists: Record<string, number[]>; rows: { list: number[]; extra?: number[] }[]; find(n: number): number[] | undefined;
}`;

export const TYPED_PARAMETERS = "xs: number[], env: Env, guessedList: number[], guessedNumber: number";

/** The compiler guesses these types from the defaults, and a caller in JavaScript need not agree. */
export const UNTYPED_PARAMETERS = "xs = [0], env, guessedList = [0], guessedNumber = 0";

const inherited = pick("constructor", "__proto__");

export const inputs = fc.record({
  xs: fc.array(fc.nat(6), { maxLength: 6 }),
  // Integer-like keys test key order, and the others what objects inherit.
  keys: fc.array(mostly(pick("a", "b", "c", "2", "1"), inherited, 10), { minLength: 4, maxLength: 4 }),
  offType: fc.tuple(fc.constantFrom([8], "ab", 8, null), fc.constantFrom(5, "5", [5])),
});

/** The inputs that a rewrite with such an assumption makes no promise for. */
export const BREAKS_ASSUMPTION = {
  "no-proto-key": ({ keys }) => keys.includes("__proto__"),
  "no-inherited-key": ({ keys }) => keys.some((key) => key in {}),
};

const SHARED_BY_ALL = [Object.prototype, Array.prototype, Object, Array];

/** What a program has added to the standard library, which is taken away again. */
function takePollution() {
  const added = SHARED_BY_ALL.map((holder) => Object.keys(holder));
  for (const [index, holder] of SHARED_BY_ALL.entries()) for (const key of added[index]) delete holder[key];
  Array.prototype.length = 0;
  return added.join(";");
}

export async function observe(program, input, { isTyped }) {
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
