import { isGuardedAgainstEmpty } from "./length-guards.js";
import { lengthOf } from "./length.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

export const noInitialValue: AuditRule = {
  concerns: ({ callback, seed, withoutSeed }) => callback !== undefined && !seed && withoutSeed === "first-or-throw",
  check(call, types) {
    if (!isKnownReduce(call, types) || lengthOf(call.receiver, types).least > 0) return undefined;
    return isGuardedAgainstEmpty(call.node, call.receiver, types) ? undefined : {};
  },
};
