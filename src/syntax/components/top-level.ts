/* What the top level of a component's script shows to its template and its framework. */

import { ts } from "#ts";
import { unique } from "../../collections.js";
import { isComponentScript, realNameOf } from "../file-kinds.js";
import { ancestors, descendants, hasModifier, ownNodes, withoutParentheses } from "../nodes.js";
import { isBinary, writerOf } from "../operators.js";
import { identifiersIn, isValueReference, lookUp } from "../scope.js";

export function topLevelNames(file: ts.SourceFile): string[] {
  return [...identifiersIn(file).keys()].filter((name) => lookUp(name, file).length).sort();
}

export function undeclaredIn(file: ts.SourceFile): string[] {
  return [...identifiersIn(file).keys()].filter((name) => !lookUp(name, file).length);
}

/** Svelte's `$: …` */
function reactiveStatements(file: ts.SourceFile): ts.LabeledStatement[] {
  return file.statements.filter(ts.isLabeledStatement).filter(({ label }) => label.text === "$");
}

/** `$: name = value`, which declares the name if nothing else does. The left may be a pattern. */
export function reactiveAssignments(
  file: ts.SourceFile,
): { names: string[]; target: ts.Expression; value: ts.Expression }[] {
  return reactiveStatements(file).flatMap(({ statement }) => {
    const node = ts.isExpressionStatement(statement) && withoutParentheses(statement.expression);
    if (!node || !isBinary(node, "=")) return [];
    const { left, right } = node;
    const targets = descendants(left)
      .filter(ts.isIdentifier)
      .filter((name) => isValueReference(name) && writerOf(name));
    return [{ names: targets.map(({ text }) => text), target: left, value: right }];
  });
}

/** For each `$:` statement, the component's variables that it spells out. Svelte runs it again when one changes. */
export function reactiveDependencies(file: ts.SourceFile): string[] {
  const implicit = reactiveAssignments(file).flatMap(({ names }) => names);
  const isVariable = (name: ts.Identifier): boolean => {
    const [declaration] = lookUp(name.text, name);
    if (declaration) return lookUp(name.text, file).includes(declaration);
    return name.text.startsWith("$") || implicit.includes(name.text);
  };
  return reactiveStatements(file).map(({ statement }) => {
    const names = descendants(statement).filter(ts.isIdentifier).filter(isValueReference).filter(isVariable);
    return unique(names.map(({ text }) => text))
      .sort()
      .join();
  });
}

/** A value that a template can use, under the name that it would use. */
export interface Exposed {
  name: string;
  node: ts.Node;
}

/** The members of `export default { … }`, `defineExpose({ … })` and their like. */
function optionsIn(statement: ts.Statement): ts.Node[] {
  const isExposing =
    ts.isExportAssignment(statement) ||
    (ts.isExpressionStatement(statement) && statement.getText().startsWith("defineExpose"));
  return isExposing ? ownNodes(statement).filter(ts.isObjectLiteralElement) : [];
}

/** Class members are listed too, because a class prints as its name whatever their types. */
export function exposedIn(file: ts.SourceFile): Exposed[] {
  const declarations: ts.Node[] = [
    ...topLevelNames(file).flatMap((name) => lookUp(name, file)),
    ...descendants(file).filter(ts.isClassElement),
    ...file.statements.flatMap(optionsIn),
  ];
  return [
    ...declarations.flatMap((declaration) => {
      const { name } = declaration as ts.NamedDeclaration;
      return name ? [{ name: name.getText(), node: name }] : [];
    }),
    ...reactiveAssignments(file).map(({ names, value }) => ({ name: names.join(", "), node: value })),
  ];
}

const isInAstro = (node: ts.Node): boolean => realNameOf(node.getSourceFile().fileName).endsWith(".astro");

/** Astro moves an exported variable out of the function that the rest of its script becomes. */
export function isHoistedByAstro(node: ts.Node): boolean {
  const isExported = (above: ts.Node): boolean =>
    ts.isVariableDeclaration(above) && hasModifier(above, ts.ModifierFlags.Export);
  return isInAstro(node) && ancestors(node).some(isExported);
}

/** Whether a framework's compiler reads meaning into this code's statement: a Vue binding, Svelte's tracked reads, an export. */
export function isCompiledByFramework(node: ts.Node): boolean {
  if (!isComponentScript(node.getSourceFile().fileName) || ts.findAncestor(node, ts.isFunctionLike)) return false;
  return !isInAstro(node) || isHoistedByAstro(node);
}
