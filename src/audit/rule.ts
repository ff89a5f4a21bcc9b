import type { ReduceCall } from "../analysis/reduce-call.js";
import type { FileTypes } from "../checker/interface.js";

/** What is particular to one finding. Each is a sentence; `remedy` replaces the rule's usual one. */
export interface Particulars {
  detail?: string;
  remedy?: string;
}

export interface AuditRule {
  /** A check of syntax alone. */
  concerns(call: ReduceCall): boolean;
  check(call: ReduceCall, types: FileTypes): Particulars | undefined;
}
