import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as TsMorph from "ts-morph";
import type * as Yaml from "yaml";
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

/** Every run loads this module, and few need the compiler or the YAML parser for it. */
const loadLate = createRequire(import.meta.url);

/** These files only refine names and defaults, so one that is missing or broken counts as empty. */
export function readOrEmpty<T>(file: string, parse: (text: string) => T | undefined): T | undefined {
  try {
    return parse(decode(fs.readFileSync(file)).text);
  } catch {
    return undefined;
  }
}

/** Bun takes comments and trailing commas in a package.json, whose `engines` must then still count. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { config, error } = (loadLate("ts-morph") as typeof TsMorph).ts.parseConfigFileTextToJson("a.json", text);
    return error ? undefined : config;
  }
}

export function readManifest(folder: string, name: string): Manifest {
  return readOrEmpty(path.join(folder, name), (text) => parseJson(text) as Manifest | undefined) ?? {};
}

/** Every value is read as text, so that the version `5.10` stays what it is. */
export function readYaml(folder: string, name: string): Record<string, unknown> {
  const parse = (text: string): Record<string, unknown> | undefined =>
    (loadLate("yaml") as typeof Yaml).parse(text, { schema: "failsafe", logLevel: "error" });
  return readOrEmpty(path.join(folder, name), parse) ?? {};
}

/** Whether Yarn has put a folder's dependencies in archives, or would: since Yarn 2 that is its default. */
export function usesPlugAndPlay(folder: string): boolean {
  const root = nearestHolding(folder, ".pnp.cjs", ".pnp.js", "yarn.lock", "package-lock.json", "pnpm-lock.yaml");
  if (!root) return false;
  if ([".pnp.cjs", ".pnp.js"].some((name) => fs.existsSync(path.join(root, name)))) return true;
  const isModernYarn = readOrEmpty(path.join(root, "yarn.lock"), (text) => /^__metadata:/m.test(text)) ?? false;
  const linker = readYaml(root, ".yarnrc.yml")["nodeLinker"];
  return isModernYarn && (linker ?? "pnp") === "pnp" && !fs.existsSync(path.join(root, "node_modules"));
}

/** Whether a package.json in or above a folder asks for a package. */
export function dependsOn(folder: string, name: string): boolean {
  return foldersUpFrom(folder).some((above) => {
    const { dependencies, devDependencies, peerDependencies } = readManifest(above, "package.json");
    return Object.hasOwn({ ...dependencies, ...devDependencies, ...peerDependencies }, name);
  });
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
