import { UNRESOLVED_CAUSES, type UnresolvedCause } from "./unresolved-causes.js";

/** Why a call that a transform was meant for is left alone. */
export const REASONS = {
  "opted-out": {
    message: "A comment opts this call out.",
    remedy: "Remove the comment to have it rewritten.",
  },
  "unresolved-type": {
    message: "A type that this call depends on cannot be resolved.",
    remedy: "Each call names the cause, which has its own remedy.",
  },
  "any-receiver": {
    message: "The receiver is `any` or has only a guessed type, so nothing about this reduce can be checked.",
    remedy: "Give the receiver a type.",
  },
  "new-error": {
    message: "The rewrite would not compile.",
    remedy: "Leave the call as it is, or rewrite it by hand.",
  },
  "type-changed": {
    message: "The rewrite would change the call's type.",
    remedy: "Rewrite it by hand if the new type is what you want.",
  },
  "unchecked-importers": {
    message: "The rewrite would change a type that other files import, and they cannot all be checked.",
    remedy: "Write the export's type, so that a rewrite leaves it as it is.",
  },
  "unfaithful-edit": {
    message: "The rewrite would lose a comment or disturb the code around it.",
    remedy: "Rewrite it by hand.",
  },
  "failed-command": {
    message: "The test command failed with this rewrite.",
    remedy: "See what it objects to, or opt the call out.",
  },
  "too-new": {
    message: "The rewrite needs syntax or a function that this file cannot count on.",
    remedy:
      "Raise `target`, `lib` or `engines.node`, or take Internet Explorer out of the browserslist, if the code runs on something newer.",
  },
  "no-seed": {
    message: "There is no seed, so the accumulator is the array's own first element.",
    remedy: "Pass a seed.",
  },

  "missing-keys": {
    message: "The cast is doing work: the seed lacks required keys.",
    remedy: "Keep the cast if the reducer sets every key. If it may not, use `Partial<…>`.",
  },
  "generic-seed": {
    message: "The cast is doing work: no literal seed satisfies a generic type.",
    remedy: "Keep the cast if the reducer sets every key. If it may not, use `Partial<…>`.",
  },
  "narrowing-cast": {
    message: "The cast is doing work: the seed does not have that type by itself.",
    remedy: "Keep the cast, or give the seed that type where it is declared.",
  },
  "double-cast": {
    message: "A value is cast twice, which overrides the compiler on purpose.",
    remedy: "Keep the casts, or use a value that has the type.",
  },
  "working-cast": {
    message: "The cast is doing work: the value does not have that type without it.",
    remedy: "Keep the cast.",
  },
  "working-annotation": {
    message: "The accumulator's annotation says something that a type argument would not.",
    remedy: "Keep the annotation.",
  },
  "not-generic": {
    message: "This reduce method does not take the accumulator as its one type parameter.",
    remedy: "Keep the cast or annotation.",
  },
  "unnamed-type-argument": {
    message: "The function takes other type arguments too, and one has no short name here.",
    remedy: "Name that type, or leave the call as it is.",
  },

  "foreign-reduce": {
    message: "This is not the built-in reduce, so it may keep or reuse accumulators.",
    remedy: "Rewrite it by hand if you know that it does not.",
  },
  "shared-seed": {
    message: "Other code can see the seed, or a part of it that would be written.",
    remedy: "Start from a copy of the seed, deep enough for what is written.",
  },
  "reused-seed": {
    message: "This is a curried call or an operator, so one seed serves every pass.",
    remedy: "Leave the reducer copying, or make the seed anew for each pass.",
  },
  "special-seed": {
    message: "The seed is not a plain object, array, Map or Set, so a copy of it behaves differently.",
    remedy: "Use a plain seed, or leave the call as it is.",
  },
  "shared-reducer": {
    message: "The reducer is also used by code that this rewrite cannot cover.",
    remedy: "Give this call a reducer of its own.",
  },
  "accumulator-escapes": {
    message: "The accumulator is stored, captured or passed to other code, which would see the difference.",
    remedy: "Hand out only the values that the other code needs.",
  },
  "foreign-return": {
    message: "A step can give something other than the accumulator or a copy of it.",
    remedy: "Return the accumulator or a copy of it on every path.",
  },
  "unsupported-shape": {
    message: "The reducer has a form that cannot be rewritten with the same behaviour.",
    remedy: "Rewrite it by hand.",
  },
  "evaluation-order": {
    message: "The rewrite would change what is evaluated when.",
    remedy: "Compute the new values into constants first.",
  },
  prepends: {
    message: "New entries go in front of the old ones, which cannot be done in place in linear time.",
    remedy:
      "For a list, append and reverse once at the end. For an object, set only the keys that it lacks, if their order does not matter.",
  },
  "ambiguous-concat": {
    message: "The types do not say whether concat is given an array, which it flattens, or a single item.",
    remedy: "Write `[...acc, item]` or `[...acc, ...items]`.",
  },
  "inherited-key": {
    message: 'A nested write goes through a key that could be an inherited one, such as "constructor".',
    remedy: "Use a Map, or narrow the key's type.",
  },
  "proto-key": {
    message:
      'The keys come from untyped or parsed data, which may hold "__proto__". An assignment and a copy treat that key differently.',
    remedy: "Leave the call as it is, or give the data a type once it has been checked.",
  },
  "needs-assumption": {
    message: "The rewrite needs an assumption that --exact does not accept.",
    remedy: "Run without --exact.",
  },

  "bounded-copy": {
    message: "The copy cannot grow, or the list is short, so there is no time to save.",
    remedy: "Ask for `mutating` by name to have it rewritten anyway.",
  },

  "still-quadratic": {
    message: "The copy grows, but no linear form that reads well fits here.",
    remedy: "Clear what blocks it, or ask for `mutating` or `loop` by name.",
  },
  "no-better-form": {
    message: "The call could be rewritten, but the result would be no plainer and no faster.",
    remedy: "Ask for the transform by name, without `recommended`, to have it rewritten anyway.",
  },

  "not-plain-array": {
    message: "The receiver is not a plain array, and its other methods may work differently.",
    remedy: "Make an array of it first, or leave the call as it is.",
  },
  "sparse-list": {
    message: "A list may have holes, which the rewrite would treat differently.",
    remedy: "Make the list with `Array.from`, or leave the call as it is.",
  },
  "changing-list": {
    message: "The reducer may resize the list that it walks, which the rewrite would notice.",
    remedy: "Walk a copy of the list.",
  },
  "inside-expression": {
    message:
      "The call is not a whole statement, initialiser, assignment or return value, so a loop cannot take its place.",
    remedy: "Give its result a constant of its own first.",
  },
  "top-level-loop": {
    message: "Outside a function, a component's compiler treats a loop differently from one expression.",
    remedy: "Leave the call as it is.",
  },

  "only-any": {
    message: "The only type on offer contains `any`.",
    remedy: "Type the values that the reducer stores.",
  },
  "no-type-found": {
    message: "No type that can be written here describes the accumulator.",
    remedy: "Add the type argument by hand, with any import that it needs.",
  },
} as const;

export type Reason = keyof typeof REASONS;

export interface Refusal {
  reason: Reason;
  /** What is particular to this call, as a sentence. */
  detail?: string | undefined;
  /** The tokens of the code whose type it rests on. */
  about?: string | undefined;
  /** The types that it compares, as the compiler prints them. */
  types?: readonly string[];
  /** For `new-error`, the compiler's code. */
  errorCode?: number;
  /** The file with that error, if it lies outside every rewritten call. */
  errorFile?: string;
  /** For `unresolved-type`, why. It has its own remedy. */
  cause?: UnresolvedCause;
  /** With `cause`, the package, module or name where the type was lost. */
  missing?: string;
}

export function remedyFor({ reason, cause }: Refusal): string {
  return cause ? UNRESOLVED_CAUSES[cause] : REASONS[reason].remedy;
}

export function explain(refusal: Refusal): string {
  return [REASONS[refusal.reason].message, refusal.detail, remedyFor(refusal)].filter(Boolean).join(" ");
}
