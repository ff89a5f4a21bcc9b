export type { Assumption } from "./catalog/assumptions.js";
export type { Reason } from "./catalog/reasons.js";
export type { Level, Rule } from "./catalog/rules.js";
export type { TransformName } from "./catalog/transforms.js";
export { UsageError } from "./errors.js";
export type { Options } from "./options.js";
export type * from "./result.js";
export { run } from "./run.js";
