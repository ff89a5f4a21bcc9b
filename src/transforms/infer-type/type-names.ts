import { ts } from "ts-morph";
import type { ReduceCall } from "../../analysis/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { isOnly, mayBe } from "../../analysis/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import {
  accessedName,
  asMethodCall,
  contains,
  excerptOf,
  isAccess,
  isConst,
  parametersOf,
  unwrap,
} from "../../syntax/nodes.js";
import { declarationOf, identifiersIn, rootOf } from "../../syntax/scope.js";
import { shortened } from "../../text/shorten.js";

const LONGEST_SPELLED_OUT = 30;
const LONGEST_WRITTEN = 160;
const KEEPS_ELEMENTS = /^(filter|slice|sort|toSorted|reverse|toReversed)$/;

const withoutStrings = (type: string): string => type.replace(/"(\\.|[^"])*"|'(\\.|[^'])*'/g, '""');

export function mentionsAny(type: string): boolean {
  return /\bany\b(?!\??:)/.test(withoutStrings(type));
}

/** The marks of a seed that nothing has typed. */
export function isUninformative(type: string): boolean {
  return mentionsAny(type) || /\{\}|\b(never|undefined)\[\]|<(never|unknown)\b/.test(withoutStrings(type));
}

/** Names the types of expressions as a person would at the call. */
export class TypeNames {
  readonly #call: ReduceCall;
  readonly #types: FileTypes;
  readonly #prefersDerived: boolean;

  /** `prefersDerived` is for when a type's own name turns out not to be in scope. */
  constructor(call: ReduceCall, types: FileTypes, prefersDerived: boolean) {
    this.#call = call;
    this.#types = types;
    this.#prefersDerived = prefersDerived;
  }

  of(value: ts.Expression): string {
    return this.#best(value, this.#types.widenedTextOf(value), this.#derived(value));
  }

  ofElementsIn(list: ts.Expression): string {
    const derived = this.#derived(list);
    const printed = this.#types.elementTextOf(list) ?? (mayBe(list, this.#types, "any", "unresolved") ? "any" : "{}");
    return this.#best(
      list,
      printed,
      derived && isOnly(list, this.#types, "array") ? this.#indexed(derived, "number") : undefined,
    );
  }

  #best(node: ts.Expression, printed: string, derived: string | undefined): string {
    if (mayBe(node, this.#types, "unresolved")) refuse("unresolved-type", `It is the type of ${excerptOf(node)}.`);
    const isUnwritable = printed.includes("import(") || printed.length > LONGEST_WRITTEN;
    const isLong = printed.length > LONGEST_SPELLED_OUT * (printed.includes("{") ? 1 : 2);
    const namesInFile = identifiersIn(node.getSourceFile());
    const hasForeignName = withoutStrings(printed)
      .match(/\b[A-Z]\w*/g)
      ?.some((name) => !namesInFile.has(name));
    if (
      derived &&
      !/^any(\[\])*$/.test(printed) &&
      (isUnwritable || isLong || (this.#prefersDerived && hasForeignName))
    )
      return derived;
    if (mentionsAny(printed))
      refuse("only-any", `${excerptOf(node)} gives \`${shortened(printed, LONGEST_SPELLED_OUT * 2)}\`.`);
    if (isUnwritable || /\{\}|\bnever\[\]/.test(printed))
      refuse("no-type-found", `The type of ${excerptOf(node)} has no name here.`);
    return printed.replaceAll("; }", " }");
  }

  #indexed(type: string, index: string): string {
    return `${type.startsWith("typeof ") && !type.endsWith("]") ? `(${type})` : type}[${index}]`;
  }

  /** A way to name the type through something that is in scope at the call. */
  #derived(value: ts.Expression): string | undefined {
    const node = unwrap(value);
    if (this.#isOutsideName(node)) return `typeof ${node.getText()}`;
    if (ts.isCallExpression(node))
      return this.#isOutsideName(node.expression) ? `ReturnType<typeof ${node.expression.getText()}>` : undefined;
    if (ts.isAwaitExpression(node)) return this.#derived(node.expression)?.replace(/^.*$/s, "Awaited<$&>");
    if (isAccess(node)) return this.#member(this.#derived(node.expression), accessedName(node));
    const declaration = declarationOf(node);
    return declaration && this.#derivedFrom(declaration);
  }

  #derivedFrom(declaration: ts.Node): string | undefined {
    if (declaration === parametersOf(this.#call.reducer!.node)[1]) return this.#element();
    if (ts.isVariableDeclaration(declaration))
      return isConst(declaration) && declaration.initializer && !contains(declaration, this.#call.node)
        ? this.#derivedOnce(declaration)
        : undefined;
    if (
      !ts.isBindingElement(declaration) ||
      declaration.dotDotDotToken ||
      !ts.isObjectBindingPattern(declaration.parent)
    )
      return undefined;
    const name = declaration.propertyName ?? declaration.name;
    return this.#member(this.#derivedFrom(declaration.parent.parent), ts.isIdentifier(name) ? name.text : undefined);
  }

  /** Only an earlier declaration is followed, so a constant that refers to itself cannot loop. */
  #derivedOnce({ initializer, pos }: ts.VariableDeclaration): string | undefined {
    const source = declarationOf(rootOf(initializer!));
    return source && source.pos >= pos ? undefined : this.#derived(initializer!);
  }

  #member(owner: string | undefined, name: string | undefined): string | undefined {
    return owner === undefined || name === undefined
      ? undefined
      : this.#indexed(owner, /^\d+$/.test(name) ? "number" : JSON.stringify(name));
  }

  #element(): string | undefined {
    const { receiver } = this.#call;
    let list = unwrap(receiver);
    for (let call = asMethodCall(list); call && KEEPS_ELEMENTS.test(call.name); call = asMethodCall(list))
      list = unwrap(call.receiver);
    const printed = this.#types.elementTextOf(receiver);
    if (printed === undefined || printed !== this.#types.elementTextOf(list)) return undefined;
    if (/^\w+$/.test(printed) && !this.#prefersDerived) return printed;
    const named = this.#derived(list);
    return named && this.#indexed(mayBe(list, this.#types, "nullish") ? `NonNullable<${named}>` : named, "number");
  }

  /** `a` or `a.b.c`, declared outside the reducer, which is what `typeof` takes. */
  #isOutsideName(node: ts.Expression): boolean {
    if (ts.isPropertyAccessExpression(node))
      return !node.questionDotToken && ts.isIdentifier(node.name) && this.#isOutsideName(node.expression);
    const declaration = declarationOf(node);
    return (
      node.kind === ts.SyntaxKind.ThisKeyword ||
      (ts.isIdentifier(node) && !(declaration && contains(this.#call.reducer!.node, declaration)))
    );
  }
}
