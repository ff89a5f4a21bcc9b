/* Translates deno.json into the tsconfig that checks the same files in the same way. */

import fs from "node:fs";
import path from "node:path";
import { ts } from "#ts";
import { unique } from "../../collections.js";
import { absolute, foldersUpFrom } from "../../file-paths.js";
import { STANDALONE_OPTIONS, type OptionsJson } from "./compiler-defaults.js";

interface DenoJson {
  compilerOptions?: OptionsJson;
  imports?: Record<string, unknown>;
  importMap?: unknown;
  exclude?: unknown;
  workspace?: unknown;
}

export interface Translation {
  compilerOptions: OptionsJson;
  exclude: unknown;
  errors: ts.Diagnostic[];
}

/** In the order that Deno looks for them. */
export const DENO_CONFIGS = ["deno.json", "deno.jsonc"];

const DENO_DEFAULTS: OptionsJson = { ...STANDALONE_OPTIONS, allowJs: true, noImplicitOverride: true };
/** Deno's own libraries bring the latest language and most web APIs. */
const DENO_LIBRARY_STAND_INS = ["esnext", "dom"];
/** Deno reads these in its own way, as specifiers or as settings of its emitter. */
const LEFT_TO_DENO = new Set(["types", "jsx", "target", "module", "moduleResolution"]);
const UNKNOWN_OPTION = new Set([5023, 5025]);

export const isDenoConfig = (configPath: string): boolean => DENO_CONFIGS.includes(path.basename(configPath));

export function denoConfigIn(folder: string): string | undefined {
  return DENO_CONFIGS.map((name) => absolute(folder, name)).find((file) => fs.existsSync(file));
}

interface Layer {
  file: string;
  config: DenoJson;
  error: ts.Diagnostic | undefined;
}

function read(configPath: string): Layer {
  const { config, error } = ts.readConfigFile(configPath, (file) => ts.sys.readFile(file));
  return { file: configPath, config: (config as DenoJson | undefined) ?? {}, error };
}

export const setsCompilerOptions = (configPath: string): boolean => "compilerOptions" in read(configPath).config;

function workspaceRootAbove(configPath: string): string | undefined {
  return foldersUpFrom(path.dirname(configPath))
    .slice(1)
    .map(denoConfigIn)
    .find((above) => above && read(above).config.workspace);
}

/** The file that holds a config's import map. Deno ignores `importMap` beside `imports`, and a URL is not fetched. */
function importMapOf(layer: Layer): Layer {
  const { importMap, imports } = layer.config;
  const isLocalFile = typeof importMap === "string" && !/^\w{2,}:/.test(importMap);
  return isLocalFile && !imports ? read(absolute(path.dirname(layer.file), importMap)) : layer;
}

/** The entries of an import map that lead to local files. */
function pathsFrom(imports: DenoJson["imports"], folder: string): [string, string[]][] {
  return Object.entries(imports ?? {}).flatMap(([name, target]): [string, string[]][] => {
    if (typeof target !== "string" || !target.startsWith(".")) return [];
    const file = absolute(folder, target);
    return [name.endsWith("/") ? [`${name}*`, [`${file}/*`]] : [name, [file]]];
  });
}

function isKnownLibrary(name: string): boolean {
  return !ts.convertCompilerOptionsFromJson({ lib: [name] }, "/").errors.length;
}

function translated(options: OptionsJson): OptionsJson {
  const isUnderstood = ([name, value]: [string, unknown]): boolean =>
    !LEFT_TO_DENO.has(name) &&
    !ts.convertCompilerOptionsFromJson({ [name]: value }, "/").errors.some(({ code }) => UNKNOWN_OPTION.has(code));
  const { lib } = options;
  return {
    ...Object.fromEntries(Object.entries(options).filter(isUnderstood)),
    ...(Array.isArray(lib) && {
      lib: unique(lib.flatMap((name) => (isKnownLibrary(name) ? name : DENO_LIBRARY_STAND_INS))),
    }),
  };
}

/** A workspace's member takes what it does not set from the root. */
export function translateDenoConfig(configPath: string): Translation {
  const root = workspaceRootAbove(configPath);
  const layers = [...(root ? [root] : []), configPath].map(read);
  const importMaps = layers.map(importMapOf);
  const options = Object.fromEntries(layers.flatMap(({ config }) => Object.entries(config.compilerOptions ?? {})));
  const paths = importMaps.flatMap(({ file, config }) => pathsFrom(config.imports, path.dirname(file)));
  return {
    compilerOptions: {
      ...DENO_DEFAULTS,
      ...(paths.length > 0 && { paths: Object.fromEntries(paths) }),
      ...translated(options),
    },
    exclude: layers.at(-1)!.config.exclude,
    errors: [...layers, ...importMaps].flatMap(({ error }) => error ?? []),
  };
}
