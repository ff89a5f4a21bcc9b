import path from "node:path";
import { ts } from "#ts";
import type { ProjectSettings, Runtime } from "../checker/interface.js";
import { groupBy, remember, unique } from "../collections.js";
import type { Failure } from "../errors.js";
import { foldersUpFrom, isInside, nearestHolding } from "../file-paths.js";
import type { Plan } from "../options.js";
import { isComponent, isJavaScript, isTypeScript } from "../syntax/file-kinds.js";
import { browsersFor } from "./browserslist.js";
import { missingDefaults, STANDALONE_OPTIONS, type OptionsJson } from "./configs/compiler-defaults.js";
import type { ConfigLookup, Owner } from "./configs/config-lookup.js";
import type { Tsconfig } from "./configs/tsconfig.js";
import { callersAmong } from "./features-in-use.js";
import { findFiles } from "./find-files.js";
import { packageOf } from "./manifests.js";
import { bringsGlobals, resolverFor } from "./modules.js";
import { repositoryRootOf } from "./repository/layout.js";
import { RepositoryMap } from "./repository/map.js";
import { oldestMajorFor, oldestNodeFor, typeScriptVersionFor } from "./versions.js";

export interface Project {
  settings: ProjectSettings;
  /** Of the repository that it is in. */
  map: RepositoryMap;
  /** The files to examine, in order. */
  files: string[];
  /** The project's own tsconfig if it cannot be used, or else any such that it references. */
  broken: Failure[];
  /** False in the first case. */
  isUsable: boolean;
}

const BUNDLED_VERSION = { major: Number.parseInt(ts.version), minor: 0 };

const runtimeIn = (folder: string): Runtime => ({
  oldestNode: oldestNodeFor(folder),
  oldestMobx: oldestMajorFor(folder, "mobx"),
  browsers: browsersFor(folder),
});

function settingsFor(
  folder: string,
  config: Tsconfig | undefined,
  moreFiles: readonly string[],
  plan: Plan,
  runtimes: Map<string, Runtime>,
): ProjectSettings {
  const { major: typeScriptMajor, minor: typeScriptMinor } = typeScriptVersionFor(folder) ?? BUNDLED_VERSION;
  const overrides: OptionsJson = {
    ...(config ? (config.inlineOptions ?? missingDefaults(config.options, typeScriptMajor)) : STANDALONE_OPTIONS),
    ...(moreFiles.some(isJavaScript) && { allowJs: true }),
    noCheck: false,
    disableSourceOfProjectReferenceRedirect: false,
  };
  const files = unique([...(config?.files ?? []), ...moreFiles]);
  const rootFiles = new Set(files.filter((file) => !isComponent(file)));
  const options = {
    ...config?.options,
    ...ts.convertCompilerOptionsFromJson(overrides, folder).options,
    // Slower, but the bundled compiler then prints a type that goes into the source as the native one does.
    stableTypeOrdering: plan.transforms.some((name) => name === "infer-type" || name === "builtin" || name === "loop"),
  };
  const resolve = resolverFor({ folder, options, components: new Map() });
  const withGlobals = new Map<string, boolean>();
  return {
    configPath: config?.inlineOptions ? undefined : config?.path,
    folder,
    packageName: packageOf(folder, plan.cwd).name,
    rootFiles,
    componentFiles: files.filter(isComponent),
    components: new Map(),
    isBroken: Boolean(config?.problem),
    overrides,
    options,
    typeScriptMajor,
    typeScriptMinor,
    runtimeOf: (file) => remember(runtimes, path.dirname(file), () => runtimeIn(path.dirname(file))),
    // Not `files`, which for a file outside any config depend on the paths asked for.
    callersOf: callersAmong(() => (config ? [...config.files] : findFiles([folder], [], folder).files), folder),
    bringsGlobals(specifier, file) {
      const target = resolve(specifier, file)[0]?.resolvedFileName;
      return target !== undefined && remember(withGlobals, target, () => bringsGlobals(target, rootFiles, resolve));
    },
    referenced: () => [],
  };
}

/** The deepest folder that holds both the project and the file counts. Then one above the file is nearer than one beside it. */
export function nearestFirst(file: string, projects: readonly ProjectSettings[]): ProjectSettings[] {
  const above = foldersUpFrom(path.dirname(file));
  const distanceOf = ({ folder }: ProjectSettings): number =>
    2 * above.findIndex((each) => `${folder}/`.startsWith(each.endsWith("/") ? each : `${each}/`)) +
    (above.includes(folder) ? 0 : 1);
  const distances = new Map(projects.map((project) => [project, distanceOf(project)]));
  return projects.toSorted((a, b) => distances.get(a)! - distances.get(b)!);
}

