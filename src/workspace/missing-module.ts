import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import type { ts } from "#ts";
import type { UnresolvedCause } from "../catalog/unresolved-causes.js";
import { nearestHolding } from "../paths.js";
import { isComponent } from "../syntax/file-kinds.js";
import { DENO_CONFIGS } from "./deno-config.js";
import { dependsOn, usesPlugAndPlay } from "./manifests.js";

const FETCHED_BY_DENO = ["jsr:", "npm:", "http:", "https:"];
/** A scope if there is one, and a name. Aliases such as `~/a`, `$lib` and `virtual:a` are none. */
const PACKAGE_NAME = /^(@[\w-][\w.-]*\/)?[\w-][\w.-]*(?=$|\/)/;

export const isUnderDeno = (file: string): boolean => nearestHolding(path.dirname(file), ...DENO_CONFIGS) !== undefined;

function isAlias(specifier: string, { paths = {} }: ts.CompilerOptions): boolean {
  return Object.keys(paths).some((pattern) => {
    const [prefix = "", suffix] = pattern.split("*");
    return suffix === undefined ? specifier === prefix : prefix !== "" && specifier.startsWith(prefix);
  });
}

/** Why the compiler finds no types for a module that a file imports. */
export function whyModuleIsMissing(specifier: string, file: string, options: ts.CompilerOptions): UnresolvedCause {
  if (isComponent(specifier)) return "component";
  if (FETCHED_BY_DENO.some((scheme) => specifier.startsWith(scheme))) return "deno";
  const folder = path.dirname(file);
  const isNodeModule = specifier.startsWith("node:") || isBuiltin(specifier);
  const name = isNodeModule ? "@types/node" : PACKAGE_NAME.exec(specifier)?.[0];
  if (!name) return fs.existsSync(path.resolve(folder, specifier)) ? "untyped" : "missing-file";
  if (isAlias(specifier, options) && !dependsOn(folder, name)) return "missing-file";

  const home = nearestHolding(folder, `node_modules/${name}`);
  if (!home && isUnderDeno(file) && !dependsOn(folder, name)) return "deno";
  if (!home) return usesPlugAndPlay(folder) ? "plug-n-play" : "not-installed";
  if (isNodeModule) return "undeclared";
  const isLinked = !fs
    .realpathSync(path.join(home, "node_modules", name))
    .split(path.sep)
    .includes("node_modules");
  if (isLinked) return "not-built";
  const typesPackage = `@types/${name.replace("@", "").replace("/", "__")}`;
  const awaitsTypes = dependsOn(folder, typesPackage) && !nearestHolding(folder, `node_modules/${typesPackage}`);
  return awaitsTypes ? "not-installed" : "untyped";
}
