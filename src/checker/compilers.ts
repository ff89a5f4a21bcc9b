/* Which compiler answers for a project. */

import { causeOf, UsageError } from "../errors.js";
import type { CheckerChoice } from "../options.js";
import type { HeadStart } from "./head-start.js";
import type { Compiler, ProjectSettings } from "./interface.js";
import type { NativeCompiler } from "./native.js";
import { NativeLimitError, whyNotNative } from "./native-limits.js";
import { TimeLimit } from "./time-limit.js";

export type { HeadStart } from "./head-start.js";
export { TimeLimitError } from "./time-limit.js";

export interface CompilerEvents {
  warn(message: string): void;
  note(message: string): void;
}

type Work<T> = (compiler: Compiler) => Promise<T>;

/** Picks a compiler for each project, and falls back to the bundled one when the native one cannot serve. */
export class Compilers {
  readonly #choice: CheckerChoice;
  readonly #timeout: number;
  #headStart: HeadStart | undefined;
  #bundled: Compiler | undefined;
  #native: Promise<NativeCompiler | string> | undefined;

  /** `timeout` is the seconds that each use may take. */
  constructor(choice: CheckerChoice, timeout: number, headStart?: HeadStart) {
    this.#headStart = headStart;
    this.#choice = choice;
    this.#timeout = timeout;
  }

  /**
   * Runs `work`, which must be safe to start again, with the best compiler for the project.
   * Rejects with a `TimeLimitError` if it takes too long.
   */
  async use<T>(settings: ProjectSettings, events: CompilerEvents, work: Work<T>): Promise<T> {
    const native = await this.#nativeFor(settings);
    const limit = new TimeLimit(this.#timeout);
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
      await native.killAfter(limit.delay);
      return await work(limit.between(native));
    } catch (error) {
      await this.close();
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
    this.#bundled ??= (await import("./bundled.js")).createBundledCompiler();
    try {
      return await work(limit.interrupting(this.#bundled));
    } catch (error) {
      throw limit.isUp ? limit.error() : error;
    }
  }

  /** A new process is quicker than waiting for a wrong guess. */
  #takeHeadStart(configPath: string | undefined): HeadStart | undefined {
    const headStart = this.#headStart;
    this.#headStart = undefined;
    if (headStart?.configPath === configPath) return headStart;
    headStart?.close();
    return undefined;
  }

  /** The native compiler, or why not. */
  async #nativeFor(settings: ProjectSettings): Promise<NativeCompiler | string> {
    if (this.#choice === "bundled") return "as asked";
    const refused = whyNotNative(settings);
    const headStart = this.#takeHeadStart(refused ? undefined : settings.configPath);
    if (refused) return refused;
    this.#native ??= import("./native.js")
      .then(({ createNativeCompiler }) => createNativeCompiler(headStart))
      .catch((error: unknown) => `the native compiler is not available: ${causeOf(error).split("\n")[0]}`);
    const native = await this.#native;
    if (typeof native === "string" && this.#choice === "native") {
      throw new UsageError(`--checker native: ${native}. Reinstall with optional dependencies, or use --checker auto.`);
    }
    return native;
  }
}
