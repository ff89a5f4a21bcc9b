/*
 * Follows each value from the accumulator to where it ends up. Whatever it does not recognise is an escape,
 * so a gap here costs a rewrite and not correctness.
 */

import { ts } from "#ts";
import { isAccess, methodCalledOn, type Access, type MethodCall } from "../../syntax/accesses.js";
import { isAsync, isLoop, parametersOf, returnedExpressionsOf } from "../../syntax/functions.js";
import { isSpread } from "../../syntax/literals.js";
import { unwrap, wrapped } from "../../syntax/nodes.js";
import {
  EQUALITIES,
  givesOperand,
  INEQUALITIES,
  isAssignment,
  isBinary,
  isLogicalAssignment,
  writerOf,
} from "../../syntax/operators.js";
import { globalCalled, identifiersIn, isNullish, isReassigned, referencesTo } from "../../syntax/scope.js";
import type { Accumulator } from "../call/accumulator.js";
import { functionBehind } from "../call/reduce-call.js";
import { functionCalledBy, isMutator, methodNamed, onlyLooksAtArguments, type Mutator } from "../standard-library.js";
import { concatOntoEmpty } from "../step/copy-expressions.js";
import { callbackSeesList } from "../values/origins.js";
import {
  ANY_SLOT,
  isSamePath,
  mayBeSameSlot,
  pathOf,
  slotInMap,
  slotOfAccess,
  slotOfBinding,
  type Path,
  type Slot,
} from "./access-paths.js";

/** The value being followed: an expression that gives what lies at `path`. */
interface Tracked {
  node: ts.Expression;
  path: Path;
  /** Whether it was reached through another variable. */
  isAliased: boolean;
  /** Whether it is a shallow copy of what lies there. Only its contents are then the accumulator's. */
  isCopy?: boolean;
}

/** A method, or "assign" (any assignment, increment or pattern), "delete-key" or "merge" (`Object.assign`). */
export type WriteAction = Mutator | "assign" | "delete-key" | "merge";

/** `target` is the collection that is written to, and `node` the expression or loop that writes. */
export interface Write {
  target: Tracked;
  node: ts.Node;
  action: WriteAction;
  slot?: Slot;
  /** A call's arguments, or the right side of an assignment. */
  operands: readonly ts.Expression[];
}

/** Everything that a reducer does with its accumulator and with what is inside it. */
export interface Uses {
  writes: Write[];
  /** Other code gets hold of the value: a variable does, or something further away. */
  escapes: (Tracked & { into: "variable" | "call" | "elsewhere"; variable?: ts.Node })[];
  /** A function of this file has the value as a parameter, and does not write to it. `node` is a use in there. */
  loans: (Tracked & { helper: ts.Node; argument: ts.Expression })[];
  /** A shallow copy is made, so the value's contents become shared but the value does not. */
  shallowCopies: Tracked[];
  /** It is an argument of `[].concat`, which copies an array and stores anything else. */
  flattenings: Tracked[];
  /** A method of that name is called, which is harmless on the built-in collections alone. */
  methods: (Tracked & { name: string })[];
  /** The value is walked over while `scope` runs. */
  iterations: (Tracked & { scope: ts.Node })[];
  /** Assignments to the accumulator's own variable. */
  reassignments: ts.Node[];
}

type Traced = Pick<Accumulator, "reducer" | "isAccumulator" | "copiedVariables">;

/** Helpers are followed this many calls deep, which also ends a recursion. */
const DEEPEST_HELPER = 3;

function inSlot(tracked: Tracked, slot: Slot): Tracked {
  return { ...tracked, path: [...tracked.path, slot], isCopy: false };
}

/** A copy is never identical to what it was made from, so comparing with another object tells them apart. */
function comparesIdentity(node: ts.BinaryExpression): boolean {
  const isConstant = (side: ts.Expression): boolean => ts.isLiteralExpression(side) || isNullish(side);
  return isBinary(node, ...EQUALITIES, ...INEQUALITIES) && ![node.left, node.right].some(isConstant);
}

