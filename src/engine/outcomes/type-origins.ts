/* Follows a type back through annotations, values and imports, to where the compiler lost it. */

import { ts } from "#ts";
import { isOnly, mayBe, PRIMITIVE_KINDS } from "../../analysis/values/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { accessedName, isAccess } from "../../syntax/accesses.js";
import { MACROS } from "../../syntax/components/additions.js";
import { reactiveAssignments } from "../../syntax/components/top-level.js";
import { isComponent, isComponentScript, isJavaScript } from "../../syntax/file-kinds.js";
import { functionAround, returnedExpressionsOf } from "../../syntax/functions.js";
import { specifiersInJsDocOf } from "../../syntax/jsdoc-types.js";
import { exportsOf } from "../../syntax/module-exports.js";
import { EVERY_NAME, specifierLoadedBy } from "../../syntax/module-links.js";
import { descendants, isCast } from "../../syntax/nodes.js";
import { isValueReference, lookUp } from "../../syntax/scope.js";
import { lookUpType } from "../../syntax/type-scope.js";
import { isClientNotGenerated } from "../../workspace/missing-module.js";
import { resolverFor } from "../../workspace/modules.js";
import type { ProjectState } from "../project-state.js";

/** The specifier of a module that did not resolve, or a name that nothing declares. */
export type Origin = ts.StringLiteralLike | ts.Identifier;

interface Modules {
  /** The path that a specifier leads to. It need not be a node that the checker has. */
  resolve(specifier: ts.StringLiteralLike): string | undefined;
  /** The project's own file that a specifier leads to. */
  fileBehind(specifier: ts.StringLiteralLike): ts.SourceFile | undefined;
}

/** A node, and the part of its type that is wanted: members by name, outermost first, or what calling it gives. */
type Lead = readonly [node: ts.Node | undefined, wanted: readonly string[]];

const RESULT = "()";
/** Far more than real code needs, and few enough to keep a skip cheap. */
const MOST_LEADS = 2000;

const modulesByState = new Attached<ProjectState, Modules>();

function modulesOf(state: ProjectState): Modules {
  const parsed = new Map<string, ts.SourceFile>();
  let ownFiles: ReadonlySet<string> | undefined;
  const resolver = resolverFor(state.settings);
  const resolve = (specifier: ts.StringLiteralLike): string | undefined =>
    resolver(specifier.text, specifier.getSourceFile().fileName)[0]?.resolvedFileName;
  return {
    resolve,
    fileBehind(specifier) {
      const file = resolve(specifier);
      ownFiles ??= new Set(state.checker.ownFiles());
      if (!file || file.endsWith(".json") || !ownFiles.has(file)) return undefined;
      return remember(parsed, file, () => state.fileAt(file));
    },
  };
}

const leadsTo = (nodes: readonly (ts.Node | undefined)[], wanted: readonly string[] = []): Lead[] =>
  nodes.map((node) => [node, wanted]);

function childrenBesides(parent: ts.Node, other: ts.Node | undefined): ts.Node[] {
  return descendants(parent, () => false).filter((node) => node !== parent && node !== other);
}

const declarationsNamed = (name: string, at: ts.Node): ts.Node[] => [...lookUp(name, at), ...lookUpType(name, at)];

/** Svelte declares `name` for `$: name = value`, and `$name` for the value of a store. */
function sourcesOf(name: ts.Identifier): ts.Node[] {
  const declarations = declarationsNamed(name.text, name);
  const file = name.getSourceFile();
  if (declarations.length || !isComponentScript(file.fileName) || MACROS.svelte.includes(name.text))
    return declarations;
  const assigned = reactiveAssignments(file).filter(({ names }) => names.includes(name.text));
  return [...assigned.map(({ value }) => value), ...lookUp(name.text.replace(/^\$/, ""), file)];
}

