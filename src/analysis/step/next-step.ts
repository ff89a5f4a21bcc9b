/* Follows a value that a reducer computes, to see whether the next step finds it in the accumulator. */

import { ts } from "#ts";
import { asMethodCall, methodCalledOn } from "../../syntax/accesses.js";
import { isInlineFunction } from "../../syntax/functions.js";
import { isSpread } from "../../syntax/literals.js";
import { contains, wrapped } from "../../syntax/nodes.js";
import { givesOperand, isBinary } from "../../syntax/operators.js";
import { declarationOf, globalCalled, referencesTo } from "../../syntax/scope.js";
import { mayBeSamePath, mayOverlap, slotInMap, slotOfName, type Path, type Slot } from "../aliasing/access-paths.js";
import type { Reducer } from "../call/reduce-call.js";
import { functionCalledBy, methodNamed } from "../standard-library.js";
import { OldValues } from "./old-values.js";

/** Whether a method's result may still hold all that its receiver did. */
function keepsAll(name: string): boolean {
  const method = methodNamed(name);
  return (
    method?.gives === "receiver" ||
    method?.keepsItems ||
    ["concat", "flat", "flatMap", "map", "with", "catch", "finally"].includes(name)
  );
}

/** Whether a global function's result holds what its arguments did, at the same depth. */
function repacks(call: ts.Node): boolean {
  return (
    functionCalledBy(call)?.argument === "copies" ||
    ["Object.freeze", "Promise.resolve"].includes(globalCalled(call) ?? "")
  );
}

/** Where the value lies inside the expression that is being followed. */
interface Placement {
  path: Path;
  /** Set once it has gone into a function, such as `box(value)`, that may put it anywhere below `path`. */
  isWrapped: boolean;
}

const WRAPPED: Placement = { path: [], isWrapped: true };

export interface Route {
  /** Whether the value ends up at the place that was asked about. */
  arrives: boolean;
  /** The calls of its methods along the way. */
  calls: ts.CallExpression[];
}

class Follower implements Route {
  arrives = false;
  readonly calls: ts.CallExpression[] = [];
  readonly #place: Path;
  readonly #reducer: Reducer;
  readonly #old: OldValues;
  readonly #followed = new Set<ts.Node>();

  constructor(place: Path, reducer: Reducer) {
    this.#place = place;
    this.#reducer = reducer;
    this.#old = new OldValues(reducer);
  }

  follow(value: ts.Expression, at: Placement): void {
    const node = wrapped(value);
    const { parent } = node;
    const inside = (slot: Slot): Placement => ({ ...at, path: [slot, ...at.path] });
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return this.#followResult(parent, at);
    if (ts.isVariableDeclaration(parent)) return this.#followVariable(parent, at);
    if (ts.isBinaryExpression(parent)) return this.#followOperand(node, parent, at);
    if (ts.isAwaitExpression(parent) || (ts.isConditionalExpression(parent) && parent.condition !== node))
      return this.follow(parent, at);
    if (isSpread(parent)) return this.follow(parent.parent, at);
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      return this.follow(parent.parent, inside(slotOfName(parent.name)));
    if (ts.isArrayLiteralExpression(parent))
      return this.follow(parent, inside({ name: String(parent.elements.indexOf(node)) }));
    if (ts.isCallOrNewExpression(parent)) return this.#followArgument(node, parent, at);
    const call = methodCalledOn(node);
    if (!call) return;
    if (!at.path.length && !at.isWrapped) this.calls.push(call.node);
    if (keepsAll(call.name)) this.follow(call.node, at);
  }

  #store(holder: Path, { path, isWrapped }: Placement): void {
    const whole = [...holder, ...path];
    this.arrives ||= isWrapped ? mayOverlap(whole, this.#place) : mayBeSamePath(whole, this.#place);
  }

  #followResult(exit: ts.Node, at: Placement): void {
    const fn = ts.findAncestor(exit, ts.isFunctionLike)!;
    if (fn === this.#reducer.node) return this.#store([], at);
    const taker = isInlineFunction(fn) ? asMethodCall(wrapped(fn).parent) : undefined;
    if (taker) this.follow(taker.node, taker.name === "then" ? at : WRAPPED);
  }

  #followVariable(declaration: ts.NamedDeclaration | undefined, at: Placement): void {
    if (!declaration || !contains(this.#reducer.node, declaration) || this.#followed.has(declaration)) return;
    this.#followed.add(declaration);
    for (const reference of referencesTo(declaration)) this.follow(reference, at);
  }

  #followOperand(node: ts.Expression, parent: ts.BinaryExpression, at: Placement): void {
    if (givesOperand(parent, node)) return this.follow(parent, at);
    if (!isBinary(parent, "=", "&&=") || parent.right !== node) return;
    const place = this.#old.placeOf(parent.left);
    if (place) this.#store(place, at);
    else this.#followVariable(declarationOf(parent.left), at);
  }

  #followArgument(node: ts.Expression, call: ts.CallExpression | ts.NewExpression, at: Placement): void {
    const method = asMethodCall(call);
    const [key, value] = call.arguments ?? [];
    const map = method?.name === "set" && value === node ? this.#old.placeOf(method.receiver) : undefined;
    if (map) return this.#store([...map, slotInMap(key!)], at);
    // What is added to a collection of the accumulator is a new member of it.
    if (method && this.#old.placeOf(method.receiver) && method.name !== "then") return;
    this.follow(call, repacks(call) ? at : WRAPPED);
  }
}

/** The way that `value` takes, and whether it leads to `place` in the next step's accumulator. */
export function routeOf(value: ts.Expression, place: Path, reducer: Reducer): Route {
  const follower = new Follower(place, reducer);
  follower.follow(value, { path: [], isWrapped: false });
  return follower;
}
