import { ts } from "#ts";
import { allParts, type Copy, type Part } from "../../analysis/copies.js";
import { isPure, mayBeProtoKey, mayChangeKey } from "../../analysis/keys.js";
import { areIndependent, type Update } from "../../analysis/order.js";
import { ANY_SLOT, pathOf, type IsRoot, type Path } from "../../analysis/paths.js";
import { isOnly } from "../../analysis/type-kinds.js";
import { pathsReadIn } from "../../analysis/uses.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { unwrap } from "../../syntax/nodes.js";
import { isAnonymousFunction } from "../code/expressions.js";
import { concatKindOf } from "./concat.js";
import type { Context } from "../transform.js";

/** The copy's parts with each argument of concat known to be an item or a list. */
export function resolvedParts(copy: Copy, context: Context): Part[] {
  return copy.parts.map((part) =>
    part.kind === "item-or-items" ? { ...part, kind: concatKindOf(part.value, context) } : part,
  );
}

/** Parts by the statement that adds them: one push takes many items. */
export function byStatement(parts: readonly Part[], copy: Copy): [Part, ...Part[]][] {
  const groups: [Part, ...Part[]][] = [];
  for (const part of parts) {
    const open = groups.at(-1);
    if (copy.kind === "array" && part.kind === "item" && open?.[0].kind === "item") open.push(part);
    else groups.push([part]);
  }
  return groups;
}

function updatesOf(parts: readonly Part[], copy: Copy, path: Path): Update[] {
  return byStatement(parts, copy).flatMap((group): Update[] => {
    const [part] = group;
    if (part.kind === "choice") {
      return [
        { evaluates: [part.condition], changes: undefined },
        ...updatesOf(part.whenTrue, copy, path),
        ...updatesOf(part.whenFalse, copy, path),
      ];
    }
    const key = part.kind === "entry" && part.slot.key ? [part.slot.key] : [];
    const slot = copy.kind === "object" && part.kind === "entry" ? part.slot : ANY_SLOT;
    return [
      {
        evaluates: [...key, ...group.map(({ node }) => node)],
        changes: copy.kind === "object" ? [...path, slot] : path,
      },
    ];
  });
}

/** Whether adding the parts is a single write, which a throw cannot leave half done. */
export function isOneWrite(parts: readonly Part[], copy: Copy): boolean {
  const [group, ...more] = byStatement(parts, copy);
  if (!group || more.length) return !group;
  const [part] = group;
  return part.kind === "choice"
    ? isOneWrite(part.whenTrue, copy) && isOneWrite(part.whenFalse, copy)
    : part.kind === "item" || part.kind === "entry";
}

/** Whether a statement for each part, writing to the collection at `path`, does what building the copy did. */
export function canAddOneByOne(
  parts: readonly Part[],
  copy: Copy,
  path: Path,
  isRoot: IsRoot,
  { types }: Context,
): boolean {
  const flat = allParts(parts);
  const needsLiteral = (part: Part): boolean =>
    part.kind === "method" ||
    (part.kind === "entry" &&
      !part.slot.inMap &&
      (isAnonymousFunction(part.value) || mayChangeKey(part.slot, part.value, types)));
  // A loop over the very collection that it adds to would never end. A method's array is a new one.
  const mayWalkItself = (part: Part): boolean => {
    if (part.kind !== "items" || !pathsReadIn(part.value, isRoot).length) return false;
    const list = unwrap(part.value);
    return !ts.isCallExpression(list) || pathOf(list, isRoot) !== undefined || !isOnly(list, types, "array");
  };
  const isReadLate = (argument: ts.Expression): boolean =>
    flat.some((part) => (part.kind === "items" || part.kind === "merge") && part.node === argument);
  const mayChangeEarlierArgument = copy.argumentLists.some((list) =>
    list.some((argument, index) => list.slice(0, index).some(isReadLate) && !isPure(argument, types)),
  );
  return (
    !flat.some(needsLiteral) &&
    !flat.some(mayWalkItself) &&
    !mayChangeEarlierArgument &&
    areIndependent(updatesOf(parts, copy, path), isRoot)
  );
}

export function assumptionsOf(parts: readonly Part[], copy: Copy, { types }: Context): Assumption[] {
  return allParts(parts).flatMap((part): Assumption[] => {
    // concat keeps a list's holes, and a loop fills them.
    if (part.kind === "items") return copy.argumentLists.flat().includes(part.value) ? ["dense-arrays"] : [];
    const isComputedMethod =
      part.kind === "method" && ts.isComputedPropertyName((part.node as ts.MethodDeclaration).name);
    return part.kind === "merge" || isComputedMethod || (part.kind === "entry" && mayBeProtoKey(part.slot, types))
      ? ["no-proto-key"]
      : [];
  });
}
