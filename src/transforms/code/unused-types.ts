/* A type that only the removed code named must not be left behind unused. */

import { ts } from "#ts";
import { reduceCallsIn } from "../../analysis/call/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { commentsAt, commentsIn } from "../../syntax/comments.js";
import { isComponentScript } from "../../syntax/file-kinds.js";
import { contains, descendants, hasModifier, rangeOf } from "../../syntax/nodes.js";
import { identifiersIn } from "../../syntax/scope.js";
import type { Edit, Range } from "../../text/edits.js";
import type { Dialect } from "./dialect.js";

export interface CleanUp {
  edits: Edit[];
  /** The declarations that another rewrite in the same round could be the last to use. */
  reliesOn: Range[];
}

function declares(name: ts.Identifier): boolean {
  const { parent } = name;
  const isDeclaration =
    ts.isImportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isNamespaceImport(parent) ||
    ts.isTypeAliasDeclaration(parent) ||
    ts.isInterfaceDeclaration(parent) ||
    ts.isTypeParameterDeclaration(parent);
  return isDeclaration && parent.name === name;
}

function removeImport(declaration: ts.Node, { keepsImports }: Dialect): Edit | undefined {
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
  const runsModule = keepsImports && clause.phaseModifier !== ts.SyntaxKind.TypeKeyword;
  const hasComments =
    commentsAt(text, statement.pos).length > 0 || ts.getTrailingCommentRanges(text, statement.end) !== undefined;
  const isOnlyMark =
    statement.parent.statements.filter((each) => ts.isImportDeclaration(each) || /^export\b/.test(each.getText()))
      .length < 2;
  if (runsModule || hasComments || isOnlyMark || (clause.name && clause.namedBindings)) return undefined;
  const above = text.slice(statement.pos, statement.getStart());
  const below = /^\s*/.exec(text.slice(statement.end, statement.end + 200))![0];
  // Of the gaps on its two sides, the wider one stays.
  return statement.pos && above.length <= below.length
    ? { start: statement.pos, end: statement.end, text: "" }
    : { start: statement.getStart(), end: statement.end + below.length, text: "" };
}

/** Drops the imports that `code` leaves unused when it replaces `removed`. Refuses if it leaves anything else so. */
export function cleanUpAfter(removed: ts.Node, code: string, dialect: Dialect): CleanUp {
  const file = removed.getSourceFile();
  // Its template may use the name.
  if (isComponentScript(file.fileName)) return { edits: [], reliesOn: [] };
  const words = new Set(code.split(/[^\p{ID_Continue}$]+/u));
  const dropped = new Set(
    descendants(removed).flatMap((node) => (ts.isIdentifier(node) && !words.has(node.text) ? [node.text] : [])),
  );
  const cleanUp: CleanUp = { edits: [], reliesOn: [] };
  for (const name of dropped) {
    const others = identifiersIn(file)
      .get(name)!
      .filter((node) => !contains(removed, node));
    const declaration = others.find(declares)?.parent as ts.Declaration | undefined;
    const uses = others.filter((node) => !contains(declaration ?? file, node));
    if (!declaration || hasModifier(declaration, ts.ModifierFlags.Export)) continue;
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
