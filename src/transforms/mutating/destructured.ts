/*
 * `([odd, even], n) => [[...odd, n], even]`: a reducer that takes its accumulator apart and builds it again.
 * The pattern moves into the body, so its names keep the values that the step began with.
 */

import { ts } from "#ts";
import { slotOfBinding } from "../../analysis/aliasing/access-paths.js";
import { isFreshAlong } from "../../analysis/aliasing/allocations.js";
import { requirePlainReducer, requireUnseen, seedOf, writesWithin } from "../../analysis/aliasing/exclusive-access.js";
import { fieldsOf, type Field } from "../../analysis/aliasing/literal-members.js";
import { withOccurrences, type Accumulator } from "../../analysis/call/accumulator.js";
import type { ReduceCall, Reducer } from "../../analysis/call/reduce-call.js";
import { refuse, refuseAt } from "../../analysis/refusal.js";
import { isInTry } from "../../analysis/step/control-flow.js";
import { copyOf, type Copy } from "../../analysis/step/copy-expressions.js";
import { assumptionsOfKeyedWrites } from "../../analysis/step/index-writes.js";
import { recopiesIn } from "../../analysis/step/recopies.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { commentsIn } from "../../syntax/comments.js";
import { isAnonymousFunction, isAsync, parametersOf, returnedExpressionsOf } from "../../syntax/functions.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { contains, excerptOf, rangeOf, unwrap } from "../../syntax/nodes.js";
import { branchesOf } from "../../syntax/operators.js";
import { declarationOf, isPlainBinding, isReassigned, lookUp, referencesTo } from "../../syntax/scope.js";
import type { Edit } from "../../text/edits.js";
import type { Draft } from "../code/draft.js";
import { accessorFor, afterOperator, prunedPattern } from "../code/expressions.js";
import { Names } from "../code/names.js";
import { insertAtTop, replaceBodyWithBlock, replaceStatements } from "../code/placement.js";
import type { Context, Proposal } from "../transform.js";
import { assumptionsOf, canAddOneByOne, resolved } from "./parts.js";
import { withFewestReturns, type ReturnKind } from "./returns.js";
import { addOneByOne, ifElse } from "./statements.js";

/** What a step makes of one field. */
type FieldUpdate = Field & { binding: ts.BindingElement | undefined } & Change;
type Change = { kind: "kept" | "replaced" } | { kind: "grown"; copy: Copy };

const layoutOf = (literal: ts.Expression): string =>
  JSON.stringify([literal.kind, fieldsOf(literal)?.map(({ slot }) => slot.name)]);

class DestructuredRewrite {
  readonly #whole: Accumulator;
  readonly #pattern: ts.BindingPattern;
  readonly #bindings: ts.BindingElement[];
  readonly #seeds: ts.Expression[];
  /** What each literal that a step may return makes of the fields. */
  readonly #rows: Map<ts.Expression, FieldUpdate[]>;
  readonly #context: Context;
  readonly #names: Names;
  readonly #name: string;

