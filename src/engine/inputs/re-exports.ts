/* Follows the imports that may be a library's reducer to where they really lead. It needs no program, so it opens none. */

import { ts } from "#ts";
import { isFromLibrary, rowFor, type Export } from "../../catalog/libraries.js";
import type { ProjectSettings } from "../../checker/interface.js";
import { Attached, groupBy, remember } from "../../collections.js";
import { possibleCallsIn } from "../../syntax/find-calls.js";
import { exportBehind, exportBoundBy, redirectImports } from "../../syntax/imports.js";
import { exportsOf, type Exported } from "../../syntax/module-exports.js";
import { EVERY_NAME } from "../../syntax/module-links.js";
import { parse, textOnDisk, unlessTooDeep } from "../../syntax/parse.js";
import { resolverFor, type Resolver } from "../../workspace/modules.js";

/** What a module's exports stand for in other modules, by name. One that it declares for itself stands for nothing. */
type ReExports = Map<string, (Export | undefined)[]>;

function sourceOf({ node, taken }: Exported): Export | undefined {
  if (taken) return { module: (node as ts.StringLiteral).text, names: taken };
  return ts.isExpression(node) ? exportBehind(node) : exportBoundBy(node);
}

function reExportsIn(path: string): ReExports {
  if (path.endsWith(".json")) return new Map();
  const isValue = ({ node }: Exported): boolean => !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node);
  const byName = groupBy(exportsOf(parse(path, textOnDisk(path))).filter(isValue), ({ name }) => name);
  return new Map(Array.from(byName, ([name, exported]) => [name, exported.map(sourceOf)]));
}

/** "lodash/fp" for the package "@types/lodash" and its file "fp.d.ts". */
function specifierFor({ name, subModuleName }: ts.PackageId): string {
  const inside = subModuleName.replace(/^((dist|types|esm|cjs)\/)+/, "").replace(/(\.d)?\.[cm]?[jt]s$/, "");
  return `${name.replace("@types/", "")}/${inside || "index"}`;
}

class ImportFollower {
  readonly #resolve: Resolver;
  readonly #reExports = new Map<string, ReExports>();

  constructor(settings: ProjectSettings) {
    this.#resolve = resolverFor(settings);
  }

  /** The library's export that `value` is, when imported in `from`. An import that does not resolve is taken at its word. */
  follow(value: Export, from: string, seen = new Set<string>()): Export | undefined {
    const [target] = this.#resolve(value.module, from);
    if (!target) return isFromLibrary(value) ? value : undefined;
    const real = target.packageId && { module: specifierFor(target.packageId), names: value.names };
    if (real && isFromLibrary(real)) return isFromLibrary(value) ? value : real;
    if (target.isExternalLibraryImport && isFromLibrary(value)) return value;

    const path = target.resolvedFileName;
    const [name = "default", ...rest] = value.names;
    const visit = `${path} ${name}`;
    if (seen.has(visit)) return undefined;
    seen.add(visit);
    // A file that is too deep to parse must not cost the files that import it.
    const reExports = remember(this.#reExports, path, () => unlessTooDeep(() => reExportsIn(path)) ?? new Map());
    const onward = (source: Export | undefined, more: readonly string[]): Export | undefined =>
      source && this.follow({ module: source.module, names: [...source.names, ...more] }, path, seen);
    const own = reExports.get(name);
    if (own) return onward(own.at(-1), rest);
    // `export *` from a library passes on only what the library has.
    return (reExports.get(EVERY_NAME) ?? []).flatMap((whole) => onward(whole, value.names) ?? []).find(rowFor);
  }
}

const followers = new Attached<ProjectSettings, ImportFollower>();

const NO_LIBRARY: Export = { module: "", names: [] };

/** Call this before anything asks for the file's reduce calls. */
export function followImports(file: ts.SourceFile, settings: ProjectSettings): void {
  const redirects = possibleCallsIn(file).flatMap(({ imported }) => {
    if (!imported) return [];
    const origin = remember(followers, settings, () => new ImportFollower(settings)).follow(imported, file.fileName);
    const isAsWritten = origin ? origin === imported : !isFromLibrary(imported);
    return isAsWritten ? [] : [[imported, origin ?? NO_LIBRARY] as const];
  });
  redirectImports(file, redirects);
}
