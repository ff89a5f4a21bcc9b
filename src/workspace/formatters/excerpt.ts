/*
 * What a formatter is given of a file, and what is taken from its answer. Comments mark each rewritten statement, so
 * that it can be found again. Formatting the original shows whether it was clean, and nothing outside the marks is used.
 */

import { ts } from "#ts";
import { isComponent } from "../../syntax/file-kinds.js";
import { descendants } from "../../syntax/nodes.js";
import { syntaxErrorIn } from "../../syntax/parse.js";
import { applyEdits, inOrder, overlaps, type Edit, type Range } from "../../text/edits.js";
import type { Versions } from "./formatter.js";
import { parseScriptOf, StatementLines } from "./statement-lines.js";

/** A file before and after its rewrites, and the edits that lead from one to the other. */
export interface RewrittenFile extends Versions {
  path: string;
  edits: readonly Edit[];
}

export interface Merged {
  /** The rewritten file, with the statements that were clean formatted. */
  text: string;
  /** The share of the rewritten statements that those are, from 0 to 1. */
  share: number;
  /** Whether they are all as the formatter wants them. A rewrite may happen to mend one that was not. */
  isClean: boolean;
}

/** Whole lines of the original, which hold one or more rewrites. */
type Passage = Range & Versions;

const MARK = "// reduce-codemod-mark";
const MARK_LINE = new RegExp(`(?<=^|\\n)[ \\t]*${MARK}\\r?\\n`);
/**
 * Stands in for a file's first statement, so that a `prettier-ignore` above that reaches no other.
 * Its comment stops prettier-plugin-organize-imports, which would open a TypeScript program to find no imports.
 */
const FIRST_STATEMENT = "class First {} // organize-imports-ignore";

function passagesOf(text: string, places: readonly (Range & { edit: Edit })[]): Passage[] {
  const groups: (Range & { edits: Edit[] })[] = [];
  for (const { start, end, edit } of inOrder(places)) {
    if (start >= (groups.at(-1)?.end ?? 0)) groups.push({ start, end, edits: [] });
    const group = groups.at(-1)!;
    group.end = Math.max(group.end, end);
    group.edits.push({ ...edit, start: edit.start - group.start, end: edit.end - group.start });
  }
  return groups.map(({ start, end, edits }) => {
    const before = text.slice(start, end);
    return { start, end, before, after: applyEdits(before, edits) };
  });
}

/** Counts those that no formatter adds or removes. -1 if the file does not parse. */
function statementCount(path: string, text: string): number {
  const file = parseScriptOf(path, text);
  const counts = (node: ts.Node): boolean =>
    ts.isStatement(node) && !ts.isBlock(node) && !ts.isEmptyStatement(node) && !ts.isImportDeclaration(node);
  return syntaxErrorIn(file) ? -1 : descendants(file).filter(counts).length;
}

export class Excerpt {
  readonly #change: RewrittenFile;
  readonly #lineBreak: string;
  /** The original, with a final line break. */
  readonly #text: string;
  readonly #passages: Passage[];
  /** They remove what has no bearing on how those are formatted. */
  readonly #cuts: Edit[];

  constructor(change: RewrittenFile) {
    const { path, before, edits } = change;
    this.#change = change;
    this.#lineBreak = /\r?\n/.exec(before)?.[0] ?? "\n";
    this.#text = before.endsWith("\n") ? before : before + this.#lineBreak;
    const lines = new StatementLines(path, this.#text);
    const { imports } = lines;
    const isInImports = (range: Range): boolean =>
      imports !== undefined && imports.start <= range.start && range.end <= imports.end;
    const places = edits.map((edit) => {
      const range = lines.around(edit);
      return { ...(isInImports(range) ? imports! : range), edit };
    });
    this.#passages = passagesOf(this.#text, places);
    // A plugin that organises imports must see what uses them. A component's statements may have markup between them.
    const needsAll = isComponent(path) || this.#passages.some((passage) => imports && overlaps(passage, imports));
    this.#cuts = (needsAll ? [] : lines.beside(this.#passages)).map((range) => ({
      ...range,
      text: range.start === lines.codeStart ? FIRST_STATEMENT + this.#lineBreak : "",
    }));
  }

  /** With `isCut`, only the rewritten statements and what encloses them. */
  marked(isCut: boolean): Versions {
    const cuts = isCut ? this.#cuts : [];
    const markedAs = (version: keyof Versions): string => {
      const marks = this.#passages.map((passage) => {
        const [opening, closing] = this.#marksOf(passage);
        return { ...passage, text: opening + passage[version] + closing };
      });
      return applyEdits(this.#text, [...cuts, ...marks]);
    };
    return { before: markedAs("before"), after: markedAs("after") };
  }

  merge(formatted: Versions): Merged {
    const { path, before, after } = this.#change;
    const [olds, news] = [this.#passagesIn(formatted.before), this.#passagesIn(formatted.after)];
    const results = this.#passages.map((passage, index) => (olds[index] === passage.before ? news[index] : undefined));
    const edits = this.#passages.map((passage, index) => ({ ...passage, text: results[index] ?? passage.after }));
    const whole = applyEdits(this.#text, edits);
    const text = before === this.#text ? whole : whole.replace(/\r?\n$/, "");
    // Beside untidy code, a semicolon or a parenthesis that comes or goes could join two statements.
    if (text !== after && statementCount(path, text) !== statementCount(path, after))
      return { text: after, share: 0, isClean: false };
    const share = results.filter((each) => each !== undefined).length / results.length;
    return { text, share, isClean: edits.every((edit, index) => edit.text === news[index]) };
  }

  /** A pragma must come first in its file, and the end of a component is markup. So the file's edges get no mark. */
  #marksOf({ start, end }: Range): [string, string] {
    const mark = MARK + this.#lineBreak;
    return [start ? mark : "", end < this.#text.length ? mark : ""];
  }

  /** None if the marks are not all there. */
  #passagesIn(formatted: string): string[] {
    const parts = formatted.split(MARK_LINE);
    if (!this.#marksOf(this.#passages[0]!)[0]) parts.unshift("");
    if (!this.#marksOf(this.#passages.at(-1)!)[1]) parts.push("");
    return parts.length === 2 * this.#passages.length + 1 ? parts.filter((_, index) => index % 2) : [];
  }
}
