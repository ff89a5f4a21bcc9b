/*
 * The compiler keeps a parsed file only while some program has it. The projects of a monorepo share most of theirs,
 * so the last few programs are kept for the next.
 */

import type * as Native from "typescript/sync";
import { layerOf } from "./versions.js";

const MOST_PROGRAMS = 3;
/** Some 500 MB if the programs share none. */
const MOST_FILES = 10_000;

export class RecentPrograms {
  readonly #kept: { snapshot: Native.Snapshot; fileCount: number }[] = [];

  /** `file` is any of the program's, with its text. */
  add(opened: Native.Snapshot, program: Native.Program, [file, text]: readonly [string, string]): void {
    // A changed file makes a program of its own, which will not hold on to the types that the opened one works out.
    const snapshot = opened.update({ fileSystem: layerOf([[file, `${text}\n`]]), ensurePrograms: true });
    this.#kept.push({ snapshot, fileCount: program.getSourceFileNames().length });
    while (this.#kept.length > MOST_PROGRAMS || this.#fileCount > MOST_FILES) this.#kept.shift()!.snapshot.dispose();
  }

  get #fileCount(): number {
    return this.#kept.reduce((sum, { fileCount }) => sum + fileCount, 0);
  }
}
