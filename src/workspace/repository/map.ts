/*
 * Which of a repository's tsconfigs compile a file, by listing it or by importing it, and which files import it.
 * It is drawn from configs and imports alone, and only as far as it is asked.
 */

import fs from "node:fs";
import path from "node:path";
import type { ProjectSettings } from "../../checker/interface.js";
import { remember, unique } from "../../collections.js";
import { realPath } from "../../file-paths.js";
import { readComponent, type Component } from "../../syntax/components/component.js";
import { isCode, isComponent, isJavaScript } from "../../syntax/file-kinds.js";
import { EVERY_NAME, importsIn, type Import } from "../../syntax/module-links.js";
import { textOnDisk } from "../../syntax/parse.js";
import { readOrEmpty } from "../manifests.js";
import { isPath } from "../modules.js";
import { BuildOutputs, type NamedPackage } from "./build-output.js";
import { layoutOf, type Layout } from "./layout.js";
import { isUnreadBuild, SourceResolver, type Rules, type Target } from "./source-resolver.js";

export interface Importer {
  file: string;
  /** The export that it takes. */
  name: string;
}

/** One specifier, as written in the files of one folder. */
interface ImportRequest {
  specifier: string;
  isPath: boolean;
  folder: string;
  importers: Importer[];
  /** By the rules that it was resolved under. */
  targets: Map<string, Target[]>;
}

/** The repository's own files in one project's program. */
export interface Contents {
  /** Those that its build checks. */
  compiled: ReadonlySet<string>;
  /** Those of which its build sees only declarations, each with the project that it is written for. */
  borrowed: Map<string, ProjectSettings>;
  /** The imports that lead to a build's output, each with the project whose options resolve it. */
  builtImports: { specifier: string; source: string; importedIn: ProjectSettings }[];
}

/** The projects of some configs, and of all that those reference. */
type Load = (configPaths: readonly string[]) => ProjectSettings[];

export class RepositoryMap {
  readonly #root: string;
  readonly #load: Load;
  readonly #forcedConfig: string | undefined;
  readonly #components = new Map<string, Component | undefined>();
  readonly #requests = new Map<string, ImportRequest>();
  readonly #requestsByFile = new Map<string, ImportRequest[]>();
  readonly #requestsByTarget = new Map<string, Set<ImportRequest>>();
  readonly #namesByRealPath = new Map<string, string[]>();
  readonly #compiled = new WeakMap<ProjectSettings, Set<string>>();
  readonly #contents = new WeakMap<ProjectSettings, Contents>();
  readonly #canBuild = new Map<ProjectSettings, Map<ProjectSettings, boolean>>();
  /** The imported files that `#namesByRealPath` lacks so far. */
  #newTargets: string[] = [];
  #layout: Layout | undefined;
  #projects: ProjectSettings[] | undefined;
  #knownResolver: SourceResolver | undefined;

  constructor(root: string, load: Load, forcedConfig: string | undefined) {
    this.#root = root;
    this.#load = load;
    this.#forcedConfig = forcedConfig;
  }