  constructor(calls: readonly ReduceCall[], reducer: Reducer, context: Context) {
    const parameter = parametersOf(reducer.node)[0];
    const pattern = parameter?.name;
    if (!pattern || ts.isIdentifier(pattern) || parameter.dotDotDotToken) refuse("unsupported-shape");
    this.#pattern = pattern;
    this.#bindings = [...pattern.elements].filter(ts.isBindingElement);
    const isSimple = (binding: ts.BindingElement): boolean =>
      isPlainBinding(binding) && !isReassigned(binding) && lookUp(binding.name.getText(), binding).length === 1;
    if (!this.#bindings.every(isSimple) || isAsync(reducer.node))
      refuse("unsupported-shape", "The accumulator's pattern has more than plain, unchanging names.");
    const described = { reducer, parameter, isAsync: false, variable: undefined, occurrences: [], promises: [] };
    this.#whole = withOccurrences(described, this.#bindings.flatMap(referencesTo));
    requirePlainReducer(this.#whole, context.types);
    this.#seeds = calls
      .map((call) => seedOf(call, this.#whole, context.types))
      .map(({ status, value }) => (status === "fresh" ? value : refuse(`${status}-seed`)));
    const keys = fieldsOf(this.#seeds[0]!)?.map(({ slot }) => slot.name);
    const isSpelledOut =
      ts.isArrayBindingPattern(pattern) === ts.isArrayLiteralExpression(this.#seeds[0]!) &&
      this.#bindings.every((binding) => keys?.includes(slotOfBinding(binding).name)) &&
      this.#seeds.every((seed) => layoutOf(seed) === layoutOf(this.#seeds[0]!));
    if (!isSpelledOut) refuse("unsupported-shape", "The seed does not spell out the destructured fields.");
    this.#context = context;
    this.#names = new Names(reducer.node);
    this.#name = this.#names.claim("acc", "result", "accumulator");
    this.#rows = new Map(
      returnedExpressionsOf(reducer)
        .flatMap(branchesOf)
        .map((node) => [node, this.#updatesIn(unwrap(node))]),
    );
  }

  /** `copied` are the names that a step copies whole. */
  propose(copied: readonly ts.Expression[]): Proposal {
    const updates = [...this.#rows.values()].flat();
    const assumes = this.#bindings.flatMap((binding) => this.#requireGrowable(binding));
    if (!updates.some(({ kind }) => kind === "grown")) refuse("unsupported-shape", "No field grows by a plain copy.");
    const stillCopies = ({ kind, value, binding }: FieldUpdate): boolean =>
      kind === "replaced" && copied.some((name) => contains(value, name) && declarationOf(name) === binding);
    const copying = updates.find(stillCopies);
    if (copying) refuse("unsupported-shape", `${excerptOf(copying.value)} would still copy.`);
    return { edits: this.#edits(), assumes };
  }

  /** The references to a name that do more than hand its field on. */
  #readsOf(binding: ts.BindingElement): ts.Identifier[] {
    const kept = [...this.#rows.values()].flat().filter(({ kind }) => kind === "kept");
    return referencesTo(binding).filter((reference) => !kept.some(({ value }) => unwrap(value) === reference));
  }

  #updatesIn(node: ts.Expression): FieldUpdate[] {
    if (layoutOf(node) !== layoutOf(this.#seeds[0]!)) {
      if (!isCollectionLiteral(node)) refuseAt(node, "foreign-return");
      refuse("unsupported-shape", `${excerptOf(node)} does not spell out the seed's keys in the seed's order.`);
    }
    if (isInTry(node, this.#whole.reducer)) refuse("evaluation-order");
    return fieldsOf(node)!.map((field): FieldUpdate => {
      const binding = this.#bindings.find((each) => slotOfBinding(each).name === field.slot.name);
      const isOld = (value: ts.Expression): boolean => binding !== undefined && declarationOf(value) === binding;
      if (isOld(field.value)) return { ...field, binding, kind: "kept" };
      const copy = copyOf(field.value, isOld);
      if (copy) return { ...field, binding, kind: "grown", copy: resolved(copy, this.#context) };
      return isAnonymousFunction(field.value)
        ? refuse("unsupported-shape", "A function would lose the name that its key gives it.")
        : { ...field, binding, kind: "replaced" };
    });
  }

  /** A field that some step copies must be this reduce's alone, and must not be read once it has grown. */
  #requireGrowable(binding: ts.BindingElement): Assumption[] {
    const { types } = this.#context;
    const rows = [...this.#rows.values()];
    const slot = slotOfBinding(binding);
    const own = rows.flat().filter((update) => update.slot.name === slot.name);
    const grown = own.filter((update) => update.kind === "grown");
    if (!grown.length) return [];
    const field = withOccurrences(this.#whole, this.#readsOf(binding));
    const demand = { kind: grown[0]!.copy.kind, mustExist: true };
    const isOwned =
      this.#seeds.every((seed) => isFreshAlong(seed, [slot], demand, types)) &&
      own.every((update) =>
        update.kind === "grown"
          ? update.copy.kind === demand.kind
          : update.kind === "kept" || isFreshAlong(update.value, [], demand, types),
      );
    if (!isOwned) refuse("shared-seed", `${excerptOf(binding)} may hold something that this reduce did not make.`);
    requireUnseen(field, [], demand.kind, types);
    for (const update of grown) {
      const row = rows.find((each) => each.includes(update))!;
      const later = row.slice(row.indexOf(update) + 1);
      const isDisturbed =
        later.some(({ value }) => field.occurrences.some((occurrence) => contains(value, occurrence))) ||
        writesWithin(field, update.value).length > 0 ||
        !canAddOneByOne(update.copy, [], field.isAccumulator, this.#context);
      if (isDisturbed) refuse("evaluation-order");
    }
    return [
      ...assumptionsOfKeyedWrites(field, demand.kind, types),
      ...grown.flatMap(({ copy }) => assumptionsOf(copy, this.#context)),
    ];
  }

  #statements(result: ts.Expression, draft: Draft): string[] {
    const node = unwrap(result);
    const branch = (value: ts.Expression) => (): string[] => this.#statements(value, draft);
    if (ts.isConditionalExpression(node))
      return ifElse(node.condition, branch(node.whenTrue), branch(node.whenFalse), draft);
    return this.#rows.get(result)!.flatMap((update) => {
      if (update.kind === "kept") return [];
      if (update.kind === "grown") {
        const { copy, binding } = update;
        const additions = addOneByOne(copy.parts, { target: binding!.name.getText(), copy, draft, names: this.#names });
        return [...draft.takeCommentsThrough(update.value), ...additions];
      }
      const accessor = ts.isArrayBindingPattern(this.#pattern)
        ? `[${update.slot.name}]`
        : accessorFor(update.slot, draft);
      const statement = draft.statement(`${this.#name}${accessor} =${afterOperator(update.value, draft)}`);
      return [...draft.takeCommentsThrough(update.value), statement];
    });
  }

  /** The pattern, without the names that were only handed on. */
  #declaration(draft: Draft): string {
    const isNeeded = (binding: ts.BindingElement): boolean => this.#readsOf(binding).length > 0;
    const isWhole = this.#bindings.every(isNeeded) || commentsIn(this.#pattern).length > 0;
    const pattern = isWhole ? draft.carryOver(this.#pattern) : prunedPattern(this.#pattern, isNeeded, draft);
    return draft.statement(`const ${pattern} = ${this.#name}`);
  }

  #edits(): Edit[] {
    const { node, body } = this.#whole.reducer;
    const rename = { ...rangeOf(this.#pattern), text: this.#name };
    const declare = (draft: Draft): string => this.#declaration(draft);
    const compose = (result: ts.Expression, omitsReturn: boolean, draft: Draft): string[] => [
      ...this.#statements(result, draft),
      ...(omitsReturn ? [] : [draft.statement(`return ${this.#name}`)]),
    ];
    if (!ts.isBlock(body)) {
      const whole = (draft: Draft): string[] => [declare(draft), ...compose(body, false, draft)];
      return [rename, replaceBodyWithBlock(node as ts.ArrowFunction, whole)];
    }
    const results = returnedExpressionsOf(this.#whole.reducer);
    const keepsAll = (literal: ts.Expression): boolean => this.#rows.get(literal)!.every(({ kind }) => kind === "kept");
    const endings = new Map<ts.Node, ReturnKind>(
      results.map((result) => [result.parent, branchesOf(result).every(keepsAll) ? "unchanged" : "updated"]),
    );
    const returns = withFewestReturns(body, this.#name, endings, (omitsReturn) =>
      results.map((result) =>
        replaceStatements([result.parent as ts.Statement], (draft) =>
          compose(result, omitsReturn(result.parent), draft),
        ),
      ),
    );
    return [rename, insertAtTop(body, declare), ...returns];
  }
}

export function proposeDestructured(calls: readonly ReduceCall[], reducer: Reducer, context: Context): Proposal {
  const copied = recopiesIn(calls[0]!).map((recopy) => recopy.copied);
  return new DestructuredRewrite(calls, reducer, context).propose(copied);
}
