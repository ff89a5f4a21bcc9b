/* Reads a reducer that does nothing with its accumulator but add to it, whether by copying or by writing. */

import { ts } from "#ts";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import { isPlainObjectLiteral } from "../../analysis/aliasing/literal-members.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { copyOf, propertyParts, type Part } from "../../analysis/step/copy-expressions.js";
import { mutationOf, type Operation } from "../../analysis/step/mutations.js";
import { contains, statementsOf, unwrap } from "../../syntax/nodes.js";
import { isAssignment, isBinary } from "../../syntax/operators.js";
import { declarationOf } from "../../syntax/scope.js";

export interface Addition {
  kind: "add";
  node: ts.Node;
  collection: CollectionKind;
  parts: Part[];
  /** Whether it writes to the accumulator that it was given. */
  mutates: boolean;
  /** Whether a key is assigned, so that `"__proto__"` would set the prototype. */
  assigns: boolean;
}

export interface Branch {
  kind: "branch";
  node: ts.Node;
  condition: ts.Expression;
  whenTrue: Step;
  whenFalse: Step;
}

/** What a step does from some point on. Every path ends in one addition or none. */
export type Step =
  | Addition
  | Branch
  | { kind: "skip"; node?: ts.Node }
  /** A statement that works out a value for what follows. */
  | { kind: "prepare"; node: ts.Statement; rest: Step };

export function stepsIn(step: Step): Step[] {
  if (step.kind === "prepare") return [step, ...stepsIn(step.rest)];
  return step.kind === "branch" ? [step, ...stepsIn(step.whenTrue), ...stepsIn(step.whenFalse)] : [step];
}

export const additionsIn = (step: Step): Addition[] => stepsIn(step).filter((each) => each.kind === "add");

export const canSkip = (step: Step): boolean => stepsIn(step).some(({ kind }) => kind === "skip");

/** The expressions that a part evaluates. */
function operandsOf(part: Part): ts.Node[] {
  return part.kind === "entry" && part.slot.key ? [part.slot.key, part.value] : [part.node];
}

/** The user's own code in a step, without the accumulator's upkeep. */
export function codeIn(step: Step): ts.Node[] {
  return stepsIn(step).flatMap((each) => {
    if (each.kind === "add") return each.parts.flatMap(operandsOf);
    return each.kind === "skip" ? [] : [each.kind === "branch" ? each.condition : each.node];
  });
}

function partsOf(operation: Operation): Part[] | undefined {
  switch (operation.kind) {
    case "push":
    case "add":
      return operation.values.map((node) =>
        ts.isSpreadElement(node)
          ? { kind: "items", node, value: node.expression }
          : { kind: "item", node, value: node },
      );
    case "put":
      return [{ kind: "entry", node: operation.value, slot: operation.slot, value: operation.value }];
    case "merge": {
      const [only, ...more] = operation.values.map(unwrap);
      const isPlain = only && !more.length && isPlainObjectLiteral(only);
      return isPlain ? propertyParts(only.properties) : undefined;
    }
    default:
      return undefined;
  }
}

function branch(node: ts.Node, condition: ts.Expression, whenTrue?: Step, whenFalse?: Step): Step | undefined {
  const doesSomething = whenTrue?.kind !== "skip" || whenFalse?.kind !== "skip";
  return whenTrue && whenFalse && doesSomething ? { kind: "branch", node, condition, whenTrue, whenFalse } : undefined;
}

/** `[...acc, ...(test ? [item] : [])]` is a branch like any other. */
function adding(addition: Addition): Step | undefined {
  const [part, ...more] = addition.parts;
  if (!part) return { kind: "skip" };
  if (part.kind !== "choice" || more.length) return addition;
  const [whenTrue, whenFalse] = [part.whenTrue, part.whenFalse].map((parts) => adding({ ...addition, parts }));
  return branch(addition.node, part.condition, whenTrue, whenFalse);
}

function followedBy(first: Step | undefined, second: Step | undefined): Step | undefined {
  if (second?.kind === "skip") return first;
  if (first?.kind !== "add" || second?.kind !== "add" || first.collection !== second.collection) return undefined;
  return { ...second, parts: [...first.parts, ...second.parts], mutates: first.mutates || second.mutates };
}

class Reader {
  /** What the step takes its accumulator for, also in a copy or a write that adds nothing. */
  readonly kinds = new Set<CollectionKind>();
  readonly #accumulator: Accumulator;

  constructor(accumulator: Accumulator) {
    this.#accumulator = accumulator;
  }

