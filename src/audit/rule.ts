import { ts } from "#ts";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import { mayBe } from "../analysis/values/type-kinds.js";
import { isFromLibrary, stepsTo } from "../catalog/libraries.js";
import type { Level } from "../catalog/rules.js";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, rootOf } from "../syntax/accesses.js";
import { exportBehind } from "../syntax/imports.js";

/** What is particular to one finding. `detail` is a sentence to add, and the others replace the rule's usual ones. */
export interface Particulars {
  level?: Level;
  message?: string;
  detail?: string;
  remedy?: string;
}

export interface AuditRule {
  /** A check of syntax alone. */
  concerns(call: ReduceCall): boolean;
  check(call: ReduceCall, types: FileTypes): Particulars | undefined;
}

/** `_(list)`, `_.chain(list).map(f)` and Bluebird's `Promise.resolve(list)`, whose reduce is the library's own. */
function startsInLibrary(value: ts.Expression): boolean {
  const call = rootOf(value);
  if (!ts.isCallExpression(call) || asMethodCall(call)?.name === "value") return false;
  const callee = exportBehind(call.expression);
  const wraps = callee && isFromLibrary(callee) && (stepsTo(callee).length === 1 || callee.names.at(-1) === "chain");
  const promises = callee?.module === "bluebird" || rootOf(call.expression).getText() === "Promise";
  return wraps || promises || startsInLibrary(call.expression);
}

/**
 * The built-in reduce, a function in the table of libraries, or a method of an untyped value, which is hardly ever
 * another. Any other reduce has rules of its own.
 */
export function isKnownReduce({ library, passes, nameNode, receiver }: ReduceCall, types: FileTypes): boolean {
  if (library) return passes !== "unknown";
  return types.isBuiltIn(nameNode) || (mayBe(receiver, types, "any", "unresolved") && !startsInLibrary(receiver));
}
