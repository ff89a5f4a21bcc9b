/*
 * Which exports of one file a change alters. Its source tells which it may alter, at no cost to the compiler.
 * Its declarations, before and after, tell which of those it does.
 */

import { ts } from "#ts";
import type { Declarations } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { rootOf } from "../../syntax/accesses.js";
import { isComponentScript, isJavaScript } from "../../syntax/file-kinds.js";
import { EVERY_NAME, linksOf, type Import, type ModuleLinks, type StatementLink } from "../../syntax/module-links.js";
import { descendants, hasModifier, rangeOf } from "../../syntax/nodes.js";
import { isAssignment } from "../../syntax/operators.js";
import { parse } from "../../syntax/parse.js";
import { isGlobal } from "../../syntax/scope.js";
import { overlaps, type Range } from "../../text/edits.js";

/** Exports, perhaps with `EVERY_NAME` or `GLOBALS` among them. */
export type ExportNames = ReadonlySet<string>;

/** Stands for what files see without an import. `EVERY_NAME` does not include it. */
export const GLOBALS = "<globals>";

/** The changed exports of the module that a specifier leads to. */
export type ChangedIn = (specifier: string) => ExportNames;

export interface Outline extends ModuleLinks {
  /** Whether all of its top level is global. */
  isScript: boolean;
  /** The code whose type other files can come to depend on, though declarations leave it out. */
  hidden: (Range & { hasWrittenType: boolean })[];
}

/** Whether an import of `name` takes any of `names`. */
export function isAmong(names: ExportNames, name: string): boolean {
  return name === EVERY_NAME ? names.size > 0 : names.has(name) || names.has(EVERY_NAME);
}

export function commonTo(some: ExportNames, others: ExportNames): ExportNames {
  const covers = (names: ExportNames, name: string): boolean =>
    names.has(name) || (name !== GLOBALS && names.has(EVERY_NAME));
  return new Set([...some, ...others].filter((name) => covers(some, name) && covers(others, name)));
}

/** What makes JavaScript a module to the compiler, short of `import` and `export`. */
function isCommonJs(node: ts.Node): boolean {
  if (ts.isCallExpression(node)) return node.arguments.length === 1 && node.expression.getText() === "require";
  if (!ts.isBinaryExpression(node) || !isAssignment(node)) return false;
  const root = rootOf(node.left);
  return (
    /^(module\.exports|(module\.)?exports(\.[\w$]+|\[["'][^"']*["']\]))$/.test(node.left.getText()) &&
    isGlobal(root, root.getText())
  );
}

/** A private member shows through a key or a type parameter's variance, and `fn["a-b"] = value` adds a property. */
function isLeftOutOfDeclarations(node: ts.Node): boolean {
  if (ts.isClassElement(node) || ts.isParameter(node))
    return (
      hasModifier(node, ts.ModifierFlags.Private) || (node.name !== undefined && ts.isPrivateIdentifier(node.name))
    );
  const isTopLevel = ts.isExpressionStatement(node) && (ts.isSourceFile(node.parent) || ts.isModuleBlock(node.parent));
  return isTopLevel && ts.isBinaryExpression(node.expression) && ts.isElementAccessExpression(node.expression.left);
}

/** A field with neither a type nor a value gets its type from what a constructor or a static block assigns. */
function withWhatTypesIt(node: ts.Node): { node: ts.Node; hasWrittenType: boolean }[] {
  const hasWrittenType = Boolean((node as { type?: ts.TypeNode }).type);
  const isBare = ts.isPropertyDeclaration(node) && !node.type && !node.initializer;
  const assigners = (isBare ? node.parent.members : []).filter(
    (member) => ts.isConstructorDeclaration(member) || ts.isClassStaticBlockDeclaration(member),
  );
  return [node, ...assigners].map((each) => ({ node: each, hasWrittenType }));
}

