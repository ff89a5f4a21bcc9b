/*
 * Whether a value is surely there. Even under strictNullChecks a type hides `undefined` behind a lookup, `!` or a
 * cast, and passes that on to whatever is made from it. So each value is followed back to where its type was declared.
 */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { remember } from "../../collections.js";
import { accessedName, asMethodCall, isAccess } from "../../syntax/accesses.js";
import { isInlineFunction } from "../../syntax/functions.js";
import { isCollectionLiteral, isDenseLiteral, isSpread } from "../../syntax/literals.js";
import { castOf, hasModifier, unwrap } from "../../syntax/nodes.js";
import { isBinary, isDefaulting } from "../../syntax/operators.js";
import { globalCalled, isGlobal, isVariable, lookUp } from "../../syntax/scope.js";
import { slotOfBinding } from "../aliasing/access-paths.js";
import { membersIn } from "../aliasing/literal-members.js";
import { functionBehind } from "../call/reduce-call.js";
import { methodNamed } from "../standard-library.js";
import { isChecked } from "./declared-types.js";
import { evidenceOf } from "./evidence.js";
import { valuesAssignedTo, walkOf } from "./origins.js";
import {
  claims,
  inHolder,
  inMember,
  INSIDE,
  THROUGHOUT,
  together,
  type Claim,
  type Depth,
  type Grounds,
} from "./presence-claims.js";
import {
  argumentsOf,
  outputsOf,
  returnedBy,
  sourcesOfParameter,
  sourcesOfProperty,
  storesInto,
} from "./presence-sources.js";
import { isOnly, mayBe, PRIMITIVE_KINDS, seemsOnly } from "./type-kinds.js";

const MOST_EXPRESSIONS = 500;

function isEvidentlyThere(node: ts.Expression, types: FileTypes): boolean {
  return !evidenceOf(node, types).some(({ kind }) => kind === "nullish" || kind === "any" || kind === "unresolved");
}

function groundsOfLiteral(literal: ts.Expression, level: Depth): Grounds {
  if (ts.isArrayLiteralExpression(literal) && !isDenseLiteral(literal)) return false;
  return membersIn(literal).flatMap(({ node, value }) => {
    if (value) return claims([value], isSpread(node) ? level : inMember(level));
    return claims(returnedBy(node as ts.FunctionLikeDeclaration), THROUGHOUT);
  });
}

/** Whether reading a key is a lookup, whose type does not admit that the key may be missing. */
function mayFindNothing(holder: ts.Node, name: string | undefined, types: FileTypes): boolean {
  if (types.strictness().tracksMissingKeys) return false;
  if (name === undefined) return true;
  return /^\d+$/.test(name)
    ? types.membersOf(holder).some(({ minLength = 0 }) => minLength <= Number(name))
    : types.hasOpenKeys(holder);
}

function groundsOfCall(node: ts.CallExpression | ts.NewExpression, level: Depth, types: FileTypes): Grounds {
  const method = asMethodCall(node);
  const all = argumentsOf(node);
  if (level.depth && all.length === 1 && ["Array", "new Array"].includes(globalCalled(node) ?? "")) return false;
  if (method && level.depth && seemsOnly(method.receiver, types, "array", "nullish")) {
    const mapper = method.name === "map" && all[0] && functionBehind(all[0]);
    if (mapper) return claims(returnedBy(mapper.node), inMember(level));
    if (method.name === "fill" && all.length === 1) return claims(all, inMember(level));
    const dropsMissing = method.name === "filter" && all[0] && isGlobal(all[0], "Boolean") && level.depth === 1;
    if (dropsMissing) return claims(level.andBelow ? [method.receiver] : [], inHolder(level));
    if (methodNamed(method.name)?.keepsItems) return claims([method.receiver], level);
  }
  const own = functionBehind(node.expression)?.node;
  if (own) return own.asteriskToken ? outputsOf(own) : claims(returnedBy(own), level);
  // Other code may hand back anything that it is given.
  const given = [node.expression, ...(method ? [method.receiver] : [])];
  return [
    ...claims(given, { ...INSIDE, isCast: level.isCast }),
    ...claims(all, { ...THROUGHOUT, isCast: level.isCast }),
  ];
}

