import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { ts } from "#ts";
import type { UnresolvedCause } from "../catalog/unresolved-causes.js";
import { nearestHolding, realPath } from "../file-paths.js";
import { isComponent } from "../syntax/file-kinds.js";
import { DENO_CONFIGS } from "./configs/deno-config.js";
import { dependsOn, usesPlugAndPlay } from "./manifests.js";
import { aliasTargetsOf, packageNameIn } from "./modules.js";

const FETCHED_BY_DENO = ["jsr:", "npm:", "http:", "https:"];

/** How a specifier starts, and the package that declares such modules without holding them. */
const DECLARERS = [
  ["node:", "@types/node"],
  ["astro:", "astro"],
  ["$app/", "@sveltejs/kit"],
  ["$env/", "@sveltejs/kit"],
] as const;
const UNTYPED_ENDINGS = ["", ".js", ".jsx", ".vue", "/index.js", "/index.jsx"];

export const isUnderDeno = (file: string): boolean => nearestHolding(path.dirname(file), ...DENO_CONFIGS) !== undefined;

/** `@prisma/client` only passes on what `prisma generate` writes beside it. Its install leaves a stub there, or nothing. */
export function isClientNotGenerated(specifier: string, file: string): boolean {
  const client = "node_modules/@prisma/client";
  const home = packageNameIn(specifier) === "@prisma/client" ? nearestHolding(path.dirname(file), client) : undefined;
  if (!home || specifier.includes("/runtime")) return false;
  return !nearestHolding(realPath(path.join(home, client)), "node_modules/.prisma/client/schema.prisma");
}

/** Prisma also generates into the project, by default into `generated/prisma`. */
const isPrismaOutput = (specifier: string, folder: string): boolean =>
  /generated|prisma/.test(specifier) &&
  /prisma|client/.test(specifier) &&
  ["prisma", "@prisma/client"].some((name) => dependsOn(folder, name));

/** For a module that the compiler did not take although these are where it would be. */
function causeAmong(candidates: readonly string[]): UnresolvedCause {
  const isFile = (file: string): boolean => ts.sys.fileExists(file);
  const found = candidates.flatMap((each) => UNTYPED_ENDINGS.map((ending) => each + ending)).find(isFile);
  return found === undefined ? "missing-file" : isComponent(found) ? "component" : "untyped";
}

function causeInInstalled(name: string, specifier: string, home: string, folder: string): UnresolvedCause {
  if (isComponent(specifier)) return "component";
  const isLinked = !fs
    .realpathSync(path.join(home, "node_modules", name))
    .split(path.sep)
    .includes("node_modules");
  if (isLinked) return "not-built";
  const typesPackage = `@types/${name.replace("@", "").replace("/", "__")}`;
  const awaitsTypes = dependsOn(folder, typesPackage) && !nearestHolding(folder, `node_modules/${typesPackage}`);
  return awaitsTypes ? "not-installed" : "untyped";
}

function plainCauseFor(written: string, file: string, options: ts.CompilerOptions): UnresolvedCause {
  if (FETCHED_BY_DENO.some((scheme) => written.startsWith(scheme))) return "deno";
  // A bundler takes options after a question mark.
  const specifier = written.split("?")[0]!;
  const folder = path.dirname(file);
  if (specifier.startsWith(".") || path.isAbsolute(specifier)) return causeAmong([path.resolve(folder, specifier)]);

  const declarer = isBuiltin(specifier) ? "@types/node" : DECLARERS.find(([start]) => specifier.startsWith(start))?.[1];
  const name = declarer ?? packageNameIn(specifier);
  const isDependency = name !== undefined && dependsOn(folder, name);
  const aliased = aliasTargetsOf(specifier, options);
  if (aliased.length && !isDependency && !declarer) return causeAmong(aliased);
  // Such as `virtual:icons`, which only a declaration can give types.
  if (!name) return "undeclared";

  const home = nearestHolding(folder, `node_modules/${name}`);
  if (home) return declarer ? "undeclared" : causeInInstalled(name, specifier, home, folder);
  if (!isDependency && isUnderDeno(file)) return "deno";
  if (!isDependency && !declarer && options.baseUrl) return causeAmong([path.resolve(options.baseUrl, specifier)]);
  return usesPlugAndPlay(folder) ? "plug-n-play" : "not-installed";
}

/** Why the compiler finds no types for a module that a file imports. */
export function whyModuleIsMissing(written: string, file: string, options: ts.CompilerOptions): UnresolvedCause {
  if (isClientNotGenerated(written, file)) return "not-generated";
  const cause = plainCauseFor(written, file, options);
  return cause === "missing-file" && isPrismaOutput(written, path.dirname(file)) ? "not-generated" : cause;
}
