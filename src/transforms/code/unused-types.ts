/* A type that only the removed code named must not be left behind unused. */

import { ts } from "#ts";
import { reduceCallsIn } from "../../analysis/call/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { unique } from "../../collections.js";
import { commentsAt, commentsIn } from "../../syntax/comments.js";
import { isComponentScript } from "../../syntax/file-kinds.js";
import { literalTextOf } from "../../syntax/literals.js";
import { contains, descendants, hasModifier, rangeOf } from "../../syntax/nodes.js";
import { parse } from "../../syntax/parse.js";
import { isValueReference } from "../../syntax/scope.js";
import { isNameInType, meaningsOf, mentionsOf } from "../../syntax/type-scope.js";
import type { Edit, Range } from "../../text/edits.js";
import type { Dialect } from "./dialect.js";

export interface CleanUp {
  edits: Edit[];
  /** The declarations that another rewrite in the same round could be the last to use. */
  reliesOn: Range[];
}

/** The declarations outside `removed` that its types name. An import that code uses may be there for its effects. */
function typesNamedIn(removed: ts.Node): ts.NamedDeclaration[] {
  const declaresOnlyName = (node: ts.Node): boolean =>
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeParameterDeclaration(node) ||
    ts.findAncestor(node, ts.isImportDeclaration) !== undefined;
  const declarations = descendants(removed).filter(ts.isIdentifier).filter(isNameInType).flatMap(meaningsOf);
  return unique(declarations).filter((each) => declaresOnlyName(each) && !contains(removed, each));
}

function namesUsedIn(code: string, { fileName }: ts.SourceFile): string[] {
  const names = descendants(parse(fileName, code)).filter(ts.isIdentifier);
  return names.filter((name) => isNameInType(name) || isValueReference(name)).map(({ text }) => text);
}

/** Whether JSX or a `{@link}` uses a name, which no identifier shows. */
function isUsedUnseen(name: string, file: ts.SourceFile, dialect: Dialect): boolean {
  const isJsx = (node: ts.Node): boolean => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  const linked = Array.from(file.text.matchAll(/\{@link\w*\s+([\w$]+)/g), ([, target]) => target);
  return linked.includes(name) || (dialect.isJsxFactory(name) && descendants(file).some(isJsx));
}

/** Whether the comments above a statement are the file's licence or notice, and say nothing of the statement. */
function isUnderHeader(statement: ts.Statement): boolean {
  const above = statement.getSourceFile().text.slice(0, statement.getStart());
  const isAboutFile = /licen[cs]e|copyright|\n\s*\n$/i.test(above);
  return statement.pos === 0 && isAboutFile && !/next-line|ignore|@ts-expect/.test(above);
}

function removeImport(declaration: ts.Node, dialect: Dialect): Edit | undefined {
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (!statement || commentsIn(statement).length) return undefined;
  const { text } = statement.getSourceFile();
  const specifiers = ts.isImportSpecifier(declaration) ? declaration.parent.elements : [];
  if (specifiers.length > 1) {
    const index = specifiers.findIndex((each) => each === declaration);
    const next = specifiers[index + 1];
    const range = next
      ? { start: declaration.getStart(), end: next.getStart() }
      : { start: specifiers[index - 1]!.end, end: declaration.end };
    return { ...range, text: "" };
  }
  const clause = statement.importClause!;
  if (clause.name && clause.namedBindings)
    return declaration === clause
      ? { start: clause.name.getStart(), end: clause.namedBindings.getStart(), text: "" }
      : { start: clause.name.end, end: clause.end, text: "" };
  const runsModule = clause.phaseModifier !== ts.SyntaxKind.TypeKeyword && dialect.keepsImports();
  const hasComments =
    (commentsAt(text, statement.pos).length > 0 && !isUnderHeader(statement)) ||
    ts.getTrailingCommentRanges(text, statement.end) !== undefined;
  const isOnlyMark =
    statement.parent.statements.filter((each) => ts.isImportDeclaration(each) || /^export\b/.test(each.getText()))
      .length < 2;
  if (runsModule || hasComments || isOnlyMark) return undefined;
  if (dialect.bringsGlobals(literalTextOf(statement.moduleSpecifier) ?? "")) return undefined;
  const start = statement.getStart();
  const above = start - text.slice(0, start).trimEnd().length;
  const below = /^\s*/.exec(text.slice(statement.end, statement.end + 200))![0];
  // Of the gaps on its two sides, the wider one stays.
  return above < start && above <= below.length
    ? { start: start - above, end: statement.end, text: "" }
    : { start, end: statement.end + below.length, text: "" };
}

/** Drops the imports that `code` leaves unused when it replaces `removed`. Refuses if it leaves anything else so. */
export function cleanUpAfter(removed: ts.Node, code: string, dialect: Dialect): CleanUp {
  const file = removed.getSourceFile();
  // Its template may use the name.
  if (isComponentScript(file.fileName)) return { edits: [], reliesOn: [] };
  const named = typesNamedIn(removed);
  const kept = named.length ? namesUsedIn(code, file) : [];
  const cleanUp: CleanUp = { edits: [], reliesOn: [] };
  for (const declaration of named) {
    const name = declaration.name!.getText();
    const isStillUsed =
      kept.includes(name) || hasModifier(declaration, ts.ModifierFlags.Export) || isUsedUnseen(name, file, dialect);
    if (isStillUsed) continue;
    const uses = mentionsOf(declaration, file).filter(
      (node) => !contains(removed, node) && !contains(declaration, node),
    );
    if (!uses.every((use) => reduceCallsIn(file).some(({ node }) => contains(node, use)))) continue;
    const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
    cleanUp.reliesOn.push(rangeOf(statement ?? declaration));
    if (uses.length) continue;
    const edit = removeImport(declaration, dialect);
    // Two edits to one import could each leave the other's half.
    const isEdited = cleanUp.edits.some(
      ({ start, end }) => statement && start <= statement.end && statement.pos <= end,
    );
    cleanUp.edits.push(edit && !isEdited ? edit : refuse("unfaithful-edit", `It would leave \`${name}\` unused.`));
  }
  return cleanUp;
}
