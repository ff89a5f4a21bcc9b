/* Where an import leads, and what comes with it, found without opening a program. */

import { ts } from "#ts";
import type { ProjectSettings } from "../checker/interface.js";
import { uniqueBy } from "../collections.js";
import { isJavaScript } from "../syntax/file-kinds.js";
import { declaresGlobals, possibleImportsIn } from "../syntax/module-links.js";
import { parse } from "../syntax/parse.js";
import { readOrEmpty } from "./manifests.js";

/** Where an import leads: to more than one file where `import` and `require` lead apart, and `import`'s first. */
export type Resolver = (specifier: string, importer: string) => ts.ResolvedModuleFull[];

const { CommonJS, ESNext } = ts.ModuleKind;

/** An import of one of the `components` leads to its script, unless the project has a file of its own for that. */
export function resolverFor({
  folder,
  options,
  components,
}: Pick<ProjectSettings, "folder" | "options" | "components">): Resolver {
  const scripts = new Map(Array.from(components, ([script, component]) => [`${component.path}.ts`, script]));
  const host = { ...ts.sys, fileExists: (file: string) => scripts.has(file) || ts.sys.fileExists(file) };
  const cache = ts.createModuleResolutionCache(folder, (each) => each, options);
  const behind = (file: string): string => (scripts.has(file) && !ts.sys.fileExists(file) ? scripts.get(file)! : file);
  return (specifier, importer) => {
    // For a relative path, `require` finds whatever `import` does.
    const modes: ts.ResolutionMode[] = specifier.startsWith(".") ? [CommonJS] : [ESNext, CommonJS];
    const found = modes.flatMap(
      (mode) => ts.resolveModuleName(specifier, importer, options, host, cache, undefined, mode).resolvedModule ?? [],
    );
    const distinct = uniqueBy(found, ({ resolvedFileName }) => resolvedFileName);
    return distinct.map((module) => ({ ...module, resolvedFileName: behind(module.resolvedFileName) }));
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
      const [target] = resolve(specifier, path);
      if (target) reached.add(target.resolvedFileName);
    }
  }
  return false;
}
