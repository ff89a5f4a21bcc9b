/*
 * Declarations leave out the types of private members, so an edit in one counts as a changed export. That would have
 * every user of the class checked. With those members made protected, the declarations tell whether anything changed.
 */

import { ts } from "#ts";
import { descendants, rangeOf } from "../../syntax/nodes.js";
import { parse } from "../../syntax/parse.js";
import { applyEdits, inOrder } from "../../text/edits.js";
import type { ProjectState } from "../project-state.js";
import { filesByProject } from "../surroundings.js";
import { CUT_SHORT, outlineOf } from "./changed-exports.js";
import type { Revision } from "./dependents.js";

function privateKeywordsIn(file: ts.SourceFile): ts.Node[] {
  return descendants(file).filter(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword);
}

/** Not public, which would change `keyof` and what the class is assignable to, and so other types. */
function withProtectedMembers(file: ts.SourceFile): ts.SourceFile {
  const edits = privateKeywordsIn(file).map((keyword) => ({ ...rangeOf(keyword), text: "protected" }));
  return parse(file.fileName, applyEdits(file.text, inOrder(edits)));
}

/** Those of the files whose declarations are the same on both sides, and leave no type unwritten. */
function declaredAlike(paths: readonly string[], sides: readonly ProjectState[]): string[] {
  const [before, after] = sides.map((side) => side.declarationsOf(paths));
  return paths.filter((path) => {
    const [was, now] = [before!.get(path), after!.get(path)];
    return was && now && was.text === now.text && !now.gaps.length && !now.text.includes(CUT_SHORT);
  });
}

/** Even `protected` can change a type, as where a private name makes an intersection `never`. So the real ones count too. */
function printsAlike(path: string, sides: readonly ProjectState[]): boolean {
  const [was, now] = sides.map((side) => {
    const names = privateKeywordsIn(side.fileAt(path)).flatMap(
      ({ parent }) => (parent as ts.NamedDeclaration).name ?? [],
    );
    return names.map((name) => side.typesIn(path).declaredTextOf(name)).join("\n");
  });
  return was === now;
}

/** Those of the edited files in which no declaration has changed, be it of a private member. */
export function unchangedInPrivate(paths: readonly string[], { base, state }: Revision): string[] {
  const hasHidden = (file: ts.SourceFile): boolean => outlineOf(file).hidden.length > 0;
  // `#name` cannot be made protected.
  const hidesOnlyPrivate = (file: ts.SourceFile): boolean => hasHidden(file) && !hasHidden(withProtectedMembers(file));
  const unchanged = new Set(paths.filter((path) => hidesOnlyPrivate(state.fileAt(path))));
  for (const [project, files] of filesByProject([...unchanged], (path) => base.surroundings.inferring(path))) {
    const sides = [base.under(project), state.under(project)];
    const open = files.filter((path) => unchanged.has(path));
    const alike = declaredAlike(open, sides).filter((path) => printsAlike(path, sides));
    const shown = sides.map((side) =>
      side.with(new Map(alike.map((path) => [path, withProtectedMembers(side.fileAt(path))]))),
    );
    const stillAlike = declaredAlike(alike, shown);
    for (const side of shown) side.dispose();
    for (const path of files) if (!stillAlike.includes(path)) unchanged.delete(path);
  }
  return [...unchanged];
}
