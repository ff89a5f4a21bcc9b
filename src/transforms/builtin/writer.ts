import { ts } from "#ts";
import type { InlineReduce } from "../../analysis/call/removable.js";
import { refuse } from "../../analysis/refusal.js";
import { commentsIn } from "../../syntax/comments.js";
import { isHoistedByAstro } from "../../syntax/components/top-level.js";
import { contains, rangeOf } from "../../syntax/nodes.js";
import { bindingsOf, identifiersIn, referencesTo } from "../../syntax/scope.js";
import type { Dialect } from "../code/dialect.js";
import { Draft } from "../code/draft.js";
import { asArrowBody, bare, prunedPattern, ternary } from "../code/expressions.js";
import { restOfLine } from "../code/placement.js";
import { indentAt } from "../code/style.js";

/** An expression, or the statements of a block. */
export type CallbackBody = string | readonly string[];

export interface Callback {
  parameters: readonly string[];
  returnType?: string | undefined;
  body: CallbackBody;
}

/** One method call in a chain. `name` includes any type arguments. */
export interface Link {
  name: string;
  callback?: Callback;
  /** The name of the receiver's last method, if this one takes its place and its arguments. */
  replaces?: ts.Node;
}

/** How much of what follows the call on its line has to fit beside it. */
const LONGEST_TAIL = 3;

/** Lays out what replaces one call, much as Prettier would, and keeps a chain that was broken over lines broken. */
export class Writer {
  readonly draft: Draft;
  readonly #reduce: InlineReduce;
  readonly #dialect: Dialect;
  /** The receiver and its dot. */
  readonly #head: string;
  /** The characters that share the replacement's first line, past the indent. */
  readonly #beside: number;
  /** The items of each list, for when it turns out not to fit on one line. */
  readonly #listItems = new Map<string, readonly string[]>();
  readonly #ternaries = new Set<string>();

  /** `addedBefore` is what else the rewrite puts on the first line. */
  constructor(reduce: InlineReduce, dialect: Dialect, addedBefore: string) {
    const { node, nameNode } = reduce.call;
    const file = node.getSourceFile();
    this.#reduce = reduce;
    this.#dialect = dialect;
    this.draft = new Draft(node);
    this.#head = this.draft.carryOver(node.expression, { start: nameNode.getStart(), end: nameNode.end });
    const column = node.getStart() - file.text.lastIndexOf("\n", node.getStart() - 1) - 1;
    const tail = restOfLine(node, node.end).slice(0, LONGEST_TAIL);
    this.#beside = column - indentAt(file, node.getStart()).length + addedBefore.length + tail.length;
  }

  /** A callback with those of the reducer's parameters that `code` needs. `isPartial`: other callbacks share them. */
  callback(code: readonly ts.Node[], body: () => CallbackBody, isPartial = false): Callback {
    const all = this.#reduce.parameters;
    // A pattern's defaults and computed keys are code too.
    const running = [...code, ...all.map(({ name }) => name).filter((name) => !ts.isIdentifier(name))];
    const isUsed = (binding: ts.NamedDeclaration): boolean =>
      referencesTo(binding).some((reference) => running.some((each) => contains(each, reference)));
    // A pattern reads from the item even if nothing uses what it binds.
    const isNeeded = (each: ts.ParameterDeclaration): boolean =>
      bindingsOf(each).some(isUsed) || (!isPartial && !ts.isIdentifier(each.name));
    const parameters = all.slice(0, all.findLastIndex(isNeeded) + 1).map((parameter, position) => {
      if (isNeeded(parameter)) return isPartial ? this.#pruned(parameter, isUsed) : this.draft.carryOver(parameter);
      const unused = [parameter.name.getText(), "_".repeat(position + 1), `_${position}`];
      const isFree = (name: string): boolean =>
        name.startsWith("_") && !running.some((each) => identifiersIn(each).has(name));
      return unused.find(isFree)!;
    });
    return { parameters, body: body() };
  }

