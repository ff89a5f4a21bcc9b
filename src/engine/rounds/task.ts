import type { Assumption } from "../../catalog/assumptions.js";
import type { Refusal } from "../../catalog/reasons.js";
import { unique } from "../../collections.js";

/** What became of one call under one transform. */
export type Outcome =
  /** `refusal`: why it left a part of its work undone. */
  | { status: "rewritten"; assumes: Assumption[]; refusal?: Refusal | undefined }
  /** `needsHigherTier`: it was refused for an assumption that a higher tier accepts. */
  | { status: "skipped"; refusal: Refusal; needsHigherTier: boolean }
  /** The transform had no business with the call. */
  | { status: "untouched" };

/** While it is open, the usable proposals are tried in order, and then those that were postponed. */
interface Progress {
  isOpen: boolean;
  tried: number;
  /** By their places among the usable ones. */
  postponed: readonly number[];
  counts?: { usable: number; all: number };
  /** Why those before failed. */
  refusal?: Refusal | undefined;
  needsHigherTier: boolean;
}

const CLOSED: Readonly<Progress> = { isOpen: false, tried: 0, postponed: [], needsHigherTier: false };

/** The work of one transform on one call. It starts afresh whenever the call's code changes. */
export class Task {
  #code: string | undefined;
  #progress: Progress = { ...CLOSED };
  /** Of every rewrite accepted so far, since a transform may work in steps. */
  #assumes: Assumption[] | undefined;

  get outcome(): Outcome {
    const { refusal, needsHigherTier } = this.#progress;
    if (this.#assumes) return { status: "rewritten", assumes: this.#assumes, refusal };
    return refusal ? { status: "skipped", refusal, needsHigherTier } : { status: "untouched" };
  }

  /** Why it went no further, even if it has rewritten something. */
  get refusal(): Refusal | undefined {
    return this.#progress.refusal;
  }

  get isOpen(): boolean {
    return this.#progress.isOpen;
  }

  /** Whether the present proposal is on its first turn, and another would follow it. */
  get canWait(): boolean {
    const { counts, tried, postponed } = this.#progress;
    const firstTurnsLeft = (counts?.usable ?? 0) - tried;
    return firstTurnsLeft > 0 && firstTurnsLeft + postponed.length > 1;
  }

  get waitsForHigherTier(): boolean {
    return this.#progress.needsHigherTier;
  }

  copy(): Task {
    const copy = new Task();
    copy.#code = this.#code;
    copy.#progress = { ...this.#progress };
    copy.#assumes = this.#assumes;
    return copy;
  }

  /** Starts afresh unless this is the code that it has been working on. */
  lookAt(code: string, applies: () => boolean): void {
    if (code === this.#code) return;
    this.#code = code;
    this.#progress = { ...CLOSED, isOpen: applies() };
  }

  /** Makes the next look start afresh, because something around the call has changed. */
  forget(): void {
    this.#code = undefined;
  }

  /** The first of the usable proposals that has not failed yet. */
  nextOf<T>(usable: readonly T[], proposalCount: number): T | undefined {
    const progress = this.#progress;
    progress.counts = { usable: usable.length, all: proposalCount };
    return [...usable, ...progress.postponed.map((index) => usable[index])][progress.tried];
  }

  postpone(): void {
    const progress = this.#progress;
    progress.postponed = [...progress.postponed, progress.tried++];
  }

  /** The first failure is the one reported, unless `outranksTypeChange` and that was only a form with too few types. */
  fail(refusal: Refusal, outranksTypeChange: boolean): void {
    const progress = this.#progress;
    if (!progress.isOpen) return;
    const isBetter =
      outranksTypeChange && progress.refusal?.reason === "type-changed" && refusal.reason !== "type-changed";
    if (isBetter || !progress.refusal) progress.refusal = refusal;
    // With no proposal left, there is no need to ask the checker again.
    const failures = ++progress.tried - progress.postponed.length;
    if (failures === progress.counts?.all) this.exhaust(undefined);
  }

  /** No usable proposal is left. `forTier` is the refusal of those that the tier does not accept. */
  exhaust(forTier: Refusal | undefined): void {
    const refusal = this.#progress.refusal ?? forTier;
    this.#progress = { ...CLOSED, refusal, needsHigherTier: forTier !== undefined };
  }

  refuse(refusal: Refusal): void {
    this.#progress = { ...CLOSED, refusal };
  }

  accept(assumes: readonly Assumption[]): void {
    this.#assumes = unique([...(this.#assumes ?? []), ...assumes]).sort();
    this.forget();
  }
}
