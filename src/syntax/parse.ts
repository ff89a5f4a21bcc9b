import { ts } from "#ts";
import { pointFinder } from "../text/lines.js";
import { isJavaScript } from "./file-kinds.js";

/** Past this, the compiler's own recursion can overflow the stack. */
const DEEPEST_NESTING = 500;
const TOO_DEEP = `the code nests more than ${DEEPEST_NESTING} levels deep, which is the limit`;

/** The compiler reads `0755`, `"\033"`, `"\8"` and `08` rightly, but objects as if all code were strict. */
const ONLY_IN_STRICT_CODE = new Set([1121, 1487, 1488, 1489]);

/** Sets each node's parent and gives the deepest nesting. The parser's own pass for parents takes longer than both. */
function linkAndMeasure(file: ts.SourceFile): number {
  const pending: ts.Node[] = [];
  const depths: number[] = [];
  let parent: ts.Node | undefined = file;
  let depth = 0;
  let deepest = 0;
  const link = (child: ts.Node): void => {
    (child as { parent?: ts.Node }).parent = parent;
    // The compiler walks `a + b + c` in a loop, so such a chain is one level.
    const isChained =
      ts.isBinaryExpression(child) && ts.isBinaryExpression(child.parent) && child.parent.left === child;
    pending.push(child);
    depths.push(isChained ? depth : depth + 1);
  };
  for (; parent; parent = pending.pop(), depth = depths.pop() ?? 0) {
    deepest = Math.max(deepest, depth);
    ts.forEachChild(parent, link);
  }
  return deepest;
}

function parseAndMeasure(path: string, text: string): { file: ts.SourceFile; nesting: number } {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const file = ts.createSourceFile(path, text, options);
  return { file, nesting: linkAndMeasure(file) };
}

export function parse(path: string, text: string): ts.SourceFile {
  return parseAndMeasure(path, text).file;
}

/** Nothing if the work overflows the stack, as parsing a file that nests too deeply does. */
export function unlessTooDeep<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** As the compiler reads it. Empty if it cannot be read. */
export const textOnDisk = (path: string): string => ts.sys.readFile(path) ?? "";

function isFlow({ fileName, text, statements }: ts.SourceFile): boolean {
  return isJavaScript(fileName) && /@flow\b/.test(text.slice(0, statements[0]?.getStart()));
}

export function syntaxErrorIn(file: ts.SourceFile): string | undefined {
  // The public way to these needs a whole program.
  const { parseDiagnostics } = file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };
  const mayBeSloppy = isJavaScript(file.fileName) && !ts.isExternalModule(file);
  const error = parseDiagnostics.find(({ code }) => !(mayBeSloppy && ONLY_IN_STRICT_CODE.has(code)));
  if (!error) return undefined;
  if (isFlow(file)) return "it is written in Flow, which cannot be read; leave it out with --ignore";
  const { line, column } = pointFinder(file.text)(error.start);
  const advice = /\p{Surrogate}/u.test(file.text.slice(error.start, error.start + 2))
    ? " That byte is not UTF-8; save the file as UTF-8."
    : "";
  return `syntax error at ${line}:${column}: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}${advice}`;
}

/** Parses a user's file, and throws the cause if it cannot be worked on. */
export function parseOrExplain(path: string, text: string): ts.SourceFile {
  const parsed = unlessTooDeep(() => parseAndMeasure(path, text));
  if (!parsed || parsed.nesting > DEEPEST_NESTING) throw new Error(TOO_DEEP);
  const problem = syntaxErrorIn(parsed.file);
  if (problem) throw new Error(problem);
  return parsed.file;
}
