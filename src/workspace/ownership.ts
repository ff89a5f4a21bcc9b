import { existsSync } from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { remember, unique } from "../collections.js";
import { absolute, foldersUpFrom, isInside } from "./paths.js";
import { loadTsconfig, type Tsconfig } from "./tsconfig.js";

export interface Owner {
  config: Tsconfig;
  /** False when the config only lends its options to a file that it does not list. */
  includesFile: boolean;
}

/** Finds the tsconfig that a file is checked under, reading each config once. */
export class Ownership {
  readonly #configs = new Map<string, Tsconfig>();
  readonly #forced: string | undefined;

  constructor(forcedConfig: string | undefined) {
    this.#forced = forcedConfig;
  }

  ownerOf(file: string): Owner | undefined {
    let lender: Tsconfig | undefined;
    for (const entry of this.#entryPointsFor(file)) {
      let broken: Tsconfig | undefined;
      for (const config of this.#withReferences(entry)) {
        if (config.files.has(file) || (config.problem && config.path === entry)) return { config, includesFile: true };
        if (entry !== this.#forced && !isInside(path.dirname(config.path), file)) continue;
        if (config.problem) broken ??= config;
        // A solution file such as Vite's `"files": []` has no options worth borrowing.
        else if (config.files.size || !config.references.length) lender ??= config;
      }
      // A config that cannot be read might have been the one to list the file.
      if (broken) return { config: broken, includesFile: true };
    }
    return lender && { config: lender, includesFile: false };
  }

  /** The configs beside this one, and those that reference it, as far as the tsconfig.json files above it lead. */
  neighboursOf(config: Tsconfig): Tsconfig[] {
    const known = unique(this.#entryPointsFor(config.path).flatMap((entry) => [...this.#withReferences(entry)]));
    const uses = (other: Tsconfig): boolean =>
      path.dirname(other.path) === path.dirname(config.path) || [...this.#withReferences(other.path)].includes(config);
    return known.filter((other) => other !== config && !other.problem && other.files.size > 0 && uses(other));
  }

  #entryPointsFor(file: string): string[] {
    if (this.#forced) return [this.#forced];
    return foldersUpFrom(path.dirname(file))
      .flatMap((folder) => [absolute(folder, "tsconfig.json"), absolute(folder, "jsconfig.json")])
      .filter((candidate) => this.#configs.has(candidate) || existsSync(candidate));
  }

  /** Breadth first and lazily, each config once however the references loop. */
  *#withReferences(entry: string): Generator<Tsconfig> {
    const reached = new Set([entry]);
    for (const configPath of reached) {
      const config = remember(this.#configs, configPath, () => loadTsconfig(configPath));
      yield config;
      const targets = config.references.map((reference) => ts.resolveProjectReferencePath(reference));
      for (const target of targets) if (existsSync(target)) reached.add(target);
    }
  }
}
