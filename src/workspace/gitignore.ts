import fs from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { remember } from "../collections.js";
import { causeOf, type Failure } from "../errors.js";
import { absolute, nearestHolding } from "../paths.js";

interface Rules {
  folder: string;
  patterns: Ignore;
}

const NEVER_SEARCHED = /^(node_modules|\.git|\.yarn|\.pnp\..*)$/;

function rulesIn(folder: string, errors: Failure[]): Rules[] {
  return [".gitignore", ".git/info/exclude"].flatMap((name) => {
    const file = absolute(folder, name);
    if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return [];
    const patterns = ignore({ ignorecase: process.platform !== "linux", allowRelativePaths: true });
    try {
      return { folder, patterns: patterns.add(fs.readFileSync(file, "utf8")) };
    } catch (error) {
      // It might have named any file below it.
      errors.push({ path: file, message: `cannot read the file, so its folder is left alone: ${causeOf(error)}` });
      return { folder, patterns: patterns.add("*") };
    }
  });
}

/**
 * Says what git would ignore under a folder. Not globby's own option for this: that reads the brackets
 * in `app/[id]/.gitignore` as a pattern, and takes `Build` for `build`.
 */
export class Gitignore {
  readonly #top: string;
  readonly #errors: Failure[];
  readonly #rulesByFolder = new Map<string, Rules[]>();
  readonly #ignoredFolders = new Map<string, boolean>();

  constructor(folder: string, errors: Failure[]) {
    this.#errors = errors;
    this.#top = nearestHolding(folder, ".git") ?? folder;
  }

  ignores(target: string, isFolder: boolean): boolean {
    if (target.length <= this.#top.length) return false;
    const parent = path.dirname(target);
    if (
      NEVER_SEARCHED.test(path.basename(target)) ||
      remember(this.#ignoredFolders, parent, () => this.ignores(parent, true))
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
    return remember(this.#rulesByFolder, folder, () => [
      ...rulesIn(folder, this.#errors),
      ...(folder.length > this.#top.length ? this.#rulesFor(path.dirname(folder)) : []),
    ]);
  }
}
