import { ts } from "#ts";
import { allParts, copyOf, propertyParts, type Part } from "../analysis/copies.js";
import { copyingIn, holdsString } from "../analysis/copying.js";
import type { Reducer } from "../analysis/reduce-call.js";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, descendants, unwrap, wrapped, writerOf } from "../syntax/nodes.js";
import { lengthOf } from "./length.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

const SHORT = 32;

/** Whether a part can bring in ever more keys. */
function isUnbounded(part: Part, types: FileTypes): boolean {
  if (part.kind === "merge") return types.hasOpenKeys(part.value);
  if (part.kind !== "entry" || part.slot.name !== undefined) return false;
  return types.membersOf(unwrap(part.slot.key!)).some(({ literal }) => literal === undefined);
}

/** `[...acc, item].sort().slice(0, 3)` keeps a window. */
function isCutShort(copy: ts.Expression): boolean {
  const next = asMethodCall(wrapped(copy).parent.parent);
  if (next?.receiver !== wrapped(copy)) return false;
  return (
    (next.name === "slice" &&
      next.node.arguments.some((bound, index) => index > 0 || bound.getText().startsWith("-"))) ||
    isCutShort(next.node)
  );
}

function grows(copied: ts.Node, reducer: Reducer, types: FileTypes): boolean {
  if (ts.isObjectLiteralExpression(copied) || !ts.isExpression(copied)) return true;
  const { parent } = wrapped(copied);
  const whole = ts.isCallOrNewExpression(parent) ? parent : parent.parent;
  if (!ts.isExpression(whole)) return true;
  const copy = copyOf(whole, (base) => unwrap(base) === copied);
  if (copy && !copy.parts.length) {
    // A bare copy grows if the step goes on to add to it.
    const addsKey = (node: ts.Node): boolean =>
      copy.kind === "object" && ts.isElementAccessExpression(node) && writerOf(node) !== undefined;
    return descendants(reducer.body).some(
      (node) => addsKey(node) || /^(push|unshift|splice|concat|set|add)$/.test(asMethodCall(node)?.name ?? ""),
    );
  }
  const parts = ts.isSpreadAssignment(parent)
    ? propertyParts(parent.parent.properties.filter((each) => each !== parent))
    : copy?.kind === "object" && copy.parts;
  return parts ? allParts(parts).some((part) => isUnbounded(part, types)) : !isCutShort(whole);
}

export const quadraticCopy: AuditRule = {
  concerns: (call) => copyingIn(call).length > 0,
  check(call, types) {
    if (!isKnownReduce(call, types)) return undefined;
    if (holdsString(call, types) || lengthOf(call.receiver, types).most <= SHORT) return undefined;
    return copyingIn(call).some((copied) => grows(copied, call.reducer!, types)) ? {} : undefined;
  },
};
