import { ts } from "#ts";
import { parse } from "../../syntax/parse.js";
import { applyEdits, inOrder, rangesAfter, type Edit, type Range } from "../../text/edits.js";
import { indentAt } from "./style.js";

/** A statement as some edits would leave it. It is parsed alone, so that the cost does not grow with its file. */
export interface Preview {
  file: ts.SourceFile;
  /** The statement as it stands. */
  statement: ts.Node;
  /** Where the text of each edit within it lies. */
  places: Range[];
  /** Where a range of the old text lies, with the edits inside it. */
  placeOf(range: Range): Range;
  /** The same range of the preview, in the whole edited file. */
  inFile<T extends Range>(range: T): T;
}

function growthOf(edits: readonly Edit[]): number {
  return edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
}

function shifted<T extends Range>(range: T, by: number): T {
  return { ...range, start: range.start + by, end: range.end + by };
}

/** Of the statement that holds `node`. */
export function previewOf(node: ts.Node, edits: readonly Edit[]): Preview {
  const file = node.getSourceFile();
  const statement = ts.findAncestor(node, ts.isStatement)!;
  const inside = inOrder(edits.filter((edit) => edit.start < statement.end && statement.getStart() < edit.end));
  const start = Math.min(statement.getStart(), inside[0]?.start ?? Infinity);
  const end = Math.max(statement.end, inside.at(-1)?.end ?? 0);
  const indent = indentAt(file, statement.getStart());
  const offset = start - indent.length;
  const local = inside.map((edit) => shifted(edit, -offset));
  const earlier = edits.filter((edit) => !inside.includes(edit) && edit.end <= start);
  return {
    file: parse(file.fileName, applyEdits(indent + file.text.slice(start, end), local)),
    statement,
    places: rangesAfter(local),
    placeOf: (range) => ({
      start: range.start - offset + growthOf(inside.filter((edit) => edit.start < range.start)),
      end: range.end - offset + growthOf(inside.filter((edit) => edit.end <= range.end)),
    }),
    inFile: (range) => shifted(range, offset + growthOf(earlier)),
  };
}
