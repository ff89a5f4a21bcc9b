import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import path from "node:path";

function withForwardSlashes(file: string): string {
  return file.split(path.sep).join("/");
}

/** Absolute, with forward slashes, which is how both compilers spell paths. */
export function absolute(from: string, file: string): string {
  return withForwardSlashes(path.resolve(from, file));
}

export function relative(from: string, file: string): string {
  return withForwardSlashes(path.relative(from, file)) || ".";
}

export function isInside(folder: string, file: string): boolean {
  const way = relative(folder, file);
  return way !== ".." && !way.startsWith("../") && !path.isAbsolute(way);
}

/** A folder and every folder above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** The nearest folder, from `folder` upwards, that holds one of the names. */
export function nearestHolding(folder: string, ...names: string[]): string | undefined {
  return foldersUpFrom(folder).find((candidate) => names.some((name) => existsSync(path.join(candidate, name))));
}

/** With links resolved and letters in the case that the disk has, so that two names for one file compare equal. */
export function realPath(file: string): string {
  // Only the native call corrects case, such as a drive typed as `c:`.
  return withForwardSlashes(realpathSync.native(file));
}

/** The same, but a link to a file keeps its own name. */
export function realSpelling(file: string): string {
  const isFileLink = lstatSync(file).isSymbolicLink() && !statSync(file, { throwIfNoEntry: false })?.isDirectory();
  return isFileLink ? absolute(realPath(path.dirname(file)), path.basename(file)) : realPath(file);
}
