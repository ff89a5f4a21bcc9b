/*
 * Whether a value is surely there. Even under strictNullChecks a type hides `undefined` behind a lookup, `!` or a
 * cast, and passes that on to whatever is made from it. So each value is followed back to where its type was declared.
 */

import { ts } from "#ts";
import type { FileTypes } from "../checker/interface.js";
import { remember } from "../collections.js";
import {
  accessedName,
  asMethodCall,
  hasModifier,
  isAccess,
  isBinary,
  isDefaulting,
  isInlineFunction,
  ownNodes,
  parametersOf,
  unwrap,
  wrapped,
  writerOf,
  type Access,
} from "../syntax/nodes.js";
import { identifiersIn, lookUp, referencesTo } from "../syntax/scope.js";
import { KEEPS_ITEMS, MUTATES } from "./built-ins.js";
import { isChecked } from "./declared-types.js";
import { evidenceOf } from "./evidence.js";
import { roleIn, valuesAssignedTo, valueStoredIn, walkOf } from "./origins.js";
import { functionBehind } from "./reduce-call.js";
import { isOnly, mayBe, PRIMITIVE_KINDS, seemsOnly } from "./type-kinds.js";

/** How far inside a value the question lies: 0 is the value, 1 its items and properties. */
interface Level {
  depth: number;
  andBelow: boolean;
}

/** That the type of an expression hides nothing missing at a level. */
type Claim = Level & { node: ts.Expression };

/** What a claim rests on, or false if it does not hold. */
type Grounds = Claim[] | false;

const DEEPEST = 4;
const MOST_EXPRESSIONS = 500;
const THROUGHOUT: Level = { depth: 0, andBelow: true };
const { CommaToken, EqualsToken } = ts.SyntaxKind;

const claims = (nodes: readonly ts.Expression[], { depth, andBelow }: Level): Claim[] =>
  nodes.map((node) => ({ node, depth, andBelow }));
const inHolder = ({ depth, andBelow }: Level): Level =>
  depth < DEEPEST ? { depth: depth + 1, andBelow } : { depth, andBelow: true };
const inMember = ({ depth, andBelow }: Level): Level => ({ depth: Math.max(depth - 1, 0), andBelow });
const together = (...all: Grounds[]): Grounds => all.every((each) => each !== false) && all.flat();

function isEvidentlyThere(node: ts.Expression, types: FileTypes): boolean {
  return !evidenceOf(node, types).some(({ kind }) => kind === "nullish" || kind === "any" || kind === "unresolved");
}

