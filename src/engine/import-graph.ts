import path from "node:path";
import type { ProjectSettings } from "../checker/interface.js";
import { remember } from "../collections.js";
import { isSource } from "../syntax/file-kinds.js";
import { EVERY_NAME, possibleImportsIn } from "../syntax/module-links.js";
import { resolverFor, type Resolver } from "../workspace/modules.js";
import { originalTextOf } from "./inputs/component-projects.js";

interface Importer {
  file: string;
  name: string;
}

/** Stands for the built output of the project or of a consumer, which any of their sources may be behind. */
export const BUILD = "<build>";

/**
 * Which files of a project and its consumers may import which. It may hold an import too many, but none too few.
 * Nothing is read until it is asked.
 */
export class ImportGraph {
  readonly #ownFiles: () => readonly string[];
  readonly #settings: ProjectSettings;
  readonly #resolvers = new Map<ProjectSettings, Resolver>();
  readonly #targets = new Map<string, string[]>();
  #projects: Map<string, ProjectSettings> | undefined;
  #importers: Map<string, Importer[]> | undefined;

  constructor(ownFiles: () => readonly string[], settings: ProjectSettings) {
    this.#ownFiles = ownFiles;
    this.#settings = settings;
  }

  get files(): string[] {
    return [...this.#projectsByFile.keys()];
  }

  /** Each with the export that it takes. */
  importersOf(file: string): Importer[] {
    return [file, BUILD].flatMap((target) => this.#importersByTarget.get(target) ?? []);
  }

  targetsOf(file: string, specifier: string): readonly string[] {
    const project = this.#projectsByFile.get(file) ?? this.#settings;
    return remember(this.#targets, `${project.configPath} ${path.dirname(file)} ${specifier}`, () => {
      const targets = this.#resolve(project, specifier, file);
      const isKnownSource = (target: string): boolean => isSource(target) && this.#projectsByFile.has(target);
      if (targets.length && targets.every(isKnownSource)) return targets;
      const leadsToBuild = ({ packageName, options }: ProjectSettings): boolean =>
        `${specifier}/`.startsWith(`${packageName}/`) ||
        targets.some((target) =>
          [options.outDir, options.declarationDir].some((folder) => folder && target.startsWith(`${folder}/`)),
        );
      // In a consumer, what cannot be found may be a build that has not been made yet.
      const isUnbuilt = !targets.length && project !== this.#settings;
      return isUnbuilt || [this.#settings, ...this.#settings.consumers()].some(leadsToBuild) ? [BUILD] : targets;
    });
  }

  /** The other project that has a file through an import alone, such as the tests' config for a helper of theirs. */
  consumerImporting(file: string): ProjectSettings | undefined {
    const project = this.#settings.consumers().length ? this.#projectsByFile.get(file) : undefined;
    return project === this.#settings ? undefined : project;
  }

  get #projectsByFile(): Map<string, ProjectSettings> {
    if (this.#projects) return this.#projects;
    this.#projects = new Map();
    for (const project of [this.#settings, ...this.#settings.consumers()])
      for (const file of project === this.#settings ? this.#ownFiles() : project.rootFiles)
        if (!this.#projects.has(file) && !file.endsWith(".json")) this.#projects.set(file, project);
    for (const [file, project] of this.#projects) {
      if (project === this.#settings) continue;
      const imported = possibleImportsIn(originalTextOf(file, this.#settings)).flatMap(({ specifier }) =>
        this.#resolve(project, specifier, file),
      );
      for (const target of imported)
        if (isSource(target) && !target.includes("/node_modules/") && !this.#projects.has(target))
          this.#projects.set(target, project);
    }
    return this.#projects;
  }

  #resolve(project: ProjectSettings, specifier: string, importer: string): string[] {
    const resolve = remember(this.#resolvers, project, () => resolverFor(project));
    return resolve(specifier, importer).map(({ resolvedFileName }) => resolvedFileName);
  }

  get #importersByTarget(): Map<string, Importer[]> {
    if (this.#importers) return this.#importers;
    this.#importers = new Map();
    for (const [file, { components }] of this.#projectsByFile) {
      const add = (target: string, name: string): void =>
        void remember(this.#importers!, target, () => []).push({ file, name });
      for (const { specifier, name } of possibleImportsIn(originalTextOf(file, this.#settings)))
        for (const target of this.targetsOf(file, specifier)) add(target, name);
      for (const script of components.get(file)?.externalScripts ?? []) add(script, EVERY_NAME);
    }
    return this.#importers;
  }
}
