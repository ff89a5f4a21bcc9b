import { BaseSequencer } from "vitest/node";

/** Slowest first. Vitest goes by a file's size until it has timed it, and these are small. */
const SLOW = ["fixtures.test", "property/", "components.test", "package.test", "libraries.test", "limits.test"];

function rankOf({ moduleId }) {
  const rank = SLOW.findIndex((name) => moduleId.includes(`/test/${name}`));
  return rank < 0 ? SLOW.length : rank;
}

/** Starts the slow files first, so that no worker is left alone with one at the end. */
export class SlowFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}
