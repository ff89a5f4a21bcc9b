import { lastAtOrBefore, type Range } from "./edits.js";

/** One-based. */
export interface Point {
  line: number;
  column: number;
}

/** Counts lines as git and GitHub do. The compiler would also break at U+2028 in a string. */
function lineStarts(text: string): number[] {
  const lineBreak = text.includes("\n") ? /\n/g : /\r/g;
  return [0, ...Array.from(text.matchAll(lineBreak), ({ index }) => index + 1)];
}

export function pointFinder(text: string): (offset: number) => Point {
  const starts = lineStarts(text);
  return (offset) => {
    const index = lastAtOrBefore(starts, offset, (start) => start);
    return { line: index + 1, column: offset - starts[index]! + 1 };
  };
}

export function locationFinder(text: string): (range: Range) => Point & { endLine: number; endColumn: number } {
  const pointAt = pointFinder(text);
  return ({ start, end }) => {
    const { line: endLine, column: endColumn } = pointAt(end);
    return { ...pointAt(start), endLine, endColumn };
  };
}
