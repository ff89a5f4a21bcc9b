/*
 * A compiler has one set of options for all that it reads, so a package's source is typed under its importer's. The
 * package's real declarations hold what it infers under its own, and a rewrite has to hold with those types too.
 */

import { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { remember, unique } from "../../collections.js";
import { isDeclaration } from "../../syntax/file-kinds.js";
import { declaresGlobals } from "../../syntax/module-links.js";
import { parse, textOnDisk } from "../../syntax/parse.js";
import { checksOf, extraTypingOf, typesFileOf, withOptions } from "./checks.js";

/** `*` loads whatever is installed, of which Node's are the globals that code relies on. */
const globalTypesOf = ({ options }: ProjectSettings): string[] =>
  (options.types ?? []).map((name) => (name === "*" ? "node" : name));

/** As entries of `types` that hold from any folder. */
function extraTypesOf(home: ProjectSettings, project: ProjectSettings): string[] {
  const isLacking = (name: string): boolean =>
    !globalTypesOf(project).includes(name) || typesFileOf(project, name) === undefined;
  return globalTypesOf(home)
    .filter(isLacking)
    .flatMap((name) => typesFileOf(home, name)?.replace(/\.d\.ts$/, "") ?? []);
}

/** Most declaration files beside a source only say that some module exists. */
function declaresGlobalNames(path: string): boolean {
  const file = parse(path, textOnDisk(path));
  const isOfModule = (node: ts.Statement): boolean => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name);
  return ts.isExternalModule(file) ? declaresGlobals(file) : !file.statements.every(isOfModule);
}

const ambientFiles = new WeakMap<ProjectSettings, string[]>();

function ambientFilesOf(home: ProjectSettings): string[] {
  return remember(ambientFiles, home, () =>
    [...home.rootFiles].filter((file) => isDeclaration(file) && declaresGlobalNames(file)),
  );
}

/** The project with the strictness and globals of the projects whose sources it reads. Nothing if it has them all. */
export function withTypingOf(homes: readonly ProjectSettings[], project: ProjectSettings): ProjectSettings | undefined {
  const extras = homes.map((home) => ({
    home,
    ...extraTypingOf(home, project),
    types: extraTypesOf(home, project),
    files: ambientFilesOf(home).filter((file) => !project.rootFiles.has(file)),
  }));
  const first = extras.find(({ flags, lib, types, files }) => [...flags, ...lib, ...types, ...files].length > 0);
  if (!first) return undefined;
  const options = {
    ...Object.fromEntries(extras.flatMap(({ flags }) => flags.map((name) => [name, true]))),
    lib: unique([...checksOf(project).libraries, ...extras.flatMap(({ lib }) => lib)]),
    types: unique([...(project.options.types ?? []), ...extras.flatMap(({ types }) => types)]),
  };
  return {
    ...withOptions(project, options),
    rootFiles: new Set([...project.rootFiles, ...extras.flatMap(({ files }) => files)]),
    checksFrom: first.home.configPath ?? first.home.folder,
  };
}
