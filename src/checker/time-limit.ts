/* Type questions are synchronous, and one on a pathological type may never return. */

import path from "node:path";
import vm from "node:vm";
import type { Checker, Compiler, FileTypes } from "./interface.js";

/** The most that a timer takes. */
const LONGEST_DELAY = 2 ** 31 - 1;

export class TimeLimitError extends Error {
  override name = "TimeLimitError";
}

/** Runs a question about some files. */
type Ask = <T>(files: readonly string[], question: () => T) => T;

function typesThrough(types: FileTypes, file: string, ask: Ask): FileTypes {
  const questions = Object.entries(types) as [string, (...args: unknown[]) => unknown][];
  return Object.fromEntries(
    questions.map(([name, question]) => [name, (...args: unknown[]) => ask([file], () => question(...args))]),
  ) as object as FileTypes;
}

function checkerThrough(checker: Checker, ask: Ask): Checker {
  return {
    ...checker,
    typesIn: (file) => typesThrough(checker.typesIn(file), file, ask),
    diagnosticsIn: (files) => ask(files, () => checker.diagnosticsIn(files)),
    declarationsOf: (files) => ask(files, () => checker.declarationsOf(files)),
    withTexts: (changed) => checkerThrough(checker.withTexts(changed), ask),
  };
}

/** The time that one project may take, counted from now. */
export class TimeLimit {
  readonly #seconds: number;
  readonly #end: number;
  #lastAskedOf: readonly string[] = [];

  constructor(seconds: number) {
    this.#seconds = seconds;
    this.#end = performance.now() + seconds * 1000;
  }

  get isUp(): boolean {
    return performance.now() >= this.#end;
  }

  /** In milliseconds, and a little long, so that `isUp` holds by the time that a timer set to it fires. */
  get delay(): number {
    return Math.min(Math.max(Math.ceil(this.#end - performance.now()), 0) + 50, LONGEST_DELAY);
  }

  error(): TimeLimitError {
    const [file, ...others] = this.#lastAskedOf;
    const where = file && !others.length ? `, with the compiler at ${path.basename(file)}` : "";
    return new TimeLimitError(
      `its project passed the limit of ${this.#seconds} s${where}. Raise --timeout, or leave a slow file out with --ignore.`,
    );
  }

  /** Stops work on this thread when time is up, which only `vm` can do. */
  interrupting<T>(work: () => T): T {
    return vm.runInNewContext("work()", { work }, { timeout: this.delay, displayErrors: false }) as T;
  }

  /** The compiler, taking no question once time is up. Stopping it in the middle of one is the caller's job. */
  guarding(compiler: Compiler): Compiler {
    const ask: Ask = (files, question) => {
      if (this.isUp) throw this.error();
      this.#lastAskedOf = files;
      return question();
    };
    return { ...compiler, open: (settings, texts) => checkerThrough(compiler.open(settings, texts), ask) };
  }
}
