/* What the code itself shows a value to be, where its type is only a guess or cannot tell that it is missing. */

import { ts } from "#ts";
import type { FileTypes, TypeKind, TypeMember } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess, rootOf, type MethodCall } from "../../syntax/accesses.js";
import { isInlineFunction } from "../../syntax/functions.js";
import { literalTextOf } from "../../syntax/literals.js";
import { contains, isVar, unwrap } from "../../syntax/nodes.js";
import { isBinary, isDefaulting, isIncrement, isLogicalAssignment } from "../../syntax/operators.js";
import {
  constantValueOf,
  declarationOf,
  globalCalled,
  isGlobal,
  isReassigned,
  isVariable,
} from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { functionCalledBy, methodNamed } from "../standard-library.js";
import { hasWrittenType, isChecked } from "./declared-types.js";
import { guardOn } from "./guards.js";
import { directResultsOf, isOnlyRead, valuesAssignedTo, walkOf } from "./origins.js";

/** Joins the members of a type that is taken at its word for what a value is, but not for its being there. */
export const UNPROVEN: TypeMember = { kind: "nullish" };

/** A member that is there only as `false`, `0`, `""` or the like, which is what `test && value` leaves of its test. */
type Shown = TypeMember & { isFalsy?: boolean };

const COLLECTION_KINDS: readonly TypeKind[] = ["array", "map", "set"];
const FALSY_KINDS: readonly TypeKind[] = ["nullish", "string", "number", "bigint", "boolean"];

function falsyAmong(members: TypeMember[]): Shown[] {
  const isUnknown = members.some(({ kind }) => kind === "any" || kind === "open" || kind === "unresolved");
  return FALSY_KINDS.filter((each) => isUnknown || members.some(({ kind }) => kind === each)).map((kind) =>
    kind === "nullish" && !isUnknown && members.includes(UNPROVEN) ? UNPROVEN : { kind, isFalsy: true },
  );
}

export const isFalsy = (member: Shown): boolean => member.isFalsy ?? false;
const truthy = (members: Shown[]): Shown[] => members.filter((member) => member.kind !== "nullish" && !isFalsy(member));

/** The expressions that one question may look at. It also ends a value that is defined by itself. */
const MOST_STEPS = 200;

const some = (...kinds: TypeKind[]): TypeMember[] => kinds.map((kind) => ({ kind }));
const present = (members: TypeMember[]): TypeMember[] => members.filter(({ kind }) => kind !== "nullish");
const areAll = (members: TypeMember[], wanted: TypeKind): boolean =>
  members.length > 0 && members.every(({ kind }) => kind === wanted);

/** A variable may hold any class, whichever one it starts with. */
function isKnownClass(name: ts.Expression): boolean {
  const root = rootOf(name);
  const declaration = declarationOf(root);
  return ts.isIdentifier(root) && (!declaration || !isVariable(declaration) || isFromLibrary(root));
}

/** Whether the compiler's type for an expression follows from its form alone. */
function showsItsType(node: ts.Expression): boolean {
  return (
    ts.isLiteralExpression(node) ||
    ts.isTemplateExpression(node) ||
    ts.isTypeOfExpression(node) ||
    ts.isVoidExpression(node) ||
    (ts.isNewExpression(node) && isKnownClass(node.expression)) ||
    ts.isPrefixUnaryExpression(node) ||
    isIncrement(node) ||
    isGlobal(node, "undefined") ||
    [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword].includes(node.kind)
  );
}

/** Whether a name is a global, or is imported or required from a package. */
function isFromLibrary(name: ts.Expression): boolean {
  if (!ts.isIdentifier(name)) return false;
  const declaration = declarationOf(name);
  if (!declaration) return isGlobal(name, name.text);
  const value = constantValueOf(ts.isBindingElement(declaration) ? declaration.parent.parent : declaration);
  const specifier =
    value && ts.isCallExpression(value) && globalCalled(value) === "require"
      ? value.arguments[0]
      : ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
  return specifier !== undefined && literalTextOf(specifier)?.startsWith(".") === false;
}

class Evidence {
  readonly #types: FileTypes;
  #stepsLeft = MOST_STEPS;

  constructor(types: FileTypes) {
    this.#types = types;
  }

