/* Where an import leads, and what comes with it, found without opening a program. */

import { isAbsolute } from "node:path";
import { ts } from "#ts";
import type { ProjectSettings } from "../checker/interface.js";
import { uniqueBy } from "../collections.js";
import { absolute } from "../file-paths.js";
import { isJavaScript } from "../syntax/file-kinds.js";
import { declaresGlobals, importsIn } from "../syntax/module-links.js";
import { parse } from "../syntax/parse.js";
import { readOrEmpty } from "./manifests.js";

/** Where an import leads: to more than one file where `import` and `require` lead apart, and `import`'s first. */
export type Resolver = (specifier: string, importer: string) => ts.ResolvedModuleFull[];

const { CommonJS, ESNext } = ts.ModuleKind;

/** A scope if there is one, and a name. Aliases such as `~/a`, `$lib` and `virtual:a` are none. */
const PACKAGE_NAME = /^(@[\w-][\w.-]*\/)?[\w-][\w.-]*(?=$|\/)/;

export const packageNameIn = (specifier: string): string | undefined => PACKAGE_NAME.exec(specifier)?.[0];

export const isPath = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);

/** The folder that the targets in `paths` start from. */
export const aliasBaseOf = (options: ts.CompilerOptions): string =>
  options.baseUrl ?? (options["pathsBasePath"] as string | undefined) ?? "";

/** Where `paths` sends a specifier. The pattern `*` is left out, since it takes packages too. */
export function aliasTargetsOf(specifier: string, options: ts.CompilerOptions): string[] {
  return Object.entries(options.paths ?? {}).flatMap(([pattern, targets]) => {
    const [prefix = "", suffix] = pattern.split("*");
    const matches = suffix === undefined ? specifier === prefix : prefix !== "" && specifier.startsWith(prefix);
    const rest = specifier.slice(prefix.length, specifier.length - (suffix?.length ?? 0));
    return matches ? targets.map((target) => absolute(aliasBaseOf(options), target.split("*").join(rest))) : [];
  });
}

/** An import of one of the `components` leads to its script, unless the project has a file of its own for that. */
export function resolverFor(
  { folder, options, components }: Pick<ProjectSettings, "folder" | "options" | "components">,
  disk: ts.ModuleResolutionHost = ts.sys,
): Resolver {
  const scripts = new Map(Array.from(components, ([script, component]) => [`${component.path}.ts`, script]));
  const host = { ...disk, fileExists: (file: string) => scripts.has(file) || disk.fileExists(file) };
  // To ask for `import` or `require` would turn on `exports`, which the older rules do not read.
  const hasModes = options.moduleResolution !== ts.ModuleResolutionKind.Node10;
  const cache = ts.createModuleResolutionCache(folder, (each) => each, options);
  const behind = (file: string): string => (scripts.has(file) && !ts.sys.fileExists(file) ? scripts.get(file)! : file);
  return (specifier, importer) => {
    // For a relative path, `require` finds whatever `import` does.
    const modes: ts.ResolutionMode[] = specifier.startsWith(".") ? [CommonJS] : [ESNext, CommonJS];
    const found = (hasModes ? modes : [undefined]).flatMap(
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
    for (const { specifier } of importsIn(path, file.text)) {
      const [target] = resolve(specifier, path);
      if (target) reached.add(target.resolvedFileName);
    }
  }
  return false;
}