  /** The receiver with methods called on it. */
  chain(links: readonly Link[], depth = 0): string {
    const [first] = links;
    if (!first) return this.#receiver();
    if (first.replaces) {
      this.#requireNoCommentAtDot();
      this.draft.substitute([{ ...rangeOf(first.replaces), text: first.name }]);
      return this.draft.carryOver(this.#reduce.call.receiver);
    }
    const lastLine = this.#head.slice(this.#head.lastIndexOf("\n") + 1);
    const isBroken = lastLine !== this.#head;
    const margin = isBroken ? /^\s*/.exec(lastLine)![0] : "";
    const beside = depth ? depth * this.draft.style.indent.length + 1 : isBroken ? 1 : this.#beside;
    const indented = (code: string, by: string): string => code.replace(/\n(?=.)/g, `\n${by}`);
    const startsLine = isBroken && /^\s*\??\.$/.test(lastLine);
    const flat = links.map((link) => this.#call(link, 0, true)).join(".");
    // Astro finds the end of an export by its lines, and stops before one that starts with a dot.
    const staysFlat = (): boolean =>
      isHoistedByAstro(this.#reduce.call.node) || this.draft.fits(flat, beside + lastLine.length);
    if (links.length === 1 || (!startsLine && staysFlat()))
      return this.#head + indented(links.length > 1 ? flat : this.#call(first, beside + lastLine.length), margin);
    const own = startsLine ? margin : margin + this.draft.style.indent;
    const head = startsLine ? this.#head : this.#head.replace(/\??\.$/, (dot) => `\n${own}${dot}`);
    const room = own.length + depth * this.draft.style.indent.length + 2;
    return head + links.map((link) => indented(this.#call(link, room), own)).join(`\n${own}.`);
  }

  /** The same, as an array that is never the receiver itself. */
  newList(links: readonly Link[]): string {
    return this.chain(links.length ? links : [{ name: "slice" }]);
  }

  /** `name(list)`, with the chain as the list and perhaps a callback after it. */
  around(name: string, links: readonly Link[], callback?: Callback): string {
    if (callback)
      return `${name}(${this.#receiver()}, ${this.#call({ name: "", callback }, this.#beside + name.length + this.#head.length + 1).slice(1)}`;
    return this.enclosed(`${name}(`, [this.chain(links, 1)], ")");
  }

  /** Items between brackets that start the replacement. */
  enclosed(open: string, items: readonly string[], close: string): string {
    const flat = this.draft.flatList(open, items, close);
    return this.draft.fits(flat, this.#beside) ? flat : this.draft.brokenList(open, items, close, this.#comma());
  }

  /** A list inside a callback. */
  list(items: readonly string[]): string {
    const [only = "", ...more] = items;
    if (!more.length && !only.includes("\n")) return `[${only}]`;
    const code = this.draft.list("[", items, "]", this.draft.style.indent.length * 3);
    this.#listItems.set(code, items);
    return code;
  }

  ternary(test: string, yes: string, no: string): string {
    const code = ternary(test, yes, no, this.draft, this.draft.style.indent.length * 3);
    if (!code.includes("\n")) this.#ternaries.add(code);
    return code;
  }

  #receiver(): string {
    this.#requireNoCommentAtDot();
    const { receiver } = this.#reduce.call;
    const isEnclosed =
      ts.isParenthesizedExpression(receiver) && !commentsIn(receiver).length && !ts.isOptionalChain(receiver.parent);
    return isEnclosed ? bare(receiver, this.draft) : this.#head.replace(/\s*\??\.\s*$/, "");
  }

  #requireNoCommentAtDot(): void {
    const { receiver, nameNode } = this.#reduce.call;
    // It is about the step that is gone from the chain.
    if (/\/[/*]/.test(receiver.getSourceFile().text.slice(receiver.end, nameNode.getStart())))
      refuse("unfaithful-edit");
  }

  #comma(): string {
    const { node } = this.#reduce.call;
    const wasBroken = node.getSourceFile().text.slice(node.arguments.end, node.end).includes("\n");
    const isWanted = wasBroken ? node.arguments.hasTrailingComma : this.draft.style.trailingCommas;
    return isWanted && this.#dialect.has("f(a,)") ? "," : "";
  }

  #call({ name, callback }: Link, beside: number, staysFlat = false): string {
    if (!callback) return `${name}()`;
    const { draft } = this;
    const { parameters, returnType, body } = callback;
    const [only = "", ...more] = parameters;
    const canBeBare = !more.length && !returnType && /^[\w$]+$/.test(only);
    const isBare = canBeBare && (draft.style.bareParameters ?? this.#dialect.hasBareParametersNearby());
    const signature = isBare ? only : `(${parameters.join(", ")})${returnType ? `: ${returnType}` : ""}`;
    if (!this.#dialect.has("=>") && !ts.isArrowFunction(this.#reduce.accumulator.reducer.node)) {
      const statements = typeof body === "string" ? [draft.statement(`return ${body}`)] : body;
      return `${name}(function (${parameters.join(", ")}) ${draft.block(statements)})`;
    }
    if (typeof body !== "string") return `${name}(${signature} => ${draft.block(body)})`;
    const expression = asArrowBody(body);
    const flat = `${name}(${signature} => ${this.#ternaries.has(body) ? `(${body})` : expression})`;
    const hugs = /^(\(\{|\[)\n[^]*\n(\}\)|\])$/.test(expression) && !/\n[^\s\]}]/.test(expression);
    if (staysFlat || hugs || draft.fits(flat, beside)) return flat;
    const items = this.#listItems.get(body);
    if (items) return `${name}(${signature} => ${draft.brokenList("[", items, "]")})`;
    return `${name}(${signature} =>\n${draft.indented(expression)}${this.#comma()}\n)`;
  }

  /** A simple pattern without the names that are not used. */
  #pruned(parameter: ts.ParameterDeclaration, isUsed: (binding: ts.NamedDeclaration) => boolean): string {
    const { name, type } = parameter;
    if (ts.isIdentifier(name) || bindingsOf(parameter).every(isUsed)) return this.draft.carryOver(parameter);
    const pattern = prunedPattern(name, isUsed, this.draft);
    return type ? `${pattern}: ${this.draft.carryOver(type)}` : pattern;
  }
}
