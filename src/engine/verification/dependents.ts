/* Follows changed types from export to import by name, so that an index file does not bring in the whole project. */

import type { ts } from "#ts";
import type { ProjectSettings } from "../../checker/interface.js";
import { Attached, remember, unique } from "../../collections.js";
import { EVERY_NAME, linksOf, type Import, type ModuleLinks } from "../../syntax/module-links.js";
import { parse } from "../../syntax/parse.js";
import { overlaps, type Range } from "../../text/edits.js";
import type { Files } from "../project-state.js";
import { ImportGraph } from "./import-graph.js";

export interface Change {
  /** The code whose types changed, by file. */
  changed: ReadonlyMap<string, readonly Range[]>;
  /** The texts that those ranges are in, and all others that may differ from the original ones. */
  files: Files;
}

/** Gives the files whose diagnostics can change when the types of some code do, that code's files included. */
export type Dependents = (change: Change) => string[];

type Names = ReadonlySet<string>;

function isAmong(names: Names, name: string): boolean {
  return name === EVERY_NAME ? names.size > 0 : names.has(name) || names.has(EVERY_NAME);
}

/** The exports that a change reaches, or nothing if it does not reach the file. */
function exportsReached(
  { links, passesOn }: ModuleLinks,
  ranges: readonly Range[],
  changedIn: (specifier: string) => Names,
): Names | undefined {
  const isChanged = ({ specifier, name }: Import): boolean => isAmong(changedIn(specifier), name);
  const reached = new Set(
    links.filter((link) => link.imports.some(isChanged) || ranges.some((range) => overlaps(range, link))),
  );
  for (const { declares } of reached)
    for (const other of links) if (declares.some((name) => other.reads.includes(name))) reached.add(other);
  const exports = new Set([
    ...passesOn.flatMap((each) => [...changedIn(each)]),
    ...[...reached].flatMap((link) => link.exports),
  ]);
  return reached.size || exports.size ? exports : undefined;
}

export function dependentsAmong(ownFiles: readonly string[], settings: ProjectSettings): Dependents {
  const graph = new ImportGraph(ownFiles, settings);
  const ofOriginals = new Map<string, ModuleLinks>();
  const ofEdited = new Attached<ts.SourceFile, ModuleLinks>();

  return ({ changed, files }) => {
    const linksIn = (path: string): ModuleLinks => {
      const edited = files.get(path);
      return edited
        ? remember(ofEdited, edited, () => linksOf(edited))
        : remember(ofOriginals, path, () => linksOf(parse(path, graph.textOf(path))));
    };
    const reached = new Map<string, Names>();
    // A file that is added again comes round again.
    const pending = new Set([...changed.keys(), ...graph.packageImporters]);
    for (const path of pending) {
      pending.delete(path);
      const changedIn = (specifier: string): Names =>
        new Set(graph.targetsOf(path, specifier).flatMap((target) => [...(reached.get(target) ?? [])]));
      const names = graph.packageImporters.has(path)
        ? new Set([EVERY_NAME])
        : exportsReached(linksIn(path), changed.get(path) ?? [], changedIn);
      if (!names) continue;
      if (linksIn(path).declaresGlobals) return unique([...changed.keys(), ...graph.files]);
      if (names.size > (reached.get(path)?.size ?? 0))
        for (const { file, name } of graph.importersOf(path)) if (isAmong(names, name)) pending.add(file);
      reached.set(path, names);
    }
    return unique([...changed.keys(), ...reached.keys()]);
  };
}
