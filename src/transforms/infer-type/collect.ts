import { ts } from "#ts";
import type { Path, Slot } from "../../analysis/aliasing/access-paths.js";
import { usesIn, writesThrough } from "../../analysis/aliasing/accumulator-uses.js";
import { emptyKindOf } from "../../analysis/aliasing/allocations.js";
import type { Write } from "../../analysis/aliasing/escape-tracer.js";
import { accumulatorOf } from "../../analysis/call/accumulator.js";
import { functionBehind, reduceCallsIn, type ReduceCall, type Reducer } from "../../analysis/call/reduce-call.js";
import { resizesArray } from "../../analysis/standard-library.js";
import { copyOf, propertyParts, type Part } from "../../analysis/step/copy-expressions.js";
import { nextValueOf } from "../../analysis/step/next-value.js";
import { OldValues } from "../../analysis/step/old-values.js";
import { isOnly, mayBe } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { returnedExpressionsOf } from "../../syntax/functions.js";
import { contains, unwrap, withoutParentheses } from "../../syntax/nodes.js";
import { branchesOf, isAssignment, isBinary, isDefaulting, isLogicalAssignment } from "../../syntax/operators.js";
import { lookUpType } from "../../syntax/type-scope.js";
import { withoutNullish } from "../naming/type-text.js";
import { extensionIn, requireExactSpreads, requireSpreadWhole } from "./spreads.js";
import { TypeNames, type Naming } from "./type-names.js";
import { TypeSketch } from "./type-sketch.js";
import { isWorkaround } from "./workarounds.js";

/** Ways to depart from the type that a person would try first, for when that does not compile. */
export interface Variant extends Naming {
  /** Takes a place that holds `any` beside other types for `unknown`. */
  mixesWithAny?: boolean;
  widensKeys?: boolean;
  /** Takes literals as they are written: a pair as a tuple, and a spread as the keys that it brings. */
  takesLiterally?: boolean;
}

/** Sketches the accumulator's type from what a reducer puts into it. */
export class Collector {
  readonly #reducer: Reducer;
  readonly #types: FileTypes;
  readonly #variant: Variant;
  readonly #names: TypeNames;
  readonly #old: OldValues;
  readonly #root: TypeSketch;

  constructor(call: ReduceCall, root: TypeSketch, types: FileTypes, variant: Variant) {
    this.#reducer = call.reducer!;
    this.#root = root;
    this.#types = types;
    this.#variant = variant;
    this.#names = new TypeNames(call, types, variant);
    this.#old = new OldValues(this.#reducer, { followsCopies: true });
  }

  collect(seed: ts.Expression | undefined): void {
    const reducer = this.#reducer;
    const reassigned = usesIn(reducer)
      .reassignments.filter(ts.isBinaryExpression)
      .map(({ right }) => right);
    for (const value of [...(seed ? [seed] : []), ...reassigned, ...returnedExpressionsOf(reducer)])
      this.#add(this.#root, value);
    // Outermost first, so that a place's kind is known before anything is written inside it.
    for (const write of writesThrough(reducer).toSorted((a, b) => a.target.path.length - b.target.path.length))
      this.#addWrite(write);
    for (const [inner, path] of this.#reducesThatContinue())
      new Collector(inner, this.#at(path), this.#types, this.#variant).collect(undefined);
  }

  /** Inner calls whose seed is this accumulator, or a part of it. */
  #reducesThatContinue(): [ReduceCall, Path][] {
    return reduceCallsIn(this.#reducer.node.getSourceFile()).flatMap((inner) => {
      const path =
        inner.seed &&
        inner.reducer &&
        !inner.reducer.declaration &&
        contains(this.#reducer.body, inner.node) &&
        this.#old.placeOf(inner.seed);
      return path ? [[inner, path]] : [];
    });
  }

  #addWrite({ target, node, action, slot }: Write): void {
    const sketch = this.#at(target.path);
    if (sketch.types.size) return;
    if (ts.isCallExpression(node)) {
      const values = node.arguments;
      if (action === "add" || resizesArray(action, "grows"))
        this.#addElements(sketch, values.slice(action === "splice" ? 2 : 0));
      if (slot && values[1]) this.#add(this.#inSlot(sketch, slot), values[1]);
      if (action === "merge") for (const source of values.slice(1)) this.#addMerged(sketch, source);
    } else if (action === "assign" && slot) {
      const field = this.#inSlot(sketch, slot);
      if (!ts.isBinaryExpression(node)) field.types.add("number");
      else if (isBinary(node, "=") || isLogicalAssignment(node)) this.#add(field, node.right);
      else this.#addArithmetic(field, node);
    }
  }

  #at(path: Path): TypeSketch {
    return path.reduce((sketch, slot) => this.#inSlot(sketch, slot), this.#root);
  }

