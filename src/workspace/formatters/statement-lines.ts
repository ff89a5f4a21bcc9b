/* Where a file can be cut into statements without splitting a line. A class's members count as statements. */

import { ts } from "#ts";
import { remember } from "../../collections.js";
import { readComponent } from "../../syntax/components/component.js";
import { isComponent } from "../../syntax/file-kinds.js";
import { descendants } from "../../syntax/nodes.js";
import { parse } from "../../syntax/parse.js";
import { overlaps, type Range } from "../../text/edits.js";

/** The whole lines of a statement and the comments above it, or of several statements that share a line. */
interface Lines extends Range {
  isImport: boolean;
}

const REST_OF_LINE = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?\r?\n/y;

/** A component's script has the offsets of the component. */
export function parseScriptOf(path: string, text: string): ts.SourceFile {
  const script = isComponent(path) ? readComponent(path, text).script : { path, text };
  return parse(script.path, script.text);
}

function statementsOf(node: ts.Node): readonly ts.Node[] {
  if (ts.isClassLike(node)) return node.members;
  return "statements" in node ? (node as ts.BlockLike).statements : [];
}

export class StatementLines {
  readonly #text: string;
  readonly #file: ts.SourceFile;
  readonly #byParent = new Map<ts.Node, Lines[]>();

  constructor(path: string, text: string) {
    this.#text = text;
    this.#file = parseScriptOf(path, text);
  }

  /** Where the comments that open the file end. */
  get codeStart(): number {
    return this.#file.getStart();
  }

  /** From the first import to the statement after the last, since a formatter may sort and space them as one. */
  get imports(): Range | undefined {
    const all = this.#linesIn(this.#file);
    const first = all.find(({ isImport }) => isImport);
    const last = all.findLastIndex(({ isImport }) => isImport);
    return first && { start: first.start, end: all[last + 1]?.start ?? all[last]!.end };
  }

  /** The fewest statements that hold a range, or else the whole file. */
  around(range: Range): Range {
    const holders: ts.Node[] = [];
    const holding = (node: ts.Node): ts.Node | undefined =>
      node.pos <= range.start && range.end <= node.end ? node : undefined;
    for (let node: ts.Node | undefined = this.#file; node; node = ts.forEachChild(node, holding)) holders.push(node);
    for (const holder of holders.toReversed()) {
      const all = this.#linesIn(holder);
      const first = all.findLast(({ start }) => start <= range.start);
      const last = all.findLast(({ start }) => start < range.end) ?? first;
      if (!first || !last) continue;
      // An edit that deletes a statement may take the blank lines after it.
      const end = Math.max(first.end, last.end);
      if (/^(\s*\n)?$/.test(this.#text.slice(end, range.end)))
        return { start: first.start, end: Math.max(end, range.end) };
    }
    return { start: 0, end: this.#text.length };
  }

  /** The statements beside some ranges and beside what holds them. The comments that open the file stay, for any pragma. */
  beside(ranges: readonly Range[]): Range[] {
    const isKept = (range: Range): boolean => ranges.some((each) => overlaps(each, range));
    const holdsKept = (node: ts.Node): boolean => isKept({ start: node.getStart(), end: node.end });
    return descendants(this.#file, holdsKept)
      .filter(holdsKept)
      .flatMap((node) => this.#linesIn(node))
      .filter((lines) => !isKept(lines))
      .map(({ start, end }) => ({ start: Math.max(start, this.codeStart), end }));
  }

  #linesIn(parent: ts.Node): Lines[] {
    return remember(this.#byParent, parent, () => {
      const all: Lines[] = [];
      let start: number | undefined;
      for (const statement of statementsOf(parent)) {
        start ??= this.#lineStartOf(statement);
        REST_OF_LINE.lastIndex = statement.end;
        if (start === undefined || !REST_OF_LINE.test(this.#text)) continue;
        all.push({ start, end: REST_OF_LINE.lastIndex, isImport: ts.isImportDeclaration(statement) });
        start = undefined;
      }
      return all;
    });
  }

  /** Nothing if other code comes before it on its line. */
  #lineStartOf(statement: ts.Node): number | undefined {
    const first = ts.getLeadingCommentRanges(this.#file.text, statement.pos)?.[0]?.pos ?? statement.getStart();
    const start = this.#text.lastIndexOf("\n", first) + 1;
    return this.#text.slice(start, first).trim() ? undefined : start;
  }
}
