import fs from "node:fs";
import path from "node:path";
import { convertPathToPattern, globbySync, isDynamicPattern } from "globby";
import { compareText, groupBy, remember, unique } from "../collections.js";
import { causeOf, codeOf, UsageError, type Failure } from "../errors.js";
import { isComponent, isDeclaration, isSource } from "../syntax/file-kinds.js";
import { didYouMean } from "../text/suggest.js";
import { absolute, foldersUpFrom, isInside, nearestHolding, relative, withForwardSlashes } from "./paths.js";

export interface FoundFiles {
  sources: string[];
  components: string[];
  /** Never rewritten, but they give ambient types to files that no tsconfig owns. */
  declarations: string[];
  errors: Failure[];
}

interface Search {
  folder: string;
  pattern: string;
}

const ALWAYS_IGNORED = ["**/node_modules/**", "**/.git/**", "**/.yarn/**", "**/.pnp.*"];

function missingPath(input: string, cwd: string): UsageError {
  const target = absolute(cwd, input);
  const known =
    foldersUpFrom(target).find((folder) => fs.existsSync(folder) && fs.statSync(folder).isDirectory()) ?? cwd;
  const [mistyped = "", ...rest] = relative(known, target).split("/");
  const hint = didYouMean(mistyped, fs.readdirSync(known), (name) => relative(cwd, path.join(known, name, ...rest)));
  return new UsageError(`"${input}" does not exist.${hint}`);
}

/** A path that exists is taken literally, so `app/[id]/page.tsx` is not a glob. */
function searchFor(input: string, cwd: string): Search {
  const segments = absolute(cwd, input).split("/");
  const literal = foldersUpFrom(segments.join("/")).find((candidate) => fs.existsSync(candidate)) ?? cwd;
  const glob = segments.slice(literal.replace(/\/$/, "").split("/").length).join("/");
  if (glob && !isDynamicPattern(glob)) throw missingPath(input, cwd);

  const isFolder = fs.statSync(literal).isDirectory();
  const target = isFolder ? literal : path.dirname(literal);
  // Searching from the working folder is what makes its .gitignore and --ignore apply.
  const folder = isInside(cwd, literal) ? cwd : (nearestHolding(target, ".git") ?? target);
  const prefix = literal === folder ? [] : [convertPathToPattern(relative(folder, literal))];
  return { folder, pattern: [...prefix, ...(isFolder ? [glob || "**/*"] : [])].join("/") };
}

function ignorePatterns(ignore: readonly string[], folder: string, cwd: string): string[] {
  return ignore.flatMap((glob) => {
    const target = absolute(cwd, glob);
    const literal =
      fs.existsSync(target) && isInside(folder, target) ? [convertPathToPattern(relative(folder, target))] : [];
    // As in .gitignore, a pattern with no slash matches at any depth.
    const trimmed = glob.replace(/\/$/, "");
    const pattern = trimmed.includes("/") ? trimmed.replace(/^\.\//, "") : `**/${trimmed}`;
    return [...literal, pattern].flatMap((each) => [each, `${each}/**`]);
  });
}

/**
 * Reports an unreadable folder and carries on, where the globber would stop or say nothing.
 * It remembers too, as the globber walks once for .gitignore files and again for sources.
 */
function folderReader(onError: (folder: string, error: unknown) => void): typeof fs.readdirSync {
  const entriesByFolder = new Map<string, fs.Dirent[]>();
  const read = (folder: string): fs.Dirent[] => {
    try {
      return fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      if (codeOf(error) !== "ENOENT" && codeOf(error) !== "ENOTDIR") onError(folder, error);
      return [];
    }
  };
  return ((folder: string) =>
    remember(entriesByFolder, folder, () => read(folder))) as unknown as typeof fs.readdirSync;
}

/** Drops links to files that were also found under their own name, or that lead into node_modules. */
function withoutAliases(files: ReadonlyMap<string, boolean>): string[] {
  const seen = new Set([...files].flatMap(([file, isLink]) => (isLink ? [] : [file])));
  return [...files.keys()].sort(compareText).filter((file) => {
    if (!files.get(file) || !fs.existsSync(file)) return true;
    const real = withForwardSlashes(fs.realpathSync(file));
    const isNew = !seen.has(real) && !real.includes("/node_modules/") && fs.statSync(real).isFile();
    seen.add(real);
    return isNew;
  });
}

export function findFiles(inputs: readonly string[], ignore: readonly string[], cwd: string): FoundFiles {
  const unreadable = new Map<string, string>();
  const readdirSync = folderReader((folder, error) => unreadable.set(absolute(cwd, folder), causeOf(error)));
  const isLinkByFile = new Map<string, boolean>();
  const searches = inputs.map((input) => searchFor(input, cwd));
  for (const [folder, group] of groupBy(searches, (search) => search.folder)) {
    const entries = globbySync(unique(group.map((search) => search.pattern)), {
      cwd: folder,
      dot: true,
      gitignore: true,
      ignore: [...ALWAYS_IGNORED, ...ignorePatterns(ignore, folder, cwd)],
      followSymbolicLinks: false,
      expandDirectories: false,
      onlyFiles: false,
      objectMode: true,
      fs: { ...fs, readdirSync },
    });
    for (const { path: file, dirent } of entries) {
      const isWanted = isSource(file) || isComponent(file) || isDeclaration(file);
      if (isWanted && (dirent.isFile() || dirent.isSymbolicLink()))
        isLinkByFile.set(absolute(folder, file), dirent.isSymbolicLink());
    }
  }

  const files = withoutAliases(isLinkByFile);
  const isAskedFor = (folder: string): boolean => inputs.some((input) => isInside(absolute(cwd, input), folder));
  const errors = [...unreadable]
    .filter(([folder]) => isAskedFor(folder))
    .map(([folder, cause]) => ({ path: folder, message: `cannot read the folder: ${cause}` }));
  const found = {
    sources: files.filter(isSource),
    components: files.filter(isComponent),
    declarations: files.filter(isDeclaration),
    errors,
  };
  if (!found.sources.length && !found.components.length && !errors.length) {
    const asked = inputs.map((input) => `"${input}"`).join(", ");
    throw new UsageError(
      `No source file matched ${asked}. Declaration files, node_modules, and what .gitignore or --ignore names are left out.`,
    );
  }
  return found;
}
