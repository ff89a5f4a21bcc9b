import fs from "node:fs";
import path from "node:path";
import { foldersUpFrom, nearestHolding, relative } from "../file-paths.js";

interface Manifest {
  [key: string]: unknown;
  name?: unknown;
  version?: unknown;
  engines?: { node?: unknown };
  dependencies?: Record<string, unknown>;
  devDependencies?: Record<string, unknown>;
  peerDependencies?: Record<string, unknown>;
}

export interface Package {
  name: string;
  folder: string;
}

/** These files only refine names and defaults, so one that is missing or broken counts as empty. */
function readOrEmpty<T>(file: string, parse: (text: string) => T | undefined): T | undefined {
  try {
    return parse(fs.readFileSync(file, "utf8"));
  } catch {
    return undefined;
  }
}

export function readManifest(folder: string, name: string): Manifest {
  return readOrEmpty(path.join(folder, name), (text) => JSON.parse(text.trimStart()) as Manifest) ?? {};
}

/** The version of TypeScript that is installed for a folder or, failing that, asked for. */
export function typeScriptVersionFor(folder: string): [major: number, minor: number] | undefined {
  for (const above of foldersUpFrom(folder)) {
    const { dependencies, devDependencies, peerDependencies } = readManifest(above, "package.json");
    const installed = readManifest(above, "node_modules/typescript/package.json").version;
    const catalogued = readOrEmpty(
      path.join(above, "pnpm-workspace.yaml"),
      (text) => /^\s+["']?typescript["']?:(.*)/m.exec(text)?.[1],
    );
    const versions = [
      installed,
      devDependencies?.["typescript"],
      dependencies?.["typescript"],
      catalogued,
      peerDependencies?.["typescript"],
    ];
    const found = versions
      .map((version) => typeof version === "string" && /(\d+)(?:\.(\d*)|$)/.exec(version))
      .find(Boolean);
    if (found) return [Number(found[1]), Number(found[2] ?? 0)];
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

/** The lowest major version that the nearest `engines.node` lets in. Nothing if it sets no lower bound. */
export function oldestNodeFor(folder: string): number | undefined {
  const range = foldersUpFrom(folder)
    .map((above) => readManifest(above, "package.json").engines?.node)
    .find((each) => typeof each === "string");
  const bounds = range
    ?.split("||")
    .map((choice) => Number(/(?:^|[\s>=^~])v?(\d+)/.exec(choice.replace(/<=?\s*\S+/g, ""))?.[1]));
  return bounds?.every(Number.isInteger) ? Math.min(...bounds) : undefined;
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
