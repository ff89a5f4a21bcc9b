/* The rewrites that are on disk for one run of the command. They go back however that ends, even if the process exits. */

import { stripVTControlCharacters } from "node:util";
import { Cancelled, causeOf, TestCommandError } from "../../errors.js";
import { relative } from "../../file-paths.js";
import type { Source } from "../../workspace/source-files.js";
import { isOnDisk, replaceText, replaceTextNow } from "../../workspace/write.js";

const NOT_RESTORED = "These files still hold rewrites. `git restore` gives their originals:";

export class WrittenFiles {
  readonly #originals: readonly Source[];
  readonly #cwd: string;
  /** What was written in place of each original. */
  readonly #written = new Map<Source, Source>();
  readonly #failures: string[] = [];

  constructor(originals: readonly Source[], cwd: string) {
    this.#originals = originals;
    this.#cwd = cwd;
  }

  /** `keep` or `restore` must follow. */
  async write(texts: ReadonlyMap<string, string>): Promise<void> {
    process.on("exit", this.#restoreOnExit);
    for (const original of this.#originals.filter(({ path }) => texts.has(path))) {
      const text = texts.get(original.path)!;
      await replaceText(original, text).catch((error: unknown) => {
        throw new TestCommandError(`Cannot write ${this.#nameOf(original)}: ${causeOf(error)}. Nothing was changed.`);
      });
      this.#written.set(original, { ...original, text });
    }
  }

  /** An edit may be a person's, so it stays. */
  checkUnedited(): void {
    const edited = this.#originals.filter((original) => !isOnDisk(this.#written.get(original) ?? original));
    if (!edited.length) return;
    for (const original of edited) this.#written.delete(original);
    throw new TestCommandError(
      "These files changed while the test command ran, so the run was stopped. Use a command that only checks. They are left as they are, with any rewrites, and `git restore` gives their originals. The other rewrites were taken back.",
      edited.map((original) => this.#nameOf(original)),
    );
  }

  keep(): void {
    process.off("exit", this.#restoreOnExit);
  }

  /** If it fails, its error also tells of `cause`, the one that made it necessary. */
  async restore(cause?: unknown): Promise<void> {
    for (const [original, written] of this.#written) {
      await replaceText(written, original.text).catch((error: unknown) => this.#noteFailure(original, error));
      this.#written.delete(original);
    }
    process.off("exit", this.#restoreOnExit);
    const earlier =
      cause === undefined || cause instanceof Cancelled
        ? ""
        : `${causeOf(cause)}\nTaking the rewrites back failed in part. `;
    if (this.#failures.length) throw new TestCommandError(earlier + NOT_RESTORED, this.#failures);
  }

  readonly #restoreOnExit = (): void => {
    for (const [original, written] of this.#written) {
      try {
        replaceTextNow(written, original.text);
      } catch (error) {
        this.#noteFailure(original, error);
      }
    }
    // Nobody is left to catch an error.
    const { message } = new TestCommandError(`reduce-codemod: ${NOT_RESTORED}`, this.#failures);
    if (this.#failures.length) console.error(stripVTControlCharacters(message));
  };

  #noteFailure(original: Source, error: unknown): void {
    this.#failures.push(`${this.#nameOf(original)}: ${causeOf(error)}`);
  }

  #nameOf({ path }: Source): string {
    return relative(this.#cwd, path);
  }
}
