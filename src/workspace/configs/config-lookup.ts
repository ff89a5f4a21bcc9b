import fs from "node:fs";
import path from "node:path";
import { ts } from "#ts";
import { compareText, remember, unique } from "../../collections.js";
import type { Failure } from "../../errors.js";
import { absolute, foldersUpFrom, isInside } from "../../file-paths.js";
import { DENO_CONFIGS, setsCompilerOptions } from "./deno-config.js";
import { isMainConfig, loadTsconfig, type Tsconfig } from "./tsconfig.js";

export interface Owner {
  config: Tsconfig;
  /** False when the config does not list the file, and may only lend it its options. */
  includesFile: boolean;
}

const CONFIG_NAME = /^(tsconfig([.-].+)?|.+\.tsconfig|jsconfig)\.json$/;

/** The configs among the names in a folder, the main one first. */
export function configsAmong(names: readonly string[], folder: string): string[] {
  const rank = (name: string): number => (name === "tsconfig.json" ? 0 : isMainConfig(name) ? 1 : 2);
  const tsconfigs = names
    .filter((name) => CONFIG_NAME.test(name))
    .sort((a, b) => rank(a) - rank(b) || compareText(a, b))
    .map((name) => absolute(folder, name));
  const denoName = DENO_CONFIGS.find((name) => names.includes(name));
  if (!denoName) return tsconfigs;
  const deno = absolute(folder, denoName);
  if (!tsconfigs.some(isMainConfig)) return [deno, ...tsconfigs];
  // Beside a tsconfig, a deno.json with no options of its own is only a manifest.
  return setsCompilerOptions(deno) ? [...tsconfigs, deno] : tsconfigs;
}

function configsIn(folder: string): string[] {
  try {
    return configsAmong(fs.readdirSync(folder), folder);
  } catch {
    // A folder that may be entered but not listed.
    const present = ["tsconfig.json", ...DENO_CONFIGS].filter((name) => fs.existsSync(path.join(folder, name)));
    return configsAmong(present, folder);
  }
}

const setsOptions = ({ options }: Tsconfig): boolean => Object.keys(options).some((name) => name !== "configFilePath");

/** A config in a folder such as `.nuxt` is generated, for the files around that folder. */
function reachOf(config: Tsconfig): string {
  const folder = path.dirname(config.path);
  return path.basename(folder).startsWith(".") && config.problem ? path.dirname(folder) : folder;
}

/** One that holds the config itself is where the sources are too. */
export function outputFoldersOf({ outDir, declarationDir }: ts.CompilerOptions, configFolder: string): string[] {
  return [outDir, declarationDir].flatMap((folder) => (folder && !isInside(folder, configFolder) ? [folder] : []));
}

/** Finds the tsconfig that a file is checked under, reading each config once. */
export class ConfigLookup {
  readonly #configs = new Map<string, Tsconfig>();
  readonly #configsByFolder = new Map<string, string[]>();
  readonly #reachable = new Map<string, Tsconfig[]>();
  readonly #forced: string | undefined;

  constructor(forcedConfig: string | undefined) {
    this.#forced = forcedConfig;
  }

  /** By what the configs above the file list. */
  ownerOf(file: string): Owner | undefined {
    let lender: Tsconfig | undefined;
    for (const entries of this.#levelsAbove(file)) {
      const configs = this.load(entries);
      const listing = configs.filter(({ problem, files }) => !problem && files.has(file));
      // A project leaves a file to the one that it references, and reports no error in it.
      const lister = listing.find((config) => !this.referencesOf(config).some((each) => listing.includes(each)));
      const owner = lister ?? listing[0];
      const above = configs.filter((config) => this.#forced || isInside(reachOf(config), file));
      // A config that cannot be read might have been the one to list the file. A stray variant is nobody's concern.
      const isInUse = (config: Tsconfig): boolean =>
        this.#forced !== undefined || isMainConfig(config.path) || !entries.includes(config.path);
      const broken = above.find((config) => config.problem && (isInUse(config) || config.files.has(file)));
      if (broken && (!owner || broken.path === entries[0])) return { config: broken, includesFile: true };
      // So might one that is missing. A config with nothing but references would check the file under mere defaults.
      const referrer = above.find((config) => config.missingReference && isInUse(config));
      if (referrer && (!owner || (owner === referrer && !setsOptions(referrer))))
        return { config: { ...referrer, problem: referrer.missingReference }, includesFile: true };
      if (owner) return { config: owner, includesFile: true };
      // A solution file such as Vite's `"files": []` has no options worth borrowing.
      lender ??= above.find(({ problem, files, references }) => !problem && (files.size || !references.length));
    }
    return lender && { config: lender, includesFile: false };
  }

  hasConfigAbove(file: string): boolean {
    return this.#levelsAbove(file).length > 0;
  }

  /** These, and all that they reference. */
  load(configPaths: readonly string[]): Tsconfig[] {
    return unique(configPaths.flatMap((entry) => this.#withReferences(entry)));
  }

  /** The usable configs that this one references, directly or not. */
  referencesOf(config: Tsconfig): Tsconfig[] {
    return this.#withReferences(config.path).filter((each) => each.path !== config.path && !each.problem);
  }

  /** What is wrong with the configs that a usable one references. */
  brokenReferencesOf(config: Tsconfig): Failure[] {
    return this.#withReferences(config.path).flatMap((each) => {
      const message = each.problem ?? each.missingReference;
      return message ? [{ path: each.path, message }] : [];
    });
  }

  /** The `outDir` that a file lies in, unless the file is a source there. */
  outputFolderOf(file: string): string | undefined {
    const configs = this.configsAbove(file);
    const outputsOf = (config: Tsconfig): string[] => outputFoldersOf(config.options, path.dirname(config.path));
    const claimsAsSource = (config: Tsconfig, folder: string): boolean =>
      config.files.has(file) && (isInside(folder, config.path) || outputsOf(config).includes(folder));
    return configs
      .flatMap(outputsOf)
      .find((folder) => isInside(folder, file) && !configs.some((config) => claimsAsSource(config, folder)));
  }

  /** Nearest first, with all that they reference. */
  configsAbove(file: string): Tsconfig[] {
    return this.load(this.#levelsAbove(file).flat());
  }

  /** The configs in each folder above a file that has any, nearest first. */
  #levelsAbove(file: string): string[][] {
    if (this.#forced) return [[this.#forced]];
    return foldersUpFrom(path.dirname(file))
      .map((folder) => remember(this.#configsByFolder, folder, () => configsIn(folder)))
      .filter(({ length }) => length);
  }

  /** Breadth first, each config once however the references loop. */
  #withReferences(entry: string): Tsconfig[] {
    return remember(this.#reachable, entry, () => {
      const load = (configPath: string): Tsconfig =>
        remember(this.#configs, configPath, () => loadTsconfig(configPath));
      const reached = new Set([load(entry)]);
      for (const { references } of reached) {
        for (const target of references.map((reference) => ts.resolveProjectReferencePath(reference)))
          if (fs.existsSync(target)) reached.add(load(target));
      }
      return [...reached];
    });
  }
}
