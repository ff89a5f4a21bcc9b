/* A literal evaluates all its parts before any is stored. Statements store each in turn. */

import type { ts } from "#ts";
import { mayOverlap, type IsAccumulator, type Path } from "../aliasing/access-paths.js";
import { pathsReadIn } from "../aliasing/accumulator-uses.js";

/** One write: the code that it evaluates first, and the place that it then changes. */
export interface Update {
  evaluates: readonly ts.Node[];
  changes: Path | undefined;
}

/** Whether it makes no difference if the writes happen one by one, or all at the end as they do in a literal. */
export function areIndependent(updates: readonly Update[], isAccumulator: IsAccumulator): boolean {
  return updates.every(({ evaluates }, index) => {
    const reads = evaluates.flatMap((node) => pathsReadIn(node, isAccumulator));
    return updates.slice(0, index).every(({ changes }) => !changes || !reads.some((read) => mayOverlap(read, changes)));
  });
}
