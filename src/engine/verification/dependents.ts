/* Follows changed declarations from export to import by name, so that an index file does not bring in the whole project. */

import type { ts } from "#ts";
import { Attached, remember } from "../../collections.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import type { Range } from "../../text/edits.js";
import type { ProjectState } from "../project-state.js";
import { filesByProject, type Surroundings } from "../surroundings.js";
import {
  commonTo,
  exportsReached,
  exportsRedeclared,
  GLOBALS,
  hiddenChangesIn,
  isAmong,
  outlineOf,
  type ChangedIn,
  type ExportNames,
  type Outline,
} from "./changed-exports.js";

export interface Revision {
  base: ProjectState;
  state: ProjectState;
  /** The code whose types may have changed, by file, as it stands in `state`. */
  edited: ReadonlyMap<string, readonly Range[]>;
}

/** Each file whose diagnostics a change can alter, with the edited files from which that comes. */
export type AffectedFiles = Map<string, Set<string>>;

const NONE: ExportNames = new Set();

function addAll(sets: Map<string, Set<string>>, key: string, items: Iterable<string>): void {
  const set = remember(sets, key, () => new Set());
  for (const item of items) set.add(item);
}

function hasAll(set: ReadonlySet<string> | undefined, items: Iterable<string>): boolean {
  return [...items].every((item) => set?.has(item));
}

export class Dependents {
  readonly #surroundings: Surroundings;
  readonly #ofOriginals = new Map<string, Outline>();
  readonly #ofEdited = new Attached<ts.SourceFile, Outline>();

  constructor(original: ProjectState) {
    this.#surroundings = original.surroundings;
  }

  /** The edited files whose declarations changed where another file can see it. No other file needs a look for the rest. */
  exportersIn(change: Revision): string[] {
    const changed = this.#changedExports([...change.edited.keys()], change, () => () => NONE);
    return [...changed].filter(([path, names]) => this.#isSeen(path, names)).map(([path]) => path);
  }

  /** Whether another file could see the change, even if none of the repository imports it. */
  altersExports(change: Revision): boolean {
    const changed = this.#changedExports([...change.edited.keys()], change, () => () => NONE);
    return [...changed.values()].some(({ size }) => size > 0);
  }

  /** Goes from importer to importer, and stops at each whose own declarations stay as they were. */
  filesAffectedBy(change: Revision, exporters: readonly string[]): AffectedFiles {
    const affected: AffectedFiles = new Map();
    const changed = new Map<string, Set<string>>();
    // A file's declarations can name a module that its source does not import.
    const readers = new Map<string, Set<string>>();
    const changedFor = (path: string): ChangedIn => {
      const known = new Map<string, ExportNames>();
      const namesIn = (specifier: string): string[] => {
        const targets = this.#surroundings.targetsOf(path, specifier);
        for (const target of targets) remember(readers, target, () => new Set()).add(path);
        return targets.flatMap((source) => [...(changed.get(source) ?? [])]);
      };
      return (specifier) => remember(known, specifier, () => new Set(namesIn(specifier)));
    };

    // A file comes round again whenever more of what it imports has changed, or for more causes.
    let wave: AffectedFiles = new Map(exporters.map((path) => [path, new Set([path])]));
    while (wave.size) {
      const next: AffectedFiles = new Map();
      for (const [path, names] of this.#changedExports([...wave.keys()], change, changedFor)) {
        if (names.has(GLOBALS)) {
          const seeing = [...this.#surroundings.filesSeeing(path), ...this.#surroundings.aliasesOf(path)];
          return new Map(seeing.map((file) => [file, new Set(exporters)]));
        }
        const causes = wave.get(path)!;
        const isKnown = hasAll(changed.get(path), names) && hasAll(affected.get(path), causes);
        addAll(changed, path, names);
        addAll(affected, path, causes);
        if (!names.size || isKnown) continue;
        for (const copy of this.#copiesImportedFor(path, names)) addAll(affected, copy, affected.get(path)!);
        const namers = readers.get(path) ?? [];
        for (const file of [...this.#importersOf(path, names), ...namers]) addAll(next, file, affected.get(path)!);
      }
      wave = next;
    }
    return affected;
  }

  /** Whether the edits in a file may change more than its declarations show. */
  hidesChange(path: string, { state, edited }: Revision): boolean {
    return hiddenChangesIn(this.#outlineOf(path, state), edited.get(path) ?? [], () => NONE).length > 0;
  }

  #importersOf(path: string, names: ExportNames): string[] {
    return this.#surroundings.importersOf(path).flatMap(({ file, name }) => (isAmong(names, name) ? file : []));
  }

  #isSeen(path: string, names: ExportNames): boolean {
    if (!names.size) return false;
    return (
      names.has(GLOBALS) || this.#importersOf(path, names).length > 0 || this.#copiesImportedFor(path, names).length > 0
    );
  }

  /** The copies of a file from which some file takes one of the names. */
  #copiesImportedFor(path: string, names: ExportNames): string[] {
    return this.#surroundings.copiesOf(path).filter((copy) => this.#importersOf(copy, names).length);
  }

  /** For each of the files that the change reaches at all. */
  #changedExports(
    paths: readonly string[],
    change: Revision,
    changedFor: (path: string) => ChangedIn,
  ): Map<string, ExportNames> {
    const { base, state, edited } = change;
    const possible = new Map<string, ExportNames>();
    for (const path of paths) {
      const names = exportsReached(this.#outlineOf(path, state), edited.get(path) ?? [], changedFor(path));
      if (names) possible.set(path, names);
    }
    const isWorthAsking = (path: string, names: ExportNames): boolean => {
      // An edited file's declarations mostly stay, and then the graph is never built.
      if (edited.has(path)) return names.size > 0;
      // Another project is not worth opening for this.
      if (!this.#surroundings.isOwn(path)) return false;
      // Unchecked JavaScript costs less to pass through.
      return !(isJavaScript(path) && !base.settings.options.checkJs) && this.#isSeen(path, names);
    };
    const doubtful = [...possible].filter(([path, names]) => isWorthAsking(path, names)).map(([path]) => path);
    // An export has changed if it has under any project.
    const redeclared = new Map<string, Set<string>>();
    for (const [project, files] of filesByProject(doubtful, (path) => this.#surroundings.inferring(path))) {
      const [before, after] = [base.under(project).declarationsOf(files), state.under(project).declarationsOf(files)];
      for (const path of files) {
        const [was, now] = [before.get(path), after.get(path)];
        const outline = this.#outlineOf(path, state);
        const names = was && now && exportsRedeclared(outline, edited.get(path) ?? [], [was, now], changedFor(path));
        addAll(redeclared, path, names ?? possible.get(path)!);
      }
    }
    for (const [path, names] of redeclared) possible.set(path, commonTo(possible.get(path)!, names));
    return possible;
  }

  #outlineOf(path: string, state: ProjectState): Outline {
    const edited = state.files.get(path);
    return edited
      ? remember(this.#ofEdited, edited, () => outlineOf(edited))
      : remember(this.#ofOriginals, path, () => outlineOf(state.fileAt(path)));
  }
}
