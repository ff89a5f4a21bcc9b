import { ts } from "#ts";
import { annotates } from "../../syntax/annotations.js";
import { commentsIn, type Comment } from "../../syntax/comments.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { descendants, rangeOf } from "../../syntax/nodes.js";
import { inOrder, overlaps, type Edit, type Range, type Rename } from "../../text/edits.js";
import { indentAt, lineEndingAt, styleOf, type Style } from "./style.js";

/** Stands in for a line break inside a string or template, where indenting would change the value. */
const FIXED_BREAK = "\uffff\ufffe\uffff";
const TAB_WIDTH = 4;
/** Breaking up something this short reads worse than a long line does. */
const ALWAYS_FITS = 40;

/** Whether a comment is about the expression after it, and fits before it wherever that goes. */
function isAttached(comment: Comment, node: ts.Node): boolean {
  const isInline = comment.text.startsWith("/*") && !comment.text.includes("\n");
  if (!isInline || comment.start < node.pos || node.getStart() < comment.end || !ts.isExpression(node)) return false;
  const startsParent = node.parent.pos === node.pos;
  if (annotates(comment, node)) return !(startsParent && annotates(comment, node.parent));
  return !startsParent && !node.getSourceFile().text.slice(comment.end, node.getStart()).includes("\n");
}

export function beginsLine(node: ts.Node): boolean {
  return node.getSourceFile().text.slice(node.pos, node.getStart()).includes("\n");
}

function isArgument(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isCallOrNewExpression(parent) && (parent.arguments?.some((each) => each === node) ?? false);
}

/** Whether a comment comes before the end of a node, or trails it on its line. */
function isThrough({ start, end }: Comment, node: ts.Node): boolean {
  if (start < node.end) return true;
  const { text } = node.getSourceFile();
  const gap = text.slice(node.end, start);
  const leadsNext = gap.includes(",") && /^[ \t]*[^\s/)\]}]/.test(text.slice(end, end + 20));
  return /^[ \t,;]*$/.test(gap) && !leadsNext;
}

/** A range as the edits inside it and the stretches between them. */
function splitBy(edits: readonly Edit[], { start, end }: Range): (Range | Edit)[] {
  const pieces: (Range | Edit)[] = [];
  let from = start;
  for (const edit of edits) {
    if (edit.start < from || edit.end > end) continue;
    pieces.push({ start: from, end: edit.start }, edit);
    from = edit.end;
  }
  return [...pieces, { start: from, end }];
}

const withoutSpace = (code: string): string => code.replace(/\s+/g, "");

/**
 * New code for one place in a file. Code is a string with "\n" breaks, indented from column zero;
 * `render` fits it to the place. Tracks which of the old code and its comments have been carried over.
 */
export class Draft {
  readonly #styleOverrides: Partial<Style>;
  readonly #file: ts.SourceFile;
  readonly #replaced: ts.Node;
  #waiting: Comment[];
  #substitutions: Edit[] = [];
  #renames: Rename[] = [];
  /** Each stretch of old code that has been quoted, whether or not the quotation was then used. */
  #quoted: (Range & { code: string })[] = [];
  /** The quotations that stood on lines of their own, each with its node. */
  readonly #standalone = new Map<string, ts.Node>();

  constructor(replaced: ts.Node, comments: readonly Comment[] = commentsIn(replaced), style: Partial<Style> = {}) {
    this.#file = replaced.getSourceFile();
    this.#replaced = replaced;
    this.#styleOverrides = style;
    this.#waiting = [...comments];
  }

