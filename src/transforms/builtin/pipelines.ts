/* The chains of map, filter and flatMap that give, in order, all that a step adds. */

import { ts } from "#ts";
import { freshKindOf } from "../../analysis/aliasing/allocations.js";
import type { InlineReduce } from "../../analysis/call/removable.js";
import { thoseThatWork } from "../../analysis/refusal.js";
import { methodNamed } from "../../analysis/standard-library.js";
import { assumptionsOfLength } from "../../analysis/step/list-resizing.js";
import { isInvariant, onlyReads } from "../../analysis/step/side-effects.js";
import { isChecked } from "../../analysis/values/declared-types.js";
import { evidenceOfItems } from "../../analysis/values/evidence.js";
import { assumptionsOfDensity, requireNoHoles } from "../../analysis/values/holes.js";
import { isOnly } from "../../analysis/values/type-kinds.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { accessedName, asMethodCall, isAccess, keyNodeOf } from "../../syntax/accesses.js";
import { contains, descendants, isVar, unwrap, withoutParentheses } from "../../syntax/nodes.js";
import {
  bindingsOf,
  declarationOf,
  globalCalled,
  isPlainBinding,
  isReassigned,
  isValueReference,
  referencesTo,
} from "../../syntax/scope.js";
import { requireFeature } from "../code/too-new.js";
import type { Context } from "../transform.js";
import { addedValueOf, itemFor, type AddedValue } from "./added-values.js";
import { filterBodyOf, guardsOf, opensWithComment } from "./filter-conditions.js";
import { flat, flatMapInPlaceOfMap, type Flattening } from "./flattening.js";
import { StepCode, type Results } from "./step-code.js";
import { additionsIn, canSkip, codeIn, stepsIn, type Addition, type Step } from "./step-tree.js";
import type { CallbackBody, Link, Writer } from "./writer.js";

export interface Pipeline {
  assumes: Assumption[];
  /** Set if it has no links, since the list is right as it is. */
  isListItself?: true;
  /** Set if its last link can take type arguments. */
  isGeneric?: true;
  links(writer: Writer, typeArguments: string): Link[];
}

function isSimplePattern({ name }: ts.ParameterDeclaration): boolean {
  const isSimple = (element: ts.ArrayBindingElement): boolean =>
    !ts.isBindingElement(element) ||
    (isPlainBinding(element) && !(element.propertyName && ts.isComputedPropertyName(element.propertyName)));
  return ts.isIdentifier(name) || name.elements.every(isSimple);
}

/** If a list is `Object.entries(…)`, perhaps filtered or sorted, the callbacks that have seen its pairs. */
function entriesBehind(list: ts.Expression): ts.Expression[] | undefined {
  const node = unwrap(list);
  if (globalCalled(node) === "Object.entries") return [];
  const method = asMethodCall(node);
  if (!method || !methodNamed(method.name)?.keepsItems) return undefined;
  return entriesBehind(method.receiver)?.concat(method.name === "slice" ? [] : method.node.arguments);
}

/** Such a callback cannot keep hold of a pair. */
const takesPairsApart = (callback: ts.Expression): boolean =>
  ts.isArrowFunction(callback) &&
  callback.parameters.every(({ name, dotDotDotToken }) => ts.isArrayBindingPattern(name) && !dotDotDotToken);

export class Pipelines {
  readonly #reduce: InlineReduce;
  readonly #step: Step;
  readonly #context: Context;
  readonly #values: Map<Addition, AddedValue>;

  constructor(reduce: InlineReduce, step: Step, context: Context) {
    this.#reduce = reduce;
    this.#step = step;
    this.#context = context;
    this.#values = new Map(additionsIn(step).map((addition) => [addition, addedValueOf(addition, context)]));
  }

  /** Shortest first. */
  all(): Pipeline[] {
    return thoseThatWork([
      () => this.#asItIs(),
      () => this.#map(),
      () => this.#filter(),
      () => this.#filterThenMap(),
      () => this.#flat(flatMapInPlaceOfMap),
      () => this.#flat(flat),
      () => this.#flatMap(),
    ]);
  }

