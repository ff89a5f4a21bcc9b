import path from "node:path";
import { ts } from "ts-morph";
import type { ProjectSettings } from "../checker/interface.js";
import { groupBy, unique } from "../collections.js";
import { isJavaScript } from "../syntax/file-kinds.js";
import { missingDefaults, STANDALONE_OPTIONS } from "./compiler-defaults.js";
import { typeScriptMajorFor } from "./manifests.js";
import { Ownership, type Owner } from "./ownership.js";
import { isInside, nearestHolding } from "./paths.js";

export interface Project {
  settings: ProjectSettings;
  /** The files to examine, in order. */
  files: string[];
  /** Why the project's tsconfig cannot be used, if it cannot. */
  problem: string | undefined;
}

export interface Layout {
  cwd: string;
  forcedConfig: string | undefined;
  declarations: readonly string[];
}

function settingsFor(
  files: string[],
  folder: string,
  owner: Owner | undefined,
  declarations: readonly string[],
): ProjectSettings {
  const config = owner?.config;
  const typeScriptMajor = typeScriptMajorFor(folder) ?? Number.parseInt(ts.version);
  const overrides = {
    ...(config ? missingDefaults(config.options, typeScriptMajor) : STANDALONE_OPTIONS),
    ...(files.some(isJavaScript) && { allowJs: true }),
    noCheck: false,
  };
  return {
    configPath: config?.path,
    folder,
    rootFiles: unique([...(config?.files ?? declarations.filter((file) => isInside(folder, file))), ...files]),
    references: config?.references ?? [],
    overrides,
    options: { ...config?.options, ...ts.convertCompilerOptionsFromJson(overrides, folder).options },
    typeScriptMajor,
  };
}

/** Groups files by the settings that they are checked under. Projects come in the order of their first files. */
export function groupIntoProjects(files: readonly string[], { cwd, forcedConfig, declarations }: Layout): Project[] {
  const ownership = new Ownership(forcedConfig);
  const placed = files.map((file) => {
    const owner = ownership.ownerOf(file);
    const start = path.dirname(file);
    const looseFolder = (): string => nearestHolding(start, "package.json") ?? (isInside(cwd, file) ? cwd : start);
    return { file, owner, folder: owner ? path.dirname(owner.config.path) : looseFolder() };
  });
  // Files that a config does not list get a program of their own, so that they add no globals to the real one.
  const groups = groupBy(placed, ({ owner, folder }) =>
    owner ? `${owner.includesFile}:${owner.config.path}` : folder,
  );
  return [...groups.values()].map((group) => {
    const { owner, folder } = group[0]!;
    const members = group.map(({ file }) => file);
    return {
      settings: settingsFor(members, folder, owner, declarations),
      files: members,
      problem: owner?.config.problem,
    };
  });
}
