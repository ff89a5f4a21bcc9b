import { ts } from "#ts";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import { fieldReadFromNumber, misuseOfFirstItem } from "../analysis/step/mixed-kinds.js";
import { emptierOf, listsPassedFor } from "../analysis/values/emptiers.js";
import { isGuardedAgainstEmpty } from "../analysis/values/length-guards.js";
import { lengthOf, originOf } from "../analysis/values/length.js";
import { mayBe } from "../analysis/values/type-kinds.js";
import type { FileTypes } from "../checker/interface.js";
import { functionAround } from "../syntax/functions.js";
import { exportBehind } from "../syntax/imports.js";
import { ancestors, excerptOf } from "../syntax/nodes.js";
import { isGroup } from "./groups.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

/** The `try` block whose errors are caught, if the call stands right in one. */
function caughtBlockOf(call: ts.Node): ts.Block | undefined {
  const block = ancestors(call, functionAround(call)).find(ts.isBlock);
  const around = block?.parent;
  return around && ts.isTryStatement(around) && around.tryBlock === block && around.catchClause ? block : undefined;
}

function isFilled(list: ts.Expression, at: ts.Node, types: FileTypes): boolean {
  return lengthOf(list, types).least > 0 || isGuardedAgainstEmpty(at, list, types);
}

function mayBeEmpty({ node, receiver }: ReduceCall, types: FileTypes): boolean {
  // `try { return list.reduce(step); } catch { return 0; }`. A longer block may be there for something else.
  if (caughtBlockOf(node)?.statements.length === 1 || isFilled(receiver, node, types)) return false;
  if (isGroup(originOf(receiver))) return false;
  return !listsPassedFor(receiver)?.every((list) => isFilled(list, list.parent, types));
}

/** `utils.reduce(list)`, where a module's own function is called and the argument is no reducer. */
function isModuleFunction({ library, reducer, receiver }: ReduceCall, types: FileTypes): boolean {
  return !library && !reducer && exportBehind(receiver)?.names.length === 0 && !mayBe(receiver, types, "array");
}

export const noInitialValue: AuditRule = {
  concerns: ({ callback, seed, withoutSeed }) => callback !== undefined && !seed && withoutSeed.startsWith("first"),
  check(call, types) {
    if (!isKnownReduce(call, types) || isModuleFunction(call, types)) return undefined;
    // There a check of the length would keep the bug, and `wrong-return` has the remedy.
    if (call.reducer && fieldReadFromNumber(call.reducer)) return undefined;
    const misuse = misuseOfFirstItem(call, types);
    if (misuse)
      return {
        message: "This reduce has no seed, so it starts from the first item, which cannot serve as the accumulator.",
        detail: `See ${excerptOf(misuse)}.`,
        remedy: "Pass a seed of the result's kind.",
      };
    if (call.withoutSeed !== "first-or-throw" || !mayBeEmpty(call, types)) return undefined;
    const emptier = !caughtBlockOf(call.node) && emptierOf(call.receiver, types);
    return emptier ? { detail: `${excerptOf(emptier)} can be empty.` } : { level: "advice" };
  },
};