  // list
  #asItIs(): Pipeline | undefined {
    if (this.#step.kind !== "add" || !this.#addsItemItself()) return undefined;
    return { assumes: assumptionsOfDensity(this.#reduce.call.receiver), isListItself: true, links: () => [] };
  }

  // list.map((item) => value)
  #map(): Pipeline | undefined {
    if (canSkip(this.#step) || !this.#addsOneEach() || (this.#step.kind === "add" && this.#addsItemItself()))
      return undefined;
    const { call } = this.#reduce;
    return {
      assumes: [...assumptionsOfDensity(call.receiver), ...assumptionsOfLength(call, "shrinks", this.#context.types)],
      isGeneric: true,
      links: (writer, typeArguments) => [this.#link(writer, `map${typeArguments}`, this.#step, this.#items(writer))],
    };
  }

  // list.filter((item) => test)
  #filter(): Pipeline | undefined {
    if (!canSkip(this.#step) || !this.#addsItemItself() || this.#needsNarrowing()) return undefined;
    const results = { add: () => "true", skip: "false" };
    const { types } = this.#context;
    const added = new Set(additionsIn(this.#step).flatMap(codeIn));
    const conditions = codeIn(this.#step).filter((code) => !added.has(code));
    const [item] = this.#reduce.parameters;
    // A pair is taken apart only after every test has run.
    const isPair = !ts.isIdentifier(item!.name) || [...this.#values.values()].some(({ single }) => single?.key);
    if (isPair && !this.#walksOwnEntries() && !conditions.every((each) => onlyReads(each, types))) return undefined;
    return { assumes: [], links: (writer) => [this.#link(writer, "filter", this.#step, results, conditions)] };
  }

  // list.filter((item) => test).map((item) => value)
  #filterThenMap(): Pipeline | undefined {
    const { guards, rest } = guardsOf(this.#step);
    const tests = guards.map(({ test }) => test);
    if (!guards.length || canSkip(rest) || !this.#addsOneEach() || this.#addsItemItself()) return undefined;
    if (opensWithComment(guards.at(-1)!, rest) || this.#needsNarrowing() || !this.#canRunApart(tests, codeIn(rest)))
      return undefined;
    return {
      assumes: [],
      isGeneric: true,
      links: (writer, typeArguments) => [
        { name: "filter", callback: writer.callback(tests, () => filterBodyOf(guards, rest, writer.draft), true) },
        this.#link(writer, `map${typeArguments}`, rest, this.#items(writer), codeIn(rest)),
      ],
    };
  }

  // list.flat()
  #flat(flattening: Flattening): Pipeline | undefined {
    const value = this.#step.kind === "add" ? this.#values.get(this.#step) : undefined;
    const found = value?.list && this.#isItem(value.list) ? flattening(this.#reduce.call, this.#context) : undefined;
    return found && { assumes: [...found.assumes, ...value!.assumes], links: () => [found.link] };
  }

  // list.flatMap((item) => (test ? [value] : []))
  #flatMap(): Pipeline | undefined {
    if (!canSkip(this.#step) && this.#addsOneEach()) return undefined;
    requireFeature("flatMap", this.#context.dialect);
    const values = [...this.#values.values()];
    if (values.some(({ list }) => list && this.#isItem(list))) requireNoHoles(this.#reduce.call.receiver);
    const results = (writer: Writer): Results => ({
      add: (addition) => this.#values.get(addition)!.asList(writer),
      skip: "[]",
    });
    return {
      assumes: values.flatMap(({ assumes }) => assumes),
      isGeneric: true,
      links: (writer, typeArguments) => [this.#link(writer, `flatMap${typeArguments}`, this.#step, results(writer))],
    };
  }

  /** With `partial`, the callback runs that code alone. */
  #link(writer: Writer, name: string, step: Step, results: Results, partial?: readonly ts.Node[]): Link {
    const body = (): CallbackBody => new StepCode(writer, results).bodyOf(step, this.#reduce.accumulator.reducer.body);
    return { name, callback: writer.callback(partial ?? codeIn(step), body, partial !== undefined) };
  }

  #items(writer: Writer): Results {
    return { add: (addition) => itemFor(this.#values.get(addition)!.single!, writer), skip: "" };
  }

  #addsOneEach(): boolean {
    return [...this.#values.values()].every(({ single }) => single);
  }

  #isItem(value: ts.Expression, binding: ts.NamedDeclaration | undefined = this.#reduce.parameters[0]): boolean {
    const node = withoutParentheses(value);
    return binding !== undefined && ts.isIdentifier(node) && declarationOf(node) === binding && !isReassigned(binding);
  }

  /** `acc.push(item)`, or `acc[key] = value` where the item is `[key, value]`. */
  #addsItemItself(): boolean {
    return [...this.#values.values()].every(({ single }) => {
      if (!single?.key) return single !== undefined && this.#isItem(single.value);
      return this.#isHalf(0, single.key) && this.#isHalf(1, single.value) && this.#walksPairs();
    });
  }

  /** `item[0]`, or the first name of an item that is taken apart as `[key, value]`. */
  #isHalf(index: 0 | 1, value: ts.Expression): boolean {
    const [item] = this.#reduce.parameters;
    const node = withoutParentheses(value);
    if (ts.isElementAccessExpression(node))
      return !node.questionDotToken && this.#isItem(node.expression) && accessedName(node) === String(index);
    const halves = item && ts.isArrayBindingPattern(item.name) && isSimplePattern(item) ? item.name.elements : [];
    const half = halves[index];
    return halves.length === 2 && ts.isBindingElement(half!) && this.#isItem(value, half);
  }

  #walksPairs(): boolean {
    const { types } = this.#context;
    const { call, parameters } = this.#reduce;
    const { name } = parameters[0]!;
    if (entriesBehind(call.receiver) || (isChecked(name.getSourceFile(), types) && isOnly(name, types, "array")))
      return true;
    return evidenceOfItems(call.receiver, types).every(({ kind }) => kind === "array");
  }

  /** Whether the items are pairs that nothing else can reach. */
  #walksOwnEntries(): boolean {
    const { call, parameters } = this.#reduce;
    const callbacks = entriesBehind(call.receiver);
    const isTakenApart = parameters[0] !== undefined && !ts.isIdentifier(parameters[0].name);
    return isTakenApart && parameters.length < 3 && callbacks !== undefined && callbacks.every(takesPairsApart);
  }

  /** Whether a test narrows a type that the added value needs, in a way that filter would not hand on. */
  #needsNarrowing(): boolean {
    const { types } = this.#context;
    if (!isChecked(this.#reduce.call.node.getSourceFile(), types)) return false;
    const steps = stepsIn(this.#step);
    const spelled = (roots: readonly ts.Node[]): ts.Expression[] =>
      roots
        .flatMap((root) => descendants(root))
        .filter(
          (node): node is ts.Expression =>
            ts.isPropertyAccessExpression(node) || (ts.isIdentifier(node) && isValueReference(node)),
        );
    const tested = new Set(
      spelled(steps.flatMap((step) => (step.kind === "branch" ? [step.condition] : []))).map((node) => node.getText()),
    );
    const { guards, rest } = guardsOf(this.#step);
    const used = spelled(guards.length ? codeIn(rest) : additionsIn(this.#step).flatMap(codeIn)).filter((node) =>
      tested.has(node.getText()),
    );
    const isNarrowed = (node: ts.Expression): boolean =>
      types.textOf(node) !== (types.declaredTextOf(isAccess(node) ? keyNodeOf(node) : node) ?? types.textOf(node));
    return used.some((node) => isNarrowed(node) && !this.#isItem(node));
  }

  /** Whether every test can run before any value is worked out. */
  #canRunApart(tests: readonly ts.Node[], values: readonly ts.Node[]): boolean {
    const { types } = this.#context;
    const { call, parameters } = this.#reduce;
    const [item, ...positional] = parameters;
    const usesPosition = positional
      .flatMap(bindingsOf)
      .flatMap(referencesTo)
      .some((each) => values.some((value) => contains(value, each)));
    // A `var` among the values is in scope for the tests too.
    if (values.some((value) => descendants(value).filter(ts.isVariableDeclarationList).some(isVar))) return false;
    if (usesPosition || (item && (!isSimplePattern(item) || bindingsOf(item).some(isReassigned)))) return false;
    if ([...tests, ...values].every((code) => onlyReads(code, types))) return !item || onlyReads(item.name, types);
    if (item && !ts.isIdentifier(item.name) && !this.#walksOwnEntries()) return false;
    const isOwnList = freshKindOf(call.receiver, types) === "array" && parameters.length < 3;
    return (
      values.every((code) => isInvariant(code, types)) || (isOwnList && tests.every((code) => isInvariant(code, types)))
    );
  }
}
