import fs from "node:fs";
import path from "node:path";
import { ts } from "#ts";
import { compareText, remember, unique } from "../../collections.js";
import type { Failure } from "../../errors.js";
import { absolute, foldersUpFrom, isInside } from "../../file-paths.js";
import { denoConfigIn, setsCompilerOptions } from "./deno-config.js";
import { checksAlike, isMainConfig, loadTsconfig, type Tsconfig } from "./tsconfig.js";

export interface Owner {
  config: Tsconfig;
  /** False when the config only lends its options to a file that it does not list. */
  includesFile: boolean;
  /** Configs with as good a claim and other checks. A rewrite must pass those too. */
  coOwners: Tsconfig[];
}

function tsconfigsIn(folder: string): string[] {
  try {
    const names = fs.readdirSync(folder).filter((name) => /^(tsconfig(\..+)?|jsconfig)\.json$/.test(name));
    const rank = (name: string): number => (name === "tsconfig.json" ? 0 : isMainConfig(name) ? 1 : 2);
    return names.sort((a, b) => rank(a) - rank(b) || compareText(a, b)).map((name) => absolute(folder, name));
  } catch {
    // A folder that may be entered but not listed.
    return [absolute(folder, "tsconfig.json")].filter((config) => fs.existsSync(config));
  }
}

/** Beside a tsconfig, a deno.json with no options of its own is only a manifest. */
function configsIn(folder: string): string[] {
  const tsconfigs = tsconfigsIn(folder);
  const deno = denoConfigIn(folder);
  if (!deno) return tsconfigs;
  if (!tsconfigs.some(isMainConfig)) return [deno, ...tsconfigs];
  return setsCompilerOptions(deno) ? [...tsconfigs, deno] : tsconfigs;
}

const setsOptions = ({ options }: Tsconfig): boolean => Object.keys(options).some((name) => name !== "configFilePath");

/** A config in a folder such as `.nuxt` is generated, for the files around that folder. */
function reachOf(config: Tsconfig): string {
  const folder = path.dirname(config.path);
  return path.basename(folder).startsWith(".") && config.problem ? path.dirname(folder) : folder;
}

/** One that holds the config itself is where the sources are too. */
function outputFoldersOf({ options, path: configPath }: Tsconfig): string[] {
  return [options.outDir, options.declarationDir].flatMap((folder) =>
    folder && !isInside(folder, configPath) ? [folder] : [],
  );
}

function ownerAmong([config, ...others]: readonly Tsconfig[], includesFile: boolean): Owner | undefined {
  return config && { config, includesFile, coOwners: others.filter((other) => !checksAlike(config, other)) };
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

  ownerOf(file: string): Owner | undefined {
    let lender: Owner | undefined;
    for (const entries of this.#levelsAbove(file)) {
      const configs = unique(entries.flatMap((entry) => this.#withReferences(entry)));
      const owner = ownerAmong(
        configs.filter(({ problem, files }) => !problem && files.has(file)),
        true,
      );
      const above = configs.filter((config) => this.#forced || isInside(reachOf(config), file));
      // A config that cannot be read might have been the one to list the file. A stray variant is nobody's concern.
      const isInUse = (config: Tsconfig): boolean =>
        this.#forced !== undefined || isMainConfig(config.path) || !entries.includes(config.path);
      const broken = above.find((config) => config.problem && (isInUse(config) || config.files.has(file)));
      if (broken && (!owner || broken.path === entries[0])) return { config: broken, includesFile: true, coOwners: [] };
      // So might one that is missing. A config with nothing but references would check the file under mere defaults.
      const referrer = above.find((config) => config.missingReference && isInUse(config));
      if (referrer && (!owner || (owner.config === referrer && !setsOptions(referrer))))
        return { config: { ...referrer, problem: referrer.missingReference }, includesFile: true, coOwners: [] };
      if (owner) return owner;
      // A solution file such as Vite's `"files": []` has no options worth borrowing.
      lender ??= ownerAmong(
        above.filter(({ problem, files, references }) => !problem && (files.size || !references.length)),
        false,
      );
    }
    return lender;
  }

  hasConfigAbove(file: string): boolean {
    return this.#levelsAbove(file).length > 0;
  }

  /** The configs beside this one, and those that reference it, as far as the configs above it lead. */
  consumersOf(config: Tsconfig): Tsconfig[] {
    const known = this.#configsAbove(config.path);
    const uses = (other: Tsconfig): boolean =>
      path.dirname(other.path) === path.dirname(config.path) || this.#withReferences(other.path).includes(config);
    return known.filter((other) => other !== config && !other.problem && other.files.size > 0 && uses(other));
  }

  /** The usable configs that this one references directly. */
  referencesOf(config: Tsconfig): Tsconfig[] {
    const reached = this.#withReferences(config.path);
    return config.references
      .map((reference) => ts.resolveProjectReferencePath(reference))
      .flatMap((target) => reached.filter((each) => each.path === target && !each.problem));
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
    const configs = this.#configsAbove(file);
    const claimsAsSource = (config: Tsconfig, folder: string): boolean =>
      config.files.has(file) && (isInside(folder, config.path) || outputFoldersOf(config).includes(folder));
    return configs
      .flatMap(outputFoldersOf)
      .find((folder) => isInside(folder, file) && !configs.some((config) => claimsAsSource(config, folder)));
  }

  #configsAbove(file: string): Tsconfig[] {
    return unique(
      this.#levelsAbove(file)
        .flat()
        .flatMap((entry) => this.#withReferences(entry)),
    );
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
