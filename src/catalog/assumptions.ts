/** What a rewrite may take for granted, and the tier that accepts it. Below that tier, `reason` is why the call stays. */
export const ASSUMPTIONS = {
  "no-proto-key": { tier: "default", message: 'A computed or merged key is never `"__proto__"`.' },
  "no-inherited-key": {
    tier: "default",
    message: 'The key of a list is never one that objects inherit, such as `"constructor"`.',
  },
  "dense-arrays": { tier: "default", message: "The arrays involved have no holes." },
  "real-arrays": { tier: "default", message: "A list that is typed as an array is one, by `Array.isArray`." },
  "present-lists": {
    tier: "default",
    message: "A list that is typed as an array and spread is there, though `strictNullChecks` is off.",
  },
  "no-negative-zero": { tier: "default", message: "No value is `-0`, which a Set stores as `0`." },
  "steady-list": {
    tier: "default",
    message: "No callback resizes the list that is walked, or changes a list that an earlier step gave.",
  },
  "seed-identity": {
    tier: "unsafe",
    reason: "shared-seed",
    message: "Nothing minds that the seed is copied first, so that empty input returns a copy.",
  },
  "non-empty-list": {
    tier: "unsafe",
    reason: "no-seed",
    message: "Nothing relies on an empty list throwing, or on a lone row being returned uncopied.",
  },
  "array-receiver": {
    tier: "unsafe",
    reason: "any-receiver",
    message: "A receiver whose type is `any`, or only a guess, is an array.",
  },
} as const;

export type Assumption = keyof typeof ASSUMPTIONS;

export type Tier = "exact" | "default" | "unsafe";

export function accepts(tier: Tier, assumption: Assumption): boolean {
  return tier === "unsafe" || tier === ASSUMPTIONS[assumption].tier;
}
