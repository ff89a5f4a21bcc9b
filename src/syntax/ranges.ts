/* From a range of a file's text to what is in it. */

import { ts } from "#ts";
import { uniqueBy } from "../collections.js";
import { lastAtOrBefore, overlaps, type Range } from "../text/edits.js";
import { commentsAt, commentsIn, type Comment } from "./comments.js";

/** The outermost nodes that lie wholly in a range, in order. */
export function nodesWithin(file: ts.SourceFile, range: Range): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (!overlaps({ start: node.pos, end: node.end }, range)) return;
    if (node.end <= range.end && node.getStart() >= range.start) found.push(node);
    else ts.forEachChild(node, visit, visitList);
  };
  const visitList = (list: readonly ts.Node[]): void => {
    const first = lastAtOrBefore(list, range.start, ({ pos }) => pos);
    const last = lastAtOrBefore(list, range.end, ({ pos }) => pos);
    list.slice(Math.max(first, 0), last + 1).forEach(visit);
  };
  visitList(file.statements);
  return found;
}

export function commentsWithin(file: ts.SourceFile, range: Range): Comment[] {
  const all = nodesWithin(file, range).flatMap((node) => [
    ...commentsAt(file.text, node.pos),
    ...commentsIn(node),
    ...commentsAt(file.text, node.end),
  ]);
  const inside = all.filter((comment) => overlaps(comment, range));
  return uniqueBy(inside, ({ start }) => start);
}

/** The token at an offset, or the one that follows the space or comment there. */
export function tokenAt(file: ts.SourceFile, offset: number): ts.Node {
  let node: ts.Node = file;
  while (!ts.isToken(node)) {
    const children = node.getChildren(file);
    let index = Math.max(
      lastAtOrBefore(children, offset, ({ pos }) => pos),
      0,
    );
    while (children[index] && ts.isJSDoc(children[index]!)) index++;
    if (!children[index]) break;
    node = children[index]!;
  }
  return node;
}
