import { ts } from "#ts";
import { lastStepOf, type Slot } from "../../analysis/aliasing/access-paths.js";
import { kindHolding, type CollectionKind } from "../../analysis/aliasing/allocations.js";
import { isPlainObjectLiteral } from "../../analysis/aliasing/literal-members.js";
import type { Mutation, Operation } from "../../analysis/step/mutations.js";
import { commentsIn } from "../../syntax/comments.js";
import { unwrap } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
import type { Dialect } from "../code/dialect.js";
import type { Draft } from "../code/draft.js";
import { afterOperator, operand } from "../code/expressions.js";

const isLiteral = (node: ts.Expression): boolean =>
  ts.isStringLiteralLike(node) ||
  ts.isNumericLiteral(node) ||
  node.kind === ts.SyntaxKind.TrueKeyword ||
  node.kind === ts.SyntaxKind.FalseKeyword;

function rightOperand(operator: string, value: ts.Expression, draft: Draft): string {
  const isTighter = ts.isPrefixUnaryExpression(value) || (/^[-+]$/.test(operator) && isBinary(value, "*", "/", "%"));
  return isTighter ? draft.carryOver(value) : operand(value, draft);
}

/** Writes the expression that copies a collection and makes changes to the copy. */
export class CopyCode {
  readonly #draft: Draft;
  readonly #dialect: Dialect;
  readonly #otherText: number;
  readonly #keepsLiterals: boolean;

  /**
   * `otherText` is how many characters share the expression's first line. Under a computed key the compiler
   * widens `true` to `boolean`, which `keepsLiterals` stops with `as const`.
   */
  constructor(draft: Draft, dialect: Dialect, otherText: number, keepsLiterals: boolean = false) {
    this.#keepsLiterals = keepsLiterals;
    this.#draft = draft;
    this.#dialect = dialect;
    this.#otherText = otherText;
  }

  /** A copy of the collection `depth` levels down the changes' path, with all of them made. */
  copyAt(depth: number, changes: readonly [Mutation, ...Mutation[]]): string {
    const [first] = changes;
    const source = this.#sourceAt(depth, first);
    const kind = kindAt(depth, first);
    if (kind === "map" || kind === "set") {
      const calls = changes.flatMap((change) => this.#additionsAt(depth, change));
      return `new ${kind === "map" ? "Map" : "Set"}(${source})${calls.join("")}`;
    }
    const members = [`...${source}`];
    for (const change of changes) {
      const added = this.#additionsAt(depth, change);
      if (change.operation.kind === "unshift" && depth === change.path.length) members.unshift(...added);
      else members.push(...(changes.length > 1 ? this.#withComments(added, change) : added));
    }
    const [open, close] = kind === "array" ? ["[", "]"] : ["{", "}"];
    return this.#draft.list(open, members, close, this.#otherText);
  }

  /** Where several statements become one literal, each one's comments go with its first member. */
  #withComments([first, ...rest]: readonly string[], { writes }: Mutation): string[] {
    if (first === undefined) return [];
    return [[...this.#draft.takeCommentsThrough(writes.at(-1)!), first].join("\n"), ...rest];
  }

  #sourceAt(depth: number, change: Mutation): string {
    const source = holderAt(depth, change);
    // Only an array's spread minds undefined.
    if (depth < change.path.length || !change.fallback) return this.#draft.carryOver(source);
    const read = this.#draft.carryOver(unwrap(source));
    return change.kind === "array" ? `(${read} ${this.#dialect.has("??=") ? change.fallback : "||"} [])` : read;
  }

  /** What goes into the copy: members of a literal, or calls chained on a new Map or Set. */
  #additionsAt(depth: number, change: Mutation): string[] {
    const slot = change.path[depth];
    return slot ? [this.#entry(slot, ` ${this.copyAt(depth + 1, [change])}`)] : this.#additionsOf(change.operation);
  }

  #entry({ name, key, inMap }: Slot, spacedValue: string): string {
    const draft = this.#draft;
    if (inMap) return `.set(${draft.carryOver(key!)},${spacedValue})`;
    if (!key) return spacedValue === ` ${name}` ? name! : `${name}:${spacedValue}`;
    return ts.isStringLiteral(key) || ts.isNumericLiteral(key)
      ? `${draft.carryOver(key)}:${spacedValue}`
      : `[${draft.carryOver(key)}]:${spacedValue}`;
  }

  #additionsOf(operation: Operation): string[] {
    const draft = this.#draft;
    switch (operation.kind) {
      case "push":
      case "unshift":
        return operation.values.map((value) => draft.carryOver(value));
      case "add":
        return [`.add(${draft.carryOver(operation.values[0]!)})`];
      case "merge":
        return operation.values.flatMap((value) => this.#merged(value));
      case "update": {
        const { slot, place, value, operator } = operation;
        const old = operand(place, draft);
        return [this.#entry(slot, ` ${old} ${operator} ${value ? rightOperand(operator, value, draft) : 1}`)];
      }
      case "put": {
        const { slot, value } = operation;
        if (this.#keepsLiterals && slot.name === undefined && !slot.inMap && isLiteral(value))
          return [this.#entry(slot, ` ${draft.carryOver(value)} as const`)];
        return [this.#entry(slot, slot.inMap ? ` ${draft.carryOver(value)}` : afterOperator(value, draft))];
      }
    }
  }

  #merged(source: ts.Expression): string[] {
    const isPlain = isPlainObjectLiteral(source) && !commentsIn(source).length;
    return isPlain
      ? source.properties.map((property) => this.#draft.carryOver(property))
      : [`...${operand(source, this.#draft)}`];
  }
}

/** The expression for the collection `depth` levels down a change's path. */
export function holderAt(depth: number, { target, path }: Mutation): ts.Expression {
  let holder = target;
  for (let level = path.length; level > depth; level--) holder = lastStepOf(holder)!.holder;
  return holder;
}

/** The kind of that collection. */
export function kindAt(depth: number, { path, kind }: Mutation): CollectionKind {
  return path[depth] ? kindHolding(path[depth]) : kind;
}
