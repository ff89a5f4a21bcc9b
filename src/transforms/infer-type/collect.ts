import { ts } from "ts-morph";
import type { Accumulator } from "../../analysis/accumulator.js";
import { copyOf, propertyParts, type Part } from "../../analysis/copies.js";
import { returnedExpressionsOf } from "../../analysis/flow.js";
import { emptyKindOf } from "../../analysis/fresh.js";
import { handoverOf } from "../../analysis/handover.js";
import { pathOf, type Path, type Slot } from "../../analysis/paths.js";
import { isOnly, mayBe } from "../../analysis/type-kinds.js";
import { usesOf, type Write } from "../../analysis/uses.js";
import type { FileTypes } from "../../checker/interface.js";
import {
  contains,
  descendants,
  isAssignment,
  isBinary,
  isCast,
  isDefaulting,
  unwrap,
  withoutParentheses,
} from "../../syntax/nodes.js";
import { declarationOf } from "../../syntax/scope.js";
import { Shape } from "./shape.js";
import type { TypeNames } from "./type-names.js";

const { PlusEqualsToken, PlusToken } = ts.SyntaxKind;

/**
 * Works out the accumulator's shape from what the reducer puts into it. The checker cannot type
 * a value that is made from the accumulator, so such a value is taken apart here.
 */
export class Collector {
  readonly #accumulator: Accumulator;
  readonly #types: FileTypes;
  readonly #names: TypeNames;
  readonly #widensKeys: boolean;
  readonly #following = new Set<ts.Node>();

  constructor(accumulator: Accumulator, types: FileTypes, names: TypeNames, widensKeys: boolean) {
    this.#accumulator = accumulator;
    this.#types = types;
    this.#names = names;
    this.#widensKeys = widensKeys;
  }

