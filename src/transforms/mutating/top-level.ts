import { ts } from "#ts";
import { pathsReadIn } from "../../analysis/aliasing/accumulator-uses.js";
import { isInUseAt, writesWithin } from "../../analysis/aliasing/exclusive-access.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { refuse } from "../../analysis/refusal.js";
import { hasFinallyAfter, isCaught } from "../../analysis/step/control-flow.js";
import type { Copy } from "../../analysis/step/copy-expressions.js";
import { copiesIn, leavesOf, type NextValue, type StepResult } from "../../analysis/step/next-value.js";
import { commentsIn } from "../../syntax/comments.js";
import { castOf, rangeOf, unwrap, type Cast } from "../../syntax/nodes.js";
import type { Edit } from "../../text/edits.js";
import { Draft } from "../code/draft.js";
import { bare } from "../code/expressions.js";
import { Names } from "../code/names.js";
import { replaceBodyWithBlock, replaceStatements } from "../code/placement.js";
import type { Context } from "../transform.js";
import { canAddOneByOne, entriesToComputeFirst, isOneWrite, resolved, type Entry } from "./parts.js";
import { withFewestReturns, type ReturnKind } from "./returns.js";
import { addAfterConstants, addAllAtOnce, ifElse, writeOf } from "./statements.js";

/**
 * `acc[key] = value` reads best. Where it does not compile, `Object.assign` may: in each branch of a conditional
 * spread, as the result, or as a statement.
 */
export const WRITE_STYLES = ["assignments", "assign-in-branches", "assign-expression", "assign-statement"] as const;
export type WriteStyle = (typeof WRITE_STYLES)[number];

/** Turns copies of the accumulator itself into writes to it. */
export class TopLevelRewrite {
  readonly #accumulator: Accumulator;
  readonly #form: WriteStyle;
  readonly #declaredType: string | undefined;
  readonly #context: Context;
  readonly #names: Names;

  constructor(accumulator: Accumulator, form: WriteStyle, declaredType: ts.TypeNode | undefined, context: Context) {
    this.#accumulator = accumulator;
    this.#form = form;
    this.#declaredType = declaredType?.getText();
    this.#context = context;
    this.#names = new Names(accumulator.reducer.node);
  }

