import { ts } from "#ts";
import type { ProjectSettings } from "../checker/interface.js";
import { remember, unique } from "../collections.js";
import { ancestors } from "../syntax/nodes.js";

/** Gives the files whose diagnostics can change when the types in some files do, those files included. */
export type Dependents = (changed: readonly string[]) => string[];

const IS_MODULE = /^\s*(import|export)\b/m;
const DECLARES_GLOBALS = /\bdeclare\s+(global|module)\b|\bexport\s+as\s+namespace\b/;
/** Also matches in comments, where JSDoc has its imports. One too many only costs time. */
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;

/** Whether an expression's type can show in its file's exports. A declared return type hides all that is inside. */
export function canReachOtherFiles(node: ts.Node): boolean {
  return !ancestors(node).some((above) => ts.isFunctionLike(above) && above.type && above.type.end <= node.pos);
}

export function dependentsAmong(ownFiles: readonly string[], settings: ProjectSettings): Dependents {
  const importers = new Map<string, string[]>();
  const globalFiles = new Set<string>();
  /** Files of other projects that import this one as a package, which leads to its built output and not to a source. */
  const packageImporters = new Set<string>();
  const read = new Set<string>();
  const addImportsOf = (files: Iterable<string>, { options, folder }: ProjectSettings): void => {
    const cache = ts.createModuleResolutionCache(folder, (name) => name, options);
    for (const file of files) {
      if (read.has(file)) continue;
      read.add(file);
      const text = ts.sys.readFile(file) ?? "";
      if (!IS_MODULE.test(text) || DECLARES_GLOBALS.test(text)) globalFiles.add(file);
      for (const [, specifier = ""] of text.matchAll(SPECIFIER)) {
        if (`${specifier}/`.startsWith(`${settings.packageName}/`)) packageImporters.add(file);
        for (const mode of [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const) {
          const target = ts.resolveModuleName(specifier, file, options, ts.sys, cache, undefined, mode).resolvedModule;
          if (target) remember(importers, target.resolvedFileName, () => []).push(file);
        }
      }
    }
  };
  addImportsOf(ownFiles, settings);
  for (const neighbour of settings.neighbours()) addImportsOf(neighbour.rootFiles, neighbour);

  return (changed) => {
    const reached = new Set([...changed, ...packageImporters]);
    for (const file of reached) {
      if (globalFiles.has(file)) return unique([...changed, ...read]);
      for (const importer of importers.get(file) ?? []) reached.add(importer);
    }
    return [...reached];
  };
}
