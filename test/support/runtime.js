/* What running a test program takes. It is JavaScript, so that a worker thread can load it too. */

import { inspect } from "node:util";

/** Shows key order, holes, prototypes and function names, all of which a rewrite must keep. */
export const show = (value) => inspect(value, { depth: null, maxArrayLength: 200 });

// Node 20 lacks it.
Map.groupBy ??= (items, keyOf) => {
  const groups = new Map();
  for (const [index, item] of [...items].entries()) {
    const key = keyOf(item, index);
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return groups;
};