  shapeFrom(seed: ts.Expression): Shape {
    const root = new Shape();
    this.#add(root, seed);
    const { writes, reassignments } = usesOf(this.#accumulator);
    const reassigned = reassignments.filter(ts.isBinaryExpression).map(({ right }) => right);
    // Outermost first, so that a place's kind is known before anything is written inside it.
    for (const value of [...reassigned, ...returnedExpressionsOf(this.#accumulator.reducer)]) this.#add(root, value);
    for (const write of writes.toSorted((a, b) => a.subject.path.length - b.subject.path.length))
      this.#addWrite(root, write);
    return root;
  }

  #addWrite(root: Shape, { subject, node, action, slot }: Write): void {
    const shape = this.#at(root, subject.path);
    if (shape.types.size) return;
    if (ts.isCallExpression(node)) {
      const values = node.arguments;
      if (/^(push|unshift|add)$/.test(action)) this.#addElements(shape, values);
      if (slot && values[1]) this.#add(this.#inSlot(shape, slot), values[1]);
      if (action === "merge") for (const source of values.slice(1)) this.#addMerged(shape, source);
    } else if (action === "assign" && slot) {
      const target = this.#inSlot(shape, slot);
      if (!ts.isBinaryExpression(node)) target.types.add("number");
      else if (/^(\?\?|\|\||&&)?=$/.test(node.operatorToken.getText())) this.#add(target, node.right);
      else this.#addArithmetic(target, node);
    }
  }

  #at(root: Shape, path: Path): Shape {
    return path.reduce((shape, slot) => this.#inSlot(shape, slot), root);
  }

  #inSlot(shape: Shape, { name, key, inMap }: Slot): Shape {
    if (shape.kind === "array" && !(shape.isTuple && name !== undefined)) return shape.contents;
    if (name !== undefined) return shape.field(name);
    if (!key) return shape.contents;
    if (inMap) shape.keys.set(this.#names.of(key), { isFinite: false });
    else this.#addKey(shape, unwrap(key) === key || /typeof/.test(key.getText()) ? unwrap(key) : key);
    return shape.contents;
  }

  #addKey(shape: Shape, key: ts.Expression): void {
    const printed = this.#types.widenedTextOf(key);
    const members = this.#types.membersOf(key);
    const isGeneric = /^(keyof )?[A-Z][\w.]*(\[.*\])?$/.test(printed);
    const isFinite =
      !this.#widensKeys &&
      printed !== "string" &&
      printed !== "number" &&
      (isGeneric || members.every(({ literal }) => literal !== undefined));
    shape.keys.set(
      isFinite ? this.#names.of(key) : members.every(({ kind }) => kind === "number") ? "number" : "string",
      { isFinite },
    );
  }

  #add(shape: Shape, value: ts.Expression): void {
    const node = unwrap(value);
    const outer = withoutParentheses(value);
    const { isRoot } = this.#accumulator;
    if (pathOf(node, isRoot) || handoverOf(node, this.#accumulator).kind === "same") return;
    if (isCast(outer) || (ts.isNewExpression(node) && node.typeArguments))
      return void shape.types.add(this.#names.of(outer));
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].forEach((branch) => this.#add(shape, branch));
    if (ts.isBinaryExpression(node) && this.#isMadeFromAccumulator(node)) {
      if (isDefaulting(node)) return [node.left, node.right].forEach((side) => this.#add(shape, side));
      if (isBinary(node, ts.SyntaxKind.CommaToken, ts.SyntaxKind.EqualsToken)) return this.#add(shape, node.right);
      if (isAssignment(node) && pathOf(node.left, isRoot)) return;
      if (mayBe(node, this.#types, "any", "unresolved", "never")) return this.#addArithmetic(shape, node);
    }
    const empty = emptyKindOf(node);
    const copy = copyOf(node, (base) => this.#isOldValue(base));
    if (empty || copy) {
      shape.kind ??= empty ?? copy?.kind;
      if (empty) shape.literals.push(new Set());
      return this.#addParts(shape, copy?.parts ?? []);
    }
    if (ts.isArrayLiteralExpression(node)) return this.#addArray(shape, node);
    if (ts.isObjectLiteralExpression(node) && this.#addObject(shape, node)) return;
    const source = this.#sourceOf(node);
    if (!source) return void shape.types.add(this.#names.of(outer));
    this.#following.add(source);
    this.#add(shape, source);
    this.#following.delete(source);
  }

  /** The value of a local variable whose own type says too little. */
  #sourceOf(node: ts.Expression): ts.Expression | undefined {
    const declaration = declarationOf(node);
    const isLocal =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      !declaration.type &&
      contains(this.#accumulator.reducer.body, declaration);
    const source = isLocal ? declaration.initializer : undefined;
    if (!source || this.#following.has(source)) return undefined;
    return ts.isConditionalExpression(source) || this.#isMadeFromAccumulator(source) ? source : undefined;
  }

  #isMadeFromAccumulator(value: ts.Expression, seen = new Set<ts.Node>()): boolean {
    return descendants(value)
      .filter(ts.isExpression)
      .some((node) => {
        if (this.#accumulator.isRoot(node)) return true;
        const declaration = ts.isIdentifier(node) ? declarationOf(node) : undefined;
        if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer || seen.has(declaration))
          return false;
        return (
          contains(this.#accumulator.reducer.body, declaration) &&
          this.#isMadeFromAccumulator(declaration.initializer, seen.add(declaration))
        );
      });
  }

  /** `acc`, `acc[key] ?? []`, or a variable that holds such a value. */
  #isOldValue(value: ts.Expression): boolean {
    const node = unwrap(value);
    if (ts.isBinaryExpression(node) && isDefaulting(node)) return this.#isOldValue(node.left);
    const source = this.#sourceOf(node);
    return (
      pathOf(node, this.#accumulator.isRoot) !== undefined ||
      (source !== undefined && source.end <= node.pos && this.#isOldValue(source))
    );
  }

  #addArithmetic(shape: Shape, node: ts.BinaryExpression): void {
    const operands = new Shape();
    for (const side of [node.left, node.right]) this.#add(operands, side);
    const isText = isBinary(node, PlusToken, PlusEqualsToken) && operands.types.has("string");
    shape.types.add(isText ? "string" : operands.types.has("bigint") ? "bigint" : "number");
  }

  #addElements(shape: Shape, elements: readonly ts.Expression[]): void {
    shape.kind ??= "array";
    for (const element of elements) {
      if (!ts.isSpreadElement(element)) this.#add(shape.contents, element);
      else if (!this.#isOldValue(element.expression))
        shape.contents.types.add(this.#names.ofElementsIn(element.expression));
    }
  }

  /** `[[], []]` and `[name, count]` are tuples; other array literals are lists. */
  #addArray(shape: Shape, { elements }: ts.ArrayLiteralExpression): void {
    const isFixed =
      elements.length > 1 && !elements.some((each) => ts.isSpreadElement(each) || ts.isOmittedExpression(each));
    const isMixed = (): boolean =>
      elements.every(emptyKindOf) || new Set(elements.map((each) => this.#types.widenedTextOf(each))).size > 1;
    if (!isFixed || !(shape.isTuple || (!shape.kind && isMixed()))) return this.#addElements(shape, elements);
    shape.kind = "array";
    shape.isTuple = true;
    elements.forEach((element, index) => this.#add(shape.field(String(index)), element));
  }

  /** False for a literal that is better described by the checker. */
  #addObject(shape: Shape, { properties }: ts.ObjectLiteralExpression): boolean {
    const isOld = (property: ts.Node): boolean =>
      ts.isSpreadAssignment(property) && this.#isOldValue(property.expression);
    const parts = propertyParts(properties.filter((property) => !isOld(property)));
    const extendsOld = properties.some(isOld);
    if (!extendsOld && parts.some(({ kind }) => kind !== "entry")) return false;
    shape.kind ??= "object";
    if (!extendsOld)
      shape.literals.push(new Set(parts.flatMap((part) => (part.kind === "entry" && part.slot.name) || [])));
    this.#addParts(shape, parts);
    return true;
  }

  #addMerged(shape: Shape, source: ts.Expression): void {
    const node = unwrap(source);
    if (ts.isObjectLiteralExpression(node)) this.#addParts(shape, propertyParts(node.properties));
    else shape.merged.add(this.#names.of(source).replace(/( \| (null|undefined))+$/, ""));
  }

  #addParts(shape: Shape, parts: readonly Part[]): void {
    for (const part of parts) {
      if (part.kind === "choice") this.#addParts(shape, [...part.whenTrue, ...part.whenFalse]);
      else if (part.kind === "entry") this.#add(this.#inSlot(shape, part.slot), part.value);
      else if (part.kind === "merge") this.#addMerged(shape, part.value);
      else if (part.kind === "method" || this.#isOldValue(part.value)) continue;
      else if (part.kind === "item" || (part.kind === "item-or-items" && !isOnly(part.value, this.#types, "array")))
        this.#add(shape.contents, part.value);
      else shape.contents.types.add(this.#names.ofElementsIn(part.value));
    }
  }
}
