/* Where the options in options.ts would give a project other types than its own options do. */

import fs from "node:fs";
import path from "node:path";
import { ts } from "#ts";
import { Attached, remember } from "../../collections.js";
import { isAccess } from "../../syntax/accesses.js";
import { parse, textOnDisk } from "../../syntax/parse.js";
import { identifiersIn, isValueReference, lookUp } from "../../syntax/scope.js";
import type { ProjectSettings } from "../interface.js";
import { droppedResolutionOf, lacksInterop, targetsEs5, translationOf } from "./options.js";

/*
 * Parsing every file would cost more than the native checker saves. These find too much, as in a comment, which can
 * only send a project to the bundled checker.
 */
const BARE_SPECIFIER = /\b(?:from|import|require)[\s(]*(?:\/\*[^]*?\*\/\s*)*["'`]([^."'`\s][^"'`\s]*)["'`]/g;
const WHOLE_MODULE =
  /\*\s*as\s+([^\s"']+)\s+from\s*["']([^"'\n]+)|\bimport\s*\(\s*(?:\/\*[^]*?\*\/\s*)*["'`]([^"'`\n]+)/g;
const EXPORT_ASSIGNMENT = /\bexport\s*=|\bmodule\.exports\s*=/;

type Resolve = (specifier: string, importer: string) => string | undefined;

/** Under just these options. To ask for `import` or `require` would turn on `exports` under the older rules. */
function plainResolverFor(folder: string, options: ts.CompilerOptions): Resolve {
  const cache = ts.createModuleResolutionCache(folder, (name) => name, options);
  return (specifier, importer) =>
    ts.resolveModuleName(specifier, importer, options, ts.sys, cache).resolvedModule?.resolvedFileName;
}

/** The older rules look everywhere for types before they take JavaScript. Now `list.js` hides `list/index.ts`. */
function hiddenIndexAmong(files: Iterable<string>): string | undefined {
  const isHidden = (file: string): boolean =>
    path.basename(file).startsWith("index.") &&
    [".js", ".jsx"].some((extension) => fs.existsSync(path.dirname(file) + extension));
  return [...files].find(isHidden);
}

/** For the same reason, or by a package's own name, or by a file in a folder above under `classic`. */
function importResolvedOtherwise({ options, folder, rootFiles, packageName }: ProjectSettings): string | undefined {
  const translated = { ...options, ...ts.convertCompilerOptionsFromJson(translationOf(options), folder).options };
  const [declared, native] = [plainResolverFor(folder, options), plainResolverFor(folder, translated)];
  const isClassic = droppedResolutionOf(options) === "classic";
  const mayDiffer = (specifier: string): boolean => {
    if (isClassic || `${specifier}/`.startsWith(`${packageName}/`)) return true;
    // From the disk's root there are no packages to search, so this quickly gives what `paths` alone leads to.
    const mapped = translated.paths && native(specifier, "/importer.ts");
    return mapped !== undefined && [".js", ".jsx", ".mjs", ".cjs"].includes(path.extname(mapped));
  };
  const seen = new Set<string>();
  for (const file of rootFiles) {
    for (const [, specifier = ""] of textOnDisk(file).matchAll(BARE_SPECIFIER)) {
      if (seen.has(specifier)) continue;
      seen.add(specifier);
      if (mayDiffer(specifier) && declared(specifier, file) !== native(specifier, file)) return specifier;
    }
  }
  return undefined;
}

function isUsedWhole(name: string, file: ts.SourceFile): boolean {
  return (identifiersIn(file).get(name) ?? []).some(
    (node) =>
      isValueReference(node) &&
      !(isAccess(node.parent) && node.parent.expression === node) &&
      lookUp(name, node).every(ts.isNamespaceImport),
  );
}

/** With interop, which is always on now, `import * as moment from "moment"` cannot be called. */
function importThatNeedsNoInterop({ options, folder, rootFiles }: ProjectSettings): string | undefined {
  const resolve = plainResolverFor(folder, options);
  const assignsExports = new Map<string, boolean>();
  for (const file of rootFiles) {
    const text = textOnDisk(file);
    let parsed: ts.SourceFile | undefined;
    for (const [, name, named, dynamic] of text.matchAll(WHOLE_MODULE)) {
      const specifier = (named ?? dynamic)!;
      const target = resolve(specifier, file);
      // What is not a file may be declared by `declare module`.
      const mayBeCallable = target
        ? remember(assignsExports, target, () => EXPORT_ASSIGNMENT.test(textOnDisk(target)))
        : name !== undefined;
      if (mayBeCallable && (!name || isUsedWhole(name, (parsed ??= parse(file, text))))) return specifier;
    }
  }
  return undefined;
}

function ownLimitOf(settings: ProjectSettings): string | undefined {
  const { options, rootFiles } = settings;
  if (options.baseUrl?.includes("*")) return "baseUrl, whose path has a * in it";
  if (options.importHelpers && targetsEs5(options)) return "importHelpers, since ES5 needs more helpers";
  const resolution = droppedResolutionOf(options);
  const hidden = resolution && hiddenIndexAmong(rootFiles);
  const specifier = hidden
    ? `./${path.basename(path.dirname(hidden))}`
    : resolution && importResolvedOtherwise(settings);
  if (specifier) return `${resolution} resolution, under which "${specifier}" is another file`;
  const callable = lacksInterop(options) && importThatNeedsNoInterop(settings);
  return callable ? `import of "${callable}" as a whole without esModuleInterop` : undefined;
}

const limits = new Attached<ProjectSettings, string | undefined>();

/** Why TypeScript 7 cannot check this project as its own compiler would, if it cannot. */
export function whyNotNative(settings: ProjectSettings): string | undefined {
  for (const each of [settings, ...settings.referenced()]) {
    const limit = remember(limits, each, () => ownLimitOf(each));
    if (limit) return `TypeScript 7 cannot take ${each === settings ? "this" : "a referenced"} project's ${limit}`;
  }
  return undefined;
}

/** Thrown on opening such a project, which may be the neighbour of one that it can check. */
export class NativeLimitError extends Error {
  override name = "NativeLimitError";
}
