import path from "node:path";
import { ts } from "ts-morph";
import type { ProjectSettings } from "../checker/interface.js";
import { groupBy, unique } from "../collections.js";
import type { Plan } from "../options.js";
import { isJavaScript } from "../syntax/file-kinds.js";
import { missingDefaults, STANDALONE_OPTIONS, type OptionsJson } from "./compiler-defaults.js";
import { packageOf, typeScriptMajorFor } from "./manifests.js";
import { Ownership } from "./ownership.js";
import { isInside, nearestHolding } from "./paths.js";
import type { Survey } from "./survey.js";
import type { Tsconfig } from "./tsconfig.js";

export interface Project {
  settings: ProjectSettings;
  /** The files to examine, in order. */
  files: string[];
  /** Why the project's tsconfig cannot be used, if it cannot. */
  problem: string | undefined;
}

function settingsFor(
  folder: string,
  config: Tsconfig | undefined,
  moreFiles: readonly string[],
  plan: Plan,
): Omit<ProjectSettings, "neighbours"> {
  const typeScriptMajor = typeScriptMajorFor(folder) ?? Number.parseInt(ts.version);
  const overrides: OptionsJson = {
    ...(config ? missingDefaults(config.options, typeScriptMajor) : STANDALONE_OPTIONS),
    ...(moreFiles.some(isJavaScript) && { allowJs: true }),
    noCheck: false,
  };
  return {
    configPath: config?.path,
    folder,
    packageName: packageOf(folder, plan.cwd).name,
    rootFiles: unique([...(config?.files ?? []), ...moreFiles]),
    references: config?.references ?? [],
    overrides,
    options: {
      ...config?.options,
      ...ts.convertCompilerOptionsFromJson(overrides, folder).options,
      // Slower, but the bundled compiler then prints a type that goes into the source as the native one does.
      stableTypeOrdering: plan.transforms.includes("infer-type"),
    },
    typeScriptMajor,
  };
}

/** Groups the files that mention reduce by the settings that they are checked under, in the order of their first files. */
export function groupIntoProjects({ sources, typeScriptFiles }: Survey, plan: Plan): Project[] {
  const ownership = new Ownership(plan.project);
  const place = (file: string): { file: string; folder: string; config: Tsconfig | undefined; key: string } => {
    const owner = ownership.ownerOf(file);
    const start = path.dirname(file);
    const folder = owner
      ? path.dirname(owner.config.path)
      : (nearestHolding(start, "package.json") ?? (isInside(plan.cwd, file) ? plan.cwd : start));
    // Files that a config does not list get a program of their own, so that they add no globals to the real one.
    return { file, folder, config: owner?.config, key: owner ? `${owner.includesFile}:${owner.config.path}` : folder };
  };
  return [
    ...groupBy(
      sources.map((source) => place(source.path)),
      ({ key }) => key,
    ).values(),
  ].map((group) => {
    const { config, folder, key } = group[0]!;
    const files = group.map(({ file }) => file);
    // With no tsconfig to list them, the project is every file that has none either.
    const companions = config
      ? []
      : typeScriptFiles.filter((file) => isInside(folder, file) && place(file).key === key);
    let neighbours: ProjectSettings[] | undefined;
    const findNeighbours = (): ProjectSettings[] =>
      (config ? ownership.neighboursOf(config) : []).map((other) => ({
        ...settingsFor(path.dirname(other.path), other, [], plan),
        neighbours: () => [],
      }));
    const settings = {
      ...settingsFor(folder, config, [...companions, ...files], plan),
      neighbours: () => (neighbours ??= findNeighbours()),
    };
    return { settings, files, problem: config?.problem };
  });
}
