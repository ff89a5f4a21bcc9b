import { ts } from "#ts";
import { contains } from "../../syntax/nodes.js";
import { identifiersIn, isValueReference, lookUp, referencesTo, variableNameOf } from "../../syntax/scope.js";

/** The references to a variable, with those in types. */
export function mentionsOf(declaration: ts.NamedDeclaration, within: ts.Node): ts.Identifier[] {
  const inTypes = (identifiersIn(within).get(declaration.name!.getText()) ?? []).filter((node) => {
    const startsName = !ts.isQualifiedName(node.parent) || node.parent.left === node;
    const isQueried =
      startsName &&
      !isValueReference(node) &&
      ts.findAncestor(node.parent, (above) =>
        ts.isQualifiedName(above) ? false : ts.isTypeQueryNode(above) || "quit",
      );
    return isQueried && lookUp(node.text, node).includes(declaration);
  });
  return [...referencesTo(declaration).filter((node) => contains(within, node)), ...inTypes];
}

/** The variables that go by a name inside some code: each mention, with what it means there. */
export function meaningsOf(name: string, code: ts.Node): (ts.NamedDeclaration | undefined)[] {
  const mentions = [name, `$${name}`].flatMap((spelling) => identifiersIn(code).get(spelling) ?? []);
  return mentions.flatMap((node) => {
    const declarations = lookUp(name, node);
    const isVariable =
      isValueReference(node) || ts.isTypeQueryNode(node.parent) || declarations.some((each) => each.name === node);
    return isVariable && [node.text, variableNameOf(node)].includes(name) ? [declarations[0]] : [];
  });
}
