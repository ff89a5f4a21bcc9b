/* The rest of the repository, as seen from the project that is being rewritten. Components go by their scripts' names. */

import { dirname } from "node:path";
import type { ProjectSettings } from "../checker/interface.js";
import { groupBy, remember, unique } from "../collections.js";
import { nearestHolding } from "../file-paths.js";
import type { Component } from "../syntax/components/component.js";
import type { Feature } from "../syntax/features.js";
import { isComponent, isComponentScript, isTypeScript, realNameOf } from "../syntax/file-kinds.js";
import { textOnDisk } from "../syntax/parse.js";
import { dialectOptionsOf } from "../transforms/code/dialect.js";
import { nearestFirst } from "../workspace/projects.js";
import { withTypingOf } from "../workspace/repository/borrowed-typing.js";
import {
  covers,
  declares,
  fewestCovering,
  typesAlike,
  withChecksOf,
  writesDeclarations,
} from "../workspace/repository/checks.js";
import { readingFromSource } from "../workspace/repository/from-source.js";
import type { Importer, RepositoryMap } from "../workspace/repository/map.js";
import { unreadBuildOf } from "../workspace/repository/source-resolver.js";
import { withComponents } from "./inputs/component-projects.js";

/** Its libraries and dependencies take about as long to load as this many files. */
const COST_OF_ANY_PROJECT = 300;
/** A project with more files than this that the rewritten one lacks is not opened just to check the files they share. */
const MOST_EXTRA_FILES = 100;

/** Its config with the folder, such as `app/tsconfig.json`. */
export const shortNameOf = ({ checksFrom, configPath, folder }: ProjectSettings): string =>
  (checksFrom ?? configPath ?? folder).split("/").slice(-2).join("/");

export function filesByProject(
  paths: readonly string[],
  projectsOf: (path: string) => readonly ProjectSettings[],
): Map<ProjectSettings, string[]> {
  const groups = new Map<ProjectSettings, string[]>();
  for (const path of paths) for (const project of projectsOf(path)) remember(groups, project, () => []).push(path);
  return groups;
}

export class Surroundings {
  readonly project: ProjectSettings;
  /** The new texts that earlier projects of the run have left, since the run must hold as a whole. */
  readonly rewritten: ReadonlyMap<string, string>;
  readonly #map: RepositoryMap;
  readonly #examined: readonly Component[];
  readonly #toOpen = new Map<ProjectSettings, ProjectSettings>();
  readonly #standIns = new Map<ProjectSettings, ProjectSettings>();
  readonly #asImportsAreTyped = new Map<ProjectSettings, ProjectSettings[]>();
  readonly #others = new Map<string, ProjectSettings[]>();
  readonly #alsoChecking = new Map<string, ProjectSettings[]>();

  /** `examined` are the project's components that have work to do. */
  constructor(
    project: ProjectSettings,
    map: RepositoryMap,
    examined: readonly Component[],
    rewritten: ReadonlyMap<string, string>,
  ) {
    this.project = project;
    this.#map = map;
    this.#examined = examined;
    this.rewritten = rewritten;
  }

