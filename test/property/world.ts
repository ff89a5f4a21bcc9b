/* What a generated program is given. */

import fc from "fast-check";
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
