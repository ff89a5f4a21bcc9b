import { groupBy, unique } from "../../collections.js";
import { inOrder, type Edit, type Range } from "../../text/edits.js";

/** A call that some edits do away with, by its index in the text that they apply to. */
export interface RemovedCall {
  index: number;
  ranges: readonly Range[];
}

export interface Replaced {
  before: Range;
  after: Range;
}

/** A stretch of the current text that differs from the original. */
interface Change extends Range {
  /** How much longer it is than what stood there. */
  growth: number;
  removedIds: number[];
}

/**
 * What has become of one file. A call's id is its index in the original text. A rewrite may remove the call that it
 * is for, but adds none and keeps the order of the rest, so ids can be followed through any number of edits.
 */
export class History {
  readonly #ids: readonly number[];
  readonly #changes: readonly Change[];
  #indexes: Map<number, number> | undefined;
  #replacements: Map<number, Replaced[]> | undefined;

  private constructor(ids: readonly number[], changes: readonly Change[]) {
    this.#ids = ids;
    this.#changes = changes;
  }

  static ofOriginal(callCount: number): History {
    return new History([...Array(callCount).keys()], []);
  }

  idAt(index: number): number {
    return this.#ids[index]!;
  }

  /** Nothing once the call is removed. */
  indexOf(id: number): number | undefined {
    return (this.#indexes ??= new Map(this.#ids.map((each, index) => [each, index]))).get(id);
  }

  /** The original text that a removed call went with, and the current text that stands for it. */
  replacementsOf(id: number): Replaced[] {
    let shift = 0;
    this.#replacements ??= groupBy(
      this.#changes.flatMap(({ start, end, growth, removedIds }) => {
        const before = { start: start - shift, end: end - (shift += growth) };
        return unique(removedIds).map((removedId) => ({ removedId, before, after: { start, end } }));
      }),
      ({ removedId }) => removedId,
    );
    return this.#replacements.get(id) ?? [];
  }

  after(edits: readonly Edit[], removed: readonly RemovedCall[] = []): History {
    const pieces = inOrder([
      ...this.#changes.map((change) => ({ ...change, added: 0 })),
      ...removed.flatMap(({ index, ranges }) =>
        ranges.map(({ start, end }) => ({ start, end, growth: 0, removedIds: [this.idAt(index)], added: 0 })),
      ),
      ...edits.map(({ start, end, text }) => ({
        start,
        end,
        growth: 0,
        removedIds: [],
        added: text.length - (end - start),
      })),
    ]);
    const merged: (Change & { added: number })[] = [];
    for (const piece of pieces) {
      const last = merged.at(-1);
      if (!last || last.end < piece.start) merged.push(piece);
      else {
        last.end = Math.max(last.end, piece.end);
        last.growth += piece.growth;
        last.added += piece.added;
        last.removedIds = [...last.removedIds, ...piece.removedIds];
      }
    }
    let shift = 0;
    const changes = merged.map(({ start, end, growth, removedIds, added }) => ({
      start: start + shift,
      end: end + (shift += added),
      growth: growth + added,
      removedIds,
    }));
    const gone = new Set(removed.map(({ index }) => index));
    return new History(
      this.#ids.filter((_, index) => !gone.has(index)),
      changes,
    );
  }
}
