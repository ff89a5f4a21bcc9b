/* Which compiler answers for a project. */

import { causeOf, UsageError } from "../errors.js";
import type { CheckerChoice } from "../options.js";
import type { Compiler, ProjectSettings } from "./interface.js";
import type { NativeCompiler } from "./native/compiler.js";
import { NativeLimitError, whyNotNative } from "./native/limits.js";
import { TimeLimit } from "./time-limit.js";

export { TimeLimitError } from "./time-limit.js";

export interface CompilerEvents {
  warn(message: string): void;
  note(message: string): void;
}

type Work<T> = (compiler: Compiler) => Promise<T>;

/** A few seconds, and more on a machine so slow or busy that Node itself was long in starting. */
const FIRST_ANSWER_MS = 5000 + 20 * performance.nodeTiming.bootstrapComplete;

/** Picks a compiler for each project, and falls back to the bundled one when the native one cannot serve. */
export class Compilers {
  readonly #choice: CheckerChoice;
  readonly #timeout: number;
  #nativeHangs = false;
  #bundled: Compiler | undefined;
  #native: Promise<NativeCompiler | string> | undefined;

  /** `timeout` is the seconds that each use may take. */
  constructor(choice: CheckerChoice, timeout: number) {
    this.#choice = choice;
    this.#timeout = timeout;
  }

  /**
   * Runs `work`, which must be safe to start again, with the best compiler for the project.
   * Rejects with a `TimeLimitError` if it takes too long.
   */
  async use<T>(settings: ProjectSettings, events: CompilerEvents, work: Work<T>): Promise<T> {
    const native = await this.#nativeFor(settings);
    let limit = new TimeLimit(this.#timeout);
    const explain = (why: string): void =>
      this.#choice === "native"
        ? events.warn(`using the bundled checker: ${why}`)
        : events.note(`bundled checker (${why})`);
    if (typeof native === "string") {
      explain(native);
      return this.#useBundled(limit, work);
    }
    events.note("native checker");
    try {
      this.#nativeHangs = !(await native.answersWithin(FIRST_ANSWER_MS));
      if (this.#nativeHangs) throw new Error("it does not answer");
      await native.killAfter(limit.delay);
      return await work(limit.between(native));
    } catch (error) {
      await this.close();
      if (this.#nativeHangs) limit = new TimeLimit(this.#timeout);
      if (limit.isUp) throw limit.error();
      if (error instanceof NativeLimitError) explain(error.message);
      else events.warn(`the native checker failed (${causeOf(error).split("\n")[0]}); falling back to the bundled one`);
    } finally {
      await (limit.isUp ? this.close() : native.killAfter(undefined));
    }
    return this.#useBundled(limit, work);
  }

  async close(): Promise<void> {
    const native = await this.#native;
    this.#native = undefined;
    if (typeof native === "object") native.close();
  }

  async #useBundled<T>(limit: TimeLimit, work: Work<T>): Promise<T> {
    this.#bundled ??= (await import("./bundled/compiler.js")).createBundledCompiler();
    try {
      return await work(limit.interrupting(this.#bundled));
    } catch (error) {
      throw limit.isUp ? limit.error() : error;
    }
  }

  /** The native compiler, or why not. */
  async #nativeFor(settings: ProjectSettings): Promise<NativeCompiler | string> {
    if (this.#choice === "bundled") return "as asked";
    if (this.#nativeHangs) return "the native compiler does not answer";
    const refused = whyNotNative(settings);
    if (refused) return refused;
    this.#native ??= import("./native/compiler.js")
      .then(({ createNativeCompiler }) => createNativeCompiler())
      .catch((error: unknown) => `the native compiler is not available: ${causeOf(error).split("\n")[0]}`);
    const native = await this.#native;
    if (typeof native === "string" && this.#choice === "native") {
      throw new UsageError(`--checker native: ${native}. Reinstall with optional dependencies, or use --checker auto.`);
    }
    return native;
  }
}
