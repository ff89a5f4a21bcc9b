/*
 * Which exports of one file a change alters. Its source tells which it may alter, at no cost to the compiler.
 * Its declarations, before and after, tell which of those it does.
 */

import { ts } from "#ts";
import type { Declarations } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { isComponentScript, isJavaScript } from "../../syntax/file-kinds.js";
import { EVERY_NAME, linksOf, type Import, type Link, type ModuleLinks } from "../../syntax/module-links.js";
import { descendants, hasModifier, isAssignment, rangeOf } from "../../syntax/nodes.js";
import { parse } from "../../syntax/parse.js";
import { overlaps, type Range } from "../../text/edits.js";

/** Exports, perhaps with `EVERY_NAME` or `GLOBALS` among them. */
export type Names = ReadonlySet<string>;

/** Stands for what files see without an import. `EVERY_NAME` does not include it. */
export const GLOBALS = "<globals>";

/** The changed exports of the module that a specifier leads to. */
export type ChangedIn = (specifier: string) => Names;

export interface Outline extends ModuleLinks {
  /** Whether all of its top level is global. */
  isScript: boolean;
}

/** Whether an import of `name` takes any of `names`. */
export function isAmong(names: Names, name: string): boolean {
  return name === EVERY_NAME ? names.size > 0 : names.has(name) || names.has(EVERY_NAME);
}

export function commonTo(some: Names, others: Names): Names {
  const covers = (names: Names, name: string): boolean =>
    names.has(name) || (name !== GLOBALS && names.has(EVERY_NAME));
  return new Set([...some, ...others].filter((name) => covers(some, name) && covers(others, name)));
}

/** What makes JavaScript a module to the compiler, short of `import` and `export`. */
function isCommonJs(node: ts.Node): boolean {
  if (ts.isCallExpression(node)) return node.arguments.length === 1 && node.expression.getText() === "require";
  return isAssignment(node) && /^(module\.exports\b|exports[.[])/.test((node as ts.BinaryExpression).left.getText());
}

export function outlineOf(file: ts.SourceFile): Outline {
  const { fileName } = file;
  const isModule =
    ts.isExternalModule(file) ||
    isComponentScript(fileName) ||
    (isJavaScript(fileName) && descendants(file).some(isCommonJs));
  const links = linksOf(file);
  return { ...links, isScript: !isModule, declaresGlobals: ts.isExternalModule(file) && links.declaresGlobals };
}

/** The exports that a change in `ranges` or in an import reaches, or nothing if it does not reach the file. */
export function exportsReached(outline: Outline, ranges: readonly Range[], changedIn: ChangedIn): Names | undefined {
  const { links, passesOn, isScript, declaresGlobals } = outline;
  const isChanged = ({ specifier, name }: Import): boolean => isAmong(changedIn(specifier), name);
  const reached = new Set(
    links.filter((link) => link.imports.some(isChanged) || ranges.some((range) => overlaps(range, link))),
  );
  for (const { declares } of reached)
    for (const other of links) if (declares.some((name) => other.reads.includes(name))) reached.add(other);
  // `declare global` and its like are among the statements that may export anything.
  const isGlobal = ({ exports }: Link): boolean => isScript || (declaresGlobals && exports.includes(EVERY_NAME));
  const exports = new Set([
    ...passesOn.flatMap((each) => [...changedIn(each)]),
    ...[...reached].flatMap((link) => (isGlobal(link) ? [...link.exports, GLOBALS] : link.exports)),
  ]);
  return reached.size || exports.size ? exports : undefined;
}

interface Parsed {
  outline: Outline;
  /** Without imports, which come and go with the types that are named. */
  statements: (Range & { text: string })[];
  privateMembers: (Range & { name: string })[];
}

const parsedDeclarations = new Attached<Declarations, Parsed>();

function parsed(declarations: Declarations): Parsed {
  return remember(parsedDeclarations, declarations, () => {
    // As a source, since unlike a declaration file by hand, it says all that it exports.
    const file = parse("/declarations.ts", declarations.text);
    return {
      outline: outlineOf(file),
      statements: file.statements
        .filter((statement) => !ts.isImportDeclaration(statement))
        .map((statement) => ({ ...rangeOf(statement), text: statement.getText() })),
      privateMembers: descendants(file)
        .filter(ts.isClassElement)
        .filter((member) => member.name && hasModifier(member, ts.ModifierFlags.Private))
        .map((member) => ({ ...rangeOf(member), name: member.name!.getText().replace(/^["']|["']$/g, "") })),
    };
  });
}

/** What the compiler leaves where a type is too deep to write. */
const CUT_SHORT = "/*elided*/";

export interface Surroundings {
  changedIn: ChangedIn;
  /** Whether some file has `value["name"]`, which sees a private member's type. Declarations leave that out. */
  isIndexed(name: string): boolean;
}

/** The exports whose declarations differ, name something that changed, or do not tell all. */
export function exportsRedeclared(
  source: Outline,
  before: Declarations,
  after: Declarations,
  surroundings: Surroundings,
): Names {
  const changedOn = (side: Parsed, other: Parsed): string[] => {
    const kept = new Set(other.statements.map(({ text }) => text));
    const ranges = [
      ...side.statements.filter(({ text }) => !kept.has(text) || text.includes(CUT_SHORT)),
      ...side.privateMembers.filter(({ name }) => surroundings.isIndexed(name)),
    ];
    return [...(exportsReached(side.outline, ranges, surroundings.changedIn) ?? [])];
  };
  const was = parsed(before);
  const now = after.text === before.text ? was : parsed(after);
  const unwritten = exportsReached(source, after.gaps, () => new Set()) ?? [];
  return new Set([...changedOn(was, now), ...changedOn(now, was), ...unwritten]);
}
