/** `bug`: some ordinary input gives a wrong result or throws. `advice`: the code works, and could be safer or faster. */
export const LEVELS = ["bug", "advice"] as const;

export type Level = (typeof LEVELS)[number];

/** Reduce bugs that need a person. The message is the consequence. */
export const RULES = {
  "no-initial-value": {
    level: "bug",
    message: "This reduce has no seed, so it throws a TypeError when the array is empty.",
    remedy: "Pass a seed, or check the length first.",
  },
  "missing-return": {
    level: "bug",
    message: "A path through the reducer returns nothing, so the next step gets undefined.",
    remedy: "Return the accumulator on every path.",
  },
  "unsound-seed": {
    level: "advice",
    message: "The cast claims what the seed does not have, so a missing key reads as undefined with no type error.",
    remedy: "Use `Partial<…>`, or fill in the seed.",
  },
  "quadratic-copy": {
    level: "advice",
    message: "A growing accumulator is copied at every step, so the time grows with the square of the input.",
    remedy: "Update one accumulator in place.",
  },
  "mutates-input": {
    level: "bug",
    message: "The reducer writes into a value that outlives this call, so other code sees the change.",
    remedy: "Start from a fresh seed or a copy.",
  },
} as const satisfies Record<string, { level: Level; message: string; remedy: string }>;

export type Rule = keyof typeof RULES;
