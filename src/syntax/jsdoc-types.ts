import { ts } from "#ts";
import { Attached, remember } from "../collections.js";
import { contains, descendants } from "./nodes.js";

/** Files are parsed without their JSDoc, which few questions need. */
const filesWithJsDoc = new Attached<ts.SourceFile, ts.SourceFile>();

/** The type that `ask` finds in the JSDoc of a node. It belongs to another parse of the file. */
export function jsDocTypeOf(node: ts.Node, ask = ts.getJSDocType): ts.TypeNode | undefined {
  const file = node.getSourceFile();
  const parsed = remember(filesWithJsDoc, file, () =>
    file.text.includes("/**") ? ts.createSourceFile(file.fileName, file.text, file.languageVersion, true) : file,
  );
  const isTwin = ({ kind, pos, end }: ts.Node): boolean => kind === node.kind && pos === node.pos && end === node.end;
  const twin = descendants(parsed, (each) => contains(each, node)).find(isTwin);
  return twin && ask(twin);
}

function declares(tag: ts.JSDocTag, name: string): boolean {
  const names = ts.isJSDocImportTag(tag) ? tag.importClause : ts.isJSDocTypedefTag(tag) ? tag.name : undefined;
  return names !== undefined && descendants(names).some((node) => ts.isIdentifier(node) && node.text === name);
}

/** The specifiers of the modules that a declaration's JSDoc type draws on, also through `@import` and `@typedef`. */
export function specifiersInJsDocOf(declaration: ts.Node): ts.StringLiteral[] {
  const type = jsDocTypeOf(declaration, ts.isFunctionLike(declaration) ? ts.getJSDocReturnType : ts.getJSDocType);
  if (!type) return [];
  const tags = descendants(type.getSourceFile())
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
