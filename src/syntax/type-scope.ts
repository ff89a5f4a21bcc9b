/* Resolves the names in types within one file, as scope.ts does for values. */

import { ts } from "#ts";
import { contains } from "./nodes.js";
import { identifiersIn, isValueReference, lookUp } from "./scope.js";

/** The node throughout which a type's name is visible; nothing if the node declares no type. */
function homeOf(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeParameterDeclaration(node))
    return ts.isInferTypeNode(node.parent) ? ts.findAncestor(node, ts.isConditionalTypeNode) : node.parent;
  if (ts.isImportClause(node) || ts.isImportSpecifier(node) || ts.isNamespaceImport(node)) return node.getSourceFile();
  const isStatement =
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node);
  return isStatement ? node.parent : undefined;
}

/** What `name` means as a type at a node: nothing for a global. An interface can have several declarations. */
export function lookUpType(name: string, at: ts.Node): ts.NamedDeclaration[] {
  const visible = (identifiersIn(at.getSourceFile()).get(name) ?? []).flatMap((identifier) => {
    const declaration = identifier.parent as ts.NamedDeclaration;
    const home = declaration.name === identifier ? homeOf(declaration) : undefined;
    return home && contains(home, at) ? [{ declaration, width: home.end - home.pos }] : [];
  });
  const narrowest = Math.min(...visible.map(({ width }) => width));
  return visible.filter(({ width }) => width === narrowest).map(({ declaration }) => declaration);
}

/** The type or `typeof` that starts with this name, as `A.B` does with `A`. */
function typeStartingWith(node: ts.Node): ts.TypeReferenceNode | ts.TypeQueryNode | undefined {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.left === node ? typeStartingWith(parent) : undefined;
  return ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent) ? parent : undefined;
}

export const isNameInType = (node: ts.Identifier): boolean => typeStartingWith(node) !== undefined;

/** What a name refers to, in a type or in code. Nothing for a global, and for the name of a property or declaration. */
export function meaningsOf(node: ts.Identifier): ts.NamedDeclaration[] {
  const { parent, text } = node;
  const type = typeStartingWith(node);
  if (type) return ts.isTypeQueryNode(type) ? lookUp(text, node) : lookUpType(text, node);
  // `export { A }`, `implements A` and `import B = A.B` take a type as well as a value.
  const isReference = isValueReference(node) || (ts.isQualifiedName(parent) && parent.left === node);
  return isReference ? [...lookUp(text, node), ...lookUpType(text, node)] : [];
}

/** The references to a declaration inside some code, in types too. */
export function mentionsOf(declaration: ts.NamedDeclaration, within: ts.Node): ts.Identifier[] {
  const namesakes = identifiersIn(within).get((declaration.name as ts.Identifier).text) ?? [];
  return namesakes.filter((node) => meaningsOf(node).includes(declaration));
}
