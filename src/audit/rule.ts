import type { ReduceCall } from "../analysis/reduce-call.js";
import { mayBe } from "../analysis/type-kinds.js";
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

/** The built-in reduce, or one on an untyped value, which is hardly ever another. A library's has rules of its own. */
export function isArrayMethod({ nameNode, receiver }: ReduceCall, types: FileTypes): boolean {
  return types.isBuiltIn(nameNode) || mayBe(receiver, types, "any");
}
