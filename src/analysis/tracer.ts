import { ts } from "#ts";
import {
  asMethodCall,
  hasModifier,
  isAccess,
  isAssignment,
  isBinary,
  isDefaulting,
  isLogicalAssignment,
  parametersOf,
  unwrap,
  wrapped,
  writerOf,
  type Access,
  type MethodCall,
} from "../syntax/nodes.js";
import { globalCalled, identifiersIn, isReassigned, referencesTo } from "../syntax/scope.js";
import type { Accumulator } from "./accumulator.js";
import {
  CALLS_BACK,
  GIVES_COPY,
  GIVES_ELEMENT,
  GIVES_ITERATOR,
  GLOBAL_COPIERS,
  GLOBAL_READERS,
  isMutator,
  MUTATES,
  ONLY_READS,
  RETURNS_RECEIVER,
  type Mutator,
} from "./built-ins.js";
import { concatOntoEmpty } from "./copies.js";
import { callbackSeesList } from "./origins.js";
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
} from "./paths.js";
import { functionBehind } from "./reduce-call.js";

/** The value being followed: an expression that gives what lies at `path`. */
interface Subject {
  node: ts.Expression;
  path: Path;
  /** Whether it was reached through another variable. */
  isAliased: boolean;
  /** Whether it is a shallow copy of what lies there. Only its contents are then the accumulator's. */
  isCopy?: boolean;
}

/** A method, or "assign" (any assignment, increment or pattern), "delete-key" or "merge" (`Object.assign`). */
export type WriteAction = Mutator | "assign" | "delete-key" | "merge";

/** `subject` is the collection that is written to, and `node` the expression or loop that writes. */
export interface Write {
  subject: Subject;
  node: ts.Node;
  action: WriteAction;
  slot?: Slot;
}

/** Everything that a reducer does with its accumulator and with what is inside it. */
export interface Uses {
  writes: Write[];
  /** Other code gets hold of the value: a variable does, or something further away. */
  leaks: (Subject & { into: "variable" | "call" | "elsewhere"; variable?: ts.Node })[];
  /** A function of this file has the value as a parameter, and does not write to it. `node` is a use in there. */
  loans: (Subject & { helper: ts.Node; argument: ts.Expression })[];
  /** A shallow copy is made, so the value's contents become shared but the value does not. */
  snapshots: Subject[];
  /** It is an argument of `[].concat`, which copies an array and stores anything else. */
  flattenings: Subject[];
  /** A method of that name is called, which is harmless on the built-in collections alone. */
  methods: (Subject & { name: string })[];
  /** The value is walked over while `scope` runs. */
  iterations: (Subject & { scope: ts.Node })[];
  /** Assignments to the accumulator's own variable. */
  reassignments: ts.Node[];
}

type Traced = Pick<Accumulator, "reducer" | "isRoot" | "copiedVariables">;

/** Helpers are followed this many calls deep, which also ends a recursion. */
const DEEPEST_HELPER = 3;

const { AmpersandAmpersandToken, CommaToken } = ts.SyntaxKind;

function inSlot(subject: Subject, slot: Slot): Subject {
  return { ...subject, path: [...subject.path, slot], isCopy: false };
}

/** A copy is never identical to what it was made from, so comparing with another object tells them apart. */
function comparesIdentity({ left, operatorToken, right }: ts.BinaryExpression): boolean {
  return (
    /^[=!]==?$/.test(operatorToken.getText()) &&
    ![left, right].some((side) => ts.isLiteralExpression(side) || ["null", "undefined"].includes(side.getText()))
  );
}

function onlyReads(parent: ts.Node): boolean {
  return (
    ts.isExpressionStatement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isIterationStatement(parent, false) ||
    ts.isSwitchStatement(parent) ||
    ts.isCaseClause(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isComputedPropertyName(parent) ||
    (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent))
  );
}

