import { ts } from "#ts";
import { isGuardedAgainstEmpty } from "./length-guards.js";
import { lengthOf } from "./length.js";
import { isArrayMethod, type AuditRule } from "./rule.js";

export const noInitialValue: AuditRule = {
  concerns: ({ node }) => node.arguments.length === 1 && !node.arguments.some(ts.isSpreadElement),
  check(call, types) {
    if (!isArrayMethod(call, types) || lengthOf(call.receiver, types).least > 0) return undefined;
    return isGuardedAgainstEmpty(call.node, call.receiver, types) ? undefined : {};
  },
};
