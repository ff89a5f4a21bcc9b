import path from "node:path";
import { ts } from "#ts";
import type { ProjectSettings, Runtime } from "../checker/interface.js";
import { groupBy, remember, unique } from "../collections.js";
import type { Failure } from "../errors.js";
import { isInside, nearestHolding } from "../file-paths.js";
import type { Plan } from "../options.js";
import { isComponent, isJavaScript, isTypeScript } from "../syntax/file-kinds.js";
import { missingDefaults, STANDALONE_OPTIONS, type OptionsJson } from "./configs/compiler-defaults.js";
import type { Owner, ConfigLookup } from "./configs/config-lookup.js";
import { browsersFor } from "./browserslist.js";
import { packageFolderOf, packagesCalling } from "./features-in-use.js";
import { findFiles } from "./find-files.js";
import { packageOf } from "./manifests.js";
import { oldestMajorFor, oldestNodeFor, typeScriptVersionFor } from "./versions.js";
import { bringsGlobals, resolverFor } from "./modules.js";
import type { Tsconfig } from "./configs/tsconfig.js";

export interface Project {
  settings: ProjectSettings;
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
): ProjectSettings {
  const { major: typeScriptMajor, minor: typeScriptMinor } = typeScriptVersionFor(folder) ?? BUNDLED_VERSION;
  const overrides: OptionsJson = {
    ...(config ? (config.inlineOptions ?? missingDefaults(config.options, typeScriptMajor)) : STANDALONE_OPTIONS),
    ...(moreFiles.some(isJavaScript) && { allowJs: true }),
    noCheck: false,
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
  const runtimes = new Map<string, Runtime>();
  const callers = new Map<string, Set<string>>();
  const withGlobals = new Map<string, boolean>();
  return {
    configPath: config?.inlineOptions ? undefined : config?.path,
    folder,
    packageName: packageOf(folder, plan.cwd).name,
    rootFiles,
    componentFiles: files.filter(isComponent),
    components: new Map(),
    references: config?.references ?? [],
    overrides,
    options,
    typeScriptMajor,
    typeScriptMinor,
    runtimeOf: (file) => remember(runtimes, path.dirname(file), () => runtimeIn(path.dirname(file))),
    // Not `files`, which for a file outside any config depend on the paths asked for.
    calls: (name, file) =>
      remember(callers, name, () =>
        packagesCalling(name, config ? [...config.files] : findFiles([folder], [], folder).files, folder),
      ).has(packageFolderOf(file, folder)),
    bringsGlobals(specifier, file) {
      const target = resolve(specifier, file)[0]?.resolvedFileName;
      return target !== undefined && remember(withGlobals, target, () => bringsGlobals(target, rootFiles, resolve));
    },
    referenced: () => [],
    consumers: () => [],
    coOwnersOf: () => [],
  };
}

/** Groups files by the settings that they are checked under. Projects come in the order of their first files. */
export function groupIntoProjects(files: readonly string[], plan: Plan, configs: ConfigLookup): Project[] {
  const looseFolderOf = (file: string): string =>
    nearestHolding(path.dirname(file), "package.json") ?? (isInside(plan.cwd, file) ? plan.cwd : path.dirname(file));
  const settingsOf = (config: Tsconfig, moreFiles: readonly string[]): ProjectSettings => ({
    ...settingsFor(path.dirname(config.path), config, moreFiles, plan),
    referenced: () => configs.referencesOf(config).map(plainSettingsOf),
  });
  const plain = new Map<Tsconfig, ProjectSettings>();
  const plainSettingsOf = (config: Tsconfig): ProjectSettings => remember(plain, config, () => settingsOf(config, []));

  const looseProject = (members: string[]): Project => {
    const folder = looseFolderOf(members[0]!);
    // With no tsconfig to list them, the project is every file around that has none either, asked for or not.
    const around = findFiles([folder], [], folder).files.filter(
      (file) =>
        (isTypeScript(file) || isComponent(file)) && !configs.hasConfigAbove(file) && looseFolderOf(file) === folder,
    );
    return {
      settings: settingsFor(folder, undefined, [...around, ...members], plan),
      files: members,
      broken: [],
      isUsable: true,
    };
  };

  const ownedProject = (members: string[], { config }: Owner): Project => {
    const coOwners = new Map<Tsconfig, ProjectSettings>();
    const configsSharing = (file: string): Tsconfig[] => owners.get(file)?.coOwners ?? [];
    const coOwnersOf = (file: string): ProjectSettings[] =>
      configsSharing(file).map((coOwner) =>
        remember(coOwners, coOwner, () =>
          settingsOf(
            coOwner,
            members.filter((member) => configsSharing(member).includes(coOwner)),
          ),
        ),
      );
    let consumers: ProjectSettings[] | undefined;
    const settings = {
      ...settingsOf(config, members),
      coOwnersOf,
      consumers: () => (consumers ??= configs.consumersOf(config).map(plainSettingsOf)),
    };
    const broken = config.problem
      ? [{ path: config.path, message: config.problem }]
      : configs.brokenReferencesOf(config);
    return { settings, files: members, broken, isUsable: !config.problem };
  };

  const owners = new Map(files.map((file) => [file, configs.ownerOf(file)]));
  // Files that a config does not list get a program of their own, so that they add no globals to the real one.
  const keyOf = (file: string, owner = owners.get(file)): string =>
    owner ? `${owner.includesFile}:${!owner.config.problem}:${owner.config.path}` : looseFolderOf(file);
  return [...groupBy(files, (file) => keyOf(file)).values()].map((members) => {
    const owner = owners.get(members[0]!);
    return owner ? ownedProject(members, owner) : looseProject(members);
  });
}
