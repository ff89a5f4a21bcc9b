import fs from "node:fs";
import path from "node:path";
import { ts } from "#ts";
import { remember, uniqueBy } from "../../collections.js";
import { relative } from "../../file-paths.js";
import { COMPONENTS } from "../../syntax/file-kinds.js";
import { applyEdits, type Edit } from "../../text/edits.js";
import type { OptionsJson } from "./compiler-defaults.js";
import { isDenoConfig, translateDenoConfig } from "./deno-config.js";
import { typeScriptVersionFor } from "../versions.js";
import { remedyForMissing } from "./missing-config.js";
import { isAboutNewerOption, standInFor } from "./newer-options.js";

export interface Tsconfig {
  path: string;
  options: ts.CompilerOptions;
  /** All the options, for a file that a compiler cannot read by itself: Deno's. */
  inlineOptions: OptionsJson | undefined;
  files: ReadonlySet<string>;
  references: readonly ts.ProjectReference[];
  /** Why the config cannot be used, if it cannot. */
  problem: string | undefined;
  /** What to report if a config that it references does not exist. */
  missingReference: string | undefined;
}

interface Parsed {
  parsed: ts.ParsedCommandLine | undefined;
  errors: ts.Diagnostic[];
  inlineOptions?: OptionsJson;
}

/** With these, `include` lists components too, as it does for vue-tsc. */
const COMPONENT_EXTENSIONS = COMPONENTS.map((name) => ({
  extension: `.${name}`,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));

const NO_INPUTS = new Set([18002, 18003]);
const BASE_NOT_FOUND = new Set([5083, 6053]);

const TSCONFIG_KEYS = /^(compilerOptions|extends|files|include|exclude|references)$/;
const NOT_A_TSCONFIG = "this is not a tsconfig; name the project's tsconfig.json instead";

export const isMainConfig = (configPath: string): boolean =>
  /^[tj]sconfig\.json$/.test(path.basename(configPath)) || isDenoConfig(configPath);

function describe(error: ts.Diagnostic, configPath: string): string {
  const position = error.file?.getLineAndCharacterOfPosition(error.start ?? 0);
  const inFile = error.file && error.file.fileName !== configPath ? `${path.basename(error.file.fileName)}:` : "";
  const where = position ? ` at ${inFile}${position.line + 1}:${position.character + 1}` : "";
  const message = ts.flattenDiagnosticMessageText(error.messageText, " ");
  const base = BASE_NOT_FOUND.has(error.code) ? /'(.*)'/.exec(message)?.[1] : undefined;
  const remedy = base ? ` ${remedyForMissing(base, path.dirname(configPath))}` : "";
  return `broken ${isDenoConfig(configPath) ? "Deno config" : "tsconfig"}${where}: ${message}${remedy}`;
}

/** The compiler takes any JSON, such as a package.json, for a config with no options. */
function isOtherJson(configPath: string, raw: object | undefined): boolean {
  const keys = Object.entries(raw ?? {}).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  if (/^[tj]sconfig/.test(path.basename(configPath)) || !keys.length) return false;
  return path.basename(configPath) === "package.json" || !keys.some((key) => TSCONFIG_KEYS.test(key));
}

function parseTsconfig(configPath: string, edits: ReadonlyMap<string, readonly Edit[]> = new Map()): Parsed {
  const errors: ts.Diagnostic[] = [];
  // A tsconfig.base.json that names no files is there to be extended, not to claim the whole repository.
  const isBase = /^tsconfig[.-](base|common|shared|options|settings)\.json$/.test(path.basename(configPath));
  const host: ts.ParseConfigFileHost = {
    ...ts.sys,
    readDirectory(folder, extensions, excludes, includes, depth) {
      if (isBase && includes.join() === "**/*") return [];
      // A slip such as `/**/*.ts` would search the whole disk.
      const patterns = includes.filter((pattern) => !pattern.startsWith("/*"));
      return patterns.length ? ts.sys.readDirectory(folder, extensions, excludes, patterns, depth) : [];
    },
    readFile(file) {
      const text = ts.sys.readFile(file);
      return text && applyEdits(text, edits.get(file) ?? []);
    },
    onUnRecoverableConfigFileDiagnostic: (error) => void errors.push(error),
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(
    configPath,
    undefined,
    host,
    undefined,
    undefined,
    COMPONENT_EXTENSIONS,
  );
  return { parsed, errors: [...errors, ...(parsed ? ts.getConfigFileParsingDiagnostics(parsed) : [])] };
}

/** The compiler drops a value that it does not know, so a config that has one is read again with a stand-in. */
function parseWithNewerOptions(configPath: string): Parsed {
  const { parsed, errors } = parseTsconfig(configPath);
  const isOnLaterCompiler = (): boolean =>
    (typeScriptVersionFor(path.dirname(configPath))?.major ?? 0) > Number.parseInt(ts.version);
  const newer = errors.filter((error) => isAboutNewerOption(error, isOnLaterCompiler));
  const edits = new Map<string, Edit[]>();
  for (const error of uniqueBy(newer, ({ file, start }) => `${start} ${file?.fileName}`)) {
    const edit = standInFor(error);
    if (edit) remember(edits, error.file!.fileName, () => []).push(edit);
  }
  return {
    parsed: edits.size ? parseTsconfig(configPath, edits).parsed : parsed,
    errors: errors.filter((error) => !newer.includes(error)),
  };
}

function parseDenoConfig(configPath: string): Parsed {
  const { errors, ...json } = translateDenoConfig(configPath);
  const parsed = ts.parseJsonConfigFileContent(json, ts.sys, path.dirname(configPath));
  return { parsed, errors: [...errors, ...parsed.errors], inlineOptions: json.compilerOptions };
}

function describeMissing({ path: target, originalPath = target }: ts.ProjectReference, configPath: string): string {
  const remedy = remedyForMissing(`./${relative(path.dirname(configPath), target)}`, path.dirname(configPath));
  return `broken tsconfig: it references ${originalPath}, which does not exist. ${remedy}`;
}

/** The parser takes any JSON for a pattern's targets, and leaves the complaint to a build. */
function wellFormedPaths(paths: ts.MapLike<unknown>): ts.MapLike<string[]> {
  const entries = Object.entries(paths).flatMap(([pattern, targets]): [string, string[]][] =>
    Array.isArray(targets) ? [[pattern, targets.filter((target) => typeof target === "string")]] : [],
  );
  return Object.fromEntries(entries);
}

export function loadTsconfig(configPath: string): Tsconfig {
  const isDeno = isDenoConfig(configPath);
  const { parsed, errors, inlineOptions } = (isDeno ? parseDenoConfig : parseWithNewerOptions)(configPath);
  const error = errors.find(({ code }) => !NO_INPUTS.has(code));
  const references = parsed?.projectReferences ?? [];
  const missing = references.find((reference) => !fs.existsSync(ts.resolveProjectReferencePath(reference)));
  const options = parsed?.options ?? {};
  options.paths &&= wellFormedPaths(options.paths);
  return {
    path: configPath,
    options,
    inlineOptions: inlineOptions && { ...inlineOptions, ...(options.paths && { paths: options.paths }) },
    files: new Set(parsed?.fileNames),
    references,
    problem: isOtherJson(configPath, parsed?.raw) ? NOT_A_TSCONFIG : error && describe(error, configPath),
    missingReference: missing && describeMissing(missing, configPath),
  };
}