  /** Those whose checks count. Under `--project`, that is one config and its references. */
  get projects(): readonly ProjectSettings[] {
    return (this.#projects ??= this.#load(this.#forcedConfig ? [this.#forcedConfig] : this.#found.configs));
  }

  /** Whether there is more than one config or package. */
  get hasParts(): boolean {
    return this.#found.configs.length > 1 || this.#found.packageCount > 1 || this.projects.length > 1;
  }

  compiles(project: ProjectSettings, file: string): boolean {
    const isListed = project.rootFiles.has(file) && !listerOf(file, project.referenced());
    return isListed || this.compiledBy(project).has(file);
  }

  compiledBy(project: ProjectSettings): ReadonlySet<string> {
    return remember(this.#compiled, project, () => this.#findCompiled(project));
  }

  /** Whether the file's types get into the project at all. */
  sees(project: ProjectSettings, file: string): boolean {
    return this.compiles(project, file) || this.contentsOf(project).borrowed.has(file);
  }

  /**
   * Whether a config resolves the imports of the files that it shares with another, as far as that one does. One that
   * does not, such as a base config that takes in every package, fails on them already and is not how they are built.
   */
  canBuildFilesOf(owner: ProjectSettings, other: ProjectSettings): boolean {
    const isResolved = (request: ImportRequest, project: ProjectSettings): boolean =>
      this.#follow(request, project).some(({ file }) => !isUnreadBuild(file) && !isComponent(file));
    // A build that cannot be traced, or is not made yet, is there when that config runs.
    const awaitsBuild = (request: ImportRequest): boolean =>
      this.#follow(request, other).some(({ file }) => isUnreadBuild(file));
    const isLost = (request: ImportRequest): boolean =>
      isResolved(request, owner) && !isResolved(request, other) && !awaitsBuild(request);
    const known = remember(this.#canBuild, owner, () => new Map());
    // `compiles` comes last, since it may read every file of that config.
    const fails = (file: string): boolean => this.#requestsOf(file).some(isLost) && this.compiles(other, file);
    return remember(known, other, () => ![...this.compiledBy(owner)].some(fails));
  }

  contentsOf(project: ProjectSettings): Contents {
    return remember(this.#contents, project, () => this.#findContents(project));
  }

  /** In any project whose contents have been asked for. */
  importersOf(file: string): Importer[] {
    const requests = [...(this.#requestsByTarget.get(file) ?? [])];
    // An import that one config leads to source is checked there, whatever a base config makes of it.
    const isNeverRead = ({ targets }: ImportRequest): boolean =>
      [...targets.values()].every((found) => !found.length || found.some((target) => target.file === file));
    return (isUnreadBuild(file) ? requests.filter(isNeverRead) : requests).flatMap(({ importers }) => importers);
  }

  /** Under any of those projects, or under `project` if the file has no such import. */
  targetsOf(specifier: string, importer: string, project: ProjectSettings): string[] {
    const request = this.#requestFor(specifier, path.dirname(importer));
    if (!request.targets.size) this.#follow(request, project);
    return unique([...request.targets.values()].flat().map(({ file }) => file));
  }

  /** The other names under which a file is imported, through symbolic links. To a compiler, each is another file. */
  aliasesOf(file: string): string[] {
    const realPathOf = (name: string): string => (fs.existsSync(name) ? realPath(name) : name);
    for (const target of this.#newTargets) remember(this.#namesByRealPath, realPathOf(target), () => []).push(target);
    this.#newTargets = [];
    return (this.#namesByRealPath.get(realPathOf(file)) ?? []).filter((name) => name !== file);
  }

  /** The nearest one with a name. */
  packageOf(file: string): NamedPackage | undefined {
    return this.#resolver.packageOf(file);
  }

  /** Nothing if it cannot be read. */
  componentAt(file: string): Component | undefined {
    return remember(this.#components, file, () => readOrEmpty(file, (text) => readComponent(file, text)));
  }

  get #found(): Layout {
    return (this.#layout ??= layoutOf(this.#root));
  }

  get #resolver(): SourceResolver {
    return (this.#knownResolver ??= new SourceResolver(new BuildOutputs(this.#load(this.#found.configs))));
  }

  #findCompiled(project: ProjectSettings): Set<string> {
    const referenced = project.referenced();
    const rules = this.#resolver.rulesOf(project);
    const listed = [...project.rootFiles, ...project.componentFiles];
    const compiled = new Set(listed.filter((file) => !listerOf(file, referenced)));
    for (const importer of compiled) {
      for (const request of this.#requestsOf(importer)) {
        for (const { file, built } of this.#follow(request, project, rules))
          if (!built && !compiled.has(file) && canLoad(project, file) && !listerOf(file, referenced))
            compiled.add(file);
      }
    }
    return compiled;
  }

  #findContents(project: ProjectSettings): Contents {
    const referenced = project.referenced();
    const compiled = this.compiledBy(project);
    const borrowed = new Map<string, ProjectSettings>();
    const builtImports: Contents["builtImports"] = [];
    const visit = (importer: string, reader: ProjectSettings): void => {
      const rules = this.#resolver.rulesOf(reader);
      for (const request of this.#requestsOf(importer)) {
        for (const { file, built } of this.#follow(request, reader, rules)) {
          if (built) builtImports.push({ specifier: request.specifier, source: file, importedIn: reader });
          if (compiled.has(file) || borrowed.has(file) || !(built || canLoad(reader, file))) continue;
          borrowed.set(file, listerOf(file, referenced) ?? built?.builder ?? reader);
        }
      }
    };
    for (const file of compiled) visit(file, project);
    for (const [file, home] of borrowed) visit(file, home);
    return { compiled, borrowed, builtImports };
  }

  /** A large repository comes here millions of times, and nearly always finds the answer known. */
  #follow(request: ImportRequest, project: ProjectSettings, rules: Rules = this.#resolver.rulesOf(project)): Target[] {
    const key = request.isPath ? rules.forPaths : rules.forName(request.specifier);
    const known = request.targets.get(key);
    if (known) return known;
    const targets = this.#resolver.resolve(request.specifier, request.folder, project);
    request.targets.set(key, targets);
    for (const { file } of targets) {
      if (!this.#requestsByTarget.has(file)) this.#newTargets.push(file);
      remember(this.#requestsByTarget, file, () => new Set()).add(request);
    }
    return targets;
  }

  #requestsOf(file: string): ImportRequest[] {
    return remember(this.#requestsByFile, file, () => {
      const requests = new Set<ImportRequest>();
      for (const { specifier, name } of this.#importsOf(file)) {
        const request = this.#requestFor(specifier, path.dirname(file));
        request.importers.push({ file, name });
        requests.add(request);
      }
      return [...requests];
    });
  }

  #requestFor(specifier: string, folder: string): ImportRequest {
    const create = (): ImportRequest => ({
      specifier,
      isPath: isPath(specifier),
      folder,
      importers: [],
      targets: new Map(),
    });
    return remember(this.#requests, `${folder} ${specifier}`, create);
  }

  #importsOf(file: string): Import[] {
    if (!isComponent(file)) return isCode(file) ? importsIn(file, textOnDisk(file)) : [];
    const component = this.componentAt(file);
    if (!component) return [];
    const external = component.externalScripts.map((specifier) => ({ specifier, name: EVERY_NAME }));
    return [...importsIn(component.script.path, component.script.text), ...external];
  }
}

function listerOf(file: string, projects: readonly ProjectSettings[]): ProjectSettings | undefined {
  return projects.find(({ rootFiles }) => rootFiles.has(file));
}

/** A config that lists no component is for tsc, which reads none. */
function canLoad({ options, componentFiles }: ProjectSettings, file: string): boolean {
  if (isUnreadBuild(file)) return false;
  if (isComponent(file)) return componentFiles.length > 0;
  return !isJavaScript(file) || Boolean(options.allowJs ?? options.checkJs);
}