  editsFor(stepResults: readonly StepResult[]): Edit[] {
    const { reducer, isAccumulator } = this.#accumulator;
    const endings = new Map(
      stepResults.flatMap(({ host, nextValue }): [ts.Node, ReturnKind][] => {
        if (this.#castToKeep(nextValue)) return [];
        if (ts.isIdentifier(nextValue.node) && isAccumulator(nextValue.node)) return [[host, "unchanged"]];
        const adds = copiesIn(nextValue).some(({ parts }) => parts.length);
        return adds && this.#endsInVariable(nextValue) && !this.#staysInPlace(nextValue) ? [[host, "updated"]] : [];
      }),
    );
    return withFewestReturns(reducer.body, this.#accumulator.variable?.name.getText() ?? "", endings, (omitsReturn) =>
      stepResults.flatMap((stepResult) => this.#editsOf(stepResult, omitsReturn(stepResult.host))),
    );
  }

  #editsOf({ host, nextValue }: StepResult, omitsReturn: boolean): Edit[] {
    const { reducer } = this.#accumulator;
    const copies = copiesIn(nextValue);
    if (!copies.length) return [];
    if (hasFinallyAfter(host, reducer) || copies.some((copy) => writesWithin(this.#accumulator, copy.node).length))
      refuse("evaluation-order");
    if (ts.isExpressionStatement(host)) {
      if (isInUseAt(this.#accumulator, [], host)) refuse("evaluation-order");
      return [replaceStatements([host], (draft) => this.#updates(nextValue, draft))];
    }
    if (this.#staysInPlace(nextValue)) return copies.map((copy) => this.#inPlace(copy));
    const compose = (draft: Draft): string[] =>
      omitsReturn ? this.#updates(nextValue, draft) : this.#returning(nextValue, draft);
    return [
      ts.isReturnStatement(host)
        ? replaceStatements([host], compose)
        : replaceBodyWithBlock(reducer.node as ts.ArrowFunction, compose),
    ];
  }

  /** The statements that add a copy's parts to the accumulator. */
  additions(written: Copy, target: string, draft: Draft): string[] {
    const copy = resolved(written, this.#context);
    if (!copy.parts.length) return [];
    const usesAssign = copy.kind === "object" && this.#form === "assign-in-branches";
    const destination = { target, copy, draft, names: this.#names, usesAssign };
    if (this.#goesOneByOne(copy)) return addAfterConstants(this.#computedFirst(copy), destination);
    if (copy.kind !== "object") refuse("evaluation-order");
    const statement = draft.statement(addAllAtOnce(destination, this.#isCaught(copy)));
    return [...draft.takeCommentsThrough(copy.node), statement];
  }

  #isCaught(copy: Copy): boolean {
    return isCaught(copy.node, this.#accumulator.reducer);
  }

  #goesOneByOne(copy: Copy): boolean {
    const { isAccumulator } = this.#accumulator;
    // Object.assign would read such a source after it has begun writing to it.
    const isItself = (source: ts.Expression): boolean =>
      !ts.isObjectLiteralExpression(unwrap(source)) && pathsReadIn(source, isAccumulator).some((path) => !path.length);
    if (copy.kind === "object" && copy.argumentLists.flat().slice(1).some(isItself)) refuse("evaluation-order");
    const branches = this.#form === "assign-in-branches" && copy.parts.some(({ kind }) => kind === "choice");
    if (copy.kind === "object" && this.#form !== "assignments" && !branches) return false;
    return (
      canAddOneByOne(copy, [], isAccumulator, this.#context, this.#computedFirst(copy)) &&
      (!this.#isCaught(copy) || isOneWrite(copy.parts, copy))
    );
  }

  #computedFirst(copy: Copy): Entry[] {
    if (this.#form !== "assignments") return [];
    return entriesToComputeFirst(copy, this.#accumulator.isAccumulator, this.#context);
  }

  #staysInPlace(nextValue: NextValue): boolean {
    return copiesIn(nextValue).every((copy) => this.#staysAnExpression(copy));
  }

  /** Whether every branch can become statements after which the accumulator's variable is returned. */
  #endsInVariable(nextValue: NextValue): boolean {
    if (nextValue.kind === "choice")
      return (
        copiesIn(nextValue).length > 0 &&
        [nextValue.whenTrue, nextValue.whenFalse].every((each) => this.#endsInVariable(each))
      );
    const node = unwrap(nextValue.kind === "copy" ? nextValue.copy.base : nextValue.node);
    return ts.isIdentifier(node) && this.#accumulator.isAccumulator(node);
  }

  #staysAnExpression(copy: Copy): boolean {
    const [part, ...more] = copy.parts;
    if (!part || this.#form === "assign-statement" || !ts.isIdentifier(unwrap(copy.base))) return false;
    if (copy.kind === "object") return !this.#goesOneByOne(copy) || (part.kind === "merge" && !more.length);
    return (
      copy.kind !== "array" &&
      !more.length &&
      (part.kind === "item" || part.kind === "entry") &&
      !commentsIn(copy.node).length
    );
  }

  #inPlace(copy: Copy): Edit {
    let replaced = copy.node;
    while (
      ts.isParenthesizedExpression(replaced.parent) &&
      !commentsIn(replaced.parent).some(({ start }) => start < copy.node.getStart() || start >= copy.node.end)
    ) {
      replaced = replaced.parent;
    }
    const draft = new Draft(copy.node);
    const destination = { target: this.#name(), copy, draft, names: this.#names };
    const code =
      copy.kind === "object" ? addAllAtOnce(destination, this.#isCaught(copy)) : writeOf([copy.parts[0]!], destination);
    return draft.render(rangeOf(replaced), code, copy.node.getStart());
  }

  #name(): string {
    return this.#accumulator.variable!.name.getText();
  }

  #updates(nextValue: NextValue, draft: Draft): string[] {
    if (nextValue.kind === "copy") return this.additions(nextValue.copy, this.#name(), draft);
    if (nextValue.kind === "choice" && copiesIn(nextValue).length) {
      const branch = (value: NextValue) => (): string[] => this.#updates(value, draft);
      return ifElse(nextValue.condition, branch(nextValue.whenTrue), branch(nextValue.whenFalse), draft);
    }
    return ts.isIdentifier(unwrap(nextValue.node)) ? [] : [draft.statement(draft.carryOver(nextValue.node))];
  }

  #returning(nextValue: NextValue, draft: Draft): string[] {
    if (!copiesIn(nextValue).length) return [draft.statement(`return ${bare(nextValue.node, draft)}`)];
    if (this.#endsInVariable(nextValue))
      return [...this.#updates(nextValue, draft), this.#returnOf(this.#name(), nextValue, draft)];
    if (nextValue.kind === "choice") {
      const early = ifElse(
        nextValue.condition,
        () => this.#returning(nextValue.whenTrue, draft),
        () => [],
        draft,
      );
      return [...early, ...this.#returning(nextValue.whenFalse, draft)];
    }
    // The accumulator is awaited inside the copy, and now needs a name.
    const { copy } = nextValue as NextValue & { kind: "copy" };
    const name = this.#names.claim("result", "collected", "accumulated");
    const declaration = draft.statement(`const ${name} = ${bare(copy.base, draft)}`);
    return [declaration, ...this.additions(copy, name, draft), this.#returnOf(name, nextValue, draft)];
  }

  /** A cast on the copy stays, unless it only repeats the accumulator's type. */
  #castToKeep(nextValue: NextValue): Cast | undefined {
    const casts = [nextValue, ...leavesOf(nextValue)].flatMap(({ node }) => castOf(node) ?? []);
    return casts.find(({ type }) => type.getText() !== this.#declaredType);
  }

  #returnOf(name: string, nextValue: NextValue, draft: Draft): string {
    const cast = this.#castToKeep(nextValue);
    return draft.statement(cast ? `return ${name} as ${draft.carryOver(cast.type)}` : `return ${name}`);
  }
}
