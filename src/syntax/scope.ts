/* Resolves names within one file, with no checker. */

import { ts } from "#ts";
import { Attached, groupBy, remember } from "../collections.js";
import { accessedName, asMethodCall, isAccess } from "./accesses.js";
import { blockTextsIn } from "./components/component.js";
import { isComponentScript, realNameOf } from "./file-kinds.js";
import { isLoop, mayRepeat } from "./functions.js";
import { ancestors, contains, descendants, hasModifier, isConst, isVar, unwrap } from "./nodes.js";
import { writerOf } from "./operators.js";

/** Declarations of values by name. A name has several under `var`, overloads and merging. */
type Scope = Map<string, ts.NamedDeclaration[]>;

const scopesByFile = new Attached<ts.SourceFile, Map<ts.Node, Scope>>();
const identifiersByScope = new Attached<ts.Node, Map<string, ts.Identifier[]>>();

function isFunctionScope(node: ts.Node): boolean {
  return (
    ts.isFunctionLike(node) || ts.isSourceFile(node) || ts.isModuleBlock(node) || ts.isClassStaticBlockDeclaration(node)
  );
}

function isBlockScope(node: ts.Node): boolean {
  return isFunctionScope(node) || ts.isBlock(node) || ts.isCaseBlock(node) || ts.isCatchClause(node) || isLoop(node);
}

/** The node throughout which a declaration's name is visible; nothing if it declares no variable. */
function homeOf(node: ts.Node): ts.Node | undefined {
  if (ts.isBindingElement(node)) return homeOf(node.parent.parent);
  if (ts.isParameter(node) || ts.isEnumMember(node)) return node.parent;
  if (ts.isFunctionExpression(node) || ts.isClassExpression(node)) return node;
  if (ts.isVariableDeclaration(node)) {
    return ts.findAncestor(node, isVar(node) && !ts.isCatchClause(node.parent) ? isFunctionScope : isBlockScope);
  }
  const isStatementLevel =
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isImportClause(node) ||
    ts.isImportSpecifier(node) ||
    ts.isNamespaceImport(node) ||
    ts.isImportEqualsDeclaration(node);
  return isStatementLevel ? ts.findAncestor(node.parent, isBlockScope) : undefined;
}

function scopesOf(file: ts.SourceFile): Map<ts.Node, Scope> {
  return remember(scopesByFile, file, () => {
    const scopes = new Map<ts.Node, Scope>();
    for (const node of descendants(file)) {
      const declaration = node.parent as ts.NamedDeclaration;
      const home = ts.isIdentifier(node) && declaration.name === node && homeOf(declaration);
      if (!home) continue;
      const scope = remember(scopes, home, () => new Map());
      remember(scope, node.text, () => []).push(declaration);
    }
    return scopes;
  });
}

/** A method's computed name and decorators run outside it, and a parameter's default does not see a `var` of the body. */
function isHiddenFrom(child: ts.Node, scope: ts.Node, declarations: readonly ts.Node[]): boolean {
  if (!ts.isFunctionLike(scope)) return false;
  if (ts.isComputedPropertyName(child) || ts.isDecorator(child)) return true;
  return ts.isParameter(child) && declarations.every(({ pos }) => pos >= scope.parameters.end);
}

/** Where both of a component's scripts declare a name, each sees its own. */
function inOwnBlock(declarations: ts.NamedDeclaration[], at: ts.Node): ts.NamedDeclaration[] {
  const { fileName, text } = at.getSourceFile();
  if (declarations.length < 2 || ts.isSourceFile(at) || !isComponentScript(fileName)) return declarations;
  return declarations.filter(({ end }) => blockTextsIn(text.substring(end, at.end)).length === 1);
}

/** What `name` means at a node: nothing for a global. */
export function lookUp(name: string, at: ts.Node): ts.NamedDeclaration[] {
  const scopes = scopesOf(at.getSourceFile());
  for (let node: ts.Node | undefined = at, from = at; node; from = node, node = node.parent) {
    const declarations = scopes.get(node)?.get(name);
    if (declarations && !isHiddenFrom(from, node, declarations)) return inOwnBlock(declarations, at);
  }
  return [];
}

