import { ts } from "#ts";
import type { ProjectSettings } from "../checker/interface.js";
import { unique } from "../collections.js";

/** The files that an import leads to: more than one where `import` and `require` lead apart. */
export type Resolver = (specifier: string, importer: string) => string[];

/** An import of a component leads to its script, unless the project has a file of its own for that. */
export function resolverFor({ options, folder, components }: ProjectSettings): Resolver {
  const scripts = new Map(Array.from(components, ([script, component]) => [`${component.path}.ts`, script]));
  const host = { ...ts.sys, fileExists: (file: string) => scripts.has(file) || ts.sys.fileExists(file) };
  const cache = ts.createModuleResolutionCache(folder, (each) => each, options);
  const behind = (file: string): string => (scripts.has(file) && !ts.sys.fileExists(file) ? scripts.get(file)! : file);
  return (specifier, importer) => {
    // For a relative path, `require` finds whatever `import` does.
    const modes = [ts.ModuleKind.CommonJS, ...(specifier.startsWith(".") ? [] : [ts.ModuleKind.ESNext])];
    const results = (modes as ts.ResolutionMode[]).map((mode) =>
      ts.resolveModuleName(specifier, importer, options, host, cache, undefined, mode),
    );
    return unique(results.flatMap(({ resolvedModule }) => resolvedModule?.resolvedFileName ?? [])).map(behind);
  };
}
