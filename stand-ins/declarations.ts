import { ts } from "ts-morph";
import { bare } from "./syntax.js";

/** The functions and the earlier variables of the blocks around a node, nearest first. */
export function declarationsAround(node: ts.Node): (ts.VariableDeclaration | ts.FunctionDeclaration)[] {
  const found: (ts.VariableDeclaration | ts.FunctionDeclaration)[] = [];
  for (let scope = node.parent; scope; scope = scope.parent)
    scope.forEachChild((statement) => {
      if (ts.isFunctionDeclaration(statement) && statement.body) found.push(statement);
      if (ts.isVariableStatement(statement) && statement.end <= node.pos)
        found.push(...statement.declarationList.declarations);
    });
  return found;
}

export const valueOf = (declaration: ts.Node): ts.Node =>
  ts.isVariableDeclaration(declaration) && declaration.initializer ? bare(declaration.initializer) : declaration;