/** Finds the project that each file is rewritten in. */
export class Projects {
  readonly #plan: Plan;
  readonly #configs: ConfigLookup;
  readonly #settings = new Map<Tsconfig, ProjectSettings>();
  readonly #maps = new Map<string, RepositoryMap>();
  readonly #runtimes = new Map<string, Runtime>();
  readonly #roots = new Map<string, string>();

  constructor(plan: Plan, configs: ConfigLookup) {
    this.#plan = plan;
    this.#configs = configs;
  }

  /**
   * Projects come in the order of their first files. Imports are followed to find an owner only for a file that
   * `hasWork`, so that a run with nothing to rewrite reads none.
   */
  group(files: readonly string[], hasWork: (file: string, settings: ProjectSettings) => boolean): Project[] {
    const owners = new Map(files.map((file) => [file, this.#ownerOf(file, hasWork)]));
    // Files that a config does not compile get a program of their own, so that they add no globals to the real one.
    const keyOf = (file: string, owner = owners.get(file)): string =>
      owner ? `${owner.includesFile}:${!owner.config.problem}:${owner.config.path}` : this.#looseFolderOf(file);
    return [...groupBy(files, (file) => keyOf(file)).values()].map((members) => {
      const owner = owners.get(members[0]!);
      return owner ? this.#ownedProject(members, owner) : this.#looseProject(members);
    });
  }

  /** The nearest config that compiles the file, by listing it or by importing it. */
  #ownerOf(file: string, hasWork: (file: string, settings: ProjectSettings) => boolean): Owner | undefined {
    const byList = this.#configs.ownerOf(file);
    const lister = byList?.includesFile ? byList.config : undefined;
    if (lister?.problem) return byList;
    const folder = path.dirname(file);
    const nearest = this.#configs.configsAbove(file)[0];
    if (lister && isInside(path.dirname(nearest!.path), lister.path)) return byList;
    const settings = byList
      ? this.#settingsOf(byList.config)
      : settingsFor(folder, undefined, [], this.#plan, this.#runtimes);
    if (!hasWork(file, settings)) return byList;

    const map = this.#mapFor(file);
    if (byList && !map.hasParts && !this.#plan.project) return byList;
    const usable = map.projects.filter(({ isBroken }) => !isBroken);
    const owner = nearestFirst(file, usable).find((project) => map.compiles(project, file));
    const config = [...this.#settings].find(([, each]) => each === owner)?.[0];
    return config ? { config, includesFile: true } : byList;
  }

  #ownedProject(members: string[], { config, includesFile }: Owner): Project {
    const broken = config.problem
      ? [{ path: config.path, message: config.problem }]
      : this.#configs.brokenReferencesOf(config);
    const settings = includesFile ? this.#settingsOf(config) : this.#settingsWith(config, members);
    return { settings, map: this.#mapFor(members[0]!), files: members, broken, isUsable: !config.problem };
  }

  #looseProject(members: string[]): Project {
    const folder = this.#looseFolderOf(members[0]!);
    // With no tsconfig to list them, the project is every file around that has none either, asked for or not.
    const around = findFiles([folder], [], folder).files.filter(
      (file) =>
        (isTypeScript(file) || isComponent(file)) &&
        !this.#configs.hasConfigAbove(file) &&
        this.#looseFolderOf(file) === folder,
    );
    const settings = settingsFor(folder, undefined, [...around, ...members], this.#plan, this.#runtimes);
    return { settings, map: this.#mapFor(members[0]!), files: members, broken: [], isUsable: true };
  }

  #looseFolderOf(file: string): string {
    const { cwd } = this.#plan;
    return nearestHolding(path.dirname(file), "package.json") ?? (isInside(cwd, file) ? cwd : path.dirname(file));
  }

  #settingsOf(config: Tsconfig): ProjectSettings {
    return remember(this.#settings, config, () => this.#settingsWith(config, []));
  }

  #settingsWith(config: Tsconfig, moreFiles: readonly string[]): ProjectSettings {
    return {
      ...settingsFor(path.dirname(config.path), config, moreFiles, this.#plan, this.#runtimes),
      referenced: () => this.#configs.referencesOf(config).map((each) => this.#settingsOf(each)),
    };
  }

  /** Under `--project`, that config and its references are all that check anything. */
  #mapFor(file: string): RepositoryMap {
    const { cwd, project } = this.#plan;
    const folder = path.dirname(file);
    const root = remember(this.#roots, folder, () => repositoryRootOf(folder, cwd));
    const settingsAt = (configs: readonly string[]): ProjectSettings[] =>
      this.#configs.load(configs).map((config) => this.#settingsOf(config));
    return remember(this.#maps, root, () => new RepositoryMap(root, settingsAt, project));
  }
}
