/* Finds which formatters a file's project has, by reading files and running nothing. */

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { FORMATTER_NAMES, type FormatterName } from "../../catalog/formatters.js";
import { remember, unique, uniqueBy } from "../../collections.js";
import { foldersUpFrom, nearestHolding, realPath } from "../../file-paths.js";
import { readManifest, readOrEmpty } from "../manifests.js";
import { biome } from "./biome.js";
import { commandsIn, type Command } from "./commands.js";
import type { Formatter, Invocation } from "./formatter.js";
import { oxfmt } from "./oxfmt.js";
import { prettier } from "./prettier.js";

export const FORMATTERS_BY_NAME: Readonly<Record<FormatterName, Formatter>> = { biome, oxfmt, prettier };

export interface Setup extends Invocation {
  name: FormatterName;
  /** The package's folder, if it is installed. */
  installation: string | undefined;
}

interface Sign {
  name: FormatterName;
  root: string;
  /** A config outweighs a script, which may be there only to use a config further up. */
  kind: "config" | "script";
}

function holdsConfig(folder: string, { configNames, isNested }: Formatter): boolean {
  const config = configNames.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));
  // One that cannot be read counts, and the formatter will say what is wrong with it.
  return config !== undefined && !(isNested && readOrEmpty(config, isNested));
}

function signsIn(root: string, commands: readonly Command[]): Sign[] {
  const manifest = readManifest(root, "package.json");
  return FORMATTER_NAMES.flatMap((name): Sign[] => {
    const formatter = FORMATTERS_BY_NAME[name];
    if (holdsConfig(root, formatter) || (formatter.manifestKey && manifest[formatter.manifestKey]))
      return [{ name, root, kind: "config" }];
    return commands.some(({ text }) => formatter.script.test(text)) ? [{ name, root, kind: "script" }] : [];
  });
}

function installationFrom(folder: string, { packageName }: Formatter): string | undefined {
  const places = createRequire(path.join(folder, "any-file")).resolve.paths(packageName) ?? [];
  const found = places.map((place) => path.join(place, packageName)).find((each) => fs.existsSync(each));
  return found && realPath(found);
}

/** Nearest first. What is above the repository, such as a config in the home folder, is not the project's. */
function foldersAbove(file: string): string[] {
  const folders = foldersUpFrom(path.dirname(file));
  const top = nearestHolding(path.dirname(file), ".git");
  return folders.slice(0, top ? folders.indexOf(top) + 1 : undefined);
}

export class Setups {
  readonly #cwd: string;
  readonly #byFolder = new Map<string, { signs: Sign[]; commands: Command[] }>();

  constructor(cwd: string) {
    this.#cwd = cwd;
  }

  /** In the order to try them. */
  configuredFor(file: string): Setup[] {
    return this.#signsFor(file).flatMap(({ name, root }) => this.#setupsOf(name, root, file));
  }

  /** With no config, it runs on its defaults. */
  askedFor(file: string, name: FormatterName): Setup[] {
    const configured = this.#signsFor(file).find((sign) => sign.name === name)?.root;
    const root = configured ?? nearestHolding(path.dirname(file), "package.json") ?? path.dirname(file);
    return this.#setupsOf(name, root, file);
  }

  #read(folder: string): { signs: Sign[]; commands: Command[] } {
    return remember(this.#byFolder, folder, () => {
      const commands = commandsIn(folder);
      return { signs: signsIn(folder, commands), commands };
    });
  }

  #signsFor(file: string): Sign[] {
    const signs = foldersAbove(file).flatMap((folder) => this.#read(folder).signs);
    const ranked = [...signs.filter(({ kind }) => kind === "config"), ...signs.filter(({ kind }) => kind === "script")];
    return uniqueBy(ranked, ({ name }) => name);
  }

  /** A package may have a copy of another version than the root's, with which the files were formatted. */
  #setupsOf(name: FormatterName, root: string, file: string): Setup[] {
    const formatter = FORMATTERS_BY_NAME[name];
    const folders = foldersAbove(file);
    const commands = folders.flatMap((folder) => this.#read(folder).commands);
    const all = formatter.invocationsFor?.(file, root, commands, this.#cwd) ?? [{ root, flags: {} }];
    const invocations = uniqueBy(all, (each) => JSON.stringify(each));
    const copies = unique(folders.flatMap((folder) => installationFrom(folder, formatter) ?? []));
    return invocations.flatMap((invocation) =>
      (copies.length ? copies : [undefined]).map((installation) => ({ ...invocation, name, installation })),
    );
  }
}
