import path from "node:path";
import { ts } from "#ts";
import { typeScriptMajorFor } from "./manifests.js";

export interface Tsconfig {
  path: string;
  options: ts.CompilerOptions;
  files: ReadonlySet<string>;
  references: readonly ts.ProjectReference[];
  /** Why the config cannot be used, if it cannot. */
  problem: string | undefined;
}

const NO_INPUTS = new Set([18002, 18003]);
const UNKNOWN_OPTION_OR_VALUE = new Set([5023, 5025, 6046]);
const BASE_NOT_FOUND = 6053;

const TSCONFIG_KEYS = /^(compilerOptions|extends|files|include|exclude|references)$/;
const NOT_A_TSCONFIG = "this is not a tsconfig; name the project's tsconfig.json instead";

/** The options that decide whether a rewrite compiles. */
const CHECKS = /^(strict|no(Implicit|Unchecked|Property|Unused)|exactOptional|allowUnreachable|downlevel|lib$|target$)/;

export const isMainConfig = (configPath: string): boolean => /^[tj]sconfig\.json$/.test(path.basename(configPath));

export function checksAlike(a: Tsconfig, b: Tsconfig): boolean {
  const checksOf = ({ options }: Tsconfig): string =>
    JSON.stringify(
      Object.keys(options)
        .filter((name) => CHECKS.test(name))
        .sort()
        .map((name) => [name, options[name]]),
    );
  return checksOf(a) === checksOf(b);
}

function describe(error: ts.Diagnostic, configPath: string): string {
  const position = error.file?.getLineAndCharacterOfPosition(error.start ?? 0);
  const inFile = error.file && error.file.fileName !== configPath ? `${path.basename(error.file.fileName)}:` : "";
  const where = position ? ` at ${inFile}${position.line + 1}:${position.character + 1}` : "";
  const hint = error.code === BASE_NOT_FOUND ? " If it comes from a package, install the dependencies." : "";
  return `broken tsconfig${where}: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}${hint}`;
}

/** The compiler takes any JSON, such as a package.json, for a config with no options. */
function isOtherJson(configPath: string, raw: object | undefined): boolean {
  const keys = Object.entries(raw ?? {}).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  if (/^[tj]sconfig/.test(path.basename(configPath)) || !keys.length) return false;
  return path.basename(configPath) === "package.json" || !keys.some((key) => TSCONFIG_KEYS.test(key));
}

export function loadTsconfig(configPath: string): Tsconfig {
  const errors: ts.Diagnostic[] = [];
  // A tsconfig.base.json that names no files is there to be extended, not to claim the whole repository.
  const isBase = /^tsconfig\.(base|common|shared|options|settings)\.json$/.test(path.basename(configPath));
  const readDirectory: typeof ts.sys.readDirectory = (folder, extensions, excludes, includes, depth) =>
    isBase && includes?.join() === "**/*" ? [] : ts.sys.readDirectory(folder, extensions, excludes, includes, depth);
  const host = {
    ...ts.sys,
    readDirectory,
    onUnRecoverableConfigFileDiagnostic: (error: ts.Diagnostic) => void errors.push(error),
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(configPath, undefined, host);
  if (parsed) errors.push(...ts.getConfigFileParsingDiagnostics(parsed));
  // A project on a later compiler may use options that the bundled one has not heard of.
  const isNewer = (): boolean => (typeScriptMajorFor(path.dirname(configPath)) ?? 0) > Number.parseInt(ts.version);
  const error = errors.find(({ code }) => !NO_INPUTS.has(code) && !(UNKNOWN_OPTION_OR_VALUE.has(code) && isNewer()));
  return {
    path: configPath,
    options: parsed?.options ?? {},
    files: new Set(parsed?.fileNames),
    references: parsed?.projectReferences ?? [],
    problem: isOtherJson(configPath, parsed?.raw) ? NOT_A_TSCONFIG : error && describe(error, configPath),
  };
}
