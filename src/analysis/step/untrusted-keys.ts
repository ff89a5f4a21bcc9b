/* Where the file itself puts `no-proto-key` in doubt: `JSON.parse` makes "__proto__" an own key like any other. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall, isAccess, keyNodeOf } from "../../syntax/accesses.js";
import { isSpread } from "../../syntax/literals.js";
import { descendants, excerptOf, unwrap } from "../../syntax/nodes.js";
import { globalCalled, initialValueOf } from "../../syntax/scope.js";
import { lookUpType } from "../../syntax/type-scope.js";
import { writesThrough } from "../aliasing/accumulator-uses.js";
import { membersIn } from "../aliasing/literal-members.js";
import { walksObject } from "../call/built-in-receiver.js";
import type { ReduceCall } from "../call/reduce-call.js";
import { refuse } from "../refusal.js";
import { methodNamed } from "../standard-library.js";
import { isChecked } from "../values/declared-types.js";
import { objectWalkedBy } from "../values/length.js";
import { outcomesOf } from "../values/outcomes.js";
import { mayBe } from "../values/type-kinds.js";
import { expressionsBehind, wholesBehind } from "../values/value-flow.js";
import { OldValues } from "./old-values.js";
import { recopiesIn } from "./recopies.js";

const isParsed = (node: ts.Expression): boolean =>
  globalCalled(node) === "JSON.parse" || asMethodCall(node)?.name === "json";

/** `any`, `unknown`, or a type parameter that may be either. */
function saysNothing(type: string | undefined, at: ts.Node): boolean {
  const [declaration] = type ? lookUpType(type, at) : [];
  if (!declaration || !ts.isTypeParameterDeclaration(declaration)) return type === "any" || type === "unknown";
  return !declaration.constraint || /^(any|unknown)\b(?!\[)/.test(declaration.constraint.getText());
}

function isUntrusted(object: ts.Expression, types: FileTypes): boolean {
  const value = unwrap(object);
  if (wholesBehind(value).some(isParsed)) return true;
  const copied = membersIn(unwrap(initialValueOf(value, { kind: "const" }) ?? value))
    .map(({ node }) => node)
    .filter(isSpread);
  if (copied.some(({ expression }) => isUntrusted(expression, types))) return true;
  // In unchecked JavaScript, nearly everything is `any`, which so shows nothing.
  if (!isChecked(value.getSourceFile(), types) || mayBe(value, types, "unresolved")) return false;
  const name = isAccess(value) ? keyNodeOf(value) : value;
  const declared = ts.isIdentifier(name) ? types.declaredTextOf(name) : undefined;
  return [types.textOf(value), declared].some((type) => saysNothing(type, value));
}

/** The list that a receiver takes its items from, through methods such as `filter` and through constants. */
function listsBehind(receiver: ts.Expression): ts.Expression[] {
  return expressionsBehind(receiver, (node) => {
    const method = asMethodCall(node);
    if (["new Set", "Array.from"].includes(globalCalled(node) ?? "")) return (node as ts.NewExpression).arguments;
    if (method && !globalCalled(node) && methodNamed(method.name)) return [method.receiver, ...method.node.arguments];
    return ts.isArrayLiteralExpression(node)
      ? node.elements.filter(ts.isSpreadElement).map((each) => each.expression)
      : undefined;
  });
}

/** The objects whose keys may become the accumulator's: by a walk over them, or by a merge. */
function keySourcesOf(call: ReduceCall, types: FileTypes): ts.Expression[] {
  const reducer = call.reducer!;
  const old = new OldValues(reducer);
  const walked = [...listsBehind(call.receiver), ...descendants(reducer.body)].flatMap((node) => {
    if (ts.isForInStatement(node)) return [node.expression];
    return globalCalled(node) === "Object.values" ? [] : (objectWalkedBy(node) ?? []);
  });
  const spread = recopiesIn(call).flatMap(({ kind, sources }) => (kind === "object" ? sources : []));
  const assigned = writesThrough(reducer).flatMap(({ action, operands }) => (action === "merge" ? operands : []));
  const all = [...walked, ...(walksObject(call, types) ? [call.receiver] : []), ...spread, ...assigned];
  return all.flatMap(outcomesOf).filter((source) => !old.placeOf(source));
}

export function requireTrustedKeys(call: ReduceCall, types: FileTypes): void {
  const source = keySourcesOf(call, types).find((object) => isUntrusted(object, types));
  if (source) refuse("proto-key", `They are those of ${excerptOf(source)}.`);
}
