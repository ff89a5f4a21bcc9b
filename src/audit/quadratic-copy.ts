import { ts } from "ts-morph";
import { allParts, propertyParts, type Part } from "../analysis/copies.js";
import { copyingIn } from "../analysis/copying.js";
import type { Reducer } from "../analysis/reduce-call.js";
import { isOnly, mayBe } from "../analysis/type-kinds.js";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, descendants, unwrap, wrapped, writerOf } from "../syntax/nodes.js";
import { lengthOf } from "./length.js";
import type { AuditRule } from "./rule.js";

const SHORT = 32;

/** Whether a part can bring in ever more keys. */
function isUnbounded(part: Part, types: FileTypes): boolean {
  if (part.kind === "merge") return types.hasOpenKeys(part.value);
  if (part.kind !== "entry" || part.slot.name !== undefined) return false;
  return types.membersOf(unwrap(part.slot.key!)).some(({ literal }) => literal === undefined);
}

function grows(copied: ts.Node, reducer: Reducer, types: FileTypes): boolean {
  if (ts.isObjectLiteralExpression(copied) || !ts.isExpression(copied)) return true;
  if (isOnly(copied, types, "string")) return false;
  const { parent } = wrapped(copied);
  if (ts.isSpreadAssignment(parent)) {
    const { properties } = parent.parent;
    if (properties.length > 1)
      return allParts(propertyParts(properties.filter((each) => each !== parent))).some((part) =>
        isUnbounded(part, types),
      );
    return descendants(reducer.body).some((node) => ts.isElementAccessExpression(node) && writerOf(node));
  }
  // `[...acc, item].slice(-5)` keeps a window.
  const next = asMethodCall(wrapped(parent.parent as ts.Expression).parent.parent ?? parent);
  return !(
    next?.name === "slice" && next.node.arguments.some((bound, index) => index > 0 || bound.getText().startsWith("-"))
  );
}

export const quadraticCopy: AuditRule = {
  concerns: (call) => copyingIn(call).length > 0,
  check(call, types) {
    if (!types.isBuiltIn(call.nameNode) && !mayBe(call.receiver, types, "any")) return undefined;
    if (lengthOf(call.receiver, types).most <= SHORT) return undefined;
    return copyingIn(call).some((copied) => grows(copied, call.reducer!, types)) ? {} : undefined;
  },
};