  /** The settings that a compiler is given for a project. */
  toOpen(project: ProjectSettings): ProjectSettings {
    return remember(this.#toOpen, project, () =>
      withComponents(readingFromSource(project, this.#map), this.#examined, (file) => this.#map.componentAt(file)),
    );
  }

  /** As it was before this project's rewrites. */
  textOf(path: string): string {
    return this.rewritten.get(path) ?? this.componentAt(path)?.script.text ?? textOnDisk(path);
  }

  componentAt(path: string): Component | undefined {
    return isComponentScript(path) ? this.#map.componentAt(realNameOf(path)) : undefined;
  }

  /** The other projects that compile a file of this one, with checks that this one does not make. */
  alsoChecking(path: string): ProjectSettings[] {
    return remember(this.#alsoChecking, path, () => {
      const stricter = this.#othersNear(path).filter((other) => !covers(this.project, other));
      const needed = fewestCovering(stricter, (other) => this.#alsoBuilds(other, path));
      const others = needed.map((other) => this.#forSharedFiles(other));
      return this.#loading(path, [...others, ...this.#withTypingOfImports(this.project)]);
    });
  }

  /** Whether another project of some kind compiles it. Only those of that kind have their imports read. */
  anyOtherCompiles(path: string, isOfKind: (project: ProjectSettings) => boolean): boolean {
    return this.#othersNear(path).some((other) => isOfKind(other) && this.#alsoBuilds(other, path));
  }

  /** The other projects that compile it, and may allow new code less than this one does. */
  withOtherDialects(path: string): ProjectSettings[] {
    const byDialect = groupBy(this.#othersNear(path), dialectOptionsOf);
    byDialect.delete(dialectOptionsOf(this.project));
    return [...byDialect.values()].flatMap((alike) => alike.find((other) => this.#alsoBuilds(other, path)) ?? []);
  }

  /** The files whose calls show that a function is there for a file, under a project and all with its dialect. */
  callersUnder(project: ProjectSettings, feature: Feature, path: string): string[] {
    const callers = this.project.callersOf(feature, path);
    if (!callers.length) return [];
    const dialect = dialectOptionsOf(project);
    const alike = this.#othersNear(path).filter(
      (other) => dialectOptionsOf(other) === dialect && this.#alsoBuilds(other, path),
    );
    // With an edition that is lent for another package's source, a call compiles here that the build would refuse.
    const isLent = (each: ProjectSettings): boolean => !declares(each, feature) && declares(this.toOpen(each), feature);
    if ([project, ...alike].some(isLent)) return [];
    return callers.filter((caller) => alike.every((other) => this.#map.compiles(other, caller)));
  }

  /** The projects under which a file has to be checked after a change in `origins`. */
  checking(path: string, origins: ReadonlySet<string>): ProjectSettings[] {
    const file = realNameOf(path);
    const isAffected = (project: ProjectSettings): boolean =>
      this.#map.compiles(project, file) && [...origins].some((origin) => this.#map.sees(project, realNameOf(origin)));
    const affected = nearestFirst(file, this.#all.filter(isAffected));
    const needed = fewestCovering(
      affected,
      (project) => project === affected[0] || (!project.isBroken && this.#map.canBuildFilesOf(affected[0]!, project)),
    );
    const projects = this.isOwn(path) ? needed.map((project) => this.#forSharedFiles(project)) : needed;
    return this.#loading(path, [...projects, ...needed.slice(0, 1).flatMap((each) => this.#withTypingOfImports(each))]);
  }

  /** What it costs to open a project only for its importers, counted in files. */
  costOf(project: ProjectSettings): number {
    if (project.configPath === this.project.configPath) return 0;
    const { compiled, borrowed } = this.#map.contentsOf(project);
    return COST_OF_ANY_PROJECT + compiled.size + borrowed.size;
  }

  /** This project, and the others that compile one of its files and may give its code other types. */
  inferring(path: string): ProjectSettings[] {
    const mayDiffer = (other: ProjectSettings): boolean =>
      !typesAlike(this.project, other) || this.#withTypingOfImports(this.project).includes(other);
    return [this.project, ...this.alsoChecking(path).filter(mayDiffer)];
  }

  isOwn(path: string): boolean {
    return (
      this.toOpen(this.project).rootFiles.has(path) ||
      (!isComponentScript(path) && this.#map.compiles(this.project, path))
    );
  }

  /** Every file that can see what a file declares for all. */
  filesSeeing(path: string): string[] {
    const files = this.#all
      .filter((project) => this.#map.sees(project, realNameOf(path)))
      .flatMap((project) => [...this.#map.compiledBy(project)]);
    return [...new Set(files)].filter((file) => !file.endsWith(".json")).map((file) => this.#scriptOf(file));
  }

  /** In any project. It may hold an importer too many, but none too few. */
  importersOf(path: string): Importer[] {
    this.#readAllImports();
    return this.#map.importersOf(realNameOf(path)).map(({ file, name }) => ({ file: this.#scriptOf(file), name }));
  }

  /**
   * What other files may import in place of a file, and which a rewrite in memory does not reach: the build of its
   * package, where that cannot be read from source, and the file itself through a symbolic link.
   */
  copiesOf(path: string): string[] {
    const named = this.#map.packageOf(path);
    const hasTypes =
      isTypeScript(path) ||
      named?.declaresTypes ||
      writesDeclarations(this.project) ||
      this.anyOtherCompiles(path, writesDeclarations);
    const homes = hasTypes ? [nearestHolding(dirname(path), "package.json") ?? [], named?.folder ?? []].flat() : [];
    return [...unique(homes).map(unreadBuildOf), ...this.aliasesOf(path)];
  }

  aliasesOf(path: string): string[] {
    this.#readAllImports();
    return this.#map.aliasesOf(realNameOf(path)).map((file) => this.#scriptOf(file));
  }

  targetsOf(path: string, specifier: string): string[] {
    return this.#map.targetsOf(specifier, path, this.project).map((file) => this.#scriptOf(file));
  }

  /** Whether a project reads a file from source where its build sees only declarations. */
  borrows(project: ProjectSettings, path: string): boolean {
    return this.#map.contentsOf(project).borrowed.has(path);
  }

  hasBorrowedFiles(project: ProjectSettings): boolean {
    return this.#map.hasParts && this.#map.contentsOf(project).borrowed.size > 0;
  }

  /** None if the packages that it reads from source are typed there as they are at home. */
  #withTypingOfImports(project: ProjectSettings): ProjectSettings[] {
    return remember(this.#asImportsAreTyped, project, () => {
      const homes = this.hasBorrowedFiles(project) ? unique([...this.#map.contentsOf(project).borrowed.values()]) : [];
      const typed = homes.length ? withTypingOf(homes, project) : undefined;
      return typed ? [typed] : [];
    });
  }

  #readAllImports(): void {
    for (const project of this.#all) this.#map.contentsOf(project);
  }

  #othersNear(path: string): ProjectSettings[] {
    const isOther = ({ configPath, isBroken }: ProjectSettings): boolean =>
      configPath !== this.project.configPath && !isBroken;
    return remember(this.#others, dirname(path), () => nearestFirst(path, this.#map.projects.filter(isOther)));
  }

  get #all(): ProjectSettings[] {
    return [this.project, ...this.#map.projects.filter((other) => other !== this.project)];
  }

  /** To check a file that both compile, a much larger project only lends its checks to this one. */
  #forSharedFiles(other: ProjectSettings): ProjectSettings {
    if (other === this.project) return other;
    return remember(this.#standIns, other, () => {
      const isMuchMore = (files: Iterable<string>): boolean =>
        [...files].filter((file) => !this.#map.sees(this.project, file)).length > MOST_EXTRA_FILES;
      // The files that it lists mostly tell, with no import read.
      const listed = [...other.rootFiles].filter((file) => this.#map.compiles(other, file));
      return isMuchMore(listed) || isMuchMore(this.#map.compiledBy(other)) ? withChecksOf(other, this.project) : other;
    });
  }

  #alsoBuilds(other: ProjectSettings, path: string): boolean {
    return this.#map.compiles(other, realNameOf(path)) && this.#map.canBuildFilesOf(this.project, other);
  }

  /** A project without `allowJs` leaves out a component whose script is JavaScript. */
  #loading(path: string, projects: ProjectSettings[]): ProjectSettings[] {
    return isComponentScript(path) ? projects.filter((each) => this.toOpen(each).components.has(path)) : projects;
  }

  #scriptOf(file: string): string {
    return (isComponent(file) ? this.#map.componentAt(file)?.script.path : undefined) ?? file;
  }
}