  of(expression: ts.Expression): TypeMember[] {
    if (this.#stepsLeft-- <= 0) return some("any");
    const node = unwrap(expression);
    const guard = guardOn(node);
    const declaration = declarationOf(node);
    const assigned = declaration ? this.#ofAll(valuesAssignedTo(declaration)) : [];
    // Only a checked file holds what is assigned to the variable's type.
    const later = isChecked(node.getSourceFile(), this.#types) ? this.#orWritten(assigned, expression) : assigned;
    if (guard && guard !== "present" && guard !== "truthy") return [...some(guard), ...later];
    const first = this.#orWritten(declaration ? this.#ofName(declaration, node) : this.#ofForm(node), expression);
    return [...(guard === "truthy" ? truthy(first) : guard ? present(first) : first), ...later];
  }

  #ofAll(values: readonly ts.Expression[] | undefined): TypeMember[] {
    return values?.flatMap((value) => this.of(value)) ?? some("any");
  }

  #orWritten(shown: TypeMember[], node: ts.Expression): TypeMember[] {
    if (!shown.some(({ kind }) => kind === "any")) return shown;
    const isFileChecked = isChecked(node.getSourceFile(), this.#types);
    if (!isFileChecked && !hasWrittenType(node, this.#types)) return shown;
    // At its use, a name's written type may have been narrowed by a guess.
    const typed = (!isFileChecked && ts.isIdentifier(node) && declarationOf(node)?.name) || node;
    return [...this.#types.membersOf(typed), ...shown.filter(isFalsy), UNPROVEN];
  }

  #ofForm(node: ts.Expression): TypeMember[] {
    if (ts.isArrayLiteralExpression(node)) return some("array");
    if (ts.isObjectLiteralExpression(node) || ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node))
      return some("object");
    if (isInlineFunction(node) || ts.isClassExpression(node)) return some("function");
    if (showsItsType(node)) return this.#types.membersOf(node);
    if (ts.isConditionalExpression(node)) return this.#ofAll([node.whenTrue, node.whenFalse]);
    if (ts.isBinaryExpression(node)) return this.#ofOperator(node);
    if (ts.isAwaitExpression(node)) {
      const awaited = this.of(node.expression);
      return areAll(present(awaited), "array") ? awaited : some("any");
    }
    const cutShort = ts.isOptionalChain(node) ? some("nullish") : [];
    if (ts.isCallExpression(node)) return [...this.#ofCall(node), ...cutShort];
    const isLength =
      isAccess(node) &&
      accessedName(node) === "length" &&
      present(this.of(node.expression)).every(({ kind }) => kind === "array" || kind === "string");
    return isLength ? [...some("number"), ...cutShort] : some("any");
  }

  #ofOperator(node: ts.BinaryExpression): TypeMember[] {
    const { left, right } = node;
    if (isDefaulting(node)) return [...(isBinary(node, "||") ? truthy : present)(this.of(left)), ...this.of(right)];
    if (isBinary(node, "&&")) return [...falsyAmong(this.of(left)), ...this.of(right)];
    if (isBinary(node, ",", "=")) return this.of(right);
    if (isBinary(node, "+", "+=")) {
      const sides = [this.of(right), isBinary(node, "+") ? this.of(left) : some("any")];
      if (sides.some((side) => areAll(side, "string"))) return some("string");
      return sides.every((side) => areAll(side, "number")) ? some("number") : some("string", "number", "bigint");
    }
    return isLogicalAssignment(node) ? [...some("any"), ...this.of(right)] : this.#types.membersOf(node);
  }

  /** The value that a name starts with. */
  #ofName(declaration: ts.NamedDeclaration, use: ts.Node): TypeMember[] {
    if (ts.isFunctionDeclaration(declaration) || ts.isClassDeclaration(declaration)) return some("function");
    const walk = walkOf(declaration);
    if (walk) {
      const fallback = ts.isParameter(declaration) && declaration.initializer ? this.of(declaration.initializer) : [];
      if (!areAll(present(this.of(walk.list)), "array")) return some("any");
      if (walk.role === "index") return some("number");
      return walk.seesList ? some("any") : [...this.ofItems(walk.list), ...fallback];
    }
    if (ts.isParameter(declaration)) return some(declaration.dotDotDotToken ? "array" : "any");
    if (ts.isBindingElement(declaration)) return this.#ofBinding(declaration);
    if (!ts.isVariableDeclaration(declaration)) return some("any");
    const statement = declaration.parent.parent;
    if (!ts.isVariableStatement(statement))
      return declaration.initializer ? this.of(declaration.initializer) : some("any");
    if (!declaration.initializer) return statement.modifiers ? some("any") : [UNPROVEN];
    // A `var` can be read where its declaration has not run.
    const isSet =
      !isVar(declaration) ||
      (declaration.end <= use.pos && contains(statement.parent, use) && "statements" in statement.parent);
    return [...this.of(declaration.initializer), ...(isSet ? [] : [UNPROVEN])];
  }

  #ofBinding(element: ts.BindingElement): TypeMember[] {
    const pattern = element.parent;
    if (element.dotDotDotToken) return some(ts.isArrayBindingPattern(pattern) ? "array" : "object");
    const list = ts.isArrayBindingPattern(pattern) && pattern.elements[0] === element && walkOf(pattern.parent)?.list;
    return some(list && globalCalled(unwrap(list)) === "Object.entries" ? "string" : "any");
  }

