import { ts } from "#ts";
import { isJavaScript } from "./file-kinds.js";

/** How types get into and out of a file. */
export interface ModuleLinks {
  specifiers: Set<string>;
  /** Whether files can see its types without importing it. */
  declaresGlobals: boolean;
}

function specifierIn(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isJSDocImportTag(node))
    return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
  if (!ts.isCallExpression(node)) return undefined;
  const callee = ts.isMetaProperty(node.expression) ? node.expression.keywordToken : node.expression.kind;
  const isRequire = ts.isIdentifier(node.expression) && node.expression.text === "require";
  return isRequire || callee === ts.SyntaxKind.ImportKeyword ? node.arguments[0] : undefined;
}

/** `declare global`, `declare module "name"` and `export as namespace Name`. */
function reachesBeyondModule(statement: ts.Statement): boolean {
  if (!ts.isModuleDeclaration(statement)) return ts.isNamespaceExportDeclaration(statement);
  return ts.isStringLiteral(statement.name) || Boolean(statement.flags & ts.NodeFlags.GlobalAugmentation);
}

export function linksOf(path: string, text: string): ModuleLinks {
  const { ParseAll, ParseNone } = ts.JSDocParsingMode;
  const file = ts.createSourceFile(path, text, {
    languageVersion: ts.ScriptTarget.Latest,
    // Only JavaScript takes types from its comments.
    jsDocParsingMode: isJavaScript(path) ? ParseAll : ParseNone,
  });
  const specifiers = new Set<string>();
  const pending: ts.Node[] = [file];
  const visitLater = (child: ts.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    const specifier = specifierIn(node);
    if (specifier && ts.isStringLiteralLike(specifier)) specifiers.add(specifier.text);
    (node as { jsDoc?: ts.JSDoc[] }).jsDoc?.forEach(visitLater);
    ts.forEachChild(node, visitLater);
  }
  return { specifiers, declaresGlobals: !ts.isExternalModule(file) || file.statements.some(reachesBeyondModule) };
}
