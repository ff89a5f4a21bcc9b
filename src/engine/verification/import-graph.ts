import path from "node:path";
import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { remember, unique } from "../../collections.js";
import { isSource } from "../../syntax/file-kinds.js";
import { possibleImportsIn } from "../../syntax/module-links.js";

interface Importer {
  file: string;
  name: string;
}

/** Which files of a project and its consumers may import which. It may hold an import too many, but none too few. */
export class ImportGraph {
  /** Files that import the project as a package, which leads to its built output and not to a source. */
  readonly packageImporters = new Set<string>();
  readonly #targets = new Map<string, Map<string, string[]>>();
  readonly #importers = new Map<string, Importer[]>();
  readonly #projects = new Map<string, ProjectSettings>();

  constructor(ownFiles: readonly string[], settings: ProjectSettings) {
    this.#add(ownFiles, settings);
    for (const consumer of settings.consumers()) this.#add(consumer.rootFiles, consumer);
    const isKnownSource = (file: string): boolean => isSource(file) && this.#targets.has(file);
    for (const [file, imports] of this.#targets) {
      for (const [specifier, targets] of imports) {
        const isByName = `${specifier}/`.startsWith(`${settings.packageName}/`);
        if (isByName && !(targets.length && targets.every(isKnownSource))) this.packageImporters.add(file);
      }
    }
  }

  get files(): string[] {
    return [...this.#targets.keys()];
  }

  /** Each with the export that it takes. */
  importersOf(file: string): readonly Importer[] {
    return this.#importers.get(file) ?? [];
  }

  /** More than one where `import` and `require` lead apart. */
  targetsOf(file: string, specifier: string): readonly string[] {
    return this.#targets.get(file)?.get(specifier) ?? [];
  }

  /** As it was before any rewrite. */
  textOf(file: string): string {
    return this.#projects.get(file)?.components.get(file)?.script.text ?? ts.sys.readFile(file) ?? "";
  }

  #add(files: Iterable<string>, project: ProjectSettings): void {
    const { options, folder } = project;
    const cache = ts.createModuleResolutionCache(folder, (each) => each, options);
    const resolved = new Map<string, string[]>();
    const resolve = (specifier: string, file: string): string[] => {
      // For a relative path, `require` finds whatever `import` does.
      const modes = [ts.ModuleKind.CommonJS, ...(specifier.startsWith(".") ? [] : [ts.ModuleKind.ESNext])];
      const results = (modes as ts.ResolutionMode[]).map((mode) =>
        ts.resolveModuleName(specifier, file, options, ts.sys, cache, undefined, mode),
      );
      return unique(results.flatMap(({ resolvedModule }) => resolvedModule?.resolvedFileName ?? []));
    };
    for (const file of files) {
      if (this.#targets.has(file) || file.endsWith(".json")) continue;
      this.#projects.set(file, project);
      const imports = new Map<string, string[]>();
      for (const { specifier, name } of possibleImportsIn(this.textOf(file))) {
        const targets = remember(resolved, `${path.dirname(file)} ${specifier}`, () => resolve(specifier, file));
        imports.set(specifier, targets);
        for (const target of targets) remember(this.#importers, target, () => []).push({ file, name });
      }
      this.#targets.set(file, imports);
    }
  }
}
