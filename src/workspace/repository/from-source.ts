/*
 * The settings under which a compiler reads the repository's packages from their source, so that none needs a build
 * and none is stale. `paths` leads each import there, and a reference has that source resolved under its own options.
 */

import type { ProjectSettings } from "../../checker/interface.js";
import { groupBy, unique } from "../../collections.js";
import { absolute } from "../../file-paths.js";
import { isComponent } from "../../syntax/file-kinds.js";
import { aliasBaseOf, isPath } from "../modules.js";
import { withEditionsOf, withFileKindsOf } from "./checks.js";
import type { Contents, RepositoryMap } from "./map.js";

function withSourcePaths(project: ProjectSettings, { builtImports }: Contents): ProjectSettings {
  const own = builtImports.filter(({ specifier, importedIn }) => importedIn === project && !isPath(specifier));
  // `paths` has one answer for the whole project, where `#name` can have one for each package.
  const toSources = [...groupBy(own, ({ specifier }) => specifier)]
    .map(([specifier, imports]): [string, string[]] => [specifier, unique(imports.map(({ source }) => source))])
    .filter(([, sources]) => sources.length === 1);
  if (!toSources.length) return project;
  const { options, overrides } = project;
  const written = Object.entries(options.paths ?? {}).map(([pattern, targets]): [string, string[]] => [
    pattern,
    targets.map((target) => absolute(aliasBaseOf(options), target)),
  ]);
  const paths = Object.fromEntries([...written, ...toSources]);
  return {
    ...project,
    options: { ...options, paths, pathsBasePath: project.folder },
    overrides: { ...overrides, paths },
  };
}

/** Every file that the project compiles is among its root files, so the compiler is sure to load it. */
export function readingFromSource(project: ProjectSettings, map: RepositoryMap): ProjectSettings {
  if (!map.hasParts) return project;
  const contents = map.contentsOf(project);
  const { compiled, borrowed } = contents;
  const borrowedByHome = groupBy(borrowed.keys(), (file) => borrowed.get(file)!);
  const referenced = unique([...project.referenced(), ...borrowedByHome.keys()])
    .filter(({ configPath }) => configPath !== undefined && configPath !== project.configPath)
    .map((home): ProjectSettings => {
      // The compiler reports no error in a file of a referenced project.
      const files = [...home.rootFiles, ...(borrowedByHome.get(home) ?? [])].filter((file) => !compiled.has(file));
      return { ...withSourcePaths(home, contents), rootFiles: new Set(files.filter((file) => !isComponent(file))) };
    });
  const homes = [...borrowedByHome.keys()];
  return {
    ...withFileKindsOf(homes, [...borrowed.keys()], withEditionsOf(homes, withSourcePaths(project, contents))),
    rootFiles: new Set([...compiled].filter((file) => !isComponent(file))),
    componentFiles: [...compiled].filter(isComponent),
    referenced: () => referenced,
  };
}
