import { groupBy, unique } from "../../collections.js";
import { inOrder, type Edit, type Range } from "../../text/edits.js";

/** The ranges that are edited for a call, which is known by its index in the text that they lie in. */
export interface CallEdits {
  index: number;
  ranges: readonly Range[];
  isRemoved: boolean;
}

export interface Replaced {
  before: Range;
  after: Range;
}

/** A stretch of the current text that differs from the original. */
interface EditedRange extends Range {
  /** How much longer it is than what stood there. */
  growth: number;
  callIds: number[];
}

/**
 * What has become of one file. A call's id is its index in the original text. A rewrite may remove the call that it
 * is for, but adds none and keeps the order of the rest, so ids can be followed through any number of edits.
 */
export class History {
  readonly #ids: readonly number[];
  readonly #changes: readonly EditedRange[];
  #indexes: Map<number, number> | undefined;
  #replacements: Map<number, Replaced[]> | undefined;

  private constructor(ids: readonly number[], changes: readonly EditedRange[]) {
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

  /** The original text in the ranges that were edited for a call, and the current text that stands for it. */
  replacementsOf(id: number): Replaced[] {
    let shift = 0;
    this.#replacements ??= groupBy(
      this.#changes.flatMap(({ start, end, growth, callIds }) => {
        const before = { start: start - shift, end: end - (shift += growth) };
        return unique(callIds).map((callId) => ({ callId, before, after: { start, end } }));
      }),
      ({ callId }) => callId,
    );
    return this.#replacements.get(id) ?? [];
  }

  after(edits: readonly Edit[], owners: readonly CallEdits[]): History {
    const pieces = inOrder([
      ...this.#changes.map((change) => ({ ...change, added: 0 })),
      ...owners.flatMap(({ index, ranges }) =>
        ranges.map(({ start, end }) => ({ start, end, growth: 0, callIds: [this.idAt(index)], added: 0 })),
      ),
      ...edits.map(({ start, end, text }) => ({
        start,
        end,
        growth: 0,
        callIds: [],
        added: text.length - (end - start),
      })),
    ]);
    const merged: (EditedRange & { added: number })[] = [];
    for (const piece of pieces) {
      const last = merged.at(-1);
      if (!last || last.end < piece.start) merged.push(piece);
      else {
        last.end = Math.max(last.end, piece.end);
        last.growth += piece.growth;
        last.added += piece.added;
        last.callIds = [...last.callIds, ...piece.callIds];
      }
    }
    let shift = 0;
    const changes = merged.map(({ start, end, growth, callIds, added }) => ({
      start: start + shift,
      end: end + (shift += added),
      growth: growth + added,
      callIds,
    }));
    const gone = new Set(owners.filter(({ isRemoved }) => isRemoved).map(({ index }) => index));
    return new History(
      this.#ids.filter((_, index) => !gone.has(index)),
      changes,
    );
  }
}
