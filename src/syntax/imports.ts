/* Which module's export an expression stands for, through every form of import and through constants. */

import { ts } from "#ts";
import type { Export } from "../catalog/libraries.js";
import { accessedName, isAccess } from "./accesses.js";
import { literalTextOf } from "./literals.js";
import { specifierLoadedBy } from "./module-links.js";
import { unwrap } from "./nodes.js";
import { declarationOf, isReassigned } from "./scope.js";

function whole(specifier: ts.Node | undefined): Export | undefined {
  const module = specifier && literalTextOf(specifier as ts.Expression);
  return module === undefined ? undefined : { module, names: [] };
}

function member(owner: Export | undefined, name: string | undefined): Export | undefined {
  return owner && name !== undefined ? { module: owner.module, names: [...owner.names, name] } : undefined;
}

export function exportBoundBy(node: ts.Node): Export | undefined {
  if (ts.isImportClause(node)) return member(whole(node.parent.moduleSpecifier), "default");
  if (ts.isNamespaceImport(node)) return whole(node.parent.parent.moduleSpecifier);
  if (ts.isImportSpecifier(node))
    return member(whole(node.parent.parent.parent.moduleSpecifier), (node.propertyName ?? node.name).text);
  if (ts.isImportEqualsDeclaration(node)) return whole(specifierLoadedBy(node.moduleReference));
  if (ts.isBindingElement(node)) {
    const owner = node.dotDotDotToken || node.initializer ? undefined : exportBoundBy(node.parent.parent);
    const key = ts.isObjectBindingPattern(node.parent) ? (node.propertyName ?? node.name) : node;
    const name = ts.isIdentifier(key) || ts.isStringLiteral(key) ? key.text : undefined;
    return owner && !isReassigned(node) ? member(owner, name) : undefined;
  }
  const value = ts.isVariableDeclaration(node) && node.initializer && exportBehind(node.initializer);
  return value && !isReassigned(node) ? value : undefined;
}

export function exportBehind(expression: ts.Expression): Export | undefined {
  const node = unwrap(expression);
  if (isAccess(node)) return member(exportBehind(node.expression), accessedName(node));
  // Only `require` gives the module at once, and `import()` a promise of it.
  if (ts.isCallExpression(node) && ts.isIdentifier(node.expression)) return whole(specifierLoadedBy(node));
  if (ts.isAwaitExpression(node)) {
    const loaded = unwrap(node.expression);
    const isImport = ts.isCallExpression(loaded) && loaded.expression.kind === ts.SyntaxKind.ImportKeyword;
    return isImport ? whole(loaded.arguments[0]) : undefined;
  }
  const declaration = declarationOf(node);
  // Only an earlier variable counts, so following these ends.
  const variable = ts.findAncestor(
    declaration,
    (each) => ts.isVariableDeclaration(each) || (ts.isFunctionLike(each) && "quit"),
  );
  return declaration && !(variable && variable.end > node.pos) ? exportBoundBy(declaration) : undefined;
}

const keyOf = ({ module, names }: Export): string => JSON.stringify([module, ...names]);

/** By file name, since a file is parsed anew after each edit and its imports stay the same. Few files have an entry. */
const redirectsByFile = new Map<string, Map<string, Export>>();

/** Records where a file's imports lead when that is not where they say: through a re-export, or an alias for a path. */
export function redirectImports(file: ts.SourceFile, redirects: readonly (readonly [Export, Export])[]): void {
  if (redirects.length) redirectsByFile.set(file.fileName, new Map(redirects.map(([from, to]) => [keyOf(from), to])));
  else redirectsByFile.delete(file.fileName);
}

export function originOf(value: Export, file: ts.SourceFile): Export {
  return redirectsByFile.get(file.fileName)?.get(keyOf(value)) ?? value;
}
