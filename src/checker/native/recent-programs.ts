/*
 * The compiler keeps a parsed file only while some program has it. The projects of a monorepo share most of theirs,
 * so the last few programs are kept for the next.
 */

import type * as Native from "typescript/sync";

const MOST_PROGRAMS = 3;
/** Some 500 MB if they share none. */
const MOST_FILES = 10_000;

export class RecentPrograms {
  readonly #kept: { snapshot: Native.Snapshot; fileCount: number }[] = [];

  /** Takes over a snapshot. Nothing may have asked for a type in it, or the checker's memory would stay too. */
  add(snapshot: Native.Snapshot, fileCount: number): void {
    this.#kept.push({ snapshot, fileCount });
    while (this.#kept.length > MOST_PROGRAMS || this.#fileCount > MOST_FILES) this.#kept.shift()!.snapshot.dispose();
  }

  get #fileCount(): number {
    return this.#kept.reduce((sum, { fileCount }) => sum + fileCount, 0);
  }
}
