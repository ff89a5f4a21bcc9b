/* What stands behind each of a file's exports, in ES or CommonJS syntax. */

import { ts } from "#ts";
import { accessedName, isAccess } from "./accesses.js";
import { EVERY_NAME, renamingsIn } from "./module-links.js";
import { hasModifier, unwrap } from "./nodes.js";
import { isBinary } from "./operators.js";
import { bindingsOf, lookUp } from "./scope.js";
import { lookUpType } from "./type-scope.js";

export interface Exported {
  /** `EVERY_NAME` where all that the node has is passed on. */
  name: string;
  /** A declaration, a value, or the specifier of another module. */
  node: ts.Node;
  /** For a specifier, the name that is taken from its module. Empty for the module as a whole. */
  taken?: string[];
}

/** `export { a as b }`, `export * as b` and `export *`. */
function listedIn(statement: ts.ExportDeclaration): Exported[] {
  const { exportClause, moduleSpecifier } = statement;
  if (!exportClause) return [{ name: EVERY_NAME, node: moduleSpecifier!, taken: [] }];
  return renamingsIn(statement).flatMap(([from, name]): Exported[] => {
    if (moduleSpecifier) return [{ name, node: moduleSpecifier, taken: from === EVERY_NAME ? [] : [from] }];
    return [...lookUp(from, statement), ...lookUpType(from, statement)].map((node) => ({ name, node }));
  });
}

/** `module.exports = …` and `exports.name = …`. */
function assignedIn({ left, right }: ts.BinaryExpression): Exported[] {
  const isExports = (node: ts.Node): boolean => ["exports", "module.exports"].includes(node.getText());
  if (isAccess(left) && isExports(left.expression)) return [{ name: accessedName(left) ?? "", node: right }];
  if (!isExports(left)) return [];
  const value = unwrap(right);
  if (!ts.isObjectLiteralExpression(value)) return [{ name: EVERY_NAME, node: value }];
  return value.properties.flatMap((property) => {
    if (ts.isShorthandPropertyAssignment(property)) return { name: property.name.text, node: property.name };
    return ts.isPropertyAssignment(property) ? { name: property.name.getText(), node: property.initializer } : [];
  });
}

function declaredIn(statement: ts.Statement): Exported[] {
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.flatMap(bindingsOf)
    : [statement as ts.DeclarationStatement];
  return declarations.flatMap((node) => {
    if (hasModifier(node, ts.ModifierFlags.Default)) return { name: "default", node };
    return node.name && hasModifier(node, ts.ModifierFlags.Export) ? { name: node.name.getText(), node } : [];
  });
}

/** In order. A name has several entries under overloads, merging and repeated assignment. */
export function exportsOf(file: ts.SourceFile): Exported[] {
  return file.statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) return listedIn(statement);
    if (ts.isExportAssignment(statement)) return { name: "default", node: statement.expression };
    const write = ts.isExpressionStatement(statement) ? statement.expression : statement;
    return isBinary(write, "=") ? assignedIn(write) : declaredIn(statement);
  });
}
