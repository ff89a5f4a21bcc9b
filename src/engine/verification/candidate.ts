/* A candidate is a proposal that awaits verification. A fault is something that a trial found wrong. */

import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { Dialect } from "../../transforms/code/dialect.js";
import type { Proposal, Transform } from "../../transforms/transform.js";

/** Where a proposal stands among those for its call. */
export interface Turn {
  index: number;
  /** Whether it can be put off while the call's other forms are tried. */
  canWait: boolean;
  isLast: boolean;
}

export interface Candidate {
  path: string;
  /** The call that was asked about, then any that share its reducer. */
  calls: ReduceCall[];
  transform: Transform;
  proposal: Proposal;
  dialect: Dialect;
  /** Whether the call's type may change: on purpose, or in unchecked JavaScript, where it was only a guess. */
  mayRetype: boolean;
  turn: Turn;
}

export interface Fault {
  path: string;
  refusal: Refusal;
  /** The candidate whose code the fault lies in, if any. */
  suspect: Candidate | undefined;
}
