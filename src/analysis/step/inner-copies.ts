/* Reads `acc[key] = [...acc[key], item]` and its kin exactly, so that a write can take its place. */

import { ts } from "#ts";
import { asMethodCall } from "../../syntax/accesses.js";
import { descendants, tokensOf, unwrap } from "../../syntax/nodes.js";
import { isBinary, isDefaulting } from "../../syntax/operators.js";
import { declarationOf, initialValueOf, isReassigned } from "../../syntax/scope.js";
import { isSamePath, pathOf, presenceTestIn, type IsAccumulator, type Path } from "../aliasing/access-paths.js";
import { emptyKindOf } from "../aliasing/allocations.js";
import type { Write } from "../aliasing/escape-tracer.js";
import { membersIn, type Member } from "../aliasing/literal-members.js";
import { copyOf, type Copy } from "./copy-expressions.js";

/** A copy of something in the accumulator, made to go back into the same place. */
export interface InnerCopy {
  path: Path;
  copy: Copy;
  /** The expression that reads the place. */
  place: ts.Expression;
  /** Set when an empty collection stands in for a missing one. */
  fallback: "??" | "||" | undefined;
  /** Set when the place is read into a constant first, as in `const list = acc[key] ?? []`. */
  variable?: { declaration: ts.VariableDeclaration; hasFallback: boolean } | undefined;
}

/** The place that `acc[key] ?? []` reads, or the expression itself. */
function placeIn(base: ts.Expression): ts.Expression {
  const inner = unwrap(base);
  return isDefaulting(inner) && emptyKindOf(inner.right) ? inner.left : base;
}

/** The constant that an expression names, if that was read from `path`. */
function variableFor(
  node: ts.Expression,
  path: Path,
  isAccumulator: IsAccumulator,
): ts.VariableDeclaration | undefined {
  const declaration = declarationOf(node);
  const value = initialValueOf(node);
  const isRead = value && isSamePath(pathOf(placeIn(value), isAccumulator), path) && !isReassigned(declaration!);
  return isRead ? (declaration as ts.VariableDeclaration) : undefined;
}

/** `place ? [...place, item] : [item]`, which is `[...(place ?? []), item]`. */
function copyWithFirstItemApart(
  node: ts.ConditionalExpression,
  path: Path,
  isAccumulator: IsAccumulator,
): InnerCopy | undefined {
  const direct = presenceTestIn(node.condition, isAccumulator);
  const test = direct ?? presenceTestIn(node.condition, (each) => variableFor(each, path, isAccumulator) !== undefined);
  if (!test || !isSamePath(test.path, direct ? path : [])) return undefined;
  const [present, absent] = test.isPresent ? [node.whenTrue, node.whenFalse] : [node.whenFalse, node.whenTrue];
  const inner = innerCopyOf(present, path, isAccumulator);
  const first = unwrap(absent);
  if (inner?.copy.kind !== "array" || !ts.isArrayLiteralExpression(first)) return undefined;
  const variable = inner.variable?.declaration;
  const testsVariable = descendants(node.condition).some(
    (each) => ts.isIdentifier(each) && declarationOf(each) === variable,
  );
  if (direct ? variable : !variable || !testsVariable) return undefined;
  const added = inner.copy.parts.map((part) => (part.kind === "item" ? tokensOf(part.value) : "?"));
  return added.join() === first.elements.map(tokensOf).join() ? { ...inner, fallback: "??" } : undefined;
}

function innerCopyOf(value: ts.Expression, path: Path, isAccumulator: IsAccumulator): InnerCopy | undefined {
  const node = unwrap(value);
  if (ts.isConditionalExpression(node)) return copyWithFirstItemApart(node, path, isAccumulator);
  const copy = copyOf(
    node,
    (base) =>
      isSamePath(pathOf(placeIn(base), isAccumulator), path) ||
      variableFor(placeIn(base), path, isAccumulator) !== undefined,
  );
  if (!copy) return undefined;
  const declaration = variableFor(placeIn(copy.base), path, isAccumulator);
  const reads = declaration ? [declaration.initializer!, copy.base] : [copy.base];
  const fallbacks = reads.filter((read) => placeIn(read) !== read).map((read) => unwrap(read) as ts.BinaryExpression);
  if (copy.kind === "array" && fallbacks.some(({ right }) => !ts.isArrayLiteralExpression(unwrap(right))))
    return undefined;
  const place = placeIn(reads[0]!);
  return {
    path,
    copy,
    place,
    fallback: fallbacks[0] && (isBinary(fallbacks[0], "||") ? "||" : "??"),
    variable: declaration && { declaration, hasFallback: place !== reads[0] },
  };
}

/** `acc[key] = [...acc[key], item]` and `acc.set(key, [...acc.get(key), item])`. */
export function innerCopyStoredBy(
  { node, target, slot, action }: Write,
  isAccumulator: IsAccumulator,
): InnerCopy | undefined {
  const isAssigned = isBinary(node, "=") && pathOf(node.left, isAccumulator);
  const isSet =
    ts.isCallExpression(node) &&
    action === "set" &&
    node.arguments.length === 2 &&
    pathOf(asMethodCall(node)!.receiver, isAccumulator);
  const value = isAssigned ? node.right : isSet && node.arguments[1];
  return value && slot && !target.isAliased ? innerCopyOf(value, [...target.path, slot], isAccumulator) : undefined;
}

/** `{ odd: [...acc.odd, n], even: acc.even }`: a new accumulator, spelled out, in which a field grows by copying. */
export function growsFieldByCopy(expression: ts.Node, isAccumulator: IsAccumulator): boolean {
  const grows = ({ node, slot }: Member): boolean =>
    ts.isPropertyAssignment(node) && innerCopyOf(node.initializer, [slot], isAccumulator) !== undefined;
  return membersIn(expression).some(grows);
}
