/* Finds which formatters a file's project has, by reading files and running nothing. */

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { FORMATTER_NAMES, type FormatterName } from "../../catalog/formatters.js";
import { remember, uniqueBy } from "../../collections.js";
import { foldersUpFrom, nearestHolding, realPath } from "../../file-paths.js";
import { readManifest } from "../manifests.js";
import { biome } from "./biome.js";
import type { Formatter } from "./formatter.js";
import { oxfmt } from "./oxfmt.js";
import { prettier } from "./prettier.js";

export const FORMATTERS_BY_NAME: Readonly<Record<FormatterName, Formatter>> = { biome, oxfmt, prettier };

export interface Setup {
  name: FormatterName;
  /** The folder to run it from. */
  root: string;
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
  try {
    return config !== undefined && !isNested?.(fs.readFileSync(config, "utf8"));
  } catch {
    // The formatter will say what is wrong with it.
    return true;
  }
}

function signsIn(root: string): Sign[] {
  const manifest = readManifest(root, "package.json");
  const scripts = Object.values(manifest["scripts"] ?? {}).join("\n");
  return FORMATTER_NAMES.flatMap((name): Sign[] => {
    const formatter = FORMATTERS_BY_NAME[name];
    if (holdsConfig(root, formatter) || (formatter.manifestKey && manifest[formatter.manifestKey]))
      return [{ name, root, kind: "config" }];
    return formatter.script.test(scripts) ? [{ name, root, kind: "script" }] : [];
  });
}

function installationFor(file: string, name: FormatterName): string | undefined {
  const { packageName } = FORMATTERS_BY_NAME[name];
  const places = createRequire(file).resolve.paths(packageName) ?? [];
  const found = places.map((place) => path.join(place, packageName)).find((folder) => fs.existsSync(folder));
  return found && realPath(found);
}

export class Setups {
  readonly #signsByFolder = new Map<string, Sign[]>();

  /** Nearest first. A config above the repository, such as one in the home folder, is not the project's. */
  configuredFor(file: string): Setup[] {
    const folders = foldersUpFrom(path.dirname(file));
    const top = nearestHolding(path.dirname(file), ".git");
    const signs = folders
      .slice(0, top ? folders.indexOf(top) + 1 : undefined)
      .flatMap((folder) => remember(this.#signsByFolder, folder, () => signsIn(folder)));
    const ranked = [...signs.filter(({ kind }) => kind === "config"), ...signs.filter(({ kind }) => kind === "script")];
    return uniqueBy(ranked, ({ name }) => name).map(({ name, root }) => ({
      name,
      root,
      installation: installationFor(file, name),
    }));
  }

  /** With no config, it runs on its defaults. */
  askedFor(file: string, name: FormatterName): Setup {
    const root = nearestHolding(path.dirname(file), "package.json") ?? path.dirname(file);
    return (
      this.configuredFor(file).find((setup) => setup.name === name) ?? {
        name,
        root,
        installation: installationFor(file, name),
      }
    );
  }
}
