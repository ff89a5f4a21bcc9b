/* Whether what a copy adds can be written one part at a time, and what that assumes. */

import { ts } from "#ts";
import { ANY_SLOT, pathOf, type IsAccumulator, type Path } from "../../analysis/aliasing/access-paths.js";
import { pathsReadIn } from "../../analysis/aliasing/accumulator-uses.js";
import { mayBeProtoKey, mayChangeKey } from "../../analysis/step/computed-keys.js";
import { allParts, type Copy, type Part } from "../../analysis/step/copy-expressions.js";
import { onlyReads } from "../../analysis/step/side-effects.js";
import { areIndependent, type Update } from "../../analysis/step/write-order.js";
import { assumptionsOfDensity } from "../../analysis/values/holes.js";
import { isOnly } from "../../analysis/values/type-kinds.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { isAnonymousFunction } from "../../syntax/functions.js";
import { contains, unwrap } from "../../syntax/nodes.js";
import type { Context } from "../transform.js";
import { assumptionsOfFlattening, concatKindOf } from "./concat.js";

/** The copy, with each argument of concat known to be an item or a list. */
export function resolved(copy: Copy, context: Context): Copy {
  const resolve = (part: Part): Part =>
    part.kind === "item-or-items" ? { ...part, kind: concatKindOf(part.value, context) } : part;
  return { ...copy, parts: copy.parts.map(resolve) };
}

export type Entry = Part & { kind: "entry" };

/** Parts by the statement that adds them: one push takes many items, and one `Object.assign` many entries. */
export function byStatement(parts: readonly Part[], copy: Copy, usesAssign: boolean = false): [Part, ...Part[]][] {
  const joined = copy.kind === "array" ? "item" : usesAssign && "entry";
  const groups: [Part, ...Part[]][] = [];
  for (const part of parts) {
    const open = groups.at(-1);
    if (part.kind === joined && open?.[0].kind === joined) open.push(part);
    else groups.push([part]);
  }
  return groups;
}

function updatesOf(parts: readonly Part[], copy: Copy, path: Path, computedFirst: readonly Part[] = []): Update[] {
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
        evaluates: computedFirst.includes(part) ? key : [...key, ...group.map(({ node }) => node)],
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
  copy: Copy,
  path: Path,
  isAccumulator: IsAccumulator,
  { types }: Context,
  computedFirst: readonly Part[] = [],
): boolean {
  const flat = allParts(copy.parts);
  const needsLiteral = (part: Part): boolean =>
    part.kind === "method" ||
    (part.kind === "entry" &&
      !part.slot.inMap &&
      (isAnonymousFunction(part.value) || mayChangeKey(part.slot, part.value, types)));
  // A loop over the very collection that it adds to would never end. A method's array is a new one.
  const mayWalkItself = (part: Part): boolean => {
    if (part.kind !== "items" || !pathsReadIn(part.value, isAccumulator).length) return false;
    const list = unwrap(part.value);
    return !ts.isCallExpression(list) || pathOf(list, isAccumulator) !== undefined || !isOnly(list, types, "array");
  };
  const isReadLate = (argument: ts.Expression): boolean =>
    flat.some((part) => (part.kind === "items" || part.kind === "merge") && contains(argument, part.node));
  const mayChangeEarlierArgument = copy.argumentLists.some((list) =>
    list.some((argument, index) => list.slice(0, index).some(isReadLate) && !onlyReads(argument, types)),
  );
  return (
    !flat.some(needsLiteral) &&
    !flat.some(mayWalkItself) &&
    !mayChangeEarlierArgument &&
    areIndependent(updatesOf(copy.parts, copy, path, computedFirst), isAccumulator)
  );
}

/** The entries whose values read what an earlier part overwrites, if they can be computed into constants beforehand. */
export function entriesToComputeFirst(copy: Copy, isAccumulator: IsAccumulator, { types }: Context): Entry[] {
  const { parts } = copy;
  const entries = parts.filter((part, index): part is Entry => {
    if (copy.kind !== "object" || part.kind !== "entry") return false;
    const earlier = updatesOf(parts.slice(0, index), copy, []).map(({ changes }) => ({ evaluates: [], changes }));
    return !areIndependent([...earlier, { evaluates: [part.value], changes: undefined }], isAccumulator);
  });
  const reordered = allParts(parts.slice(0, parts.indexOf(entries.at(-1)!) + 1));
  const hasNoEffect = (part: Part): boolean =>
    part.kind === "choice"
      ? onlyReads(part.condition, types)
      : part.kind === "entry" && [part.slot.key ?? part.value, part.value].every((node) => onlyReads(node, types));
  return reordered.every(hasNoEffect) ? entries : [];
}

export function assumptionsOf(copy: Copy, { types }: Context): Assumption[] {
  return allParts(copy.parts).flatMap((part): Assumption[] => {
    // concat keeps a list's holes, and a loop fills them.
    if (part.kind === "items")
      return copy.argumentLists.flat().includes(part.value)
        ? [...assumptionsOfDensity(part.value), ...assumptionsOfFlattening(part.value, types)]
        : [];
    const isComputedMethod =
      part.kind === "method" && ts.isComputedPropertyName((part.node as ts.MethodDeclaration).name);
    return part.kind === "merge" || isComputedMethod || (part.kind === "entry" && mayBeProtoKey(part.slot, types))
      ? ["no-proto-key"]
      : [];
  });
}
