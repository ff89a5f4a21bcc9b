import { ts } from "#ts";
import { reduceCallsIn, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { ancestors } from "../../syntax/nodes.js";
import type { Edit } from "../../text/edits.js";
import { indentAt, lineEndingAt } from "../../transforms/code/style.js";

const DIRECTIVE = "reduce-codemod-ignore";
/** A comment that must stay right above the line that it is for. */
const BINDS_TO_NEXT_LINE =
  /^\s*\/[/*].*(next-line|ignore next|@ts-(ignore|expect-error)|(biome|prettier|oxfmt)-ignore)/;

function lineStartAt(text: string, offset: number): number {
  return offset && text.lastIndexOf("\n", offset - 1) + 1;
}

function startsLine(text: string, offset: number): boolean {
  // Not trim(): the markup of a component is blanked with other whitespace.
  return /^[ \t]*$/.test(text.slice(lineStartAt(text, offset), offset));
}

function commentAbove(file: ts.SourceFile, offset: number): Edit {
  const { text } = file;
  let start = lineStartAt(text, offset);
  while (start && BINDS_TO_NEXT_LINE.test(text.slice(lineStartAt(text, start - 1), start)))
    start = lineStartAt(text, start - 1);
  return { start, end: start, text: `${indentAt(file, offset)}// ${DIRECTIVE}${lineEndingAt(file, offset)}` };
}

/** A comment that opts this call out and no call outside it: on a line of its own if it can be, or else inline. */
export function ignoreCommentFor(call: ReduceCall): Edit {
  const file = call.node.getSourceFile();
  const isMethod = call.receiver.end <= call.nameNode.getStart();
  const dot = isMethod ? /(\?\.|\.)$/.exec(file.text.slice(call.receiver.end, call.nameNode.getStart())) : null;
  if (dot && startsLine(file.text, call.receiver.end + dot.index))
    return commentAbove(file, call.receiver.end + dot.index);

  const holder = [call.node, ...ancestors(call.node, file)].findLast(
    (node) => node.getStart() >= lineStartAt(file.text, call.node.getStart()) && startsLine(file.text, node.getStart()),
  );
  const isInJsxText = holder && (ts.isJsxElement(holder.parent) || ts.isJsxFragment(holder.parent));
  const isOutside = ({ node }: ReduceCall): boolean => node.end <= call.nameNode.getStart() || node.end > call.node.end;
  const coversOthers = (covered: ts.Node): boolean =>
    reduceCallsIn(file).some(
      (other) => covered.pos <= other.node.pos && other.node.end <= covered.end && isOutside(other),
    );
  if (holder && !isInJsxText && !coversOthers(holder)) return commentAbove(file, holder.getStart());
  const start = isMethod ? call.receiver.end : call.node.getStart();
  return { start, end: start, text: isMethod ? ` /* ${DIRECTIVE} */` : `/* ${DIRECTIVE} */ ` };
}
