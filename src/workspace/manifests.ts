import fs from "node:fs";
import path from "node:path";
import { foldersUpFrom, nearestHolding, relative } from "../file-paths.js";
import { decode } from "../text/encoding.js";

interface Manifest {
  [key: string]: unknown;
  name?: unknown;
  version?: unknown;
  engines?: { node?: unknown };
  dependencies?: Record<string, unknown>;
  devDependencies?: Record<string, unknown>;
  peerDependencies?: Record<string, unknown>;
  optionalDependencies?: Record<string, unknown>;
}

export interface Package {
  name: string;
  folder: string;
}

const STRING_OR_COMMENT = /("(?:\\.|[^"\\])*")|\/\/.*|\/\*[^]*?\*\//g;
const STRING_OR_TRAILING_COMMA = /("(?:\\.|[^"\\])*")|,(?=\s*[}\]])/g;
const CATALOG_ENTRY = /^[ \t]+["']?([^\s"':]+)["']?:(.*)/gm;

/** These files only refine names and defaults, so one that is missing or broken counts as empty. */
export function readOrEmpty<T>(file: string, parse: (text: string) => T | undefined): T | undefined {
  try {
    return parse(decode(fs.readFileSync(file)).text);
  } catch {
    return undefined;
  }
}

/** Bun takes comments and trailing commas in a package.json, whose `engines` must then still count. */
function asPlainJson(text: string): string {
  return text.replace(STRING_OR_COMMENT, "$1").replace(STRING_OR_TRAILING_COMMA, "$1");
}

export function readManifest(folder: string, name: string): Manifest {
  return readOrEmpty(path.join(folder, name), (text) => JSON.parse(asPlainJson(text)) as Manifest) ?? {};
}

const isText = (value: unknown): value is string => typeof value === "string";

/** The ranges in which a folder's own manifest and pnpm catalog ask for a package, the most telling first. */
function rangesIn(folder: string, name: string): string[] {
  const { dependencies, devDependencies, optionalDependencies, peerDependencies } = readManifest(
    folder,
    "package.json",
  );
  const catalogued = readOrEmpty(path.join(folder, "pnpm-workspace.yaml"), (text) =>
    Object.fromEntries(Array.from(text.matchAll(CATALOG_ENTRY), ([, key, range]) => [key!, range]).reverse()),
  );
  return [devDependencies, dependencies, optionalDependencies, catalogued, peerDependencies]
    .map((ranges) => ranges?.[name])
    .filter(isText);
}

const installedIn = (folder: string, name: string): string[] =>
  [readManifest(folder, `node_modules/${name}/package.json`).version].filter(isText);

/** The lowest major version that a range lets in. Nothing if it sets no lower bound. */
function oldestMajorIn(range: string): number | undefined {
  const bounds = range
    .split("||")
    .map((choice) => Number(/(?:^|[\s>=^~@"'])v?(\d+)/.exec(choice.replace(/<=?\s*\S+/g, ""))?.[1]));
  return bounds.every(Number.isInteger) ? Math.min(...bounds) : undefined;
}

/** The version of TypeScript that is installed for a folder or, failing that, asked for. */
export function typeScriptVersionFor(folder: string): [major: number, minor: number] | undefined {
  for (const above of foldersUpFrom(folder)) {
    const versions = [...installedIn(above, "typescript"), ...rangesIn(above, "typescript")];
    const found = versions.map((version) => /(\d+)(?:\.(\d*)|$)/.exec(version)).find(Boolean);
    if (found) return [Number(found[1]), Number(found[2] ?? 0)];
  }
  return undefined;
}

/** The oldest major version of a package that a folder's code may run with, by the nearest range or install that says. */
export function oldestMajorFor(folder: string, name: string): number | undefined {
  for (const above of foldersUpFrom(folder)) {
    const versions = [...installedIn(above, name), ...rangesIn(above, name)];
    // `*` installs the newest, but whoever writes `<5` holds on to an old one.
    const majors = versions.flatMap((version) => oldestMajorIn(version) ?? (version.includes("<") ? 0 : []));
    if (majors.length) return Math.min(...majors);
  }
  return undefined;
}

/** Whether Yarn has put a folder's dependencies in archives, or would: since Yarn 2 that is its default. */
export function usesPlugAndPlay(folder: string): boolean {
  const root = nearestHolding(folder, ".pnp.cjs", ".pnp.js", "yarn.lock", "package-lock.json", "pnpm-lock.yaml");
  if (!root) return false;
  if ([".pnp.cjs", ".pnp.js"].some((name) => fs.existsSync(path.join(root, name)))) return true;
  const isModernYarn = readOrEmpty(path.join(root, "yarn.lock"), (text) => /^__metadata:/m.test(text)) ?? false;
  const linker = readOrEmpty(path.join(root, ".yarnrc.yml"), (text) => /^nodeLinker:\W*([\w-]+)/m.exec(text)?.[1]);
  return isModernYarn && (linker ?? "pnp") === "pnp" && !fs.existsSync(path.join(root, "node_modules"));
}

/** Whether a package.json in or above a folder asks for a package. */
export function dependsOn(folder: string, name: string): boolean {
  return foldersUpFrom(folder).some((above) => {
    const { dependencies, devDependencies, peerDependencies } = readManifest(above, "package.json");
    return Object.hasOwn({ ...dependencies, ...devDependencies, ...peerDependencies }, name);
  });
}

/** The lowest major version that the nearest `engines.node` lets in. */
export function oldestNodeFor(folder: string): number | undefined {
  const range = foldersUpFrom(folder)
    .map((above) => readManifest(above, "package.json").engines?.node)
    .find(isText);
  return range === undefined ? undefined : oldestMajorIn(range);
}

/**
 * The nearest npm package or Nx project. Where a repository has one manifest for everything,
 * its tsconfig folders stand in for packages.
 */
export function packageOf(start: string, cwd: string): Package {
  const manifestFolder = nearestHolding(start, "package.json", "project.json");
  const isOwnPackage = manifestFolder && manifestFolder.length > cwd.length;
  const folder = isOwnPackage
    ? manifestFolder
    : (nearestHolding(start, "package.json", "project.json", "tsconfig.json") ?? cwd);
  const name = readManifest(folder, "package.json").name ?? readManifest(folder, "project.json").name;
  return { name: typeof name === "string" ? name : relative(cwd, folder), folder };
}
