import { ts } from "#ts";
import type { ProjectSettings } from "../checker/interface.js";
import { remember, unique } from "../collections.js";
import { linksOf } from "../syntax/module-links.js";

/** Gives the files whose diagnostics can change when the types in some files do, those files included. */
export type Dependents = (changed: readonly string[]) => string[];

export function dependentsAmong(ownFiles: readonly string[], settings: ProjectSettings): Dependents {
  const importers = new Map<string, string[]>();
  const globalFiles = new Set<string>();
  /** Files of other projects that import this one as a package, which leads to its built output and not to a source. */
  const packageImporters = new Set<string>();
  const read = new Set<string>();
  const addImportsOf = (files: Iterable<string>, { options, folder, components }: ProjectSettings): void => {
    const cache = ts.createModuleResolutionCache(folder, (name) => name, options);
    for (const file of files) {
      if (read.has(file) || file.endsWith(".json")) continue;
      read.add(file);
      const { specifiers, declaresGlobals } = linksOf(
        file,
        components.get(file)?.script.text ?? ts.sys.readFile(file) ?? "",
      );
      if (declaresGlobals) globalFiles.add(file);
      for (const specifier of specifiers) {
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
