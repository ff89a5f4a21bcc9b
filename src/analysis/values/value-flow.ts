/* Follows a value back through the variables, properties and calls of its file. What the file does not show, it does not find. */

import { ts } from "#ts";
import { asMethodCall } from "../../syntax/accesses.js";
import { parametersOf, returnedExpressionsOf } from "../../syntax/functions.js";
import { isCollectionLiteral, isSpread } from "../../syntax/literals.js";
import { tokensOf, unwrap } from "../../syntax/nodes.js";
import { declarationOf, globalCalled } from "../../syntax/scope.js";
import { ANY_SLOT, isSamePath, lastStepOf, mayBeSamePath, slotOfBinding, type Path } from "../aliasing/access-paths.js";
import { membersAt, membersIn } from "../aliasing/literal-members.js";
import { callsRunning, functionBehind } from "../call/reduce-call.js";
import { functionCalledBy, methodNamed } from "../standard-library.js";
import { argumentsFor, functionsNamedBy, valuesOfProperty } from "./namesakes.js";
import { valuesAssignedTo, walkOf } from "./origins.js";

/** What lies at `path` inside the value of `node`. */
interface Place {
  node: ts.Expression;
  path: Path;
}

const MOST_PLACES = 300;
const LONGEST_PATH = 4;

const within = (nodes: readonly (ts.Expression | undefined)[], path: Path): Place[] =>
  nodes.flatMap((node) => (node ? [{ node: unwrap(node), path }] : []));

/** In a copy of a list, or after a method of it, an item may be at any index. */
const atAnyIndex = (path: Path): Path =>
  path.map((slot, depth) => (depth || !/^\d+$/.test(slot.name ?? "") ? slot : ANY_SLOT));

function sourcesOfDeclaration(declaration: ts.Node, path: Path): Place[] {
  if (ts.isBindingElement(declaration)) {
    const inWhole = declaration.dotDotDotToken ? atAnyIndex(path) : [slotOfBinding(declaration), ...path];
    const held = inWhole.length ? sourcesOfDeclaration(declaration.parent.parent, inWhole) : [];
    return [...within([declaration.initializer], path), ...held];
  }
  if (!ts.isVariableDeclaration(declaration) && !ts.isParameter(declaration)) return [];
  const walk = walkOf(declaration);
  const own = [...within([declaration.initializer], path), ...within([walk?.list], [ANY_SLOT, ...path])];
  if (!ts.isParameter(declaration)) return own;
  const position = parametersOf(declaration.parent).indexOf(declaration);
  const fromReduce = callsRunning(declaration.parent).map(
    ({ seed, receiver }) => [seed, undefined, undefined, receiver][position],
  );
  return [...own, ...within([...fromReduce, ...argumentsFor(declaration)], path)];
}

function sourcesInLiteral(literal: ts.Expression, path: Path): Place[] {
  // A list with a spread is no tuple, and may well be reordered.
  const hasSpread = membersIn(literal).some(({ node }) => isSpread(node));
  const [slot, ...rest] = hasSpread ? atAnyIndex(path) : path;
  if (!slot) return [];
  return membersAt(literal, slot).flatMap(({ node, value }) =>
    within([value], isSpread(node) ? [slot, ...rest] : rest),
  );
}

function sourcesOfCall(node: ts.CallExpression, path: Path): Place[] {
  const call = asMethodCall(node);
  const [first, second] = node.arguments;
  const mapper = call?.name === "map" ? first : globalCalled(node) === "Array.from" && second;
  const fn = mapper && functionBehind(mapper)?.node;
  if (fn) return path.length ? within(returnedExpressionsOf(fn), path.slice(1)) : [];
  const gives = methodNamed(call?.name)?.gives;
  if (gives === "receiver" || (gives === "copy" && path.length)) return within([call!.receiver], atAnyIndex(path));
  if (gives === "item") return within([call!.receiver], [ANY_SLOT, ...path]);
  // `Object.keys` is not the file's own `keys` method.
  if (functionCalledBy(node)) return [];
  return functionsNamedBy(unwrap(node.expression)).flatMap((fn) => within(returnedExpressionsOf(fn), path));
}

function sourcesOf({ node, path }: Place): Place[] {
  const step = lastStepOf(node);
  if (step) {
    const named = valuesOfProperty(step.slot.name, node);
    return [...within([step.holder], [step.slot, ...path]), ...within(named, path)];
  }
  if (ts.isConditionalExpression(node)) return within([node.whenTrue, node.whenFalse], path);
  if (ts.isBinaryExpression(node)) return within([node.left, node.right], path);
  if (ts.isAwaitExpression(node)) return within([node.expression], path);
  if (isCollectionLiteral(node)) return sourcesInLiteral(node, path);
  if (ts.isCallExpression(node)) return sourcesOfCall(node, path);
  const declaration = declarationOf(node);
  if (!declaration) return [];
  return [...sourcesOfDeclaration(declaration, path), ...within(valuesAssignedTo(declaration) ?? [], path)];
}

/** Everything that a value may have come out of, with the way to it from there. */
function placesOf(value: ts.Expression, sources: (place: Place) => Place[] = sourcesOf): Place[] {
  const places = within([value], []);
  for (const place of places) {
    if (places.length > MOST_PLACES) break;
    const isNew = ({ node, path }: Place): boolean =>
      path.length <= LONGEST_PATH && !places.some((known) => known.node === node && isSamePath(known.path, path));
    places.push(...sources(place).filter(isNew));
  }
  return places;
}

/** The expressions that may have given a value. Where `instead` answers for one, its answer is followed from there. */
export function expressionsBehind(
  value: ts.Expression,
  instead: (node: ts.Expression) => readonly ts.Expression[] | undefined,
): ts.Expression[] {
  const sources = (place: Place): Place[] => {
    const others = place.path.length ? undefined : instead(place.node);
    return others ? within(others, []) : sourcesOf(place);
  };
  return placesOf(value, sources).flatMap(({ node, path }) => (path.length ? [] : [node]));
}

/** Whatever a value may be, or may have been taken out of. */
export function wholesBehind(value: ts.Expression): ts.Expression[] {
  return placesOf(value).map(({ node }) => node);
}

const isThis = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.ThisKeyword;

function mayBeSamePlace(a: Place, b: Place): boolean {
  const name = a.path.at(-1)?.name;
  // A method's `this` may go by any name elsewhere.
  if ((isThis(a.node) || isThis(b.node)) && name !== undefined && name === b.path.at(-1)?.name) return true;
  const isSameRoot = tokensOf(a.node) === tokensOf(b.node) && declarationOf(a.node) === declarationOf(b.node);
  return mayBeSamePath(a.path, b.path) && isSameRoot;
}

export function mayBeSameList(a: ts.Expression, b: ts.Expression): boolean {
  const isRoot = ({ node }: Place): boolean => ts.isIdentifier(node) || isThis(node) || ts.isCallExpression(node);
  const [own, others] = [placesOf(a).filter(isRoot), placesOf(b).filter(isRoot)];
  return own.some((place) => others.some((other) => mayBeSamePlace(place, other)));
}
