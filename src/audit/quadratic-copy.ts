import { ts } from "#ts";
import { membersIn } from "../analysis/aliasing/literal-members.js";
import { startingValueAt } from "../analysis/aliasing/seed-parts.js";
import type { ReduceCall, Reducer } from "../analysis/call/reduce-call.js";
import { methodNamed } from "../analysis/standard-library.js";
import { concatOntoEmpty } from "../analysis/step/copy-expressions.js";
import { routeOf } from "../analysis/step/next-step.js";
import { OldValues } from "../analysis/step/old-values.js";
import { runsFewTimes } from "../analysis/step/runs-few-times.js";
import { lengthOf } from "../analysis/values/length.js";
import { outcomesOf } from "../analysis/values/outcomes.js";
import { mayBe, seemsOnly } from "../analysis/values/type-kinds.js";
import type { FileTypes } from "../checker/interface.js";
import { Attached, remember } from "../collections.js";
import { asMethodCall } from "../syntax/accesses.js";
import { isCollectionLiteral, isEmptyLiteral, isSpread, isText } from "../syntax/literals.js";
import { descendants, unwrap } from "../syntax/nodes.js";
import { writerOf } from "../syntax/operators.js";
import { globalCalled } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

const SHORT = 32;

/** An expression that makes one new collection out of others. */
interface Gathering {
  kind: "object" | "list";
  sources: readonly ts.Expression[];
  /** What it adds besides its sources. */
  extras: readonly ts.Node[];
}

/** A copy of something in the accumulator that takes its place for the next step. */
interface Recopy extends Gathering {
  copied: ts.Expression;
  /** Whether it is made by `concat` or `slice`, which copy only on an array. */
  isByMethod: boolean;
  isNested: boolean;
  /** What the seed has in that place. */
  start: ts.Expression | undefined;
}

function gatheringBy(node: ts.Node): Gathering | undefined {
  // { ...source, key: value } and [...source, item]
  if (isCollectionLiteral(node)) {
    const members = membersIn(node).map((member) => member.node);
    return {
      kind: ts.isObjectLiteralExpression(node) ? "object" : "list",
      sources: members.filter(isSpread).map(({ expression }) => expression),
      extras: members.filter((each) => !isSpread(each)),
    };
  }
  if (!ts.isCallOrNewExpression(node)) return undefined;
  const [first, ...rest] = node.arguments ?? [];
  const [maker, method] = [globalCalled(node), asMethodCall(node)];
  // Object.assign({}, source, more)
  if (maker === "Object.assign" && first && ts.isObjectLiteralExpression(unwrap(first)))
    return { kind: "object", sources: [first, ...rest], extras: [] };
  // Array.from(source), new Map(source), new Set(source)
  if (first && ["Array.from", "new Map", "new Set"].includes(maker ?? ""))
    return { kind: "list", sources: [first], extras: [] };
  // source.concat(more), source.slice()
  if (method?.name !== "concat" && (method?.name !== "slice" || first)) return undefined;
  return {
    kind: "list",
    sources: [...(concatOntoEmpty(node) ? [] : [method.receiver]), ...method.node.arguments],
    extras: [],
  };
}

/** `[...acc, item].sort().slice(0, 3)` keeps a window, and so does a `shift` after each push. */
function cutsShort(call: ts.CallExpression): boolean {
  const { name } = asMethodCall(call)!;
  return (
    name === "shift" ||
    name === "pop" ||
    (name === "slice" && !["", "0"].includes(call.arguments.map((each) => each.getText()).join()))
  );
}

const recopiesByCall = new Attached<ts.CallExpression, Recopy[]>();

