/** `bug`: some ordinary input gives a wrong result or throws. `advice`: the code works, and could be safer or faster. */
export const LEVELS = ["bug", "advice"] as const;

export type Level = (typeof LEVELS)[number];

/** Reduce bugs that need a person. The message is the consequence. A finding with weaker evidence may be of a lower level. */
export const RULES = {
  "no-initial-value": {
    level: "bug",
    message: "This reduce has no seed, so it throws a TypeError when the array is empty.",
    remedy: "Check the length first, or pass a seed that leaves the result as it is.",
  },
  "missing-return": {
    level: "bug",
    message: "A path through the reducer returns nothing, so the next step gets undefined.",
    remedy: "Return the accumulator on every path.",
  },
  "wrong-return": {
    level: "bug",
    message: "A path through the reducer returns something other than the accumulator, so what was gathered is lost.",
    remedy: "Return the accumulator there.",
  },
  "wrong-reducer": {
    level: "bug",
    message: "What is passed as the reducer cannot serve as one.",
    remedy: "Pass a function of the accumulator and the item, and the seed after it.",
  },
  "unawaited-accumulator": {
    level: "bug",
    message: "From the second step on, the accumulator is a promise, and the reducer uses it as if it were the value.",
    remedy: "Await the accumulator first, and use what that gives.",
  },
  "lost-accumulator": {
    level: "bug",
    message: "An operator applies to the running total and the item together, so one step can spoil the total.",
    remedy: "Put parentheses around the item's part.",
  },
  "extreme-seed": {
    level: "bug",
    message: "The seed can beat every item, so the result may be no item's value.",
    remedy: "Start a minimum from Infinity and a maximum from -Infinity, and decide what an empty list gives.",
  },
  "unsound-seed": {
    level: "advice",
    message: "The cast claims what the seed does not have, so a missing key reads as undefined with no type error.",
    remedy: "Keep the cast if the reducer sets every key. If it may not, use `Partial<…>`.",
  },
  "quadratic-copy": {
    level: "advice",
    message: "A growing accumulator is copied at every step, so the time grows with the square of the input.",
    remedy: "Update one accumulator in place.",
  },
  "mutates-input": {
    level: "bug",
    message: "The reducer writes into a value that outlives this call, so other code sees the change.",
    remedy: "Start from a copy of that value, deep enough for these writes.",
  },
} as const satisfies Record<string, { level: Level; message: string; remedy: string }>;

export type Rule = keyof typeof RULES;