  #inSlot(sketch: TypeSketch, { name, key, inMap }: Slot): TypeSketch {
    if (sketch.kind === "array" && !sketch.isTuple) return sketch.contents;
    if (name !== undefined) return sketch.field(name);
    if (key && inMap) sketch.keys.set(this.#names.of(key), "open");
    if (!key || inMap) return sketch.contents;
    const typed = isWorkaround(withoutParentheses(key)) ? unwrap(key) : key;
    const members = this.#types.membersOf(typed);
    // A key that picks among the seed's own fields adds none.
    if (sketch.isTuple || members.every(({ literal }) => literal !== undefined && sketch.fields.has(literal)))
      return sketch.everyField();
    this.#addKey(sketch, typed);
    return sketch.fields.size ? sketch.everyField() : sketch.contents;
  }

  #addKey(sketch: TypeSketch, key: ts.Expression): void {
    const printed = this.#types.widenedTextOf(key);
    const members = this.#types.membersOf(key);
    const isTypeParameter = (word: string): boolean => lookUpType(word, key).some(ts.isTypeParameterDeclaration);
    const isGeneric = printed.startsWith("keyof ") || printed.split(/\W/).some(isTypeParameter);
    const isFinite =
      printed !== "string" &&
      printed !== "number" &&
      (isGeneric || members.every(({ literal }) => literal !== undefined));
    if (isFinite && !this.#variant.widensKeys) return void sketch.keys.set(this.#names.of(key), "finite");
    for (const { kind } of members) sketch.keys.set(kind === "number" || kind === "symbol" ? kind : "string", "open");
  }

