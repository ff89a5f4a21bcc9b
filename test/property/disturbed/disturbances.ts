/* Ways to respell a fixture. Each takes and gives `{ text, extension }`, and may spoil the program: the caller runs it to see. */

import { ts } from "ts-morph";
import { nodesIn } from "../../../stand-ins/syntax.js";
import { callsIn, edited, inserting, isTyped, parse, replacing, tokensIn } from "./syntax.js";

/** What a rewrite might call its own variables, and globals that it uses. */
const LIKELY_NAMES = ["result", "item", "index", "key", "value", "entry", "list", "Object", "Map", "Set", "Array"];

function eraseTypes(source) {
  if (!isTyped(source)) return source;
  const { outputText } = ts.transpileModule(source.text, {
    fileName: `fixture${source.extension}`,
    compilerOptions: { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext, jsx: ts.JsxEmit.Preserve },
  });
  return { text: outputText, extension: source.extension.replace("ts", "js") };
}

const isShorthand = ({ parent }) =>
  ts.isShorthandPropertyAssignment(parent) ||
  (ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    !parent.propertyName &&
    !parent.dotDotDotToken);
const declares = (node) =>
  [ts.isVariableDeclaration, ts.isParameter, ts.isBindingElement].some((is) => is(node.parent)) &&
  node.parent.name === node;
const isVariable = (node) =>
  ts.isIdentifier(node) &&
  node.parent.propertyName !== node &&
  (node.parent.name !== node || declares(node) || isShorthand(node));

/** Gives a variable the name of another. */
function clashNames(source, random) {
  const variables = nodesIn(parse(source)).filter(isVariable);
  const declared = [...new Set(variables.filter(declares).map(({ text }) => text))];
  return rename(source, random.pick(declared), random.pick(random.oneIn(3) ? LIKELY_NAMES : declared));
}

export function rename(source, from, to) {
  const variables = nodesIn(parse(source)).filter(isVariable);
  const renamed = (node) => (isShorthand(node) && node.parent.name === node ? `${from}: ${to}` : to);
  return edited(
    source,
    variables.filter(({ text }) => text === from).map((node) => replacing(node, renamed(node))),
  );
}

/** Passes a use of the item through a tag that is named like one of the reducer's parameters, and that must keep its name. */
function clashWithTag(source, random) {
  const reducer = random.pick(callsIn(parse(source)))?.arguments[0];
  const names = reducer?.parameters.map(({ name }) => name.getText()) ?? [];
  const uses = reducer?.body ? nodesIn(reducer.body).filter((node) => isVariable(node) && !isShorthand(node)) : [];
  // A real element is never a list, which `concat` would flatten.
  const isConcatenated = (node) => node.parent.expression?.getText().endsWith(".concat");
  const use = random.pick(uses.filter((node) => node.text === names[1] && !isConcatenated(node)));
  if (!use) return source;
  const tag = random.pick(names);
  const [cast, any] = isTyped(source) ? [` as typeof ${use.text}`, ": any"] : ["", ""];
  const factory = `const React = { createElement: (tag${any}, _${any}, child${any}) => (tag === "${tag}" ? child : tag) };\n`;
  const { text } = edited(source, [replacing(use, `(<${tag}>{${use.text}}</${tag}>${cast})`)]);
  return { text: factory + text, extension: isTyped(source) ? ".tsx" : ".jsx" };
}

function dropSemicolons(source) {
  const tokens = tokensIn(parse(source));
  const edits = tokens.flatMap((token, index) => {
    const endsStatement = token.kind === ts.SyntaxKind.SemicolonToken && token.parent.end === token.end;
    if (!endsStatement || ts.isEmptyStatement(token.parent)) return [];
    const next = tokens[index + 1];
    const endsLine = !next || next.getText() === "}" || source.text.slice(token.end, next.getStart()).includes("\n");
    const guard = next && /^[([`+\-/<]/.test(next.getText()) ? [inserting(next.getStart(), ";")] : [];
    return [...guard, replacing(token, endsLine ? "" : "\n")];
  });
  return edited(source, edits);
}

/** One comment that cannot be kept stops a rewrite, so most programs get them in only some of their gaps. */
function addComments(source, random) {
  const file = parse(source);
  const statement = ts.findAncestor(random.pick(callsIn(file)), ts.isStatement) ?? file;
  const isInTag = (token) => ts.isJsxText(token) || ts.SyntaxKind[token.parent.kind].startsWith("Jsx");
  const tokens = tokensIn(statement).filter((token) => !isInTag(token));
  const odds = random.pick([1, 3, 8, 8, tokens.length]);
  const edits = tokens.flatMap((token, index) => {
    if (!random.oneIn(odds)) return [];
    const mayBreakLine = /^([,;([{?:=.]|=>|&&|\|\||\?\?)$/.test(tokens[index - 1]?.getText());
    return inserting(token.getStart(), mayBreakLine && random.oneIn(3) ? ` // c${index}\n` : ` /* c${index} */ `);
  });
  return edited(source, edits);
}

/** In the order in which they can be stacked. */
export const DISTURBANCES = {
  "types erased": eraseTypes,
  "names that clash": clashNames,
  "a tag named like a variable": clashWithTag,
  "no semicolons": dropSemicolons,
  comments: addComments,
};
