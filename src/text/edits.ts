export interface Range {
  start: number;
  end: number;
}

export interface Edit extends Range {
  text: string;
  /** The stretches of the old text that `text` carries over. Verification holds them to their meaning. */
  quotes?: readonly Range[];
  /** The expressions in those that a variable of this name now stands for. */
  renames?: readonly Rename[];
}

export interface Rename extends Range {
  name: string;
}

export function overlaps(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

export function inOrder<T extends Range>(ranges: readonly T[]): T[] {
  return ranges.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copiedTo = 0;
  for (const edit of inOrder(edits)) {
    if (edit.start < copiedTo) throw new Error(`two edits overlap at offset ${edit.start}`);
    result += text.slice(copiedTo, edit.start) + edit.text;
    copiedTo = edit.end;
  }
  return result + text.slice(copiedTo);
}

/** The smallest edit that turns a range of `text` into `replacement`. */
export function narrowestEdit(text: string, range: Range, replacement: string): Edit {
  let { start, end } = range;
  let from = 0;
  let to = replacement.length;
  // Stopping at CR, LF and surrogates keeps both ends off the middle of a line break or a character.
  const isShared = (a: string | undefined, b: string | undefined): boolean =>
    a === b && !/[\r\n\ud800-\udfff]/.test(a ?? "");
  for (; start < end && from < to && isShared(text[start], replacement[from]); from++) start++;
  for (; start < end && from < to && isShared(text[end - 1], replacement[to - 1]); to--) end--;
  return { start, end, text: replacement.slice(from, to) };
}

/** Where each edit's text stands once all are applied. `edits` must be in order. */
export function rangesAfter(edits: readonly Edit[]): Range[] {
  let shift = 0;
  return edits.map((edit) => {
    const start = edit.start + shift;
    shift += edit.text.length - (edit.end - edit.start);
    return { start, end: start + edit.text.length };
  });
}

/** The index of the last item whose key is at most `offset`, or -1. Keys must ascend. */
export function lastAtOrBefore<T>(items: readonly T[], offset: number, keyOf: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyOf(items[middle]!) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** `edits` must be in order. */
export function indexOfEdit(edits: readonly Edit[], edit: Edit): number {
  return edits.lastIndexOf(
    edit,
    lastAtOrBefore(edits, edit.start, ({ start }) => start),
  );
}
