import { ts } from "#ts";
import { contains, rangeOf } from "../../syntax/nodes.js";
import { identifiersIn, isValueReference, lookUp, referencesTo } from "../../syntax/scope.js";
import type { Edit } from "../../text/edits.js";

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

/** Puts another name in place of an expression, and keeps the key of a shorthand. */
export function renamed(node: ts.Node, name: string): Edit {
  const { parent } = node;
  const isKeyToo =
    (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
    (ts.isBindingElement(parent) &&
      parent.name === node &&
      !parent.propertyName &&
      !parent.dotDotDotToken &&
      ts.isObjectBindingPattern(parent.parent));
  return { ...rangeOf(node), text: isKeyToo && node.getText() !== name ? `${node.getText()}: ${name}` : name };
}

/** The variables that go by a name inside some code: each mention, with what it means there. */
export function meaningsOf(name: string, code: ts.Node): (ts.NamedDeclaration | undefined)[] {
  return (identifiersIn(code).get(name) ?? []).flatMap((node) => {
    const declarations = lookUp(name, node);
    const isVariable =
      isValueReference(node) || ts.isTypeQueryNode(node.parent) || declarations.some((each) => each.name === node);
    return isVariable ? [declarations[0]] : [];
  });
}