function groundsOfDeclaration(declaration: ts.Node, level: Depth, types: FileTypes): Grounds {
  if (ts.isFunctionDeclaration(declaration)) return outputsOf(declaration);
  if (!isVariable(declaration)) return [];
  const initial = claims(declaration.initializer ? [declaration.initializer] : [], level);
  // A default stands in for whatever is missing.
  const given = declaration.initializer && !level.depth ? level.andBelow && inHolder(level) : level;
  if (ts.isVariableDeclaration(declaration)) {
    const list = walkOf(declaration)?.list;
    if (list) return claims([list], inHolder(level));
    // The compiler does not see a variable that a closure reads before it is set.
    return (level.depth > 0 || initial.length > 0 || hasModifier(declaration, ts.ModifierFlags.Ambient)) && initial;
  }
  if (!given) return initial;
  if (ts.isParameter(declaration)) return together(initial, sourcesOfParameter(declaration, given, types));
  const pattern = declaration.parent;
  if (declaration.dotDotDotToken) return groundsOfDeclaration(pattern.parent, given, types);
  if (!given.depth && mayFindNothing(pattern, slotOfBinding(declaration).name, types)) return false;
  return together(initial, groundsOfDeclaration(pattern.parent, inHolder(given), types));
}

function groundsOf({ node: expression, ...asked }: Claim, types: FileTypes): Grounds {
  const node = unwrap(expression);
  const level = castOf(expression) ? { ...asked, isCast: true } : asked;
  if (level.andBelow && level.depth && seemsOnly(node, types, ...PRIMITIVE_KINDS)) return [];
  if (!level.depth) {
    // A type that admits to `undefined` hides nothing, since the compiler then asks for a test.
    if ((!asked.isCast && mayBe(expression, types, "nullish")) || isEvidentlyThere(node, types))
      return level.andBelow ? claims([node], inHolder(level)) : [];
    if (mayBe(node, types, "nullish") || ts.isOptionalChain(node)) return false;
    if (!level.andBelow && mayBe(node, types, "any", "unresolved", "open")) return false;
  }
  if (ts.isConditionalExpression(node)) return claims([node.whenTrue, node.whenFalse], level);
  // A promise is no level of its own, and what it holds may be missing although it is there itself.
  if (ts.isAwaitExpression(node)) return [...claims([node.expression], level), ...claims([node.expression], INSIDE)];
  if (ts.isBinaryExpression(node)) {
    if (isDefaulting(node) && !level.depth)
      return [...claims([node.right], level), ...claims(level.andBelow ? [node.left] : [], inHolder(level))];
    if (isBinary(node, ",", "=")) return claims([node.right], level);
    return claims([node.left, node.right], level);
  }
  if (isCollectionLiteral(node)) return groundsOfLiteral(node, level);
  if (isInlineFunction(node)) return outputsOf(node);
  if (ts.isCallOrNewExpression(node)) return groundsOfCall(node, level, types);
  if (isAccess(node)) {
    if (!level.depth && mayFindNothing(node.expression, accessedName(node), types)) return false;
    const named = sourcesOfProperty(accessedName(node), node, level, types);
    return [...claims([node.expression], inHolder(level)), ...named];
  }
  if (!ts.isIdentifier(node)) return level.depth > 0 || node.kind === ts.SyntaxKind.ThisKeyword ? [] : false;
  const [declaration, ...others] = lookUp(node.text, node);
  if (!declaration) return [];
  const assigned = valuesAssignedTo(declaration);
  if (!assigned || (others.length && ts.isVariableDeclaration(declaration))) return false;
  return together(
    ...[declaration, ...others].map((each) => groundsOfDeclaration(each, level, types)),
    claims(assigned, level),
    storesInto(declaration, level),
  );
}

export function hidesNothingMissing(value: ts.Expression, types: FileTypes): boolean {
  const seen = new Map<ts.Node, Set<string>>();
  const pending = claims([value], { depth: 0, andBelow: false });
  for (let claim = pending.pop(); claim; claim = pending.pop()) {
    const levels = remember(seen, claim.node, () => new Set());
    const level = `${claim.depth} ${claim.andBelow} ${claim.isCast ?? false}`;
    if (levels.has(level)) continue;
    levels.add(level);
    const grounds = seen.size <= MOST_EXPRESSIONS && groundsOf(claim, types);
    if (!grounds) return false;
    for (const each of grounds) pending.push(each);
  }
  return true;
}

/** Whether a value is known to be neither null nor undefined. */
export function isSurelyThere(value: ts.Expression, types: FileTypes): boolean {
  if (isEvidentlyThere(value, types)) return true;
  const typesCanTell = isChecked(value.getSourceFile(), types) && types.strictness().tracksNull;
  return typesCanTell && !mayBe(value, types, "nullish") && hidesNothingMissing(value, types);
}

/** Whether a loop or a spread can take a value for an array, which a missing one would make throw. */
export function isSurelyArray(value: ts.Expression, types: FileTypes): boolean {
  return isOnly(value, types, "array", "nullish") && isSurelyThere(value, types);
}
