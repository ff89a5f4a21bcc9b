import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { remember } from "../../collections.js";
import { causeOf, type Failure } from "../../errors.js";
import { absolute, foldersUpFrom, nearestHolding } from "../../file-paths.js";
import { git } from "./command.js";

interface Rules {
  folder: string;
  patterns: Ignore;
}

const NEVER_SEARCHED = /^(node_modules|\.git|\.yarn|\.pnp\..*)$/;

function rulesIn(file: string, folder: string, errors: Failure[]): Rules[] {
  if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return [];
  const patterns = ignore({ ignorecase: process.platform !== "linux", allowRelativePaths: true });
  try {
    return [{ folder, patterns: patterns.add(fs.readFileSync(file, "utf8")) }];
  } catch (error) {
    // It might have named any file below it.
    errors.push({ path: file, message: `cannot read the file, so its folder is left alone: ${causeOf(error)}` });
    return [{ folder, patterns: patterns.add("*") }];
  }
}

/** `info/exclude`, which a linked worktree shares with the main one, and then the user's own list. */
function excludeFilesOf(top: string): string[] {
  const isLinked = fs.statSync(path.join(top, ".git")).isFile();
  const shared = isLinked ? git(top, ["rev-parse", "--git-path", "info/exclude"]).stdout : ".git/info/exclude";
  const configured = git(top, ["config", "--path", "--get", "core.excludesFile"]);
  const configHome = process.env["XDG_CONFIG_HOME"] || path.join(os.homedir(), ".config");
  return [shared, configured.ok ? configured.stdout : path.join(configHome, "git/ignore")].map((file) =>
    absolute(top, file),
  );
}

/** The files that git tracks although a pattern matches them, and the folders on the way to them. */
function trackedDespitePatterns(top: string): Set<string> {
  const names = git(top, ["ls-files", "-z", "--cached", "--ignored", "--exclude-standard"]).stdout.split("\0");
  const searched = names.filter((name) => name && !name.split("/").some((part) => NEVER_SEARCHED.test(part)));
  return new Set(searched.flatMap((name) => foldersUpFrom(absolute(top, name))));
}

/**
 * Says what git would ignore under a folder. Not globby's own option for this: that reads the brackets
 * in `app/[id]/.gitignore` as a pattern, and takes `Build` for `build`.
 */
export class Gitignore {
  readonly #top: string;
  readonly #errors: Failure[];
  readonly #rulesByFolder = new Map<string, Rules[]>();
  readonly #matchedFolders = new Map<string, boolean>();
  readonly #repositories = new Map<string, string | undefined>();
  readonly #trackedByRepository = new Map<string, Set<string>>();

  constructor(folder: string, errors: Failure[]) {
    this.#errors = errors;
    this.#top = nearestHolding(folder, ".git") ?? folder;
  }

  ignores(target: string, isFolder: boolean): boolean {
    if (NEVER_SEARCHED.test(path.basename(target)) && target.length > this.#top.length) return true;
    return this.#matches(target, isFolder) && !this.#isTracked(target);
  }

  /** The root of the repository that a folder is in. */
  repositoryOf(folder: string): string | undefined {
    return remember(this.#repositories, folder, () => {
      if (fs.existsSync(path.join(folder, ".git"))) return folder;
      return folder.length > this.#top.length ? this.repositoryOf(path.dirname(folder)) : undefined;
    });
  }

  #isTracked(target: string): boolean {
    const top = this.repositoryOf(path.dirname(target));
    return !!top && remember(this.#trackedByRepository, top, () => trackedDespitePatterns(top)).has(target);
  }

  #matches(target: string, isFolder: boolean): boolean {
    if (target.length <= this.#top.length) return false;
    const parent = path.dirname(target);
    if (
      NEVER_SEARCHED.test(path.basename(target)) ||
      remember(this.#matchedFolders, parent, () => this.#matches(parent, true))
    )
      return true;
    for (const { folder, patterns } of this.#rulesFor(parent)) {
      const { ignored, unignored } = patterns.test(
        target.slice(folder.length).replace(/^\//, "") + (isFolder ? "/" : ""),
      );
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** Nearest first, as the nearest decides. */
  #rulesFor(folder: string): Rules[] {
    return remember(this.#rulesByFolder, folder, () => {
      const isRoot = this.repositoryOf(folder) === folder;
      const files = [absolute(folder, ".gitignore"), ...(isRoot ? excludeFilesOf(folder) : [])];
      const inherited = !isRoot && folder.length > this.#top.length ? this.#rulesFor(path.dirname(folder)) : [];
      return [...files.flatMap((file) => rulesIn(file, folder, this.#errors)), ...inherited];
    });
  }
}
