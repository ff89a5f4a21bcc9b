import { BaseSequencer } from "vitest/node";

/** Those that take ten seconds or more. Vitest goes by a file's size until it has timed it, and these are small. */
const SLOW = /\/(property\/.*|fixtures|package|limits|libraries|components|action)\.test\.ts$/;

/** Starts the slow files first, so that no worker is left alone with one at the end. */
export class SlowFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => Number(SLOW.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => isSlow(b) - isSlow(a));
  }
}
