/* A type that does not resolve accepts anything, so the compiler could not object to a wrong rewrite. */

import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { mayBe } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { isEmptyLiteral } from "../../syntax/literals.js";
import { descendants, excerptOf } from "../../syntax/nodes.js";
import { identifiersIn } from "../../syntax/scope.js";

const CONTAINERS: ReadonlySet<string> = new Set(["Array", "Map", "Set"].flatMap((name) => [name, `Readonly${name}`]));

/** Whether an empty seed fits whatever this part of the type turns out to be. */
function describesContents(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isArrayTypeNode(parent)) return true;
  if (ts.isIndexSignatureDeclaration(parent) || ts.isPropertySignature(parent) || ts.isMappedTypeNode(parent))
    return parent.type === node;
  if (!ts.isTypeReferenceNode(parent)) return false;
  const name = parent.typeName.getText();
  return CONTAINERS.has(name) || (name === "Record" && parent.typeArguments?.[1] === node);
}

function localTypesNamed(name: ts.Node): ts.Node[] {
  const namesakes = identifiersIn(name.getSourceFile()).get(name.getText()) ?? [];
  return namesakes
    .map(({ parent }) => parent)
    .filter((node) => ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node));
}

/**
 * A name that the type relies on and the compiler cannot resolve. It then acts as `any`, so a rewrite
 * would verify now and could break once the dependency is installed.
 */
function unresolvedPartOf(type: ts.TypeNode, seedIsEmpty: boolean, types: FileTypes): ts.Node | undefined {
  const matters = (node: ts.Node): boolean => !seedIsEmpty || !describesContents(node);
  const reached = new Set<ts.Node>([type]);
  for (const root of reached) {
    for (const node of descendants(root, matters).filter(matters)) {
      const name = ts.isTypeReferenceNode(node)
        ? node.typeName
        : ts.isExpressionWithTypeArguments(node)
          ? node.expression
          : undefined;
      if ((name || ts.isImportTypeNode(node) || ts.isTypeQueryNode(node)) && mayBe(node, types, "unresolved"))
        return node;
      for (const declaration of name ? localTypesNamed(name) : []) reached.add(declaration);
    }
  }
  return undefined;
}

export function requireResolved(type: ts.TypeNode, { seed }: ReduceCall, types: FileTypes): void {
  const unresolved = unresolvedPartOf(type, !seed || isEmptyLiteral(seed), types);
  if (unresolved) refuse("unresolved-type", `It is ${excerptOf(unresolved)}.`, unresolved);
}