/** The one declaration that an expression names, if it is an identifier declared once in this file. */
export function declarationOf(node: ts.Expression): ts.NamedDeclaration | undefined {
  const inner = unwrap(node);
  const declarations = ts.isIdentifier(inner) ? lookUp(inner.text, inner) : [];
  return declarations.length === 1 ? declarations[0] : undefined;
}

/** What a `const` is set to. Nothing for any other declaration. */
export function constantValueOf(declaration: ts.Node | undefined): ts.Expression | undefined {
  return declaration && ts.isVariableDeclaration(declaration) && isConst(declaration)
    ? declaration.initializer
    : undefined;
}

/** Which variables `initialValueOf` looks behind. */
interface VariableRules {
  /** "untyped" is a variable with no annotation, or one in a pattern, whose default is then its value. */
  kind?: "any" | "const" | "untyped";
  /** Where, seen from the expression. Following "earlier" ones always ends. "elsewhere" is anywhere but around it. */
  declared?: "earlier" | "elsewhere" | "anywhere";
  within?: ts.Node;
}

/** What the variable that an expression names was set to in its declaration. */
export function initialValueOf(
  node: ts.Expression,
  { kind = "any", declared = "earlier", within }: VariableRules = {},
): ts.Expression | undefined {
  const declaration = declarationOf(node);
  if (!declaration || (within && !contains(within, declaration))) return undefined;
  if (declared === "earlier" && declaration.end > node.pos) return undefined;
  if (declared === "elsewhere" && contains(declaration, node)) return undefined;
  if (kind === "const") return constantValueOf(declaration);
  if (ts.isBindingElement(declaration)) return kind === "untyped" ? declaration.initializer : undefined;
  if (!ts.isVariableDeclaration(declaration) || (kind === "untyped" && declaration.type)) return undefined;
  return declaration.initializer;
}

/** The `a` of `<a>` and the `xlink` of `xlink:href`, which JSX hands on as strings. */
export function isJsxString(node: ts.Identifier): boolean {
  const { parent } = node;
  const isTag = (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) && parent.tagName === node;
  return ts.isJsxNamespacedName(parent) || (isTag && /^[a-z]|-/.test(node.text));
}

/** The variable that an identifier needs in view. In Svelte, `$page` reads the store in `page`. */
export function variableNameOf(node: ts.Identifier): string {
  const isSvelte = realNameOf(node.getSourceFile().fileName).endsWith(".svelte");
  return isSvelte ? node.text.replace(/^\$(?=\w)/, "") : node.text;
}

/** Whether an identifier reads or writes a variable, as against naming a property, a type or a declaration. */
export function isValueReference(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) return (parent.propertyName ?? parent.name) === node;
  if (isJsxString(node)) return false;
  const named = parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  if (named.name === node || named.propertyName === node || named.label === node) return false;
  return !ts.isQualifiedName(parent) && (!ts.isTypeNode(parent) || ts.isExpressionWithTypeArguments(parent));
}

export function identifiersIn(scope: ts.Node): Map<string, ts.Identifier[]> {
  return remember(identifiersByScope, scope, () =>
    groupBy(descendants(scope).filter(ts.isIdentifier), (node) => node.text),
  );
}

export function referencesTo(declaration: ts.NamedDeclaration): ts.Identifier[] {
  const home = homeOf(declaration);
  if (!home || !declaration.name || !ts.isIdentifier(declaration.name)) return [];
  const namesakes = identifiersIn(home).get(declaration.name.text) ?? [];
  return namesakes.filter((node) => isValueReference(node) && lookUp(node.text, node).includes(declaration));
}

/** A component's template can assign to any variable at the top of its script. */
export function isAssignableByTemplate(declaration: ts.NamedDeclaration): boolean {
  const variable = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  if (!ts.isVariableDeclaration(variable) || isConst(variable)) return false;
  const home = homeOf(variable);
  return home !== undefined && ts.isSourceFile(home) && isComponentScript(home.fileName);
}

