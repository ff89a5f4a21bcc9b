/* Finds which formatters a file's project has, by reading files and running nothing. */

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { FORMATTER_NAMES, type FormatterName } from "../../catalog/formatters.js";
import { groupBy, remember, unique, uniqueBy } from "../../collections.js";
import { foldersUpFrom, nearestHolding, realPath } from "../../file-paths.js";
import { readManifest, readOrEmpty } from "../manifests.js";
import { biome } from "./biome.js";
import { reaches, readArguments, type FormatCommand } from "./arguments.js";
import { commandsIn } from "./commands.js";
import type { Formatter, Invocation } from "./formatter.js";
import { oxfmt } from "./oxfmt.js";
import { prettier } from "./prettier.js";

export const FORMATTERS_BY_NAME: Readonly<Record<FormatterName, Formatter>> = { biome, oxfmt, prettier };

export interface Setup extends Invocation {
  name: FormatterName;
  /** The package's folder, if it is installed. */
  installation: string | undefined;
}

/** What one folder says. */
interface Signs {
  folder: string;
  configured: FormatterName[];
  /** Those that a command starts, even if only to lint. */
  started: FormatterName[];
  commands: FormatCommand[];
}

function holdsConfig(folder: string, { configNames, isNested, manifestKey }: Formatter): boolean {
  const config = configNames.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));
  // One that cannot be read counts, and the formatter will say what is wrong with it.
  if (config) return !(isNested && readOrEmpty(config, isNested));
  return Boolean(manifestKey && readManifest(folder, "package.json")[manifestKey]);
}

function signsIn(folder: string): Signs {
  const all = commandsIn(folder);
  return {
    folder,
    configured: FORMATTER_NAMES.filter((name) => holdsConfig(folder, FORMATTERS_BY_NAME[name])),
    started: all.map(({ name }) => name),
    commands: all.flatMap((command) => readArguments(command, FORMATTERS_BY_NAME[command.name]) ?? []),
  };
}

function installationFrom(folder: string, { packageName }: Formatter): string | undefined {
  const places = createRequire(path.join(folder, "any-file")).resolve.paths(packageName) ?? [];
  const found = places.map((place) => path.join(place, packageName)).find((each) => fs.existsSync(each));
  return found && realPath(found);
}

function copiesOf(name: FormatterName, folders: readonly string[]): string[] {
  return unique(folders.flatMap((folder) => installationFrom(folder, FORMATTERS_BY_NAME[name]) ?? []));
}

/** Nearest first. What is above the repository, such as a config in the home folder, is not the project's. */
function foldersAbove(file: string): string[] {
  const folders = foldersUpFrom(path.dirname(file));
  const top = nearestHolding(path.dirname(file), ".git");
  return folders.slice(0, top ? folders.indexOf(top) + 1 : undefined);
}

/** The commands that format a file. One that names no paths may be only the start of another, so that one goes first. */
function commandsFor(file: string, signs: readonly Signs[]): FormatCommand[] {
  const reaching = signs.flatMap(({ commands }) => commands).filter((command) => reaches(command, file));
  const withPaths = new Set(reaching.filter(({ paths }) => paths.length).map(({ name }) => name));
  return reaching.filter(({ name, paths }) => paths.length || !withPaths.has(name));
}

export class Setups {
  readonly #cwd: string;
  readonly #byFolder = new Map<string, Signs>();

  constructor(cwd: string) {
    this.#cwd = cwd;
  }

  /**
   * In ranks, the likeliest first: the commands that format the file, then each folder's configs, and last
   * the formatters that the project's commands use for something else. Within a rank, nothing tells which is meant.
   */
  configuredFor(file: string): Setup[][] {
    const signs = foldersAbove(file).map((folder) => remember(this.#byFolder, folder, () => signsIn(folder)));
    const commanded = commandsFor(file, signs).map(({ name, root, flags }) => {
      const [installation] = copiesOf(name, [root, path.dirname(file)]);
      return { name, root, flags, installation };
    });
    // A config outweighs a script, which may be there only to use a config further up.
    const homes = [
      ...signs.flatMap(({ folder, configured }) => configured.map((name) => ({ name, root: folder }))),
      ...signs.flatMap(({ commands }) => commands),
    ];
    const others = uniqueBy(homes, ({ name }) => name).filter(
      ({ name }) => !commanded.some((setup) => setup.name === name),
    );
    const isStarted = ({ name }: Pick<Setup, "name">): boolean => signs.some(({ started }) => started.includes(name));
    const unused = others.filter((home) => !isStarted(home));
    const ranks = [...groupBy(unused, ({ root }) => root).values(), others.filter(isStarted)];
    return [
      uniqueBy(commanded, (setup) => JSON.stringify(setup)),
      ...ranks.map((rank) => rank.flatMap(({ name, root }) => this.#byDefault(name, root, file))),
    ].filter((rank) => rank.length);
  }

  /** With no config, it runs on its defaults. */
  askedFor(file: string, name: FormatterName): Setup[] {
    const configured = this.configuredFor(file).flatMap((rank) => rank.filter((setup) => setup.name === name));
    const root = nearestHolding(path.dirname(file), "package.json") ?? path.dirname(file);
    return configured.length ? configured : this.#byDefault(name, root, file);
  }

  /** A package may have a copy of another version than the root's, and either may have formatted its files. */
  #byDefault(name: FormatterName, root: string, file: string): Setup[] {
    const flags = FORMATTERS_BY_NAME[name].defaultFlags?.(file, this.#cwd) ?? [];
    const copies = copiesOf(name, foldersAbove(file));
    return (copies.length ? copies : [undefined]).map((installation) => ({ name, root, flags, installation }));
  }
}
