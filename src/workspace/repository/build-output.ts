/* Finds the source behind a declaration file that a build writes, whether or not the build has been made. */

import fs from "node:fs";
import path from "node:path";
import type { ProjectSettings } from "../../checker/interface.js";
import { groupBy, remember, uniqueBy } from "../../collections.js";
import { absolute, foldersUpFrom, isInside, nearestHolding, relative } from "../../file-paths.js";
import { isSource } from "../../syntax/file-kinds.js";
import { outputFoldersOf } from "../configs/config-lookup.js";
import { readManifest } from "../manifests.js";
import { writesDeclarations } from "./checks.js";

export interface BuiltFrom {
  source: string;
  /** The project whose options the source is written for, if it has one. */
  builder: ProjectSettings | undefined;
  /** Whether a config or the manifest says that the build has declarations. */
  promisesTypes: boolean;
}

export interface NamedPackage {
  folder: string;
  name: string;
  /** The fields of its manifest that lead an import to a file, as JSON. */
  entryPoints: string;
  declaresTypes: boolean;
}

const TYPESCRIPT_ENDINGS = [".ts", ".tsx", ".mts", ".cts"];
const SOURCE_ENDINGS = [...TYPESCRIPT_ENDINGS, ".js", ".jsx", ".mjs", ".cjs"];
const DECLARATION = /\.d\.([cm]?)ts$/;
/** A bundler's folder, with any below it for a format, as in `dist/esm/`. */
const BUNDLE_FOLDER = /^(dist|build|out|lib|esm?|cjs|types)\/((esm?|cjs|mjs|commonjs|umd|types|dts|src)\/)*/;
/** These are as often written by hand. */
const MAY_BE_WRITTEN = /^(lib|types)$/;
const FORMAT_IN_NAME = /\.(esm?|cjs|umd|module|modern|min)$/;

function commonFolderOf(files: readonly string[]): string | undefined {
  const above = files[0] ? foldersUpFrom(path.dirname(files[0])) : [];
  return above.find((folder) => files.every((file) => file.startsWith(`${folder}/`)));
}

/** Without `rootDir`, the root is the folder that holds every source. Imported ones can move it up to the package. */
function possibleRootsOf({ options, folder, rootFiles }: ProjectSettings): string[] {
  if (options.rootDir) return [options.rootDir];
  if (options.composite) return [folder];
  const common = commonFolderOf([...rootFiles].filter(isSource));
  if (!common) return [];
  const top = nearestHolding(folder, "package.json") ?? folder;
  return foldersUpFrom(common).filter((above) => above === common || isInside(top, above));
}

export class BuildOutputs {
  readonly #projects: readonly ProjectSettings[];
  readonly #byOutputFolder: Map<string, { project: ProjectSettings }[]>;
  readonly #roots = new Map<ProjectSettings, string[]>();
  readonly #packages = new Map<string, NamedPackage | undefined>();
  readonly #known = new Map<string, BuiltFrom | undefined>();

  constructor(projects: readonly ProjectSettings[]) {
    this.#projects = projects.filter(({ isBroken }) => !isBroken);
    const outputs = this.#projects.flatMap((project) =>
      outputFoldersOf(project.options, project.folder).map((folder) => ({ folder, project })),
    );
    this.#byOutputFolder = groupBy(outputs, ({ folder }) => folder);
  }

  /** `file` has its links resolved. */
  sourceOf(file: string): BuiltFrom | undefined {
    if (!DECLARATION.test(file) || file.includes("/node_modules/")) return undefined;
    return remember(this.#known, file, () => {
      const isBuiltWithoutTypes = !fs.existsSync(file) && fs.existsSync(file.replace(DECLARATION, ".$1js"));
      if (isBuiltWithoutTypes) return undefined;
      const compiled = this.#compiledTo(file);
      const [only, ...others] = uniqueBy(compiled.length ? compiled : this.#bundledTo(file), ({ source }) => source);
      return others.length ? undefined : only;
    });
  }

  /** A build may write a package.json of its own, with no name, to set the format of a folder. */
  packageAround(entry: string): NamedPackage | undefined {
    const folder = path.dirname(entry);
    if (folder === entry) return undefined;
    return remember(this.#packages, folder, () => namedPackageIn(folder) ?? this.packageAround(folder));
  }

  /** By the innermost output folder that gives any, and by the configs that write declarations if some do. */
  #compiledTo(file: string): BuiltFrom[] {
    for (const folder of foldersUpFrom(path.dirname(file))) {
      const stem = relative(folder, file).replace(DECLARATION, "");
      const found = (this.#byOutputFolder.get(folder) ?? []).flatMap(({ project }): BuiltFrom[] => {
        const endings = project.options.allowJs ? SOURCE_ENDINGS : TYPESCRIPT_ENDINGS;
        const source = remember(this.#roots, project, () => possibleRootsOf(project))
          .flatMap((root) => endings.map((ending) => absolute(root, stem + ending)))
          .find((each) => fs.existsSync(each));
        const promisesTypes = writesDeclarations(project) || Boolean(this.packageAround(file)?.declaresTypes);
        return source ? [{ source, builder: project, promisesTypes }] : [];
      });
      const emitted = found.filter(({ builder, promisesTypes }) => promisesTypes && !builder!.options.noEmit);
      if (found.length) return emitted.length ? emitted : found;
    }
    return [];
  }

  /** `dist/esm/a.d.mts` comes from `src/a.ts` or `src/a/index.ts`, if the manifest leads into `dist`. */
  #bundledTo(file: string): BuiltFrom[] {
    const home = this.packageAround(file);
    const inPackage = home ? relative(home.folder, file) : "";
    const [folders, top] = BUNDLE_FOLDER.exec(inPackage) ?? [];
    if (!home || !folders || !top || (MAY_BE_WRITTEN.test(top) && fs.existsSync(file))) return [];
    if (!new RegExp(`"(\\./)?${top}[/"]`).test(home.entryPoints)) return [];
    const stem = inPackage.slice(folders.length).replace(DECLARATION, "").replace(FORMAT_IN_NAME, "");
    const sourcesNamed = (...names: string[]): string[] =>
      names
        .flatMap((name) => SOURCE_ENDINGS.map((ending) => absolute(home.folder, `src/${name}${ending}`)))
        .filter((each) => fs.existsSync(each));
    const named = sourcesNamed(stem, `${stem}/index`);
    const isNamedAsPackage = path.basename(home.name) === stem;
    return (isNamedAsPackage ? [...named, ...sourcesNamed("index")] : named).map((source) => ({
      source,
      builder: this.#projects.find(({ folder, rootFiles }) => isInside(home.folder, folder) && rootFiles.has(source)),
      promisesTypes: fs.existsSync(file) || home.declaresTypes,
    }));
  }
}

function namedPackageIn(folder: string): NamedPackage | undefined {
  const { name, main, module, types, typings, typesVersions, exports, imports } = readManifest(folder, "package.json");
  if (typeof name !== "string") return undefined;
  const entryPoints = JSON.stringify({ main, module, types, typings, typesVersions, exports, imports });
  return { folder, name, entryPoints, declaresTypes: /"typ(es|ings|esVersions)":/.test(entryPoints) };
}