/** What gives a callback the types of its parameters. */
function contextOf(node: ts.Node): (ts.Node | undefined)[] {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return childrenBesides(parent, node);
  if (ts.isJsxOpeningLikeElement(parent)) return [parent.tagName];
  if (ts.isReturnStatement(parent)) return [functionAround(parent)?.type];
  const { type } = parent as { type?: ts.TypeNode };
  if (type) return [type];
  const isPartOfValue =
    (ts.isExpression(parent) && !ts.isFunctionLike(parent)) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isJsxAttributes(parent);
  return isPartOfValue ? contextOf(parent) : [];
}

function leadsFromModule(file: ts.SourceFile, wanted: readonly string[]): Lead[] {
  const [name = "", ...rest] = wanted;
  const exported = exportsOf(file);
  const named = exported.filter((each) => each.name === name);
  if (named.length) return named.map(({ node, taken = [] }) => [node, [...taken, ...rest]]);
  // A declaration file exports more than it says.
  const declared = declarationsNamed(name, file);
  if (declared.length) return leadsTo(declared, rest);
  return exported.filter((each) => each.name === EVERY_NAME).map(({ node }) => [node, wanted]);
}

function isSpecifier(node: ts.Node): node is ts.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) return false;
  const { parent } = node;
  const holder = ts.isLiteralTypeNode(parent) ? parent.parent : parent;
  return ts.isImportDeclaration(holder) || ts.isExportDeclaration(holder) || specifierLoadedBy(holder) === node;
}

function leadsFromDeclaration(node: ts.Node, wanted: readonly string[]): Lead[] | undefined {
  const moduleOf = (): ts.Node | undefined => ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier;
  if (ts.isImportSpecifier(node)) return [[moduleOf(), [(node.propertyName ?? node.name).text, ...wanted]]];
  if (ts.isImportClause(node)) return [[moduleOf(), ["default", ...wanted]]];
  if (ts.isNamespaceImport(node)) return [[moduleOf(), wanted]];
  if (ts.isBindingElement(node)) return [[node.parent.parent, [(node.propertyName ?? node.name).getText(), ...wanted]]];
  if (ts.isTypeAliasDeclaration(node)) return [[node.type, wanted]];
  if (ts.isFunctionLike(node)) {
    const results = node.type ? [node.type] : returnedExpressionsOf(node as ts.FunctionLikeDeclaration);
    if (wanted[0] === RESULT) return leadsTo(results, wanted.slice(1));
    if (ts.isGetAccessor(node)) return leadsTo(results, wanted);
    return leadsTo([...results, ...node.parameters.map(({ type }) => type)]);
  }
  if (ts.isVariableDeclaration(node) && ts.isForOfStatement(node.parent.parent))
    return [[node.parent.parent.expression, wanted]];
  if (ts.isParameter(node) && !node.type) return leadsTo([node.initializer, ...contextOf(node.parent)], wanted);
  const holdsValue =
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isPropertySignature(node) ||
    ts.isPropertyAssignment(node);
  const { type, initializer } = node as ts.VariableDeclaration;
  return holdsValue ? [[type ?? initializer, wanted]] : undefined;
}

/** An object that has the wanted member says all there is to say of it. */
function leadsFromMembers(node: ts.Node, wanted: readonly string[]): Lead[] | undefined {
  const hasMembers = ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node) || ts.isClassLike(node);
  const members: readonly ts.NamedDeclaration[] = ts.isObjectLiteralExpression(node)
    ? node.properties
    : hasMembers
      ? node.members
      : [];
  const matches = members
    .flatMap((member) => (ts.isConstructorDeclaration(member) ? [...member.parameters] : [member]))
    .filter(({ name }) => name && name.getText() === wanted[0]);
  return matches.length ? leadsTo(matches, wanted.slice(1)) : undefined;
}

/** The arguments have a say in the result through type parameters and overloads, unless it is declared `any`. */
function leadsFromCall(call: ts.CallExpression, wanted: readonly string[], types: FileTypes): Lead[] {
  const callee: Lead = [call.expression, [RESULT, ...wanted]];
  if (mayBe(call, types, "any") || types.hasOnePlainSignature(call.expression)) return [callee];
  return [callee, ...leadsTo([...(call.typeArguments ?? []), ...call.arguments], wanted)];
}