function onlyLooks(parent: ts.Node): boolean {
  return (
    ts.isExpressionStatement(parent) ||
    ts.isIfStatement(parent) ||
    isLoop(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isCaseClause(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isComputedPropertyName(parent) ||
    (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent))
  );
}

export class Tracer {
  readonly uses: Uses = {
    writes: [],
    escapes: [],
    loans: [],
    shallowCopies: [],
    flattenings: [],
    methods: [],
    iterations: [],
    reassignments: [],
  };
  readonly #accumulator: Traced;
  readonly #helperDepth: number;
  readonly #followedAliases = new Set<ts.Node>();

  constructor(accumulator: Traced, helperDepth: number = 0) {
    this.#helperDepth = helperDepth;
    this.#accumulator = accumulator;
  }

  follow(tracked: Tracked): void {
    const node = wrapped(tracked.node);
    const { parent } = node;
    const onward = (next: ts.Expression): void => this.follow({ ...tracked, node: next });
    if (isAccess(parent)) return parent.expression === node ? this.#followAccess(tracked, parent) : undefined;
    if (ts.isConditionalExpression(parent)) return parent.condition === node ? undefined : onward(parent);
    if (ts.isBinaryExpression(parent) && !isAssignment(parent)) {
      if (comparesIdentity(parent)) this.#escape(tracked, "elsewhere");
      return givesOperand(parent, node) ? onward(parent) : undefined;
    }
    if (isSpread(parent)) return this.#followSpread(tracked, parent);
    if (ts.isVariableDeclaration(parent)) return this.followBinding(tracked, parent);
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return this.#followLoop(tracked, parent);
    if (ts.isCallOrNewExpression(parent) && parent.expression !== node) return this.#followArgument(tracked, parent);
    const staysPut = tracked.path.length ? this.#isPutBack(tracked, parent) : this.#isHandedToNextStep(node);
    if (!onlyLooks(parent) && !staysPut) this.#escape(tracked, "elsewhere");
  }

  #escape(tracked: Tracked, into: Uses["escapes"][number]["into"]): void {
    if (!tracked.isCopy) this.uses.escapes.push({ ...tracked, into });
  }

  #write(write: Write): void {
    if (!write.target.isCopy) this.uses.writes.push(write);
  }

  #followCopy(tracked: Tracked, copy: ts.Expression): void {
    if (!tracked.isCopy) this.uses.shallowCopies.push(tracked);
    this.follow({ node: copy, path: tracked.path, isAliased: true, isCopy: true });
  }

  #followSpread(tracked: Tracked, { parent }: ts.SpreadElement | ts.SpreadAssignment): void {
    if (!ts.isCallOrNewExpression(parent)) this.#followCopy(tracked, parent);
    else if (!tracked.isCopy) this.uses.shallowCopies.push(tracked);
  }

  /** As in `acc[key] = acc[key] ?? []`. */
  #isPutBack({ path }: Tracked, parent: ts.Node): boolean {
    return ts.isBinaryExpression(parent) && isSamePath(pathOf(parent.left, this.#accumulator.isAccumulator), path);
  }

  #isHandedToNextStep(node: ts.Expression): boolean {
    const { reducer, isAccumulator } = this.#accumulator;
    const { parent } = node;
    if (ts.isBinaryExpression(parent))
      return isAccumulator(unwrap(parent.left)) && ts.isExpressionStatement(wrapped(parent).parent);
    return returnedExpressionsOf(reducer).includes(node);
  }

  #followAccess(tracked: Tracked, access: Access): void {
    const user = wrapped(access).parent;
    const call = methodCalledOn(tracked.node);
    if (call) return this.#followMethod(tracked, call);
    const isCalled =
      (ts.isCallExpression(user) && unwrap(user.expression) === access) || ts.isTaggedTemplateExpression(user);
    if (isCalled) return this.#escape(tracked, "call");

    const slot = slotOfAccess(access);
    const inside = inSlot(tracked, slot);
    const writer = writerOf(access);
    if (!writer) return this.follow({ ...inside, node: access });
    this.#write({
      target: tracked,
      node: writer,
      action: ts.isDeleteExpression(writer) ? "delete-key" : "assign",
      slot,
      operands: isAssignment(writer) ? [writer.right] : [],
    });
    // An assignment's own value is what it stored, as in `(acc[key] ??= []).push(item)`.
    if (ts.isBinaryExpression(writer) && unwrap(writer.left) === access) this.follow({ ...inside, node: writer });
  }

  #followMethod(tracked: Tracked, method: MethodCall): void {
    const { node, name } = method;
    const [first] = node.arguments;
    const element = (slot: Slot): Tracked => ({ ...inSlot(tracked, slot), node });
    const standard = methodNamed(name);
    if (!standard) return this.#escape(tracked, "call");
    if (!tracked.isCopy) this.uses.methods.push({ ...tracked, name });
    if (isMutator(name))
      this.#write({
        target: tracked,
        node,
        action: name,
        operands: node.arguments,
        ...(name === "set" && first && { slot: slotInMap(first) }),
      });
    if (standard.callsBack && first) this.#followCallback(tracked, method);
    if (standard.gives === "copy") this.#followCopy(tracked, node);
    if (standard.gives === "receiver") this.follow({ ...tracked, node });
    if (standard.gives === "item") this.follow(element(name === "get" && first ? slotInMap(first) : ANY_SLOT));
    if (standard.gives === "iterator") {
      // An iterator is a live view, so it must be used up on the spot.
      const { parent } = wrapped(node);
      const isUsedUp =
        ts.isSpreadElement(parent) || ts.isForOfStatement(parent) || functionCalledBy(parent)?.argument === "copies";
      if (isUsedUp) this.follow({ ...tracked, node });
      else this.#escape(tracked, "elsewhere");
    }
  }

  #followCallback(tracked: Tracked, method: MethodCall): void {
    if (callbackSeesList(method)) return this.#escape(tracked, "call");
    const call = method.node;
    const fn = functionBehind(call.arguments[0]!)?.node;
    if (!fn) return;
    const parameters = parametersOf(fn);
    if (!tracked.isCopy) this.uses.iterations.push({ ...tracked, scope: call });
    for (const parameter of parameters) this.followBinding(inSlot(tracked, ANY_SLOT), parameter);
  }

  #followLoop(tracked: Tracked, loop: ts.ForInOrOfStatement): void {
    if (!tracked.isCopy) this.uses.iterations.push({ ...tracked, scope: loop });
    if (ts.isForInStatement(loop)) return;
    const element = inSlot(tracked, ANY_SLOT);
    if (ts.isVariableDeclarationList(loop.initializer)) this.followBinding(element, loop.initializer.declarations[0]!);
    else this.#escape(element, "elsewhere");
  }

  followBinding(
    tracked: Tracked,
    declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  ): void {
    const { name } = declaration;
    if (ts.isIdentifier(name)) {
      const isCopy = tracked.isCopy || Boolean(this.#accumulator.copiedVariables?.has(declaration));
      if (!isCopy) this.uses.escapes.push({ ...tracked, into: "variable", variable: declaration });
      else if (!tracked.isCopy) this.uses.shallowCopies.push(tracked);
      if (this.#followedAliases.has(declaration)) return;
      this.#followedAliases.add(declaration);
      for (const node of referencesTo(declaration)) {
        // `list ??= []` gives the old value too.
        const writer = writerOf(node);
        const value = writer ? isLogicalAssignment(writer) && writer : node;
        if (value) this.follow({ ...tracked, node: value, isAliased: true, isCopy });
      }
      return;
    }
    // The pairs that a Map gives are no part of it: what they hold lies one level up.
    const mayOpenPair = (element: ts.ArrayBindingElement): boolean =>
      !ts.isBindingElement(element) ||
      element.dotDotDotToken !== undefined ||
      mayBeSameSlot(slotOfBinding(element), { name: "1" });
    if (ts.isArrayBindingPattern(name) || name.elements.some(mayOpenPair))
      for (const held of [tracked, inSlot(tracked, ANY_SLOT)]) if (held.path.length) this.#escape(held, "variable");
    for (const element of name.elements) {
      if (!ts.isBindingElement(element)) continue;
      if (element.dotDotDotToken) this.uses.shallowCopies.push(tracked);
      else this.followBinding(inSlot(tracked, slotOfBinding(element)), element);
    }
  }

  #followArgument(tracked: Tracked, call: ts.CallExpression | ts.NewExpression): void {
    const callee = globalCalled(call) ?? "";
    const isFirst = call.arguments?.[0] === wrapped(tracked.node);
    const isAlone = call.arguments?.length === 1;
    if (callee === "Object.assign" && isFirst) {
      this.#write({ target: tracked, node: call, action: "merge", operands: call.arguments! });
      return this.follow({ ...tracked, node: call });
    }
    const isOwnKeyTest = isFirst && call.expression.getText() === "Object.prototype.hasOwnProperty.call";
    if (onlyLooksAtArguments(call) || isOwnKeyTest || (callee === "JSON.stringify" && isAlone)) return;
    if (concatOntoEmpty(call) && !tracked.isCopy) this.uses.flattenings.push(tracked);
    const isCopied = functionCalledBy(call)?.argument === "copies" && (isAlone || callee === "Object.assign");
    if (concatOntoEmpty(call) || isCopied) this.#followCopy(tracked, call);
    else if (!this.#lend(tracked, call)) this.#escape(tracked, "call");
  }

  /** Follows an argument into a function of this file. False if that may write to it, or cannot be followed. */
  #lend(tracked: Tracked, call: ts.CallExpression | ts.NewExpression): boolean {
    const helper = ts.isCallExpression(call) && functionBehind(call.expression);
    const all = [...(call.arguments ?? [])];
    if (!helper || this.#helperDepth >= DEEPEST_HELPER || all.some(ts.isSpreadElement)) return false;
    const { node: fn, declaration } = helper;
    const parameter = parametersOf(fn)[all.indexOf(wrapped(tracked.node))];
    const names = identifiersIn(fn);
    const finishesAtOnce = !fn.asteriskToken && !isAsync(fn);
    const isKnown = declaration && !isReassigned(declaration) && !names.has("arguments") && !names.has("eval");
    if (!parameter || parameter.dotDotDotToken || isReassigned(parameter) || !finishesAtOnce || !isKnown) return false;

    const inside = new Tracer(this.#accumulator, this.#helperDepth + 1);
    const lent = { ...tracked, isAliased: true };
    const references = ts.isIdentifier(parameter.name) ? referencesTo(parameter) : undefined;
    if (!references) inside.followBinding(lent, parameter);
    for (const node of references ?? []) inside.follow({ ...lent, node });
    const { writes, escapes, loans, shallowCopies, flattenings, methods } = inside.uses;
    if (writes.length || escapes.some(({ path }) => path.length <= tracked.path.length)) return false;
    const own = tracked.isCopy ? [] : (references ?? []);
    this.uses.loans.push(...loans, ...own.map((node) => ({ ...lent, node, helper: fn, argument: tracked.node })));
    this.uses.escapes.push(...escapes);
    this.uses.shallowCopies.push(...shallowCopies);
    this.uses.flattenings.push(...flattenings);
    this.uses.methods.push(...methods);
    return true;
  }
}