  #add(sketch: TypeSketch, value: ts.Expression): void {
    const node = unwrap(value);
    const outer = isWorkaround(withoutParentheses(value)) ? node : withoutParentheses(value);
    const addAll = (values: readonly ts.Expression[]): void => values.forEach((each) => this.#add(sketch, each));
    if (ts.isConditionalExpression(node) && outer === node) return addAll([node.whenTrue, node.whenFalse]);
    if (ts.isBinaryExpression(node) && this.#old.isMadeFromOne(node)) {
      if (isDefaulting(node)) return addAll([node.left, node.right]);
      if (isBinary(node, ",", "=")) return addAll([node.right]);
      if (isAssignment(node) && this.#old.placeOf(node.left)) return;
      if (mayBe(node, this.#types, "any", "unresolved", "never")) return this.#addArithmetic(sketch, node);
    }
    const source = this.#old.sourceOf(node);
    if (source && (ts.isConditionalExpression(source) || this.#old.isMadeFromOne(node))) return addAll([source]);
    if (this.#isHandedBack(node)) return;
    const continuation =
      asMethodCall(node)?.name === "then" && functionBehind((node as ts.CallExpression).arguments[0] ?? node);
    if (continuation && sketch === this.#root) return addAll(returnedExpressionsOf(continuation));

    if (ts.isAssertionExpression(outer) && ts.isConstTypeReference(outer.type) && ts.isLiteralExpression(node))
      return void sketch.types.add(this.#types.textOf(outer));
    const isTyped = ts.isAssertionExpression(outer) || (ts.isNewExpression(node) && node.typeArguments !== undefined);
    if (!isTyped && this.#addCollection(sketch, node)) return;
    if (this.#variant.mixesWithAny && sketch !== this.#root && mayBe(outer, this.#types, "any"))
      return void (sketch.holdsAny = true);
    if (!isTyped) requireExactSpreads(node, this.#types);
    sketch.types.add(this.#names.of(outer));
  }

  #isHandedBack(node: ts.Expression): boolean {
    const accumulator = accumulatorOf(this.#reducer);
    const isContinued = this.#reducesThatContinue().some(([inner]) => inner.node === node);
    return (
      isContinued ||
      this.#old.placeOf(node) !== undefined ||
      (accumulator !== undefined && nextValueOf(node, accumulator).kind === "same")
    );
  }

  /** False for a value that the checker describes better. */
  #addCollection(sketch: TypeSketch, node: ts.Expression): boolean {
    const empty = emptyKindOf(node);
    const copy = copyOf(node, (base) => this.#old.placeOf(base) !== undefined);
    if (empty) sketch.startEmpty(empty);
    if (empty || copy) {
      sketch.kind ??= copy?.kind;
      this.#addParts(sketch, copy?.parts ?? []);
      return true;
    }
    if (ts.isArrayLiteralExpression(node)) this.#addArray(sketch, node);
    return ts.isArrayLiteralExpression(node) || (ts.isObjectLiteralExpression(node) && this.#addObject(sketch, node));
  }

  #addArithmetic(sketch: TypeSketch, node: ts.BinaryExpression): void {
    const operands = new TypeSketch();
    const sides = [node.left, node.right];
    const isText = sides.some((side) => !this.#old.isMadeFromOne(side) && isOnly(side, this.#types, "string"));
    for (const side of isText ? [] : sides) this.#add(operands, side);
    const joinsText = isBinary(node, "+", "+=") && (isText || operands.types.has("string"));
    sketch.types.add(joinsText ? "string" : operands.types.has("bigint") ? "bigint" : "number");
  }

  #addElements(sketch: TypeSketch, elements: readonly ts.Expression[]): void {
    sketch.kind ??= "array";
    for (const element of elements) {
      if (ts.isSpreadElement(element)) this.#addList(sketch, element.expression);
      else this.#add(sketch.contents, element);
    }
  }

  #addList(sketch: TypeSketch, list: ts.Expression): void {
    for (const branch of branchesOf(list)) {
      const node = unwrap(branch);
      if (ts.isArrayLiteralExpression(node)) this.#addElements(sketch, node.elements);
      else if (!this.#old.placeOf(branch)) sketch.contents.types.add(this.#names.ofElementsIn(branch));
    }
  }

  /** `[[], []]` and `[name, count]` are tuples; other array literals are lists. */
  #addArray(sketch: TypeSketch, { elements }: ts.ArrayLiteralExpression): void {
    const isFixed =
      elements.length > 1 && !elements.some((each) => ts.isSpreadElement(each) || ts.isOmittedExpression(each));
    const looksLikeTuple = (): boolean =>
      elements.some(emptyKindOf) || new Set(elements.map((each) => this.#types.widenedTextOf(each))).size > 1;
    if (!isFixed || !(sketch.isTuple || (!sketch.kind && (this.#variant.takesLiterally || looksLikeTuple()))))
      return this.#addElements(sketch, elements);
    sketch.kind = "array";
    sketch.isTuple = true;
    elements.forEach((element, index) => this.#add(sketch.field(String(index)), element));
  }

  #addObject(sketch: TypeSketch, { properties }: ts.ObjectLiteralExpression): boolean {
    const isOld = (property: ts.Node): boolean =>
      ts.isSpreadAssignment(property) && this.#old.placeOf(property.expression) !== undefined;
    const parts = propertyParts(properties.filter((property) => !isOld(property)));
    const extendsOld = properties.some(isOld);
    const extension =
      extendsOld || this.#variant.takesLiterally ? undefined : extensionIn(parts, this.#types, this.#names);
    if (extension) sketch.bases.push(extension.base);
    else if (!extendsOld && parts.some(({ kind }) => kind !== "entry")) return false;
    const own = extension?.entries ?? parts;
    sketch.kind ??= "object";
    if (!extendsOld)
      sketch.literals.push(new Set(own.flatMap((part) => (part.kind === "entry" && part.slot.name) || [])));
    this.#addParts(sketch, own);
    return true;
  }

  #addMerged(sketch: TypeSketch, source: ts.Expression): void {
    const node = unwrap(source);
    if (ts.isObjectLiteralExpression(node)) return this.#addParts(sketch, propertyParts(node.properties));
    const type = withoutNullish(this.#names.of(source));
    const hasOptionalKeys = /^(Partial<|Record<(string|number),|\{ ?\[)/.test(this.#types.textOf(source));
    sketch.merged.add(hasOptionalKeys ? type : `Partial<${type}>`);
    requireSpreadWhole(source, this.#types);
  }

  #addEntry(sketch: TypeSketch, slot: Slot, value: ts.Expression): void {
    const target = this.#inSlot(sketch, slot);
    const isComputed = slot.name === undefined && !slot.inMap;
    target.isUnchecked ||= isComputed && ![...sketch.keys.values()].includes("open");
    this.#add(target, value);
  }

  #addConcatenated(sketch: TypeSketch, value: ts.Expression): void {
    for (const branch of branchesOf(value)) {
      if (isOnly(branch, this.#types, "array") || this.#old.placeOf(branch)) this.#addList(sketch, branch);
      else this.#add(sketch.contents, branch);
    }
  }

  #addParts(sketch: TypeSketch, parts: readonly Part[]): void {
    for (const part of parts) {
      if (part.kind === "choice") this.#addParts(sketch, [...part.whenTrue, ...part.whenFalse]);
      else if (part.kind === "entry") this.#addEntry(sketch, part.slot, part.value);
      else if (part.kind === "merge") this.#addMerged(sketch, part.value);
      else if (part.kind === "item") this.#add(sketch.contents, part.value);
      else if (part.kind === "items") this.#addList(sketch, part.value);
      else if (part.kind === "item-or-items") this.#addConcatenated(sketch, part.value);
    }
  }
}
