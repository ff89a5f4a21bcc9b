/* Finds the copies that a reducer makes at every step, which is what makes it quadratic. From syntax alone. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { isCollectionLiteral, isSpread, isText } from "../../syntax/literals.js";
import { descendants, unwrap } from "../../syntax/nodes.js";
import { globalCalled } from "../../syntax/scope.js";
import type { Path } from "../aliasing/access-paths.js";
import { isBareObject } from "../aliasing/allocations.js";
import { membersIn } from "../aliasing/literal-members.js";
import { startingValueAt } from "../aliasing/seed-parts.js";
import type { ReduceCall } from "../call/reduce-call.js";
import { methodNamed } from "../standard-library.js";
import { outcomesOf } from "../values/outcomes.js";
import { seemsOnly } from "../values/type-kinds.js";
import { concatOntoEmpty } from "./copy-expressions.js";
import { routeOf } from "./next-step.js";
import { OldValues } from "./old-values.js";

/** An expression that makes one new collection out of others. */
export interface Gathering {
  kind: "object" | "list";
  sources: readonly ts.Expression[];
  /** What it adds besides its sources. */
  extras: readonly ts.Node[];
}

/** A copy of something in the accumulator that takes its place for the next step. */
export interface Recopy extends Gathering {
  node: ts.Expression;
  copied: ts.Expression;
  /** Whether it is made by `concat` or `slice`, which copy only on an array. */
  isByMethod: boolean;
  isNested: boolean;
  /** What the seed has in that place. */
  start: ts.Expression | undefined;
  /** The calls of the copy's methods on its way to the next step. */
  calls: ts.CallExpression[];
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
  const isNew = (target: ts.Expression): boolean =>
    isCollectionLiteral(target) || ts.isNewExpression(target) || isBareObject(target);
  if (maker === "Object.assign" && first && isNew(unwrap(first)))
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

const recopiesByCall = new Attached<ts.CallExpression, Recopy[]>();

export function recopiesIn(call: ReduceCall): Recopy[] {
  return remember(recopiesByCall, call.node, () => findRecopies(call));
}

function findRecopies({ reducer, seed }: ReduceCall): Recopy[] {
  if (!reducer) return [];
  const old = new OldValues(reducer);
  // `[...acc.entries()]` copies as `[...acc]` does.
  const placeBehind = (source: ts.Expression): Path | undefined => {
    const walk = asMethodCall(source);
    return old.placeOf(walk && methodNamed(walk.name)?.gives === "iterator" ? walk.receiver : source);
  };
  const recopiesAt = (node: ts.Expression): Recopy[] => {
    const gathering = gatheringBy(node);
    return (gathering?.sources ?? []).flatMap((copied) => {
      const place = outcomesOf(copied).map(placeBehind).find(Boolean);
      const route = place && routeOf(node, place, reducer);
      const start = place && seed && startingValueAt(seed, place);
      const isByMethod = asMethodCall(node)?.receiver === copied;
      if (!place || !route?.arrives || (isByMethod && start && isText(start))) return [];
      return [{ ...gathering!, node, copied, start, isByMethod, isNested: place.length > 0, calls: route.calls }];
    });
  };
  return descendants(reducer.body).filter(ts.isExpression).flatMap(recopiesAt);
}

export const copiesEachStep = (call: ReduceCall): boolean => recopiesIn(call).length > 0;

/** A string has concat too, but nothing to update in place. The seed tells: a badly typed call gives its accumulator any type. */
export function holdsString({ seed, node }: ReduceCall, types: FileTypes): boolean {
  return seemsOnly(seed ?? node, types, "string");
}