export function isReassigned(declaration: ts.NamedDeclaration): boolean {
  return isAssignableByTemplate(declaration) || referencesTo(declaration).some((reference) => writerOf(reference));
}

/** Whether nothing can give a name another value: no assignment here, no other module, no other script. */
export function keepsItsValue(declaration: ts.NamedDeclaration): boolean {
  if (isReassigned(declaration) || ts.findAncestor(declaration, ts.isImportDeclaration)) return false;
  return !ts.isVariableDeclaration(declaration) || isConst(declaration) || !isVisibleOutside(declaration);
}

/** The names that a parameter or variable binds, through any pattern. */
export function bindingsOf(
  declaration: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement,
): ts.NamedDeclaration[] {
  const { name } = declaration;
  if (ts.isIdentifier(name)) return [declaration];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? bindingsOf(element) : []));
}

/** Whether other files can reach a declaration: it is exported, global in a script, or in view of a template. */
export function isVisibleOutside(declaration: ts.NamedDeclaration): boolean {
  if (hasModifier(declaration, ts.ModifierFlags.Export)) return true;
  const home = homeOf(declaration);
  return home !== undefined && ts.isSourceFile(home) && sharesTopLevel(home);
}

/** A file that first tests for `module` or the like also runs as a script. */
function isSurelyCommonJs(file: ts.SourceFile): boolean {
  const uses = ["require", "exports", "module"]
    .flatMap((name) => identifiersIn(file).get(name) ?? [])
    .filter((node) => isValueReference(node) && isGlobal(node, node.text));
  const isTelling = ({ text, parent }: ts.Identifier): boolean =>
    text !== "module" || (isAccess(parent) && accessedName(parent) === "exports");
  return uses.some(isTelling) && !uses.some(({ parent }) => ts.isTypeOfExpression(parent));
}

/** Whether code outside a file can see all its top-level names. */
export function sharesTopLevel(file: ts.SourceFile): boolean {
  if (isComponentScript(file.fileName)) return true;
  return !ts.isExternalModule(file) && !/\.[cm][jt]s$/.test(file.fileName) && !isSurelyCommonJs(file);
}

export function isGlobal(node: ts.Expression, name: string): boolean {
  const inner = unwrap(node);
  return ts.isIdentifier(inner) && inner.text === name && !lookUp(name, inner).length;
}

/** `"Object.assign"`, `"String"` or `"new Map"` for a call of a global that this file does not shadow. */
export function globalCalled(node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const method = asMethodCall(node);
  const owner = unwrap(method?.receiver ?? node.expression);
  if (!ts.isIdentifier(owner) || !isGlobal(owner, owner.text)) return undefined;
  return ts.isNewExpression(node) ? `new ${owner.text}` : owner.text + (method ? `.${method.name}` : "");
}

/** Whether a node can run more than once, or later, for one run of the scope that declares `declaration`. */
export function mayRepeatWithin(node: ts.Node, declaration: ts.Node): boolean {
  const home = homeOf(declaration);
  return (home !== undefined && ts.isForStatement(home)) || ancestors(node, home).some(mayRepeat);
}

/** `null`, or the `undefined` that no variable hides. */
export function isNullish(node: ts.Expression): boolean {
  return unwrap(node).kind === ts.SyntaxKind.NullKeyword || isGlobal(node, "undefined");
}

export function isVariable(
  node: ts.Node,
): node is ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement {
  return ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
}

/** The type that a variable or a parameter is declared with. */
export function annotationOfVariable(name: ts.Expression): ts.TypeNode | undefined {
  const declaration = declarationOf(name);
  return declaration && isVariable(declaration) && !ts.isBindingElement(declaration) ? declaration.type : undefined;
}

/** A name in a pattern, with no default, no rest and no pattern of its own. */
export function isPlainBinding({ name, initializer, dotDotDotToken }: ts.BindingElement): boolean {
  return ts.isIdentifier(name) && !initializer && !dotDotDotToken;
}
