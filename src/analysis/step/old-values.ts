import { ts } from "#ts";
import { asMethodCall } from "../../syntax/accesses.js";
import { parametersOf } from "../../syntax/functions.js";
import { contains, descendants, unwrap } from "../../syntax/nodes.js";
import { isDefaulting } from "../../syntax/operators.js";
import { declarationOf, initialValueOf } from "../../syntax/scope.js";
import { ANY_SLOT, lastStepOf, slotOfBinding, type IsAccumulator, type Path } from "../aliasing/access-paths.js";
import { accumulatorOf, type Accumulator } from "../call/accumulator.js";
import type { Reducer } from "../call/reduce-call.js";
import { methodNamed } from "../standard-library.js";

/** Recognises values that come out of the accumulator. It needs no types, which they may not have. */
export class OldValues {
  readonly #reducer: Reducer;
  readonly #accumulator: Accumulator | undefined;
  readonly #followsCopies: boolean;

  /** With `followsCopies`, a filtered, sliced or sorted copy stands for what it was made from. */
  constructor(reducer: Reducer, { followsCopies = false } = {}) {
    this.#reducer = reducer;
    this.#accumulator = accumulatorOf(reducer);
    this.#followsCopies = followsCopies;
  }

  /** Where in the accumulator a value comes from: `acc[key] ?? []`, or a variable that holds it. */
  placeOf(value: ts.Expression): Path | undefined {
    const node = unwrap(value);
    if (this.#accumulator?.isAccumulator(node)) return [];
    if (ts.isAwaitExpression(node)) return this.placeOf(node.expression);
    if (ts.isBinaryExpression(node)) return isDefaulting(node) ? this.placeOf(node.left) : undefined;
    const step = lastStepOf(node);
    if (step) return this.placeOf(step.holder)?.concat(step.slot);
    const call = asMethodCall(node);
    if (call?.name === "find" || call?.name === "at") return this.placeOf(call.receiver)?.concat(ANY_SLOT);
    const isCopy = call && (methodNamed(call.name)?.keepsItems || call.name === "map");
    if (isCopy && this.#followsCopies) return this.placeOf(call.receiver);
    const declaration = this.#localBehind(node);
    return declaration && this.#placeOfBinding(declaration);
  }

  /** Whether a value is the accumulator itself, under any name. */
  readonly isWhole: IsAccumulator = (value) => this.placeOf(value)?.length === 0;

  isMadeFromOne(value: ts.Expression): boolean {
    return descendants(value)
      .filter(ts.isIdentifier)
      .some((node) => {
        const source = this.sourceOf(node);
        return this.placeOf(node) !== undefined || (source !== undefined && this.isMadeFromOne(source));
      });
  }

  /** What an unannotated variable of the reducer starts as, or a pattern defaults it to. */
  sourceOf(node: ts.Expression): ts.Expression | undefined {
    return initialValueOf(node, { kind: "untyped", within: this.#reducer.node });
  }

  /** Only an earlier declaration counts, so following variables always ends. */
  #localBehind(node: ts.Expression): ts.Node | undefined {
    const declaration = declarationOf(node);
    return declaration && declaration.end <= node.pos && contains(this.#reducer.node, declaration)
      ? declaration
      : undefined;
  }

  #placeOfBinding(declaration: ts.Node): Path | undefined {
    if (declaration === parametersOf(this.#reducer.node)[0]) return [];
    if (ts.isVariableDeclaration(declaration)) return declaration.initializer && this.placeOf(declaration.initializer);
    if (ts.isParameter(declaration)) {
      const call = asMethodCall(declaration.parent.parent);
      return call?.name === "then" ? this.placeOf(call.receiver) : undefined;
    }
    if (!ts.isBindingElement(declaration)) return undefined;
    const whole = this.#placeOfBinding(declaration.parent.parent);
    return declaration.dotDotDotToken ? whole : whole?.concat(slotOfBinding(declaration));
  }
}
