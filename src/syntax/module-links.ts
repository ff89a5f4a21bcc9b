/* How types get into and out of a file, statement by statement. Where in doubt, everything leads to everything. */

import { ts } from "#ts";
import type { Range } from "../text/edits.js";
import { isJavaScript, isSource } from "./file-kinds.js";
import { descendants, hasModifier, isConst, rangeOf } from "./nodes.js";
import { unlessTooDeep } from "./parse.js";
import { bindingsOf } from "./scope.js";

/** Stands for every export of a module. */
export const EVERY_NAME = "*";
/** What `import "./a"` takes. */
const NO_NAME = "";

/** An export of another module. */
export interface Import {
  specifier: string;
  name: string;
}

/** A change in the type of anything that it takes may show in all that it gives. */
export interface StatementLink extends Range {
  imports: Import[];
  /** Top-level names, and any other word that could be one. */
  reads: string[];
  declares: string[];
  exports: string[];
}

export interface ModuleLinks {
  links: StatementLink[];
  /** The specifiers of `export * from`. */
  passesOn: string[];
  /** Whether files can see its types without importing it. */
  declaresGlobals: boolean;
}

const { SyntaxKind } = ts;

/** What may stand between the keyword and the specifier, as in `import.defer(`. */
const FILLERS = new Set([SyntaxKind.OpenParenToken, SyntaxKind.DotToken, SyntaxKind.DeferKeyword]);
/** What may follow `from "a"` on its line. Most SQL in a string goes on otherwise. */
const ENDS_OF_DECLARATION = new Set([
  SyntaxKind.SemicolonToken,
  SyntaxKind.WithKeyword,
  SyntaxKind.AssertKeyword,
  SyntaxKind.CloseBraceToken,
  SyntaxKind.EndOfFileToken,
]);

/** Where the specifier ends, if the scanner stands after the keyword of an import. */
function endOfSpecifier(keyword: string, scanner: ts.Scanner): number | undefined {
  let token = scanner.scan();
  if (keyword === "from") {
    if (token !== SyntaxKind.StringLiteral) return undefined;
    const end = scanner.getTokenEnd();
    const next = scanner.scan();
    return ENDS_OF_DECLARATION.has(next) || scanner.hasPrecedingLineBreak() ? end : undefined;
  }
  while (FILLERS.has(token)) token = scanner.scan();
  const isText = token === SyntaxKind.StringLiteral || token === SyntaxKind.NoSubstitutionTemplateLiteral;
  return isText ? scanner.getTokenEnd() : undefined;
}

/** How much of a text the parser has to read to meet every import. In most files that is the first few lines. */
function endOfImports(text: string): number {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  for (const { index, 0: keyword } of [...text.matchAll(/\b(?:from|import|require|module)\b/g)].reverse()) {
    scanner.resetTokenState(index + keyword.length);
    const end = endOfSpecifier(keyword, scanner);
    if (end) return end;
  }
  return 0;
}

function specifierOf(node: ts.Node, isInJavaScript: boolean): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  // On a line of its own, the specifier is parsed together with the `*` before it.
  if (ts.isJSDocImportTag(node)) return descendants(node.moduleSpecifier).find(ts.isStringLiteral);
  if (ts.isModuleDeclaration(node)) return node.name;
  // In TypeScript, `require` is a function like any other.
  const isPlainCall = ts.isCallExpression(node) && ts.isIdentifier(node.expression);
  return isPlainCall && !isInJavaScript ? undefined : specifierLoadedBy(node);
}

function importsOf(node: ts.Node, isInJavaScript: boolean): Import[] {
  const literal = specifierOf(node, isInJavaScript);
  if (!literal || !ts.isStringLiteralLike(literal)) return [];
  const isByName = ts.isImportDeclaration(node) || (ts.isExportDeclaration(node) && node.exportClause);
  const names = isByName ? renamingsIn(node).map(([name]) => name) : [EVERY_NAME];
  return (names.length ? names : [NO_NAME]).map((name) => ({ specifier: literal.text, name }));
}