  /** The same draft as it stands, for code that may be used in place of what this one writes next. */
  fork(): Draft {
    const fork = new Draft(this.#replaced, this.#waiting, this.#styleOverrides);
    fork.substitute(this.#substitutions);
    fork.#renames = this.#renames;
    fork.#quoted = this.#quoted;
    return fork;
  }

  get style(): Style {
    return { ...styleOf(this.#file), ...this.#styleOverrides };
  }

  /** A node's own text and layout, after any comment that belongs to it. It takes those comments and the ones inside. */
  carryOver(node: ts.Node, omit?: Range): string {
    const attached = this.#take((comment) => isAttached(comment, node));
    const whole = rangeOf(node);
    const kept = omit
      ? [
          { start: whole.start, end: omit.start },
          { start: omit.end, end: whole.end },
        ]
      : [whole];
    const pieces = kept.flatMap((range) => splitBy(this.#substitutions, range));
    this.#waiting = this.#waiting.filter(
      (comment) => !pieces.some((piece) => !("text" in piece) && overlaps(piece, comment)),
    );
    const literals = descendants(node)
      .filter((each) => ts.isStringLiteral(each) || ts.isTemplateLiteralToken(each))
      .map(rangeOf);
    const indent = indentAt(this.#file, whole.start);
    const textOf = (piece: Range | Edit): string =>
      "text" in piece
        ? piece.text.replace(/\n(?=.)/g, `\n${indentAt(this.#file, piece.start).slice(indent.length)}`)
        : this.#dedented(piece, indent, literals);
    const replacements = this.#substitutions.filter(
      (edit) => !this.#renames.some(({ start, end }) => start === edit.start && end === edit.end),
    );
    for (const stretch of kept.flatMap((range) => splitBy(replacements, range)))
      if (!("text" in stretch))
        this.#quoted.push({ ...stretch, code: splitBy(this.#substitutions, stretch).map(textOf).join("") });
    const code = [...attached, pieces.map(textOf).join("")].join(" ");
    if (beginsLine(node)) this.#standalone.set(code, node);
    return code;
  }

  /** From now on, quotes have this code in place of these ranges. Of two that nest, the outer one counts. */
  substitute(edits: readonly Edit[]): void {
    this.#substitutions = [...this.#substitutions, ...edits].sort((a, b) => a.start - b.start || b.end - a.end);
  }

  /** From now on, quotes have this name in place of these expressions. A shorthand keeps its key. */
  rename(nodes: readonly ts.Node[], name: string): void {
    const textFor = (node: ts.Node): string =>
      ts.isShorthandPropertyAssignment(node.parent) && node.getText() !== name ? `${node.getText()}: ${name}` : name;
    this.#renames = [...this.#renames, ...nodes.map((node) => ({ ...rangeOf(node), name }))];
    this.substitute(nodes.map((node) => ({ ...rangeOf(node), text: textFor(node) })));
  }

  /** The comments not yet carried over that come after a node, and do not trail it on its line. */
  takeCommentsBeyond(node: ts.Node): string[] {
    return this.#take((comment) => !isThrough(comment, node));
  }

  /** The comments not yet carried over that come before the end of a node, or trail it on its line. */
  takeCommentsThrough(node: ts.Node): string[] {
    return this.#take((comment) => isThrough(comment, node));
  }

  /** Writes new code for one node, which can then take no comment from outside it. */
  confinedTo<T>(node: ts.Node, write: () => T): T {
    const outside = this.#waiting.filter((comment) => !overlaps(comment, rangeOf(node)));
    this.#waiting = this.#waiting.filter((comment) => !outside.includes(comment));
    const code = write();
    this.#waiting = inOrder([...this.#waiting, ...outside]);
    return code;
  }

  isWaiting({ start }: Comment): boolean {
    return this.#waiting.some((comment) => comment.start === start);
  }

  takeRemainingComments(): string[] {
    return this.#take(() => true);
  }

  indented(code: string): string {
    return code.replace(/^(?=.)/gm, (_, offset: number) =>
      offset === 0 || code[offset - 1] === "\n" ? this.style.indent : "",
    );
  }

  /** Without semicolons, one that starts with a bracket gets a guard. `sequence` drops it where it is needless. */
  statement(code: string): string {
    if (this.style.semicolons) return `${code};`;
    return /^[([]/.test(code) ? `;${code}` : code;
  }

  /** Statements and comments, with nothing before them that could run on into the first. */
  sequence(statements: readonly string[]): string[] {
    return statements.map((code, index) => {
      const previous = statements.slice(0, index).findLast((each) => !each.startsWith("/"));
      return previous === undefined || /^(if|for) \([^]*\n\}$/.test(previous) ? code.replace(/^;/, "") : code;
    });
  }

  block(statements: readonly string[]): string {
    return `{\n${this.indented(this.sequence(statements).join("\n"))}\n}`;
  }

  /**
   * Items between brackets, on one line if they fit beside `otherText` characters, else one a line.
   * An argument that stood on its own lines stays that way.
   */
  list(open: string, items: readonly string[], close: string, otherText: number): string {
    const flat = this.flatList(open, items, close);
    const standalone = items.flatMap((item) => this.#standalone.get(item) ?? []);
    const hugsOneItem = close === ")" && items.length === 1 && standalone.every(isCollectionLiteral);
    const isShort = flat.length <= ALWAYS_FITS && !flat.includes("\n");
    if (!standalone.some(isArgument) && (hugsOneItem || isShort || this.fits(flat, otherText))) return flat;
    return this.brokenList(open, items, close);
  }

  flatList(open: string, items: readonly string[], close: string): string {
    const padding = open.endsWith("{") && this.style.spacedBraces ? " " : "";
    return open + padding + items.join(", ") + padding + close;
  }

  brokenList(
    open: string,
    items: readonly string[],
    close: string,
    comma = this.style.trailingCommas ? "," : "",
  ): string {
    return `${open}\n${this.indented(items.join(",\n"))}${comma}\n${close}`;
  }

  fits(code: string, otherText: number): boolean {
    const indent = indentAt(this.#file, this.#replaced.getStart()).replaceAll("\t", " ".repeat(TAB_WIDTH));
    return !code.includes("\n") && indent.length + otherText + code.length <= this.style.width;
  }

  /** The edit that puts code in a range, indented like the line at `anchor`. */
  render(range: Range, code: string, anchor = range.start): Edit {
    const lineEnding = lineEndingAt(this.#file, range.start);
    const indent = indentAt(this.#file, anchor);
    const text = code
      .replace(/\n(\n*)/g, (breaks) => lineEnding.repeat(breaks.length) + indent)
      .replaceAll(FIXED_BREAK, "\n");
    const written = withoutSpace(code);
    const quotes = this.#quoted.filter((each) => written.includes(withoutSpace(each.code)));
    return { ...range, text, quotes: quotes.map(({ start, end }) => ({ start, end })), renames: this.#renames };
  }

  #take(isDue: (comment: Comment) => boolean): string[] {
    const due = this.#waiting.filter(isDue);
    this.#waiting = this.#waiting.filter((comment) => !due.includes(comment));
    return due.map((comment) => this.#dedented(comment, indentAt(this.#file, comment.start), []));
  }

  #dedented({ start, end }: Range, indent: string, literals: readonly Range[]): string {
    return this.#file.text.slice(start, end).replace(/\r?\n([ \t]*)/g, (lineBreak, own: string, offset: number) => {
      const isInLiteral = literals.some((literal) =>
        overlaps(literal, { start: start + offset, end: start + offset + 1 }),
      );
      return isInLiteral ? lineBreak.replace("\n", FIXED_BREAK) : `\n${own.slice(indent.length)}`;
    });
  }
}
