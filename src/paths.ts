import { existsSync } from "node:fs";
import path from "node:path";

export function withForwardSlashes(file: string): string {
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
