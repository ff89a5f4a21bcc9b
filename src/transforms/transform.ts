/* What a transform gives the engine, and what it gets from it. */

import type { ts } from "#ts";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import type { Assumption } from "../catalog/assumptions.js";
import type { Refusal } from "../catalog/reasons.js";
import type { TransformName } from "../catalog/transforms.js";
import type { FileTypes } from "../checker/interface.js";
import type { Edit, Range } from "../text/edits.js";
import type { Dialect } from "./code/dialect.js";

/** What verification needs to know of a rewrite that does away with its call. It keeps the other calls in order. */
export interface Removal {
  /** The code that gives way, which is the call or its statement. An edit outside it drops an import that it alone used. */
  range: Range;
  /** The nodes whose types other code sees. */
  results: ts.Node[];
  /** The same nodes in the code that took its place. */
  resultsIn(file: ts.SourceFile, replacement: Range): ts.Node[];
}

export interface Proposal {
  edits: Edit[];
  assumes: Assumption[];
  /** Other calls that the edits rewrite too, because they share a named reducer. */
  alsoCovers?: ReduceCall[];
  /** Where an error that was there before must be gone for the proposal to count. */
  mustFix?: Range[];
  removal?: Removal;
  /** Whether a result may have this type instead of its own. Whatever depends on it is then verified. */
  allowsType?: ((type: string) => boolean) | undefined;
  /** The same, for a type that only gets sharper, provided that no other file can see it. */
  allowsTypeInFile?: ((type: string) => boolean) | undefined;
  /** Code that must not change in the same round, such as the block in which a new name is declared. */
  reliesOn?: Range[];
  /** A check of its own, on the rewritten call with its new types. */
  checkResult?: ((call: ReduceCall, types: FileTypes) => Refusal | undefined) | undefined;
  /** What it says of the user's code if the call then fails to compile, or to keep its type. */
  ifItFails?: Refusal | undefined;
}

export interface Context {
  types: FileTypes;
  dialect: Dialect;
  /** A call as it stood before any rewrite. */
  originalOf(call: ReduceCall): ReduceCall;
  /** Whether the compiler reports an error in this range as the file stands. */
  hasErrorIn(range: Range): boolean;
}

export interface Transform {
  name: TransformName;
  /** Whether it adds and removes type syntax alone. It then leaves JavaScript files out. */
  editsTypesOnly: boolean;
  /** Whether it changes the call's type on purpose. The files that depend on the call's are then verified too. */
  changesTypes: boolean;
  /** Whether the call is gone afterwards. Its last proposal for a call has a `removal`; steps that lead to none are taken back. */
  removesCall?: true;
  /** A check of syntax alone. A project with no such call is never opened. */
  concerns(call: ReduceCall): boolean;
  /** Best form first. Empty if the types show that it has no business here. Calls `refuse` to give a reason. */
  propose(call: ReduceCall, context: Context): Proposal[];
}
