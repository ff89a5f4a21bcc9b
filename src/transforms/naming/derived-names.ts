import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { methodNamed } from "../../analysis/standard-library.js";
import { isOnly, mayBe } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess, keyNodeOf, type Access } from "../../syntax/accesses.js";
import { parametersOf } from "../../syntax/functions.js";
import { contains, withoutParentheses } from "../../syntax/nodes.js";
import { constantValueOf, declarationOf, globalCalled } from "../../syntax/scope.js";
import { withoutNullish } from "./type-text.js";

function indexed(type: string | undefined, index: string): string | undefined {
  return type && `${/^typeof [\w$.]+$/.test(type) ? `(${type})` : type}[${index}]`;
}

/**
 * Names a type through something that is in scope at the call, as in `(typeof trees)[number]`.
 * Each step is checked against the compiler's own answer, since `typeof` and `ReturnType` quietly give
 * a wider type for what has been narrowed or is generic.
 */
export class DerivedNames {
  readonly #call: ReduceCall;
  readonly #types: FileTypes;

  constructor(call: ReduceCall, types: FileTypes) {
    this.#call = call;
    this.#types = types;
  }

  of(value: ts.Expression): string | undefined {
    const node = withoutParentheses(value);
    if (ts.isNonNullExpression(node))
      return this.#narrowed(this.of(node.expression), this.#types.textOf(node.expression), node);
    if (ts.isAwaitExpression(node)) return this.of(node.expression)?.replace(/^.*$/s, "Awaited<$&>");
    if (ts.isCallExpression(node)) {
      const isPlain = this.#isOutsideName(node.expression) && this.#types.hasOnePlainSignature(node.expression);
      return isPlain ? `ReturnType<typeof ${node.expression.getText()}>` : undefined;
    }
    if (ts.isElementAccessExpression(node) && !ts.isStringLiteralLike(node.argumentExpression))
      return this.#contents(node.expression, node);
    if (isAccess(node)) return this.#narrowed(this.#property(node), this.#types.declaredTextOf(keyNodeOf(node)), node);
    if (!ts.isIdentifier(node)) return undefined;
    const declaration = declarationOf(node);
    const declared = this.#isOutsideName(node)
      ? `typeof ${node.text}`
      : declaration && declaration.end <= node.pos
        ? this.#ofLocal(declaration)
        : undefined;
    return this.#narrowed(declared, this.#types.declaredTextOf(node), node);
  }

  ofElementsIn(list: ts.Expression): string | undefined {
    const node = withoutParentheses(list);
    const element = this.#types.elementTextOf(node);
    const call = asMethodCall(node);
    if (call && methodNamed(call.name)?.keepsItems)
      return element === this.#types.elementTextOf(call.receiver) ? this.ofElementsIn(call.receiver) : undefined;
    const record = call && globalCalled(node) === "Object.values" ? call.node.arguments[0] : undefined;
    if (record)
      return element === this.#types.valueTextOf(record) ? indexed(this.#nonNull(record), "string") : undefined;
    return isOnly(node, this.#types, "array", "nullish") ? indexed(this.#nonNull(node), "number") : undefined;
  }

  /** The type of the reducer's second parameter, if that is the collection's element. */
  ofItems(): string | undefined {
    const { receiver, callback } = this.#call;
    const isElement = callback && this.#types.givenTextOf(callback, 1) === this.#types.elementTextOf(receiver);
    return isElement || !this.#call.library ? this.ofElementsIn(receiver) : undefined;
  }

  #nonNull(node: ts.Expression): string | undefined {
    const type = this.of(node);
    return type && mayBe(node, this.#types, "nullish") ? `NonNullable<${type}>` : type;
  }

  /** `name` stands for `declared`. What is at `node` may be that, that without null, or something narrower still. */
  #narrowed(name: string | undefined, declared: string | undefined, node: ts.Node): string | undefined {
    const actual = this.#types.textOf(node);
    if (!name || declared === undefined) return undefined;
    return declared === actual ? name : withoutNullish(declared) === actual ? `NonNullable<${name}>` : undefined;
  }

  #property(access: Access): string | undefined {
    if (this.#isOutsideName(access)) return `typeof ${access.getText()}`;
    const name = accessedName(access)!;
    return name.startsWith("#") ? undefined : indexed(this.#nonNull(access.expression), JSON.stringify(name));
  }

  /** What an array or a Record holds, if that is the type at `node`. */
  #contents(collection: ts.Expression, node: ts.Node): string | undefined {
    const isArray = isOnly(collection, this.#types, "array");
    const held = isArray ? this.#types.elementTextOf(collection) : this.#types.valueTextOf(collection);
    return held === this.#types.widenedTextOf(node)
      ? indexed(this.#nonNull(collection), isArray ? "number" : "string")
      : undefined;
  }

  #ofLocal(declaration: ts.Node): string | undefined {
    const { receiver, reducer } = this.#call;
    const element = reducer && parametersOf(reducer.node)[1];
    if (declaration === element) return element.type ? undefined : this.ofItems();
    if (ts.isVariableDeclaration(declaration)) {
      const value = constantValueOf(declaration);
      return value && !declaration.type ? this.of(value) : undefined;
    }
    if (!ts.isBindingElement(declaration) || declaration.dotDotDotToken || declaration.initializer) return undefined;
    const pattern = declaration.parent;
    const name = declaration.propertyName ?? declaration.name;
    if (ts.isObjectBindingPattern(pattern))
      return ts.isIdentifier(name) ? indexed(this.#ofLocal(pattern.parent), JSON.stringify(name.text)) : undefined;
    const entries =
      pattern.parent === element &&
      globalCalled(receiver) === "Object.entries" &&
      asMethodCall(receiver)?.node.arguments[0];
    return entries && pattern.elements[1] === declaration ? this.#contents(entries, declaration.name) : undefined;
  }

  /** `a` or `a.b.c`, declared outside the reducer, which is what `typeof` takes. */
  #isOutsideName(node: ts.Expression): boolean {
    if (ts.isPropertyAccessExpression(node))
      return !node.questionDotToken && ts.isIdentifier(node.name) && this.#isOutsideName(node.expression);
    const declaration = declarationOf(node);
    const { reducer } = this.#call;
    return (
      node.kind === ts.SyntaxKind.ThisKeyword ||
      (ts.isIdentifier(node) && !(declaration && reducer && contains(reducer.node, declaration)))
    );
  }
}
