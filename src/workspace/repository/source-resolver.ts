/* Resolves imports to the repository's own sources. The compiler's resolver is shown every build as if it were made. */

import path from "node:path";
import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { remember } from "../../collections.js";
import { absolute, foldersUpFrom, realPath } from "../../file-paths.js";
import { isCode, isComponent, isJavaScript, isSource } from "../../syntax/file-kinds.js";
import { aliasBaseOf, aliasTargetsOf, isPath, packageNameIn, resolverFor, type Resolver } from "../modules.js";
import type { BuildOutputs, BuiltFrom, NamedPackage } from "./build-output.js";

export interface Target {
  file: string;
  /** Set if the import really leads to what a build makes of the file. */
  built: BuiltFrom | undefined;
}

/** Each is a text that differs wherever the result could. */
export interface Rules {
  forPaths: string;
  forName(specifier: string): string;
}

/** Stands for the output of a workspace package that cannot be traced to its source. Any source there may be behind it. */
export const unreadBuildOf = (packageFolder: string): string => `${packageFolder}/<build>`;
export const isUnreadBuild = (file: string): boolean => file.endsWith("/<build>");

const OPTIONS_FOR_PATHS = ["rootDirs", "moduleSuffixes"];
const OPTIONS_FOR_NAMES = [
  ...OPTIONS_FOR_PATHS,
  "module",
  "moduleResolution",
  "baseUrl",
  "customConditions",
  "resolvePackageJsonExports",
  "resolvePackageJsonImports",
];

/** Such a project cannot be built against a package that has no types. */
const needsTypes = ({ noImplicitAny, strict }: ts.CompilerOptions): boolean => noImplicitAny ?? strict ?? true;

export class SourceResolver {
  readonly #outputs: BuildOutputs;
  readonly #isFile = new Map<string, boolean>();
  readonly #isFolder = new Map<string, boolean>();
  readonly #realFolders = new Map<string, string>();
  readonly #scopes = new Map<string, string>();
  readonly #resolvers = new Map<ts.CompilerOptions, Resolver>();
  readonly #rules = new Map<ts.CompilerOptions, Rules>();
  readonly #results = new Map<string, Target[]>();

  constructor(outputs: BuildOutputs) {
    this.#outputs = outputs;
  }

