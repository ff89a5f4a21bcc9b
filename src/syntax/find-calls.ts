/* Finds the calls that may reduce. It runs on every file that is parsed, so it walks only code that has a telling word. */

import { ts } from "#ts";
import { FUNCTION_NAMES, stepsTo, type Export } from "../catalog/libraries.js";
import { Attached, remember } from "../collections.js";
import { lastAtOrBefore } from "../text/edits.js";
import { asMethodCall, rootOf } from "./accesses.js";
import { exportBehind, exportBoundBy } from "./imports.js";
import { descendants, unwrap } from "./nodes.js";
import { referencesTo } from "./scope.js";

export interface PossibleCall {
  node: ts.CallExpression;
  /** Set when the callee comes from another module. */
  imported: Export | undefined;
}

const possibleCallsByFile = new Attached<ts.SourceFile, PossibleCall[]>();

function nodesAroundMentions(file: ts.SourceFile): ts.Node[] {
  const mentions = Array.from(file.text.matchAll(/reduce|\bscan\b/g), ({ index }) => index);
  const hasMention = ({ pos, end }: ts.Node): boolean => (mentions[lastAtOrBefore(mentions, end, Number)] ?? -1) >= pos;
  return descendants(file, hasMention).filter(hasMention);
}

export const isReduceMethod = (name: string | undefined): boolean => name === "reduce" || name === "reduceRight";

const isTelling = (value: Export | undefined): boolean =>
  value !== undefined && FUNCTION_NAMES.has(stepsTo(value).at(-1) ?? "");

/** `fold` in `import { reduce as fold }`, `import fold from "lodash/reduce"` or `const fold = _.reduce`. */
function namesGivenBy(node: ts.Node): ts.NamedDeclaration[] {
  const mayRename = (each: ts.Node): each is ts.NamedDeclaration =>
    ts.isImportClause(each) ||
    ts.isImportSpecifier(each) ||
    ts.isNamespaceImport(each) ||
    ts.isImportEqualsDeclaration(each) ||
    ts.isBindingElement(each) ||
    ts.isVariableDeclaration(each);
  const isName = ts.isIdentifier(node) && FUNCTION_NAMES.has(node.text);
  const isModule = ts.isStringLiteralLike(node) && isTelling({ module: node.text, names: [] });
  if (!isName && !isModule) return [];
  const holder = ts.findAncestor(node.parent, (each) =>
    ts.isCallExpression(each) && each.arguments[0] !== node
      ? "quit"
      : mayRename(each) || ts.isImportDeclaration(each) || (ts.isStatement(each) && "quit"),
  );
  return holder
    ? descendants(holder)
        .filter(mayRename)
        .filter((each) => isTelling(exportBoundBy(each)))
    : [];
}

/** Spares most files the cost of working out their scopes. */
function mayBeImported(callee: ts.Expression, file: ts.SourceFile, hasCallsToLoad: boolean): boolean {
  const root = rootOf(callee);
  if (hasCallsToLoad || root === unwrap(callee)) return true;
  const isNamesake = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === (root as ts.Identifier).text;
  return (
    ts.isIdentifier(root) &&
    file.statements.some((statement) => ts.isImportDeclaration(statement) && descendants(statement).some(isNamesake))
  );
}

function callThrough(reference: ts.Node): ts.CallExpression[] {
  const call = ts.findAncestor(reference, ts.isCallExpression);
  return call && rootOf(call.expression) === reference ? [call] : [];
}

/** In source order: every call of a method named reduce, and of an import named as a library's reducer is. */
export function possibleCallsIn(file: ts.SourceFile): PossibleCall[] {
  return remember(possibleCallsByFile, file, () => {
    const nodes = nodesAroundMentions(file);
    const hasCallsToLoad = /\b(require|import)\s*\(/.test(file.text);
    const byName = nodes
      .filter(ts.isCallExpression)
      .filter((node) => FUNCTION_NAMES.has(asMethodCall(node)?.name ?? "") || ts.isCallExpression(node.expression));
    const byAlias = nodes.flatMap(namesGivenBy).flatMap(referencesTo).flatMap(callThrough);
    const aliased = new Set(byAlias);
    return [...new Set([...byName, ...byAlias])]
      .map((node) => {
        const isWorthAsking = aliased.has(node) || mayBeImported(node.expression, file, hasCallsToLoad);
        return { node, imported: isWorthAsking ? exportBehind(node.expression) : undefined };
      })
      .filter(({ node, imported }) => isTelling(imported) || isReduceMethod(asMethodCall(node)?.name))
      .sort((a, b) => unwrap(a.node.expression).end - unwrap(b.node.expression).end);
  });
}
