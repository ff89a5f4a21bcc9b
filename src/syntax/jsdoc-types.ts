import { ts } from "#ts";
import { Attached, remember } from "../collections.js";
import { descendants } from "./nodes.js";

/** Files are parsed without their JSDoc, which few questions need. */
const withJsDoc = new Attached<ts.SourceFile, ts.Node[]>();

function nodesWithJsDocOf(file: ts.SourceFile): ts.Node[] {
  return remember(withJsDoc, file, () =>
    descendants(ts.createSourceFile(file.fileName, file.text, file.languageVersion, true)),
  );
}

function declares(tag: ts.JSDocTag, name: string): boolean {
  const names = ts.isJSDocImportTag(tag) ? tag.importClause : ts.isJSDocTypedefTag(tag) ? tag.name : undefined;
  return names !== undefined && descendants(names).some((node) => ts.isIdentifier(node) && node.text === name);
}

/** The specifiers of the modules that a declaration's JSDoc type draws on, also through `@import` and `@typedef`. */
export function specifiersInJsDocOf(declaration: ts.Node): ts.StringLiteral[] {
  const nodes = nodesWithJsDocOf(declaration.getSourceFile());
  const twin = nodes.find(
    ({ kind, pos, end }) => kind === declaration.kind && pos === declaration.pos && end === declaration.end,
  );
  const type = twin && (ts.isFunctionLike(twin) ? ts.getJSDocReturnType(twin) : ts.getJSDocType(twin));
  if (!type) return [];
  const tags = nodes
    .flatMap((node) => (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [])
    .flatMap(({ tags: own = [] }) => [...own]);
  const reached = new Set(descendants(type));
  for (const node of reached) {
    const sources = ts.isIdentifier(node) ? tags.filter((tag) => declares(tag, node.text)) : [];
    for (const each of sources.flatMap((tag) => descendants(tag))) reached.add(each);
  }
  return [...reached]
    .filter(ts.isStringLiteral)
    .filter(({ parent }) => ts.isJSDocImportTag(parent) || ts.isImportTypeNode(parent.parent));
}
