import { ts } from "ts-morph";
import type { ProjectSettings } from "../checker/interface.js";
import { remember } from "../collections.js";
import { parse } from "../syntax/parse.js";
import { ancestors, descendants } from "../syntax/nodes.js";

/** Gives the files whose diagnostics can change when the types in some files do, those files included. */
export type Dependents = (changed: readonly string[]) => string[];

const DECLARES_GLOBALS = /\bdeclare\s+(global|module)\b|\bexport\s+as\s+namespace\b/;

/** Whether an expression's type can show in its file's exports. A declared return type hides all that is inside. */
export function canReachOtherFiles(node: ts.Node): boolean {
  return !ancestors(node).some((above) => ts.isFunctionLike(above) && above.type && above.type.end <= node.pos);
}

function specifierIn(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
  return ts.isCallExpression(node) && /^(import|require)$/.test(node.expression.getText())
    ? node.arguments[0]
    : undefined;
}

export function dependentsAmong(files: readonly string[], { options, folder }: ProjectSettings): Dependents {
  const importers = new Map<string, string[]>();
  const globalFiles = new Set<string>();
  const cache = ts.createModuleResolutionCache(folder, (name) => name, options);
  for (const file of files) {
    const source = parse(file, ts.sys.readFile(file) ?? "");
    if (!ts.isExternalModule(source) || DECLARES_GLOBALS.test(source.text)) globalFiles.add(file);
    for (const specifier of descendants(source).map(specifierIn)) {
      if (!specifier || !ts.isStringLiteralLike(specifier)) continue;
      // Which of the two a file gets depends on its package; too many importers only cost time.
      for (const mode of [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const) {
        const target = ts.resolveModuleName(
          specifier.text,
          file,
          options,
          ts.sys,
          cache,
          undefined,
          mode,
        ).resolvedModule;
        if (target) remember(importers, target.resolvedFileName, () => []).push(file);
      }
    }
  }
  return (changed) => {
    const reached = new Set(changed);
    for (const file of reached) {
      if (globalFiles.has(file)) return [...new Set([...changed, ...files])];
      for (const importer of importers.get(file) ?? []) reached.add(importer);
    }
    return [...reached];
  };
}