function leadsFrom(node: ts.Node, wanted: readonly string[], types: FileTypes): Lead[] {
  const specifier = specifierLoadedBy(node);
  if (specifier) {
    const qualifier = ts.isImportTypeNode(node) ? node.qualifier?.getText().split(".") : undefined;
    return [[specifier, [...(qualifier ?? []), ...wanted]]];
  }
  if (ts.isIdentifier(node)) return leadsTo(sourcesOf(node), wanted);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return [[ts.findAncestor(node, ts.isClassLike), wanted]];
  if (ts.isQualifiedName(node)) return [[node.left, [node.right.text, ...wanted]]];
  if (isAccess(node)) return [[node.expression, [accessedName(node) ?? [], wanted].flat()]];
  if (isCast(node)) return [[node.type, wanted]];
  if (ts.isCallExpression(node)) return leadsFromCall(node, wanted, types);
  if (ts.isConditionalExpression(node)) return leadsTo([node.whenTrue, node.whenFalse], wanted);
  const name = ts.isShorthandPropertyAssignment(node) ? undefined : (node as ts.NamedDeclaration).name;
  return (
    leadsFromDeclaration(node, wanted) ?? leadsFromMembers(node, wanted) ?? leadsTo(childrenBesides(node, name), wanted)
  );
}

function mayHaveJsDocType(node: ts.Node): boolean {
  const takesType =
    ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isFunctionLike(node);
  return takesType && isJavaScript(node.getSourceFile().fileName);
}

/** The compiler has no type for `const` in `as const`, a namespace or a tag name either, yet it knows them. */
function isUndeclared(name: ts.Identifier, types: FileTypes): boolean {
  const whole = ts.findAncestor(name.parent, (above) => !ts.isQualifiedName(above))!;
  if (ts.isConstTypeReference(whole) || !mayBe(name, types, "unresolved")) return false;
  if (ts.isTypeNode(whole)) return mayBe(whole, types, "unresolved");
  const isTag = ts.isJsxOpeningLikeElement(whole) || ts.isJsxClosingElement(whole);
  return !isTag && isValueReference(name) && types.declaredTextOf(name) === undefined;
}

/** The nearest place where the types of some nodes are lost. A missing module can explain a missing name, so it wins. */
export function originOfLostType(roots: readonly ts.Node[], state: ProjectState): Origin | undefined {
  const modules = remember(modulesByState, state, () => modulesOf(state));
  const leads = leadsTo(roots);
  const seen = new Set<string>();
  let undeclared: ts.Identifier | undefined;
  for (const [node, wanted] of leads) {
    if (seen.size > MOST_LEADS) break;
    const key = node && `${node.getSourceFile().fileName} ${node.pos} ${node.end} ${node.kind} ${wanted[0]}`;
    if (!key || seen.has(key)) continue;
    seen.add(key);
    const { fileName } = node.getSourceFile();
    const types = state.typesIn(fileName);
    if (isSpecifier(node)) {
      const file = modules.fileBehind(node);
      // Of a component, only what its script exports is known.
      const isOpaque = isComponent(node.text) && (!file || wanted[0] === "default");
      if (isOpaque || isClientNotGenerated(node.text, fileName) || types.declaredTextOf(node) === undefined)
        return node;
      if (file) leads.push(...leadsFromModule(file, wanted));
      continue;
    }
    const lost = mayHaveJsDocType(node) && specifiersInJsDocOf(node).find((each) => !modules.resolve(each));
    if (lost) return lost;
    const isValue = ts.isIdentifier(node) ? isValueReference(node) : isAccess(node) || ts.isCallExpression(node);
    if (isValue && isOnly(node, types, ...PRIMITIVE_KINDS)) continue;
    const next = leadsFrom(node, wanted, types);
    if (ts.isIdentifier(node) && !next.length && isUndeclared(node, types)) undeclared ??= node;
    leads.push(...next);
  }
  return undeclared;
}