/** Each export that a file takes from another. A `/// <reference path>` counts as a relative import. */
export function importsIn(path: string, text: string): Import[] {
  const isInJavaScript = isJavaScript(path);
  const readsJsDoc = isInJavaScript && /@import|\bimport\s*\(/.test(text);
  const head = readsJsDoc || /<reference\s+path/.test(text) ? text : text.slice(0, endOfImports(text));
  const jsDocParsingMode = readsJsDoc ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseNone;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode };
  const file = head ? unlessTooDeep(() => ts.createSourceFile(path, head, options)) : undefined;
  if (!file) return [];
  const nodes = descendants(file, (node) => !ts.isImportDeclaration(node));
  const inJsDoc = nodes
    .flatMap((node) => (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [])
    .flatMap((doc) => descendants(doc));
  return [
    ...[...nodes, ...inJsDoc].flatMap((node) => importsOf(node, isInJavaScript)),
    ...file.referencedFiles.map(({ fileName }) => ({ specifier: `./${fileName}`, name: NO_NAME })),
  ];
}

/** The specifier in `import("a")`, as a type or a call, and in `require("a")`. */
export function specifierLoadedBy(node: ts.Node): ts.Node | undefined {
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
  if (!ts.isCallExpression(node)) return undefined;
  const callee = ts.isMetaProperty(node.expression) ? node.expression.keywordToken : node.expression.kind;
  const isRequire = ts.isIdentifier(node.expression) && node.expression.text === "require";
  return callee === SyntaxKind.ImportKeyword || isRequire ? node.arguments[0] : undefined;
}

/** `declare global`, `declare module "name"` and `export as namespace Name`. */
function reachesBeyondModule(statement: ts.Statement): boolean {
  if (!ts.isModuleDeclaration(statement)) return ts.isNamespaceExportDeclaration(statement);
  return ts.isStringLiteral(statement.name) || Boolean(statement.flags & ts.NodeFlags.GlobalAugmentation);
}

export const declaresGlobals = (file: ts.SourceFile): boolean =>
  !ts.isExternalModule(file) || file.statements.some(reachesBeyondModule);

const link = (range: Range, parts: Partial<StatementLink>): StatementLink => ({
  ...range,
  imports: [],
  reads: [],
  declares: [],
  exports: [],
  ...parts,
});

/** Each name that an import or export declaration takes, and the name that it gives it. */
export function renamingsIn(statement: ts.ImportDeclaration | ts.ExportDeclaration): [from: string, to: string][] {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const list = ts.isImportDeclaration(statement) ? clause?.namedBindings : statement.exportClause;
  const renamings: [string, string][] = clause?.name ? [["default", clause.name.text]] : [];
  if (list && "name" in list) renamings.push([EVERY_NAME, list.name.text]);
  else
    for (const { propertyName, name } of list?.elements ?? []) renamings.push([(propertyName ?? name).text, name.text]);
  return renamings;
}

/** Nothing for a statement that is no declaration: it may give any name a property or a narrower type. */
function namesDeclaredBy(statement: ts.Statement): string[] | undefined {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(bindingsOf).map(({ name }) => name!.getText());
  if (ts.isExportAssignment(statement)) return statement.isExportEquals ? undefined : [];
  const isNamed =
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement);
  return isNamed ? (statement.name ? [statement.name.text] : []) : undefined;
}

function exportedNamesOf(statement: ts.Statement, names: string[]): string[] {
  const declaration = statement as ts.DeclarationStatement;
  if (ts.isExportAssignment(statement) || hasModifier(declaration, ts.ModifierFlags.Default)) return ["default"];
  return hasModifier(declaration, ts.ModifierFlags.Export) ? names : [];
}

/** A declared return type hides all that is in the body. */
function isHiddenBody(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isFunctionLike(parent) && parent.type !== undefined && "body" in parent && parent.body === node;
}

function linksIn(statement: ts.Statement, variables: ReadonlySet<string>): StatementLink[] {
  const range = rangeOf(statement);
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) {
    const specifier = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text;
    return renamingsIn(statement).map(([name, to]) =>
      link(range, {
        ...(specifier === undefined ? { reads: [name] } : { imports: [{ specifier, name }] }),
        ...(ts.isImportDeclaration(statement) ? { declares: [to] } : { exports: [to] }),
      }),
    );
  }
  const imports = descendants(statement).flatMap((node) => {
    const specifier = ts.isModuleDeclaration(node) ? node.name : specifierLoadedBy(node);
    return specifier && ts.isStringLiteralLike(specifier) ? [{ specifier: specifier.text, name: EVERY_NAME }] : [];
  });
  const visible = descendants(statement, (node) => !isHiddenBody(node));
  const reads = [...new Set(visible.filter(ts.isIdentifier).map(({ text }) => text))];
  const names = namesDeclaredBy(statement);
  if (!names) return [link(range, { imports, reads, exports: [EVERY_NAME] })];
  // An assignment within a declaration narrows the variable for the statements after it.
  const declares = [...names, ...reads.filter((name) => variables.has(name))];
  return [link(range, { imports, reads, declares, exports: exportedNamesOf(statement, names) })];
}

export function linksOf(file: ts.SourceFile): ModuleLinks {
  const { fileName, text, statements } = file;
  // JavaScript declares through comments and assignments, and a declaration file exports more than it says.
  if (isJavaScript(fileName) || !isSource(fileName)) {
    const whole = link({ start: 0, end: text.length }, { imports: importsIn(fileName, text), exports: [EVERY_NAME] });
    return { links: [whole], passesOn: [], declaresGlobals: declaresGlobals(file) };
  }
  const variables = new Set(
    statements
      .filter((each) => ts.isVariableStatement(each) && !each.declarationList.declarations.every(isConst))
      .flatMap((each) => namesDeclaredBy(each)!),
  );
  return {
    links: statements.flatMap((statement) => linksIn(statement, variables)),
    passesOn: statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause, moduleSpecifier }) => (exportClause ? [] : (moduleSpecifier as ts.StringLiteral).text)),
    declaresGlobals: declaresGlobals(file),
  };
}
