import fs from "node:fs";
import path from "node:path";
import { convertPathToPattern, isDynamicPattern } from "globby";
import { causeOf, UsageError } from "../errors.js";
import { absolute, foldersUpFrom, isInside, nearestHolding, realSpelling, relative } from "../file-paths.js";
import { didYouMean } from "../text/suggest.js";

/** Glob patterns, and the folder that they start from. */
export interface Search {
  folder: string;
  patterns: string[];
  /** The file or folder that was given, or the one that a glob starts in. */
  named: string;
}

/** The part of a path that exists, with links resolved, and the rest. So `app/[id]/page.tsx` is no glob. */
function split(input: string, cwd: string): { literal: string; rest: string } {
  const target = absolute(cwd, input);
  const found = foldersUpFrom(target).find((candidate) => fs.existsSync(candidate)) ?? cwd;
  return { literal: realSpelling(found), rest: target.slice(found.length).replace(/^\//, "") };
}

function patternFrom(folder: string, literal: string, rest: string): string {
  return [literal === folder ? "" : convertPathToPattern(relative(folder, literal)), rest].filter(Boolean).join("/");
}

function missingPath(input: string, literal: string, rest: string, cwd: string): UsageError {
  const [mistyped = "", ...below] = rest.split("/");
  let names: string[];
  try {
    names = fs.statSync(literal).isDirectory() ? fs.readdirSync(literal) : [];
  } catch (error) {
    return new UsageError(`Cannot look for "${input}" in "${relative(cwd, literal)}": ${causeOf(error)}.`);
  }
  return new UsageError(
    `"${input}" does not exist.${didYouMean(mistyped, names, (name) => relative(cwd, path.join(literal, name, ...below)))}`,
  );
}

export function searchFor(input: string, cwd: string): Search {
  const { literal, rest } = split(input, cwd);
  const [first = ""] = rest.split("/");
  // A brace may span a slash, as in `{a/b,c}`.
  if (rest && !isDynamicPattern(first) && !first.includes("{")) throw missingPath(input, literal, rest, cwd);
  const isFolder = fs.statSync(literal).isDirectory();
  const start = isFolder ? literal : path.dirname(literal);
  // Searching from the working folder is what makes its .gitignore apply.
  const folder = isInside(cwd, literal) ? cwd : (nearestHolding(start, ".git") ?? start);
  const own = patternFrom(folder, literal, rest);
  const everythingBelow = [own, "**/*"].filter(Boolean).join("/");
  if (!rest) return { folder, named: literal, patterns: [isFolder ? everythingBelow : own] };
  // A glob such as `packages/*` may name folders.
  return { folder, named: literal, patterns: /\.[^/]*$/.test(rest) ? [own] : [own, everythingBelow] };
}

/** `--ignore` globs are relative to the working folder. As in .gitignore, one with no slash matches at any depth. */
export function ignorePatterns(globs: readonly string[], folder: string, cwd: string): string[] {
  return globs.flatMap((glob) => {
    const anywhere = /^\*\*\/|^[^/]*\/?$/.test(glob) ? [`**/${glob.replace(/\/$/, "")}`] : [];
    const placed = [glob, glob.replace(/^\//, "")]
      .map((each) => split(each, cwd))
      .filter(({ literal }) => isInside(folder, literal));
    return [...anywhere, ...placed.map(({ literal, rest }) => patternFrom(folder, literal, rest))]
      .filter(Boolean)
      .flatMap((each) => [each, `${each}/**`]);
  });
}
