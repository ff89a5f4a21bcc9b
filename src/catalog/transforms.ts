/** In the order they apply to a call, whatever order they were asked for in. */
export const TRANSFORMS = {
  "infer-type": {
    message: "This accumulator has no useful type.",
    remedy: "Give reduce the type that the reducer builds as a type argument.",
  },
  builtin: {
    message: "This reduce spells out a standard function.",
    remedy: "Call that function.",
  },
  loop: {
    message: "This reduce only threads a collection through its steps.",
    remedy: "Fill the collection in a for…of loop.",
  },
  "type-argument": {
    message: "The accumulator's type is set by a cast or an annotation.",
    remedy: "Pass the type to reduce as a type argument, where the compiler checks the seed against it.",
  },
  mutating: {
    message: "This reducer copies its accumulator at every step.",
    remedy: "Update the accumulator in place.",
  },
  immutable: {
    message: "This reducer changes its accumulator in place.",
    remedy: "Return a new accumulator from each step.",
  },
} as const;

export type TransformName = keyof typeof TRANSFORMS;

export const TRANSFORM_NAMES = Object.keys(TRANSFORMS) as readonly TransformName[];

/** What `recommended` stands for. */
export const RECOMMENDED: readonly TransformName[] = ["builtin", "type-argument", "mutating"];

export type TransformChoice = TransformName | "recommended";

export const TRANSFORM_CHOICES: readonly TransformChoice[] = ["recommended", ...TRANSFORM_NAMES];
