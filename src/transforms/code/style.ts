import { ts } from "#ts";
import { Attached, groupBy, remember } from "../../collections.js";
import { descendants } from "../../syntax/nodes.js";

/** A file's habits, for new code to follow. */
export interface Style {
  indent: string;
  semicolons: boolean;
  singleQuotes: boolean;
  spacedBraces: boolean;
  trailingCommas: boolean;
  /** `item => value`, with no parentheses. Nothing if the file has no such arrow function to go by. */
  bareParameters: boolean | undefined;
  width: number;
}

const USUAL_WIDTHS = [80, 100, 120];
const stylesByFile = new Attached<ts.SourceFile, Style>();

/** `fallback` also settles a tie. */
function commonest<T>(votes: readonly T[], fallback: T): T {
  const groups = groupBy(votes, (vote) => vote);
  const countOf = (vote: T): number => groups.get(vote)?.length ?? 0;
  return [fallback, ...groups.keys()].sort((a, b) => countOf(b) - countOf(a))[0]!;
}

function indentUnitOf(lines: readonly string[]): string {
  const indents = lines.filter((line) => /^\s*[^\s*]/.test(line)).map((line) => /^[ \t]*/.exec(line)![0]);
  const steps = indents.flatMap((indent, index) => {
    const above = indents[index - 1] ?? "";
    return indent.length > above.length && indent.startsWith(above) ? [indent.slice(above.length)] : [];
  });
  return commonest(steps, "  ");
}

/** Formatters leave comments, imports and long strings over the limit, so those lines say nothing of it. */
function widthOf(lines: readonly string[]): number {
  const code = lines.filter((line) => !/^\s*(\*|import )|\/[/*]|["'`].{40,}["'`]/.test(line));
  return USUAL_WIDTHS.find((width) => code.every((line) => line.trimEnd().length <= width)) ?? USUAL_WIDTHS.at(-1)!;
}

/** Its text may end in a semicolon that guards the next line; that one does not count. */
export function endsWithSemicolon(statement: ts.Node): boolean {
  return /\S[ \t]*;$/.test(
    statement.getSourceFile().text.slice(Math.max(statement.pos, statement.end - 40), statement.end),
  );
}

function takesSemicolon(node: ts.Node): boolean {
  return (
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isVariableStatement(node) ||
    ts.isImportDeclaration(node)
  );
}

function couldBeBare({ parameters: [only, ...more], type, typeParameters }: ts.ArrowFunction): boolean {
  if (!only || more.length || type || typeParameters) return false;
  return ts.isIdentifier(only.name) && only.getText() === only.name.getText();
}

const isBare = (arrow: ts.ArrowFunction): boolean => arrow.parameters.end === arrow.equalsGreaterThanToken.pos;

function itemsOf(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  return ts.isNamedImports(node) || ts.isArrayLiteralExpression(node) ? node.elements : undefined;
}

export function styleOf(file: ts.SourceFile): Style {
  return remember(stylesByFile, file, () => {
    const nodes = descendants(file);
    const lines = file.text.split(/\r?\n/);
    const lists = nodes.flatMap((node) => {
      const items = itemsOf(node);
      return items?.length ? [{ items, closing: file.text.slice(items.end, node.end) }] : [];
    });
    const brokenLists = lists.filter(({ closing }) => closing.includes("\n"));
    const flatBraces = lists.filter(({ closing }) => !closing.includes("\n") && closing.endsWith("}"));
    const strings = nodes.filter((node) => ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent));
    const arrows = nodes.filter(ts.isArrowFunction).filter(couldBeBare);
    const quotes = strings.map(({ end }) => file.text[end - 1] === "'");
    const spaces = flatBraces.map(({ closing }) => closing !== "}");
    const commas = brokenLists.map(({ items }) => items.hasTrailingComma);

    return {
      indent: indentUnitOf(lines),
      semicolons: commonest(nodes.filter(takesSemicolon).map(endsWithSemicolon), true),
      singleQuotes: commonest(quotes, false),
      spacedBraces: commonest(spaces, true),
      trailingCommas: commonest(commas, true),
      bareParameters: arrows.length ? commonest(arrows.map(isBare), false) : undefined,
      width: widthOf(lines),
    };
  });
}

export function indentAt(file: ts.SourceFile, offset: number): string {
  const lineStart = file.text.lastIndexOf("\n", offset - 1) + 1;
  return /^[ \t]*/.exec(file.text.slice(lineStart, offset))![0];
}

/** The ending of this line, or of the last one that has any: a file may mix them. */
export function lineEndingAt({ text }: ts.SourceFile, offset: number): string {
  const next = text.indexOf("\n", offset);
  return text[(next < 0 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}
