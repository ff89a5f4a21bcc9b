import { ts } from "#ts";
import { uniqueBy } from "../collections.js";
import type { Range } from "../text/edits.js";

export interface Comment extends Range {
  text: string;
}

function commentsOf(text: string, ranges: readonly ts.CommentRange[] = []): Comment[] {
  return ranges.map(({ pos, end }) => ({ start: pos, end, text: text.slice(pos, end) }));
}

/** The comments in the trivia that starts at `offset`, on this line and the following ones. */
export function commentsAt(text: string, offset: number): Comment[] {
  const trailing = commentsOf(text, ts.getTrailingCommentRanges(text, offset));
  return uniqueBy([...trailing, ...leadingCommentsAt(text, offset)], ({ start }) => start);
}

/** The same, without those that trail the code before `offset` on its line. */
export function leadingCommentsAt(text: string, offset: number): Comment[] {
  return commentsOf(text, ts.getLeadingCommentRanges(text, offset));
}

/** The comments between a node's first and last token, or all those of a file, in order. */
export function commentsIn(root: ts.Node): Comment[] {
  return commentsThrough(root, () => true);
}

/** Those of a file that match a global pattern. Only the code around a match is split into tokens. */
export function commentsMatching(file: ts.SourceFile, pattern: RegExp): Comment[] {
  const offsets = Array.from(file.text.matchAll(pattern), ({ index }) => index);
  const holdsMatch = ({ pos, end }: ts.Node): boolean => offsets.some((offset) => pos <= offset && offset < end);
  return commentsThrough(file, holdsMatch).filter(({ text }) => text.search(pattern) >= 0);
}

function commentsThrough(root: ts.Node, enter: (node: ts.Node) => boolean): Comment[] {
  const { text } = root.getSourceFile();
  const start = ts.isSourceFile(root) ? -1 : root.getStart();
  if (!/\/[/*]/.test(text.slice(Math.max(start, 0), root.end))) return [];
  const found: Comment[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isJSDoc(node) || ts.isJsxText(node) || !enter(node)) continue;
    if (!ts.isToken(node)) for (const child of node.getChildren().toReversed()) pending.push(child);
    else if (node.pos > start) found.push(...commentsAt(text, node.pos));
  }
  return found;
}