export function outlineOf(file: ts.SourceFile): Outline {
  const { fileName } = file;
  const isModule =
    ts.isExternalModule(file) ||
    isComponentScript(fileName) ||
    (isJavaScript(fileName) && descendants(file).some(isCommonJs));
  const links = linksOf(file);
  const hidden = descendants(file)
    .filter(isLeftOutOfDeclarations)
    .flatMap(withWhatTypesIt)
    .map(({ node, hasWrittenType }) => ({ ...rangeOf(node), hasWrittenType }));
  return { ...links, hidden, isScript: !isModule, declaresGlobals: ts.isExternalModule(file) && links.declaresGlobals };
}

/** The statements that a change in `ranges` or in an import reaches. */
function linksReached({ links }: Outline, ranges: readonly Range[], changedIn: ChangedIn): Set<StatementLink> {
  const isChanged = ({ specifier, name }: Import): boolean => isAmong(changedIn(specifier), name);
  const reached = new Set(
    links.filter((link) => link.imports.some(isChanged) || ranges.some((range) => overlaps(range, link))),
  );
  for (const { declares } of reached)
    for (const other of links) if (declares.some((name) => other.reads.includes(name))) reached.add(other);
  return reached;
}

/** The exports among those, or nothing if the change does not reach the file. */
export function exportsReached(
  outline: Outline,
  ranges: readonly Range[],
  changedIn: ChangedIn,
): ExportNames | undefined {
  const { passesOn, isScript, declaresGlobals } = outline;
  const reached = linksReached(outline, ranges, changedIn);
  // `declare global` and its like are among the statements that may export anything.
  const makesGlobal = ({ exports }: StatementLink): boolean =>
    isScript || (declaresGlobals && exports.includes(EVERY_NAME));
  const exports = new Set([
    ...passesOn.flatMap((each) => [...changedIn(each)]),
    ...[...reached].flatMap((link) => (makesGlobal(link) ? [...link.exports, GLOBALS] : link.exports)),
  ]);
  return reached.size || exports.size ? exports : undefined;
}

interface ParsedDeclarations {
  outline: Outline;
  /** Without imports, which come and go with the types that are named. */
  statements: (Range & { text: string })[];
}

const parsedDeclarations = new Attached<Declarations, ParsedDeclarations>();

function parsed(declarations: Declarations): ParsedDeclarations {
  return remember(parsedDeclarations, declarations, () => {
    // As a source, since unlike a declaration file by hand, it says all that it exports.
    const file = parse("/declarations.ts", declarations.text);
    return {
      outline: outlineOf(file),
      statements: file.statements
        .filter((statement) => !ts.isImportDeclaration(statement))
        .map((statement) => ({ ...rangeOf(statement), text: statement.getText() })),
    };
  });
}

/** What the compiler leaves where a type is too deep to write. */
export const CUT_SHORT = "/*elided*/";

/** The statements in which a type that declarations leave out may have changed: by an edit in it, or by what it uses. */
export function hiddenChangesIn(source: Outline, edited: readonly Range[], changedIn: ChangedIn): Range[] {
  return source.links.filter((link) => {
    const hidden = source.hidden.filter((range) => overlaps(range, link));
    if (!hidden.length) return false;
    const isEdited = hidden.some((range) => !range.hasWrittenType && edited.some((edit) => overlaps(edit, range)));
    const elsewhere = edited.filter((edit) => !overlaps(edit, link));
    return isEdited || linksReached(source, elsewhere, changedIn).has(link);
  });
}

/** The exports whose declarations differ, name something that changed, or do not tell all. */
export function exportsRedeclared(
  source: Outline,
  edited: readonly Range[],
  [before, after]: readonly [Declarations, Declarations],
  changedIn: ChangedIn,
): ExportNames {
  const changedOn = (side: ParsedDeclarations, other: ParsedDeclarations): string[] => {
    const kept = new Set(other.statements.map(({ text }) => text));
    const ranges = side.statements.filter(({ text }) => !kept.has(text) || text.includes(CUT_SHORT));
    return [...(exportsReached(side.outline, ranges, changedIn) ?? [])];
  };
  const was = parsed(before);
  const now = after.text === before.text ? was : parsed(after);
  const untold = [...after.gaps, ...hiddenChangesIn(source, edited, changedIn)];
  return new Set([
    ...changedOn(was, now),
    ...changedOn(now, was),
    ...(exportsReached(source, untold, () => new Set()) ?? []),
  ]);
}
