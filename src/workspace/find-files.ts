import fs from "node:fs";
import path from "node:path";
import { globbySync } from "globby";
import { compareText, groupBy, unique } from "../collections.js";
import { causeOf, codeOf, type Failure } from "../errors.js";
import { absolute, isInside, nearestHolding, realPath } from "../file-paths.js";
import { isCode } from "../syntax/file-kinds.js";
import { Gitignore } from "./git/gitignore.js";
import { ignorePatterns, searchFor } from "./patterns.js";

export interface FoundFiles {
  /** TypeScript, JavaScript and component files, in order. */
  files: string[];
  /** The files and folders that were given, and those that the globs start in. */
  named: string[];
  /** The submodules and nested worktrees that were not entered. */
  nestedRepositories: string[];
  errors: Failure[];
}

/** Keeps the walk out of some folders, and carries on past an unreadable one, where the globber would stop. */
function folderReader(mayEnter: (folder: string) => boolean, errors: Failure[]): typeof fs.readdirSync {
  const read = (folder: string): fs.Dirent[] => {
    try {
      return mayEnter(absolute(folder, ".")) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
    } catch (error) {
      const isAbsent = codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
      if (!isAbsent) errors.push({ path: absolute(folder, "."), message: `cannot read the folder: ${causeOf(error)}` });
      return [];
    }
  };
  return read as unknown as typeof fs.readdirSync;
}

/** The names to examine linked files under: none for a file found anyway, and its own if another project has it. */
function resolveLinks(links: readonly string[], files: ReadonlySet<string>): string[] {
  const seen = new Set(files);
  const projectOf = (file: string): string | undefined => nearestHolding(path.dirname(file), "tsconfig.json");
  return links.toSorted(compareText).flatMap((link) => {
    if (!fs.existsSync(link)) return [link];
    const real = realPath(link);
    if (seen.has(real) || real.includes("/node_modules/") || !fs.statSync(real).isFile()) return [];
    seen.add(real);
    return [(projectOf(real) ?? projectOf(link)) === projectOf(link) ? link : real];
  });
}

/** A submodule, a linked worktree, or a clone inside another. Clones side by side in a plain folder are not. */
function isNested(top: string, gitignore: Gitignore): boolean {
  return gitignore.repositoryOf(path.dirname(top)) !== undefined || fs.statSync(path.join(top, ".git")).isFile();
}

export function findFiles(inputs: readonly string[], ignore: readonly string[], cwd: string): FoundFiles {
  const errors: Failure[] = [];
  const files = new Set<string>();
  const links = new Set<string>();
  const nestedRepositories = new Set<string>();
  const allSearches = inputs.map((input) => searchFor(input, cwd));
  const named = unique(allSearches.map((search) => search.named));
  for (const [folder, searches] of groupBy(allSearches, (search) => search.folder)) {
    const gitignore = new Gitignore(folder, errors);
    const mayEnter = (below: string): boolean => {
      if (gitignore.ignores(below, true)) return false;
      const isRoot = gitignore.repositoryOf(below) === below;
      if (!isRoot || named.some((each) => isInside(below, each)) || !isNested(below, gitignore)) return true;
      nestedRepositories.add(below);
      return false;
    };
    const entries = globbySync(unique(searches.flatMap(({ patterns }) => patterns)), {
      cwd: folder,
      dot: true,
      ignore: ignorePatterns(ignore, folder, cwd),
      followSymbolicLinks: false,
      expandDirectories: false,
      onlyFiles: false,
      objectMode: true,
      fs: { ...fs, readdirSync: folderReader(mayEnter, errors) },
    });
    for (const { path: name, dirent } of entries) {
      const file = absolute(folder, name);
      if (!isCode(file) || gitignore.ignores(file, false)) continue;
      if (dirent.isSymbolicLink()) links.add(file);
      else if (dirent.isFile()) files.add(file);
    }
  }
  return {
    files: [...files, ...resolveLinks([...links], files)].sort(compareText),
    named,
    nestedRepositories: [...nestedRepositories],
    errors,
  };
}