function returnedBy({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return ownNodes(body).flatMap((node) =>
    (ts.isReturnStatement(node) || ts.isYieldExpression(node)) && node.expression ? [node.expression] : [],
  );
}

function groundsOfLiteral(node: ts.ArrayLiteralExpression | ts.ObjectLiteralExpression, level: Level): Grounds {
  const members: readonly ts.Node[] = ts.isArrayLiteralExpression(node) ? node.elements : node.properties;
  return members.flatMap((member) => {
    if (ts.isSpreadElement(member) || ts.isSpreadAssignment(member)) return claims([member.expression], level);
    if (ts.isPropertyAssignment(member)) return claims([member.initializer], inMember(level));
    if (ts.isShorthandPropertyAssignment(member)) return claims([member.name], inMember(level));
    if (ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) return claims(returnedBy(member), THROUGHOUT);
    return ts.isExpression(member) && !ts.isOmittedExpression(member) ? claims([member], inMember(level)) : [];
  });
}

function isLookup(access: Access, types: FileTypes): boolean {
  const name = accessedName(access);
  if (name === undefined) return true;
  return /^\d+$/.test(name)
    ? types.membersOf(access.expression).some(({ minLength = 0 }) => minLength <= Number(name))
    : types.hasOpenKeys(access.expression);
}

function groundsOfCall(node: ts.CallExpression | ts.NewExpression, level: Level, types: FileTypes): Grounds {
  const method = asMethodCall(node);
  const all = (node.arguments ?? []).map((each) => (ts.isSpreadElement(each) ? each.expression : each));
  if (method && level.depth && seemsOnly(method.receiver, types, "array", "nullish")) {
    const mapper = method.name === "map" && all[0] && functionBehind(all[0]);
    if (mapper) return claims(returnedBy(mapper.node), inMember(level));
    if (KEEPS_ITEMS.has(method.name)) return claims([method.receiver], level);
  }
  const own = functionBehind(node.expression);
  if (own) return claims(returnedBy(own.node), level);
  // Other code may hand back anything that it is given.
  const declared = method && methodsNamed(method.name, node).flatMap(returnedBy);
  return [
    ...claims([method?.receiver ?? node.expression], inHolder(THROUGHOUT)),
    ...claims(all, THROUGHOUT),
    ...claims(declared ?? [], level),
  ];
}

function methodsNamed(name: string, near: ts.Node): ts.FunctionLikeDeclaration[] {
  return (identifiersIn(near.getSourceFile()).get(name) ?? []).flatMap((node) =>
    (ts.isMethodDeclaration(node.parent) || ts.isGetAccessor(node.parent)) && node.parent.name === node
      ? [node.parent]
      : [],
  );
}

/** What this file passes for a parameter. Callers in other files are held to its declared type. */
function groundsOfParameter(parameter: ts.ParameterDeclaration, level: Level, types: FileTypes): Grounds {
  const fn = parameter.parent;
  const position = parametersOf(fn).indexOf(parameter);
  const named = ts.isFunctionDeclaration(fn) ? fn : ts.isVariableDeclaration(fn.parent) ? fn.parent : undefined;
  const uses = named ? referencesTo(named) : isInlineFunction(fn) ? [fn] : [];
  return uses.map(wrapped).flatMap((use) => {
    const call = use.parent;
    if (!ts.isCallExpression(call)) return [];
    const others = call.arguments
      .filter((each) => each !== use)
      .map((each) => (ts.isSpreadElement(each) ? each.expression : each));
    if (call.expression === use) {
      const isInPlace = !parameter.dotDotDotToken && !call.arguments.some(ts.isSpreadElement);
      return isInPlace ? claims(others.slice(position, position + 1), level) : claims(others, THROUGHOUT);
    }
    const method = asMethodCall(call);
    if (
      method &&
      call.arguments[0] === use &&
      roleIn(method, position) &&
      seemsOnly(method.receiver, types, "array", "nullish")
    )
      return claims([method.receiver], inHolder(level));
    return [...claims(method ? [method.receiver] : [], inHolder(THROUGHOUT)), ...claims(others, THROUGHOUT)];
  });
}

function groundsOfDeclaration(declaration: ts.Node, level: Level, types: FileTypes): Grounds {
  if (ts.isFunctionDeclaration(declaration)) return claims(returnedBy(declaration), THROUGHOUT);
  if (!ts.isVariableDeclaration(declaration) && !ts.isParameter(declaration) && !ts.isBindingElement(declaration))
    return [];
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
  if (ts.isParameter(declaration)) return together(initial, groundsOfParameter(declaration, given, types));
  const pattern = declaration.parent;
  if (declaration.dotDotDotToken) return groundsOfDeclaration(pattern.parent, given, types);
  const isLookedUp = (): boolean =>
    ts.isObjectBindingPattern(pattern)
      ? types.hasOpenKeys(pattern)
      : types.membersOf(pattern).some(({ minLength = 0 }) => minLength <= pattern.elements.indexOf(declaration));
  if (!given.depth && !types.strictness().tracksMissingKeys && isLookedUp()) return false;
  return together(initial, groundsOfDeclaration(pattern.parent, inHolder(given), types));
}

/** What is put into the collection that a variable holds, as by `rows.push(row)` or `byId[id] = row`. */
function groundsOfStores(declaration: ts.NamedDeclaration, level: Level): Claim[] {
  return referencesTo(declaration).flatMap((reference) => {
    let place: ts.Expression = wrapped(reference);
    let inside = level;
    while (isAccess(place.parent) && place.parent.expression === place) {
      if (!inside.depth && !inside.andBelow) return [];
      [place, inside] = [wrapped(place.parent), inMember(inside)];
    }
    const [writer, call] = [writerOf(place), asMethodCall(place.parent)];
    const stored = writer && isAccess(unwrap(place)) && valueStoredIn(place, writer);
    if (stored) return claims([stored], inside);
    if (!call || !MUTATES.has(call.name) || call.node.expression !== place) return [];
    return call.node.arguments.flatMap((each) =>
      ts.isSpreadElement(each) ? claims([each.expression], inHolder(inside)) : claims([each], inside),
    );
  });
}

function groundsOf({ node: expression, ...level }: Claim, types: FileTypes): Grounds {
  const node = unwrap(expression);
  if (level.andBelow && level.depth && seemsOnly(node, types, ...PRIMITIVE_KINDS)) return [];
  if (!level.depth) {
    // A type that admits to `undefined` hides nothing, since the compiler then asks for a test.
    if (mayBe(expression, types, "nullish") || isEvidentlyThere(node, types))
      return level.andBelow ? claims([node], inHolder(level)) : [];
    if (mayBe(node, types, "nullish") || ts.isOptionalChain(node)) return false;
    if (!level.andBelow && mayBe(node, types, "any", "unresolved", "open")) return false;
  }
  if (ts.isConditionalExpression(node)) return claims([node.whenTrue, node.whenFalse], level);
  // A promise is no level of its own, and what it holds may be missing although it is there itself.
  if (ts.isAwaitExpression(node))
    return [...claims([node.expression], level), ...claims([node.expression], { depth: 1, andBelow: true })];
  if (ts.isBinaryExpression(node)) {
    const isLeftTested = isDefaulting(node) && !level.depth;
    if (isLeftTested)
      return [...claims([node.right], level), ...claims(level.andBelow ? [node.left] : [], inHolder(level))];
    if (isBinary(node, CommaToken, EqualsToken)) return claims([node.right], level);
    return claims([node.left, node.right], level);
  }
  if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node)) return groundsOfLiteral(node, level);
  if (isInlineFunction(node)) return claims(returnedBy(node), THROUGHOUT);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return groundsOfCall(node, level, types);
  if (isAccess(node)) {
    if (!level.depth && !types.strictness().tracksMissingKeys && isLookup(node, types)) return false;
    const getters = methodsNamed(accessedName(node) ?? "", node).filter(ts.isGetAccessor);
    return [...claims([node.expression], inHolder(level)), ...claims(getters.flatMap(returnedBy), level)];
  }
  if (!ts.isIdentifier(node)) return level.depth > 0 || node.kind === ts.SyntaxKind.ThisKeyword ? [] : false;
  const [declaration, ...others] = lookUp(node.text, node);
  if (!declaration) return [];
  const assigned = valuesAssignedTo(declaration);
  if (!assigned || (others.length && ts.isVariableDeclaration(declaration))) return false;
  return together(
    groundsOfDeclaration(declaration, level, types),
    claims(assigned, level),
    groundsOfStores(declaration, level),
  );
}

function hidesNothingMissing(value: ts.Expression, types: FileTypes): boolean {
  const seen = new Map<ts.Node, Set<string>>();
  const pending = claims([value], { depth: 0, andBelow: false });
  for (let claim = pending.pop(); claim; claim = pending.pop()) {
    const levels = remember(seen, claim.node, () => new Set());
    const level = `${claim.depth} ${claim.andBelow}`;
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