/** Follows each value from the accumulator to where it ends up. Whatever it does not recognise is a leak. */
export class Tracer {
  readonly uses: Uses = {
    writes: [],
    leaks: [],
    loans: [],
    snapshots: [],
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

  follow(subject: Subject): void {
    const node = wrapped(subject.node);
    const { parent } = node;
    const onward = (next: ts.Expression): void => this.follow({ ...subject, node: next });
    if (isAccess(parent)) return parent.expression === node ? this.#followAccess(subject, parent) : undefined;
    if (ts.isConditionalExpression(parent)) return parent.condition === node ? undefined : onward(parent);
    if (ts.isBinaryExpression(parent) && !isAssignment(parent)) {
      const flowsOn =
        isDefaulting(parent) || (isBinary(parent, CommaToken, AmpersandAmpersandToken) && parent.right === node);
      if (comparesIdentity(parent)) this.#leak(subject, "elsewhere");
      return flowsOn ? onward(parent) : undefined;
    }
    if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) return this.#followSpread(subject, parent);
    if (ts.isVariableDeclaration(parent)) return this.followBinding(subject, parent);
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return this.#followLoop(subject, parent);
    if ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== node)
      return this.#followArgument(subject, parent);
    const staysPut = subject.path.length ? this.#isPutBack(subject, parent) : this.#isHandedToNextStep(node);
    if (!onlyReads(parent) && !staysPut) this.#leak(subject, "elsewhere");
  }

  #leak(subject: Subject, into: Uses["leaks"][number]["into"]): void {
    if (!subject.isCopy) this.uses.leaks.push({ ...subject, into });
  }

  #write(write: Write): void {
    if (!write.subject.isCopy) this.uses.writes.push(write);
  }

  #followCopy(subject: Subject, copy: ts.Expression): void {
    if (!subject.isCopy) this.uses.snapshots.push(subject);
    this.follow({ node: copy, path: subject.path, isAliased: true, isCopy: true });
  }

  #followSpread(subject: Subject, { parent }: ts.SpreadElement | ts.SpreadAssignment): void {
    if (!ts.isCallOrNewExpression(parent)) this.#followCopy(subject, parent);
    else if (!subject.isCopy) this.uses.snapshots.push(subject);
  }

  /** As in `acc[key] = acc[key] ?? []`. */
  #isPutBack({ path }: Subject, parent: ts.Node): boolean {
    return ts.isBinaryExpression(parent) && isSamePath(pathOf(parent.left, this.#accumulator.isRoot), path);
  }

  #isHandedToNextStep(node: ts.Expression): boolean {
    const { reducer, isRoot } = this.#accumulator;
    const { parent } = node;
    if (ts.isBinaryExpression(parent))
      return isRoot(unwrap(parent.left)) && ts.isExpressionStatement(wrapped(parent).parent);
    return (
      node === reducer.body ||
      (ts.isReturnStatement(parent) && ts.findAncestor(parent, ts.isFunctionLike) === reducer.node)
    );
  }

  #followAccess(subject: Subject, access: Access): void {
    const user = wrapped(access).parent;
    const call = asMethodCall(user);
    if (call?.callee === access) return this.#followMethod(subject, call);
    const isCalled =
      (ts.isCallExpression(user) && unwrap(user.expression) === access) || ts.isTaggedTemplateExpression(user);
    if (isCalled) return this.#leak(subject, "call");

    const slot = slotOfAccess(access);
    const inside = inSlot(subject, slot);
    const writer = writerOf(access);
    if (!writer) return this.follow({ ...inside, node: access });
    this.#write({
      subject,
      node: writer,
      action: ts.isDeleteExpression(writer) ? "delete-key" : "assign",
      slot,
    });
    // An assignment's own value is what it stored, as in `(acc[key] ??= []).push(item)`.
    if (ts.isBinaryExpression(writer) && unwrap(writer.left) === access) this.follow({ ...inside, node: writer });
  }

  #followMethod(subject: Subject, method: MethodCall): void {
    const { node, name } = method;
    const [first] = node.arguments;
    const element = (slot: Slot): Subject => ({ ...inSlot(subject, slot), node });
    const known = [MUTATES, ONLY_READS, GIVES_ELEMENT, GIVES_COPY, GIVES_ITERATOR, CALLS_BACK].some((names) =>
      names.has(name),
    );
    if (!known && name !== "get") return this.#leak(subject, "call");
    if (!subject.isCopy) this.uses.methods.push({ ...subject, name });
    if (isMutator(name))
      this.#write({
        subject,
        node,
        action: name,
        ...(name === "set" && first && { slot: slotInMap(first) }),
      });
    if (CALLS_BACK.has(name) && first) this.#followCallback(subject, method);
    if (GIVES_COPY.has(name)) this.#followCopy(subject, node);
    if (RETURNS_RECEIVER.has(name)) this.follow({ ...subject, node });
    if (GIVES_ELEMENT.has(name)) this.follow(element(ANY_SLOT));
    if (name === "get" && first) this.follow(element(slotInMap(first)));
    if (GIVES_ITERATOR.has(name)) {
      // An iterator is a live view, so it must be used up on the spot.
      const { parent } = wrapped(node);
      const isUsedUp =
        ts.isSpreadElement(parent) || ts.isForOfStatement(parent) || GLOBAL_COPIERS.has(globalCalled(parent) ?? "");
      if (isUsedUp) this.follow({ ...subject, node });
      else this.#leak(subject, "elsewhere");
    }
  }

  #followCallback(subject: Subject, method: MethodCall): void {
    if (callbackSeesList(method)) return this.#leak(subject, "call");
    const call = method.node;
    const fn = functionBehind(call.arguments[0]!)?.node;
    if (!fn) return;
    const parameters = parametersOf(fn);
    if (!subject.isCopy) this.uses.iterations.push({ ...subject, scope: call });
    for (const parameter of parameters) this.followBinding(inSlot(subject, ANY_SLOT), parameter);
  }

  #followLoop(subject: Subject, loop: ts.ForInOrOfStatement): void {
    if (!subject.isCopy) this.uses.iterations.push({ ...subject, scope: loop });
    if (ts.isForInStatement(loop)) return;
    const element = inSlot(subject, ANY_SLOT);
    if (ts.isVariableDeclarationList(loop.initializer)) this.followBinding(element, loop.initializer.declarations[0]!);
    else this.#leak(element, "elsewhere");
  }

  followBinding(
    subject: Subject,
    declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  ): void {
    const { name } = declaration;
    if (ts.isIdentifier(name)) {
      const isCopy = subject.isCopy || Boolean(this.#accumulator.copiedVariables?.has(declaration));
      if (!isCopy) this.uses.leaks.push({ ...subject, into: "variable", variable: declaration });
      else if (!subject.isCopy) this.uses.snapshots.push(subject);
      if (this.#followedAliases.has(declaration)) return;
      this.#followedAliases.add(declaration);
      for (const node of referencesTo(declaration)) {
        // `list ??= []` gives the old value too.
        const writer = writerOf(node);
        const value = writer ? ts.isExpression(writer) && isLogicalAssignment(writer) && writer : node;
        if (value) this.follow({ ...subject, node: value, isAliased: true, isCopy });
      }
      return;
    }
    // The pairs that a Map gives are no part of it: what they hold lies one level up.
    const mayOpenPair = (element: ts.ArrayBindingElement): boolean =>
      !ts.isBindingElement(element) ||
      element.dotDotDotToken !== undefined ||
      mayBeSameSlot(slotOfBinding(element), { name: "1" });
    if (ts.isArrayBindingPattern(name) || name.elements.some(mayOpenPair))
      for (const held of [subject, inSlot(subject, ANY_SLOT)]) if (held.path.length) this.#leak(held, "variable");
    for (const element of name.elements) {
      if (!ts.isBindingElement(element)) continue;
      if (element.dotDotDotToken) this.uses.snapshots.push(subject);
      else this.followBinding(inSlot(subject, slotOfBinding(element)), element);
    }
  }

  #followArgument(subject: Subject, call: ts.CallExpression | ts.NewExpression): void {
    const callee = globalCalled(call) ?? "";
    const isFirst = call.arguments?.[0] === wrapped(subject.node);
    const isAlone = call.arguments?.length === 1;
    if (callee === "Object.assign" && isFirst) {
      this.#write({ subject, node: call, action: "merge" });
      return this.follow({ ...subject, node: call });
    }
    const isOwnKeyTest = isFirst && call.expression.getText() === "Object.prototype.hasOwnProperty.call";
    if (GLOBAL_READERS.has(callee) || isOwnKeyTest || (callee === "JSON.stringify" && isAlone)) return;
    if (concatOntoEmpty(call) && !subject.isCopy) this.uses.flattenings.push(subject);
    if (concatOntoEmpty(call) || (GLOBAL_COPIERS.has(callee) && (isAlone || callee === "Object.assign")))
      this.#followCopy(subject, call);
    else if (!this.#lend(subject, call)) this.#leak(subject, "call");
  }

  /** Follows an argument into a function of this file. False if that may write to it, or cannot be followed. */
  #lend(subject: Subject, call: ts.CallExpression | ts.NewExpression): boolean {
    const helper = ts.isCallExpression(call) && functionBehind(call.expression);
    const all = [...(call.arguments ?? [])];
    if (!helper || this.#helperDepth >= DEEPEST_HELPER || all.some(ts.isSpreadElement)) return false;
    const { node: fn, declaration } = helper;
    const parameter = parametersOf(fn)[all.indexOf(wrapped(subject.node))];
    const names = identifiersIn(fn);
    const finishesAtOnce = !fn.asteriskToken && !hasModifier(fn, ts.ModifierFlags.Async);
    const isKnown = declaration && !isReassigned(declaration) && !names.has("arguments") && !names.has("eval");
    if (!parameter || parameter.dotDotDotToken || isReassigned(parameter) || !finishesAtOnce || !isKnown) return false;

    const inside = new Tracer(this.#accumulator, this.#helperDepth + 1);
    const lent = { ...subject, isAliased: true };
    const references = ts.isIdentifier(parameter.name) ? referencesTo(parameter) : undefined;
    if (!references) inside.followBinding(lent, parameter);
    for (const node of references ?? []) inside.follow({ ...lent, node });
    const { writes, leaks, loans, snapshots, flattenings, methods } = inside.uses;
    if (writes.length || leaks.some(({ path }) => path.length <= subject.path.length)) return false;
    const own = subject.isCopy ? [] : (references ?? []);
    this.uses.loans.push(...loans, ...own.map((node) => ({ ...lent, node, helper: fn, argument: subject.node })));
    this.uses.leaks.push(...leaks);
    this.uses.snapshots.push(...snapshots);
    this.uses.flattenings.push(...flattenings);
    this.uses.methods.push(...methods);
    return true;
  }
}
