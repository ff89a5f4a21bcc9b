import { copyGrows, mayCopyGrow } from "../analysis/step/growing-copies.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

export const quadraticCopy: AuditRule = {
  concerns: mayCopyGrow,
  check: (call, types) => (isKnownReduce(call, types) && copyGrows(call, types) ? {} : undefined),
};
