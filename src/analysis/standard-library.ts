/* What the standard library does with a collection that it is called on or given, by name. */

import type { TypeKind } from "../checker/interface.js";

const CHAINING_MUTATORS = ["set", "add", "sort", "reverse", "fill", "copyWithin"] as const;
const MUTATORS = ["push", "unshift", "pop", "shift", "splice", "delete", "clear", ...CHAINING_MUTATORS] as const;

export type Mutator = (typeof MUTATORS)[number];
export const MUTATES: ReadonlySet<string> = new Set(MUTATORS);
export const isMutator = (name: string): name is Mutator => MUTATES.has(name);

export const RETURNS_RECEIVER: ReadonlySet<string> = new Set(CHAINING_MUTATORS);
export const ONLY_READS: ReadonlySet<string> = new Set([
  "includes",
  "indexOf",
  "lastIndexOf",
  "join",
  "has",
  "hasOwnProperty",
  "toString",
]);
export const GIVES_ELEMENT: ReadonlySet<string> = new Set(["at", "find", "findLast", "pop", "shift"]);
export const GIVES_COPY: ReadonlySet<string> = new Set([
  "slice",
  "concat",
  "flat",
  "filter",
  "splice",
  "with",
  "toSorted",
  "toReversed",
  "toSpliced",
]);
export const GIVES_ITERATOR: ReadonlySet<string> = new Set(["keys", "values", "entries"]);
export const CALLS_BACK: ReadonlySet<string> = new Set([
  "map",
  "flatMap",
  "filter",
  "forEach",
  "some",
  "every",
  "find",
  "findIndex",
  "findLast",
  "findLastIndex",
  "reduce",
  "reduceRight",
  "sort",
  "toSorted",
]);

/** Their result follows from their arguments alone. */
export const PURE_GLOBALS: ReadonlySet<string | undefined> = new Set([
  "String",
  "Number",
  "Boolean",
  ...Object.getOwnPropertyNames(Math).flatMap((name) => (name === "random" ? [] : [`Math.${name}`])),
]);
export const GLOBAL_READERS: ReadonlySet<string | undefined> = new Set([
  ...PURE_GLOBALS,
  "Object.keys",
  "Object.hasOwn",
  "Object.getOwnPropertyNames",
  "Array.isArray",
  "Reflect.has",
  "Reflect.ownKeys",
]);
export const GLOBAL_COPIERS: ReadonlySet<string | undefined> = new Set([
  "Object.values",
  "Object.entries",
  "Object.fromEntries",
  "Object.assign",
  "Array.from",
  "new Map",
  "new Set",
]);

/** The globals that make a new, plain collection. */
export const KIND_BY_MAKER: ReadonlyMap<string | undefined, "object" | "array" | "map" | "set"> = new Map([
  ["new Map", "map"],
  ["new Set", "set"],
  ["new Array", "array"],
  ["Array", "array"],
  ["Array.from", "array"],
  ["Array.of", "array"],
  ["Object.keys", "array"],
  ["Object.values", "array"],
  ["Object.entries", "array"],
  ["Object.fromEntries", "object"],
] as const);

export const MAKES_ARRAY: ReadonlySet<string> = new Set([
  "concat",
  "filter",
  "flat",
  "flatMap",
  "map",
  "slice",
  "toReversed",
  "toSorted",
]);

/** The array methods whose result holds none but the receiver's items. */
export const KEEPS_ITEMS: ReadonlySet<string> = new Set([
  "filter",
  "reverse",
  "slice",
  "sort",
  "toReversed",
  "toSorted",
]);

/** The array methods whose result is as long as the receiver. */
export const KEEPS_LENGTH: ReadonlySet<string> = new Set(["fill", "map", "reverse", "sort", "toReversed", "toSorted"]);

const giving = (kind: TypeKind, ...names: string[]): [string, TypeKind][] => names.map((name) => [name, kind]);

/** The array methods whose kind of result does not depend on the items. */
export const RESULTS_OF_ARRAY_METHODS: ReadonlyMap<string, TypeKind> = new Map([
  ...giving("array", ...MAKES_ARRAY, ...KEEPS_ITEMS, "fill", "splice", "toSpliced", "with"),
  ...giving("number", "findIndex", "findLastIndex", "indexOf", "lastIndexOf"),
  ...giving("boolean", "every", "includes", "some"),
  ...giving("string", "join"),
]);

/** The methods after which an array's items may be at other indexes. */
export const MOVES_ITEMS: ReadonlySet<string> = new Set<Mutator>([
  "copyWithin",
  "reverse",
  "shift",
  "sort",
  "splice",
  "unshift",
]);
