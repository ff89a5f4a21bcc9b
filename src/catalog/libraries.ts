/* The functions that reduce, a row for each way to call one. docs/libraries.md names the versions that were read. */

/** What one of a function's type parameters stands for. */
export type TypeParameter = "accumulator" | "item" | "key" | "collection" | "item-or-collection";

/** What the rest of the code needs to know of the function that a call runs. */
export interface Convention {
  /** Absent for a plain method call, as on an array. */
  library: string | undefined;
  /**
   * "one": the function walks once and keeps no accumulator. "collection's": it may hand the walk to the
   * collection's own reduce method. "many": it gives a function or an operator, whose every run starts from the seed.
   */
  passes: "one" | "collection's" | "many" | "unknown";
  typeParameters: readonly TypeParameter[];
  /** What a call with no seed starts from. Only "first-or-throw" minds an empty collection. */
  withoutSeed: "first-or-throw" | "first" | "empty-object" | "unknown";
}

export type Argument = "collection" | "reducer" | "seed";

export interface Row extends Convention {
  modules: readonly string[];
  names: readonly string[];
  /** The arguments, for each number of them. A form with no collection is curried, and has "many" passes. */
  forms: readonly (readonly Argument[])[];
}

const COLLECTION_FIRST = [
  ["collection", "reducer", "seed"],
  ["collection", "reducer"],
] as const;
const COLLECTION_LAST = [["reducer", "seed", "collection"], ["reducer", "seed"], ["reducer"]] as const;

const LODASH = {
  library: "lodash",
  names: ["reduce", "reduceRight"],
  forms: COLLECTION_FIRST,
  passes: "one",
  typeParameters: ["item-or-collection", "accumulator"],
  withoutSeed: "first",
} as const;
const ES_TOOLKIT = { ...LODASH, library: "es-toolkit", names: ["reduce"], withoutSeed: "first-or-throw" } as const;

/** In every row the reducer is given the accumulator first and the item second. */
const ROWS: readonly Row[] = [
  { ...LODASH, modules: ["lodash", "lodash-es"] },
  { ...LODASH, modules: ["lodash/fp"], names: ["reduce"], forms: COLLECTION_LAST, withoutSeed: "unknown" },
  { ...LODASH, library: "es-toolkit", modules: ["es-toolkit/compat"] },
  { ...ES_TOOLKIT, modules: ["es-toolkit/map"], typeParameters: ["key", "item", "accumulator"] },
  { ...ES_TOOLKIT, modules: ["es-toolkit/set"], typeParameters: ["item", "accumulator"] },
  {
    ...ES_TOOLKIT,
    modules: ["es-toolkit/fp/iterator"],
    forms: [["reducer", "seed"]],
    typeParameters: ["item", "accumulator"],
  },
  {
    library: "uft",
    modules: ["uft"],
    names: ["reduceKeys"],
    forms: [
      ["collection", "seed", "reducer"],
      ["collection", "reducer"],
    ],
    passes: "one",
    typeParameters: ["collection", "accumulator"],
    withoutSeed: "empty-object",
  },
  {
    library: "Ramda",
    modules: ["ramda", "ramda/es", "ramda/src"],
    names: ["reduce"],
    forms: COLLECTION_LAST,
    passes: "collection's",
    typeParameters: ["item", "accumulator"],
    withoutSeed: "unknown",
  },
  {
    library: "Remeda",
    modules: ["remeda"],
    names: ["reduce"],
    forms: [
      ["collection", "reducer", "seed"],
      ["reducer", "seed"],
    ],
    passes: "collection's",
    typeParameters: ["item", "accumulator"],
    withoutSeed: "unknown",
  },
  {
    library: "RxJS",
    modules: ["rxjs", "rxjs/operators", "rxjs/internal/operators"],
    names: ["reduce", "scan"],
    forms: [["reducer", "seed"], ["reducer"]],
    passes: "many",
    typeParameters: ["item", "accumulator"],
    withoutSeed: "first",
  },
];

export const METHOD: Convention = {
  library: undefined,
  passes: "collection's",
  typeParameters: ["accumulator"],
  withoutSeed: "first-or-throw",
};

/** For a `reduce` that is called as no array's is, and is not in the table. */
export const UNKNOWN: Convention = {
  library: "another library",
  passes: "unknown",
  typeParameters: [],
  withoutSeed: "unknown",
};

export const FUNCTION_NAMES: ReadonlySet<string> = new Set(ROWS.flatMap(({ names }) => names));
export const PACKAGES: ReadonlySet<string> = new Set(
  ROWS.flatMap(({ modules }) => modules.map((each) => each.split("/")[0]!)),
);

/** Packages that hold one function of a library. */
const SINGLE_FUNCTIONS = new Map([
  ["lodash.reduce", "lodash/reduce"],
  ["lodash.reduceright", "lodash/reduceRight"],
]);

/** Something that a module exports: the module as an import spells it, and the names that lead from there. */
export interface Export {
  module: string;
  names: readonly string[];
}

/** "lodash" then "reduce", whether that is `_.reduce`, `{ reduce }` or the default export of "lodash/reduce.js". */
export function stepsTo({ module, names }: Export): string[] {
  const steps = [...(SINGLE_FUNCTIONS.get(module) ?? module).replace(/\.[cm]?js$/, "").split("/"), ...names];
  return steps.filter((step, index) => step !== "default" && step !== "index" && step !== steps[index - 1]);
}

export function isFromLibrary(value: Export): boolean {
  return PACKAGES.has(stepsTo(value)[0] ?? "");
}

export function rowFor(value: Export): { row: Row; name: string } | undefined {
  const steps = stepsTo(value);
  const [module, name = ""] = [steps.slice(0, -1).join("/"), steps.at(-1)];
  const row = ROWS.find(({ modules, names }) => modules.includes(module) && names.includes(name));
  return row && { row, name };
}