  #ofCall(node: ts.CallExpression): TypeMember[] {
    const made = functionCalledBy(node)?.makes;
    if (made) return some(made);
    const fn = functionBehind(node.expression);
    if (fn) return fn.declaration && isReassigned(fn.declaration) ? some("any") : this.#ofAll(directResultsOf(fn.node));
    const method = asMethodCall(node);
    const owner = rootOf(node.expression);
    const isDeclared = isFromLibrary(owner) && this.#types.isDeclaredInTypeScript(owner);
    return (method && this.#ofMethod(method)) ?? (isDeclared ? this.#ofSignatures(node) : some("any"));
  }

  #ofMethod({ node, receiver, name }: MethodCall): TypeMember[] | undefined {
    const members = present(this.of(receiver));
    if (areAll(members, "string")) return name === "split" ? some("array") : this.#ofSignatures(node);
    if (areAll(members, "number")) return this.#ofSignatures(node);
    const method = methodNamed(name);
    if (!method || !members.length || !members.every(({ kind }) => method.on.includes(kind))) return undefined;
    switch (method.gives) {
      case "receiver":
      case "copy":
      case "array":
        // A subclass's methods give its own instances.
        return members.map(({ kind, isSubtype }) => ({ kind, isSubtype }));
      case "iterator":
        return some("object");
      default:
        return method.gives === "item" ? undefined : some(method.gives);
    }
  }

  /** What any overload may return, whatever was guessed of the arguments. */
  #ofSignatures({ expression }: ts.CallExpression): TypeMember[] {
    const results = this.#types.resultsOf(expression);
    if (!results.length || results.some(({ kind }) => kind === "open")) return some("any");
    return this.#types.strictness().tracksNull ? results : [...results, UNPROVEN];
  }

  /** What a walk over something gives. */
  ofItems(list: ts.Expression): TypeMember[] {
    if (this.#stepsLeft-- <= 0) return some("any");
    const node = unwrap(list);
    if (ts.isArrayLiteralExpression(node))
      return node.elements.flatMap((item) =>
        ts.isSpreadElement(item) ? this.ofItems(item.expression) : this.of(item),
      );
    if (areAll(present(this.of(node)), "map")) return some("array");
    const declaration = declarationOf(node);
    const constant = constantValueOf(declaration);
    if (declaration) return constant && isOnlyRead(declaration) ? this.ofItems(constant) : some("any");
    const maker = globalCalled(node);
    const [source, ...more] = ts.isCallExpression(node) ? node.arguments : [];
    if (maker === "Array.from" && source && !more.length) return this.ofItems(source);
    if (maker === "Object.keys" || maker === "Object.entries")
      return some(maker === "Object.keys" ? "string" : "array");
    const method = asMethodCall(node);
    const receivers = method ? present(this.of(method.receiver)) : [];
    if (method?.name === "split" && areAll(receivers, "string")) return some("string");
    const givesPairs = method?.name === "entries" && COLLECTION_KINDS.some((kind) => areAll(receivers, kind));
    if (givesPairs) return some("array");
    if (!method || !areAll(receivers, "array")) return some("any");
    if (methodNamed(method.name)?.keepsItems) return this.ofItems(method.receiver);
    const mapper = method.name === "map" && method.node.arguments[0] && functionBehind(method.node.arguments[0]);
    return mapper ? this.#ofAll(directResultsOf(mapper.node)) : some("any");
  }
}

/** Everything that the value may be. It includes `any` where the code does not say. */
export function evidenceOf(node: ts.Expression, types: FileTypes): TypeMember[] {
  const members = new Evidence(types).of(node);
  return members.length ? members : some("any");
}

/** The same for the items of a list. */
export function evidenceOfItems(list: ts.Expression, types: FileTypes): TypeMember[] {
  const members = new Evidence(types).ofItems(list);
  return members.length ? members : some("any");
}
