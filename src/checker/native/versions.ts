/*
 * The compiler swaps one changed file into a program at little cost, if its imports stay. For two files, or other
 * imports, it resolves every import of the project again, which in a large one takes a second.
 */

import type * as Native from "typescript/sync";
import { unique } from "../../collections.js";
import { importsIn } from "../../syntax/module-links.js";
import type { Overlay } from "../interface.js";

type Layer = NonNullable<Native.CreateSnapshotParams["fileSystem"]>;

/** About where one update for each file comes to cost as much as one for all. */
const MOST_FILES_UPDATED_SINGLY = 24;

export function layerOf(texts: Iterable<readonly [string, string]>): Layer {
  // A stray byte becomes U+FFFD, which keeps offsets and is what the compiler would make of it.
  const files = Array.from(texts, ([file, text]) => [file, text.replace(/\p{Surrogate}/gu, "\ufffd")] as const);
  return { kind: "layer", files: Object.fromEntries(files) };
}

const specifiersIn = (file: string, text: string): string =>
  unique(importsIn(file, text).map(({ specifier }) => specifier)).join();

function updated(base: Native.Snapshot, from: Overlay, to: Overlay): Native.Snapshot {
  const changed = [...to].filter(([file, text]) => from.get(file) !== text);
  const canSwap =
    changed.length > 1 &&
    changed.length <= MOST_FILES_UPDATED_SINGLY &&
    changed.every(([file, text]) => specifiersIn(file, text) === specifiersIn(file, from.get(file) ?? ""));
  let snapshot = base;
  for (const texts of canSwap ? changed.map((entry) => [entry]) : [changed]) {
    const next = snapshot.update({ fileSystem: layerOf(texts), ensurePrograms: true });
    if (snapshot !== base) snapshot.dispose();
    snapshot = next;
  }
  return snapshot;
}

/** The versions of one project. */
interface Family {
  latest: ProjectVersion;
  inUse: Set<ProjectVersion>;
}

/**
 * A project with certain texts in place. One trial differs little from the one before, so each version is made from
 * the latest. Only the files that the project was opened with may change.
 */
export class ProjectVersion {
  readonly snapshot: Native.Snapshot;
  readonly #texts: Overlay;
  readonly #family: Family;

  constructor(snapshot: Native.Snapshot, texts: Overlay, family?: Family) {
    this.snapshot = snapshot;
    this.#texts = texts;
    this.#family = family ?? { latest: this, inUse: new Set() };
    this.#family.inUse.add(this);
  }

  withTexts(changed: Overlay): ProjectVersion {
    const family = this.#family;
    const { latest } = family;
    const texts = new Map([...this.#texts, ...changed]);
    family.latest = new ProjectVersion(updated(latest.snapshot, latest.#texts, texts), texts, family);
    if (!family.inUse.has(latest)) latest.snapshot.dispose();
    return family.latest;
  }

  dispose(): void {
    const { latest, inUse } = this.#family;
    inUse.delete(this);
    if (this !== latest) this.snapshot.dispose();
    if (!inUse.size) latest.snapshot.dispose();
  }
}