  /** `mayEnd`: running off the end of the statements leads straight to `return acc`. */
  statements([first, ...rest]: readonly ts.Statement[], mayEnd: boolean): Step | undefined {
    if (!first) return mayEnd ? { kind: "skip" } : undefined;
    if (ts.isReturnStatement(first)) {
      const step = first.expression && !rest.length ? this.result(first.expression) : undefined;
      return step && { ...step, node: first };
    }
    const after = this.statements(rest, mayEnd);
    if (this.#prepares(first))
      return after && after.kind !== "skip" ? { kind: "prepare", node: first, rest: after } : undefined;
    if (ts.isExpressionStatement(first)) {
      const step = followedBy(this.#effect(first.expression), after);
      return step && { ...step, node: first };
    }
    if (!ts.isIfStatement(first)) return undefined;
    const isLast = after?.kind === "skip";
    if (first.elseStatement && rest.length && !isLast) return undefined;
    const otherwise = first.elseStatement ? this.statements(statementsOf(first.elseStatement), isLast) : after;
    return branch(first, first.expression, this.statements(statementsOf(first.thenStatement), isLast), otherwise);
  }

  /** An expression whose value is the next accumulator. */
  result(expression: ts.Expression): Step | undefined {
    const node = unwrap(expression);
    const { isAccumulator } = this.#accumulator;
    if (isAccumulator(node)) return { kind: "skip", node: expression };
    if (ts.isConditionalExpression(node))
      return branch(node, node.condition, this.result(node.whenTrue), this.result(node.whenFalse));
    if (isBinary(node, ",")) return followedBy(this.#effect(node.left), this.result(node.right));
    // It gives the value that it stores, and not the accumulator.
    if (isAssignment(node)) return undefined;
    const copy = copyOf(node, (base) => isAccumulator(unwrap(base)));
    if (!copy) {
      const write = this.#write(node);
      return write?.collection === "array" ? undefined : write && adding(write);
    }
    this.kinds.add(copy.kind);
    const assigns = copy.argumentLists.length > 0;
    return adding({ kind: "add", node, collection: copy.kind, parts: copy.parts, mutates: false, assigns });
  }

  /** An expression that runs for what it does to the accumulator. */
  #effect(expression: ts.Expression): Step | undefined {
    const node = unwrap(expression);
    if (ts.isConditionalExpression(node))
      return branch(node, node.condition, this.#effect(node.whenTrue), this.#effect(node.whenFalse));
    if (isBinary(node, "&&")) return branch(node, node.left, this.#effect(node.right), { kind: "skip" });
    if (isBinary(node, "=") && this.#accumulator.isAccumulator(node.left)) return this.result(node.right);
    const write = this.#write(node);
    return write && adding(write);
  }

  #write(node: ts.Expression): Addition | undefined {
    const change = mutationOf(node, this.#accumulator.isAccumulator);
    const parts = change && !change.path.length && !change.fallback && partsOf(change.operation);
    if (parts) this.kinds.add(change.kind);
    return parts ? { kind: "add", node, collection: change.kind, parts, mutates: true, assigns: true } : undefined;
  }

  /** Declarations, checks that throw, and assignments to the step's own variables. Any other effect belongs in a loop. */
  #prepares(statement: ts.Statement): boolean {
    if (ts.isVariableStatement(statement)) return !(statement.declarationList.flags & ts.NodeFlags.Using);
    if (ts.isIfStatement(statement)) {
      const branches = [statement.thenStatement, statement.elseStatement ?? []].flat().flatMap(statementsOf);
      return branches.every((each) => ts.isThrowStatement(each) || this.#prepares(each));
    }
    const write = ts.isExpressionStatement(statement) && statement.expression;
    const variable = write && isAssignment(write) && declarationOf(write.left);
    const { reducer, parameter } = this.#accumulator;
    return Boolean(variable && variable !== parameter && contains(reducer.node, variable));
  }
}

/**
 * Nothing if the reducer reads its accumulator, turns it into another kind of collection, or does anything else that is
 * no addition. `simplify` may first take out a reading that the caller knows how to replace.
 */
export function stepOf(
  accumulator: Accumulator,
  simplify: (step: Step) => Step | undefined = (step) => step,
): Step | undefined {
  const { body } = accumulator.reducer;
  const reader = new Reader(accumulator);
  const whole = ts.isBlock(body) ? reader.statements(body.statements, false) : reader.result(body);
  const step = whole && simplify(whole);
  const reads = (code: ts.Node): boolean => accumulator.occurrences.some((occurrence) => contains(code, occurrence));
  return step && reader.kinds.size <= 1 && !codeIn(step).some(reads) ? step : undefined;
}
