/* Where an import leads, and what comes with it, found without opening a program. */

import { ts } from "#ts";
import { isJavaScript } from "../syntax/file-kinds.js";
import { declaresGlobals, possibleImportsIn } from "../syntax/module-links.js";
import { parse } from "../syntax/parse.js";
import { readOrEmpty } from "./manifests.js";

export type Resolver = (specifier: string, from: string) => ts.ResolvedModuleFull | undefined;

export function resolverFor(folder: string, options: ts.CompilerOptions): Resolver {
  const cache = ts.createModuleResolutionCache(folder, (name) => name, options);
  return (specifier, from) => {
    const resolveAs = (mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
      ts.resolveModuleName(specifier, from, options, ts.sys, cache, undefined, mode).resolvedModule;
    return resolveAs(ts.ModuleKind.ESNext) ?? resolveAs(ts.ModuleKind.CommonJS);
  };
}

/** A triple-slash reference loads declarations for every file. */
function addsGlobals(file: ts.SourceFile): boolean {
  const references = [...file.referencedFiles, ...file.typeReferenceDirectives, ...file.libReferenceDirectives];
  return references.length > 0 || declaresGlobals(file);
}

/** Whether a module, or one that it leads to, declares something for every file. Root files are loaded anyway. */
export function bringsGlobals(entry: string, rootFiles: ReadonlySet<string>, resolve: Resolver): boolean {
  const reached = new Set([entry]);
  for (const path of reached) {
    // The compiler reads the project's own JavaScript, but not that of its dependencies.
    const isRead = isJavaScript(path) ? !path.includes("/node_modules/") : /\.[cm]?tsx?$/.test(path);
    if (rootFiles.has(path) || !isRead) continue;
    const file = readOrEmpty(path, (text) => parse(path, text));
    if (!file || addsGlobals(file)) return true;
    for (const { specifier } of possibleImportsIn(file.text)) {
      const target = resolve(specifier, path);
      if (target) reached.add(target.resolvedFileName);
    }
  }
  return false;
}
