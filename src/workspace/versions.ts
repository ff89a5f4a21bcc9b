/* Which version of Node or of a package a folder's code is to run with, by its manifests and what is installed. */

import satisfies from "semver/functions/satisfies.js";
import minVersion from "semver/ranges/min-version.js";
import validRange from "semver/ranges/valid.js";
import { foldersUpFrom } from "../file-paths.js";
import { readManifest, readYaml } from "./manifests.js";

export interface Version {
  major: number;
  minor: number;
}

type Ranges = Record<string, unknown>;

interface Catalogs {
  catalog?: Ranges;
  catalogs?: Record<string, Ranges | undefined>;
}

/** What stands for Node's oldest version where a range names none. It has ES2020, like all that is still in use. */
const OLDEST_NODE_IN_USE = 14;
const HIGHEST_MAJOR = 50;
/** The range in `npm:typescript@^5` and in Yarn's `patch:typescript@npm%3A5.4.5#…`. */
const RANGE_IN_ALIAS = /^(?:npm|patch):(?:.+?@)?(?:npm:|npm%3A)?([^#]*).*/;

const isText = (value: unknown): value is string => typeof value === "string";

/** Nothing for a range such as `<21` or `*`. */
function lowerBoundOf(range: string): Version | undefined {
  const oldest = validRange(range, { loose: true }) ? minVersion(range, { loose: true }) : null;
  return oldest && oldest.version !== "0.0.0" ? oldest : undefined;
}

/** Nothing for a range such as `>=18` or `*`. */
function upperBoundOf(range: string): Version | undefined {
  for (let major = HIGHEST_MAJOR; major >= 0; major--) {
    const minor = [9, 8, 7, 6, 5, 4, 3, 2, 1, 0].find((each) =>
      satisfies(`${major}.${each}.0`, range, { loose: true }),
    );
    if (minor !== undefined) return major === HIGHEST_MAJOR ? undefined : { major, minor };
  }
  return undefined;
}

/** The oldest that a range lets in or, if it only sets a limit, the one that would be installed. */
function versionIn(written: string): Version | undefined {
  const range = written.replace(RANGE_IN_ALIAS, "$1");
  return lowerBoundOf(range) ?? upperBoundOf(range);
}

/** As pnpm, Yarn and Bun keep them. */
function catalogsIn(folder: string): Catalogs[] {
  const manifest = readManifest(folder, "package.json");
  const holders = [readYaml(folder, "pnpm-workspace.yaml"), readYaml(folder, ".yarnrc.yml")];
  return [...holders, manifest, manifest["workspaces"] ?? {}] as Catalogs[];
}

function cataloguedIn(folder: string, catalogName: string, name: string): unknown[] {
  return catalogsIn(folder).map(({ catalog, catalogs }) =>
    catalogName === "default" ? (catalog ?? catalogs?.["default"])?.[name] : catalogs?.[catalogName]?.[name],
  );
}

/** The ranges in which a folder asks for a package, the most telling first. */
function rangesIn(folder: string, name: string): string[] {
  const manifest = readManifest(folder, "package.json");
  const { dependencies, devDependencies, optionalDependencies, peerDependencies } = manifest;
  const written = [devDependencies, dependencies, optionalDependencies, peerDependencies]
    .map((ranges) => ranges?.[name])
    .filter(isText);
  if (!written.length) return cataloguedIn(folder, "default", name).filter(isText);
  return written.flatMap((range) => {
    if (!range.startsWith("catalog:")) return [range];
    const catalogName = range.slice("catalog:".length).trim() || "default";
    return foldersUpFrom(folder).flatMap((above) => cataloguedIn(above, catalogName, name).filter(isText));
  });
}

function installedIn(folder: string, name: string): Version[] {
  const { version } = readManifest(folder, `node_modules/${name}/package.json`);
  return [version].filter(isText).flatMap((each) => versionIn(each) ?? []);
}

const askedForIn = (folder: string, name: string): Version[] =>
  rangesIn(folder, name).flatMap((range) => versionIn(range) ?? []);

/** The version of TypeScript that is installed for a folder or, failing that, asked for. */
export function typeScriptVersionFor(folder: string): Version | undefined {
  for (const above of foldersUpFrom(folder)) {
    const found = installedIn(above, "typescript")[0] ?? askedForIn(above, "typescript")[0];
    if (found) return found;
  }
  return undefined;
}

/** The oldest major version of a package that a folder's code may run with, by the nearest range or install that says. */
export function oldestMajorFor(folder: string, name: string): number | undefined {
  for (const above of foldersUpFrom(folder)) {
    const versions = [...installedIn(above, name), ...askedForIn(above, name)];
    if (versions.length) return Math.min(...versions.map(({ major }) => major));
  }
  return undefined;
}

/** The lowest major version that the nearest `engines.node` lets in. */
export function oldestNodeFor(folder: string): number | undefined {
  const range = foldersUpFrom(folder)
    .map((above) => readManifest(above, "package.json").engines?.node)
    .find(isText);
  if (range === undefined) return undefined;
  const oldest = lowerBoundOf(range);
  if (oldest) return oldest.major;
  const newest = upperBoundOf(range);
  return newest && Math.min(newest.major, OLDEST_NODE_IN_USE);
}
