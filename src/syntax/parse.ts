import { ts } from "#ts";

/** Past this, the compiler's own recursion can overflow the stack. */
const DEEPEST_NESTING = 500;
const TOO_DEEP = `the code nests more than ${DEEPEST_NESTING} levels deep, which is the limit`;

export function parse(path: string, text: string): ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile(path, text, options, true);
}

export function syntaxErrorIn(file: ts.SourceFile): string | undefined {
  // The public way to these needs a whole program.
  const [error] = (file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
  if (!error) return undefined;
  const { line, character } = file.getLineAndCharacterOfPosition(error.start);
  const advice = /\p{Surrogate}/u.test(file.text.slice(error.start, error.start + 2))
    ? " That byte is not UTF-8; save the file as UTF-8."
    : "";
  return `syntax error at ${line + 1}:${character + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}${advice}`;
}

function nestsTooDeep(file: ts.SourceFile): boolean {
  const pending: [ts.Node, number][] = [[file, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, depth] = next;
    if (depth > DEEPEST_NESTING) return true;
    // The compiler walks `a + b + c` in a loop, so such a chain is one level.
    const chained = ts.isBinaryExpression(node) && ts.isBinaryExpression(node.left) ? node.left : undefined;
    node.forEachChild((child) => void pending.push([child, child === chained ? depth : depth + 1]));
  }
  return false;
}

/** Parses a user's file, and throws the cause if it cannot be worked on. */
export function parseOrExplain(path: string, text: string): ts.SourceFile {
  let file: ts.SourceFile;
  try {
    file = parse(path, text);
  } catch (error) {
    throw error instanceof RangeError ? new Error(TOO_DEEP) : error;
  }
  const problem = nestsTooDeep(file) ? TOO_DEEP : syntaxErrorIn(file);
  if (problem) throw new Error(problem);
  return file;
}