  /** All that a project's options say about a specifier. Projects that say the same share their results. */
  rulesOf(project: ProjectSettings): Rules {
    return remember(this.#rules, project.options, () => {
      const { options } = project;
      const valuesOf = (names: string[]): string => JSON.stringify(names.map((name) => options[name]));
      const forAny = options.paths?.["*"]?.map((target) => absolute(aliasBaseOf(options), target));
      const forNames = JSON.stringify([valuesOf(OPTIONS_FOR_NAMES), needsTypes(options), forAny]);
      const known = new Map<string, string>();
      const forName = (specifier: string): string => {
        const aliased = aliasTargetsOf(specifier, options);
        return aliased.length ? forNames + aliased.join() : forNames;
      };
      return {
        forPaths: valuesOf(OPTIONS_FOR_PATHS),
        forName: (specifier) => known.get(specifier) ?? remember(known, specifier, () => forName(specifier)),
      };
    });
  }

  packageOf(file: string): NamedPackage | undefined {
    return this.#outputs.packageAround(file);
  }

  /** Nothing for a dependency that is installed as a copy. */
  resolve(specifier: string, folder: string, project: ProjectSettings): Target[] {
    if (isPath(specifier)) {
      const file = this.#sourceNamedBy(specifier, folder, project);
      return file ? [{ file, built: undefined }] : this.#targetsOf(specifier, folder, project);
    }
    const isByFolder = project.options.moduleResolution === ts.ModuleResolutionKind.Classic;
    const from = isByFolder ? folder : this.#scopeOf(folder);
    return remember(this.#results, `${this.rulesOf(project).forName(specifier)} ${from} ${specifier}`, () => {
      const targets = this.#targetsOf(specifier, from, project);
      const home = targets.some(({ file }) => isSource(file) || isComponent(file))
        ? undefined
        : this.#linkedPackageOf(specifier, from);
      return home ? [...targets, { file: unreadBuildOf(home), built: undefined }] : targets;
    });
  }

  /** Most imports name the first file that the compiler would try, so they need not go through its resolver. */
  #sourceNamedBy(specifier: string, folder: string, { options }: ProjectSettings): string | undefined {
    if (options.moduleSuffixes || !/^\..*\w$/.test(specifier)) return undefined;
    const stem = absolute(folder, specifier.replace(/\.js$/, ""));
    // The compiler first tries other files for such an ending.
    if (isCode(stem) || stem.endsWith(".json")) return undefined;
    const file = [`${stem}.ts`, `${stem}.tsx`].find((each) => this.#hasFile(each));
    return file && isSource(file) && !file.includes("/node_modules/") ? file : undefined;
  }

  #targetsOf(specifier: string, folder: string, project: ProjectSettings): Target[] {
    const resolve = remember(this.#resolvers, project.options, () => resolverFor(project, this.#hostFor(project)));
    return resolve(specifier, `${folder}/importer.ts`).flatMap(({ resolvedFileName, isExternalLibraryImport }) => {
      const built = this.#builtFrom(resolvedFileName, project);
      const file = built?.source ?? this.#componentBehind(resolvedFileName) ?? resolvedFileName;
      // The compiler does not read JavaScript that it reaches through node_modules.
      const isUnread = !built && isExternalLibraryImport && isJavaScript(file);
      return isUnread || !isCode(file) || file.includes("/node_modules/") ? [] : [{ file, built }];
    });
  }

  /** The folder of the workspace package that a specifier names. */
  #linkedPackageOf(specifier: string, folder: string): string | undefined {
    const name = packageNameIn(specifier);
    const installs = name ? foldersUpFrom(folder).map((above) => `${above}/node_modules/${name}`) : [];
    const installed = installs.find((each) => this.#hasFolder(each));
    const home = installed && this.#realFolderOf(installed);
    return home?.includes("/node_modules/") ? undefined : home;
  }

  #hostFor(project: ProjectSettings): ts.ModuleResolutionHost {
    return {
      readFile: (file) => ts.sys.readFile(file),
      realpath: (file) => this.#realPathOf(file),
      fileExists: (file) =>
        this.#hasFile(file) || Boolean(this.#componentBehind(file) ?? this.#builtFrom(file, project)),
      // Outside node_modules, any folder may be one that a build makes.
      directoryExists: (folder) => this.#hasFolder(folder) || !this.#realFolderOf(folder).includes("/node_modules"),
    };
  }

  #builtFrom(file: string, { options }: ProjectSettings): BuiltFrom | undefined {
    const built = this.#outputs.sourceOf(this.#realPathOf(file));
    return built && (built.promisesTypes || needsTypes(options)) ? built : undefined;
  }

  /** The compiler looks for `./A.vue` at `./A.vue.ts`. */
  #componentBehind(file: string): string | undefined {
    const component = file.replace(/\.ts$/, "");
    return isComponent(component) && !this.#hasFile(file) && this.#hasFile(component) ? component : undefined;
  }

  /** A package's name means the same in every folder below this one. */
  #scopeOf(folder: string): string {
    return remember(this.#scopes, folder, () => {
      const parent = path.dirname(folder);
      const isScope = this.#hasFile(`${folder}/package.json`) || this.#hasFolder(`${folder}/node_modules`);
      return isScope || parent === folder ? folder : this.#scopeOf(parent);
    });
  }

  /** Also of a file that is not there. */
  #realPathOf(file: string): string {
    return `${this.#realFolderOf(path.dirname(file))}/${path.basename(file)}`;
  }

  #realFolderOf(folder: string): string {
    return remember(this.#realFolders, folder, () => {
      if (this.#hasFolder(folder)) return realPath(folder);
      const parent = path.dirname(folder);
      return parent === folder ? folder : absolute(this.#realFolderOf(parent), path.basename(folder));
    });
  }

  #hasFile(file: string): boolean {
    return remember(this.#isFile, file, () => this.#hasFolder(path.dirname(file)) && ts.sys.fileExists(file));
  }

  #hasFolder(folder: string): boolean {
    return remember(this.#isFolder, folder, () => ts.sys.directoryExists(folder));
  }
}
