import { causeOf, UsageError } from "../errors.js";
import type { CheckerChoice } from "../options.js";
import type { Compiler, ProjectSettings } from "./interface.js";
import { optionNativeRefuses } from "./native-limits.js";
import { createNativeCompiler } from "./native.js";

export interface CompilerEvents {
  warn(message: string): void;
  note(message: string): void;
}

/** Picks a compiler for each project, and falls back to the bundled one when the native one cannot serve. */
export class Compilers {
  readonly #choice: CheckerChoice;
  #bundled: Compiler | undefined;
  #native: Promise<Compiler | string> | undefined;

  constructor(choice: CheckerChoice) {
    this.#choice = choice;
  }

  /** Runs `work`, which must be safe to start again, with the best compiler for the project. */
  async use<T>(
    settings: ProjectSettings,
    events: CompilerEvents,
    work: (compiler: Compiler) => Promise<T>,
  ): Promise<T> {
    const native = await this.#nativeFor(settings);
    if (typeof native === "string") {
      if (this.#choice === "native") events.warn(`using the bundled checker: ${native}`);
      else events.note(`bundled checker (${native})`);
      return work(await this.#loadBundled());
    }
    events.note("native checker");
    try {
      return await work(native);
    } catch (error) {
      events.warn(`the native checker failed (${causeOf(error).split("\n")[0]}); falling back to the bundled one`);
      await this.close();
      return work(await this.#loadBundled());
    }
  }

  async close(): Promise<void> {
    const native = await this.#native;
    this.#native = undefined;
    try {
      if (typeof native === "object") native.close();
    } catch {
      // The process is gone already.
    }
  }

  async #loadBundled(): Promise<Compiler> {
    return (this.#bundled ??= (await import("./bundled.js")).createBundledCompiler());
  }

  /** The native compiler, or why not. */
  async #nativeFor(settings: ProjectSettings): Promise<Compiler | string> {
    if (this.#choice === "bundled") return "as asked";
    const refused = optionNativeRefuses(settings);
    if (refused) return `TypeScript 7 cannot take this project's ${refused}`;
    this.#native ??= createNativeCompiler().catch(
      (error: unknown) => `the native compiler is not available: ${causeOf(error).split("\n")[0]}`,
    );
    const native = await this.#native;
    if (typeof native === "string" && this.#choice === "native") {
      throw new UsageError(`--checker native: ${native}. Reinstall with optional dependencies, or use --checker auto.`);
    }
    return native;
  }
}