function recopiesIn(call: ReduceCall, reducer: Reducer): Recopy[] {
  const old = new OldValues(reducer);
  return remember(recopiesByCall, call.node, () =>
    descendants(reducer.body).flatMap((node) => {
      const gathering = gatheringBy(node);
      return (gathering?.sources ?? []).flatMap((copied) => {
        const place = old.placeOf(copied);
        const route = place && routeOf(node as ts.Expression, place, reducer);
        const start = place && call.seed && startingValueAt(call.seed, place);

        const isByMethod = asMethodCall(node)?.receiver === copied;
        const repeats =
          route?.arrives && !route.calls.some(cutsShort) && !(start && isText(start)) && !runsFewTimes(node, call);
        return place && repeats ? [{ ...gathering!, copied, start, isByMethod, isNested: place.length > 0 }] : [];
      });
    }),
  );
}

function isOpenKey(key: ts.Expression, types: FileTypes): boolean {
  return types.membersOf(unwrap(key)).some(({ literal }) => literal === undefined);
}

/** Whether a property, or an object that is merged in, can bring in ever more keys. */
function isUnbounded(part: ts.Node, isOpen: (merged: ts.Expression) => boolean, types: FileTypes): boolean {
  if (ts.isSpreadAssignment(part)) return isUnbounded(part.expression, isOpen, types);
  if (ts.isObjectLiteralElement(part))
    return part.name !== undefined && ts.isComputedPropertyName(part.name) && isOpenKey(part.name.expression, types);
  return outcomesOf(part as ts.Expression).some((value) =>
    ts.isObjectLiteralExpression(value)
      ? value.properties.some((property) => isUnbounded(property, isOpen, types))
      : isOpen(value),
  );
}

/** Whether the step goes on to add to a copy that it has made. */
function addsTo(kind: Gathering["kind"], node: ts.Node, types: FileTypes): boolean {
  if (kind === "object")
    return (
      ts.isElementAccessExpression(node) && writerOf(node) !== undefined && isOpenKey(node.argumentExpression, types)
    );
  const { name = "", node: call } = asMethodCall(node) ?? {};
  const [key] = call?.arguments ?? [];
  return name === "set" || name === "add"
    ? key !== undefined && isOpenKey(key, types)
    : ["push", "unshift", "splice", "concat"].includes(name);
}

/** A persistent list, such as Immutable.js's, shares its items. With no types, one is known by the call that makes it. */
function isOtherThanArray(list: ts.Expression, types: FileTypes): boolean {
  if (mayBe(list, types, "array")) return false;
  return (
    mayBe(list, types, "instance", "object") ||
    (ts.isCallOrNewExpression(list) && !methodNamed(asMethodCall(list)?.name))
  );
}

function grows(
  { kind, sources, extras, copied, start, isByMethod, isNested }: Recopy,
  reducer: Reducer,
  types: FileTypes,
): boolean {
  // The seed tells best: a badly typed call gives its accumulator the type of an item.
  if (seemsOnly(start ?? copied, types, "string")) return false;
  if (isByMethod && isOtherThanArray(start ?? copied, types)) return false;
  const added = [...sources.filter((each) => each !== copied && !isEmptyLiteral(each)), ...extras];
  if (!added.length) return descendants(reducer.body).some((node) => addsTo(kind, node, types));
  // Further in, an object of no known keys is more often an entity that is being updated than a dictionary.
  const isOpen = (value: ts.Expression): boolean =>
    isNested ? types.valueTextOf(value) !== undefined : !seemsOnly(value, types, "nullish") && types.hasOpenKeys(value);
  return kind === "list" || added.some((part) => isUnbounded(part, isOpen, types));
}

export const quadraticCopy: AuditRule = {
  // Where one seed serves many passes, the copy is what keeps them apart.
  concerns: (call) => call.reducer !== undefined && call.passes !== "many" && recopiesIn(call, call.reducer).length > 0,
  check(call, types) {
    const reducer = call.reducer!;
    if (!isKnownReduce(call, types) || lengthOf(call.receiver, types).most <= SHORT) return undefined;
    return recopiesIn(call, reducer).some((each) => grows(each, reducer, types)) ? {} : undefined;
  },
};
