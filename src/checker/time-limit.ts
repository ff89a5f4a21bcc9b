/* Type questions are synchronous, and one on a pathological type may never return. */

import path from "node:path";
import vm from "node:vm";
import type { Checker, Compiler, FileTypes } from "./interface.js";

/** The most that a timer takes. */
const LONGEST_DELAY = 2 ** 31 - 1;

export class TimeLimitError extends Error {
  override name = "TimeLimitError";
}

const script = new vm.Script("work()");
let context: vm.Context | undefined;

/** Only `vm` can stop code that runs on this thread. */
function runFor<T>(timeout: number, work: () => T): T {
  context ??= vm.createContext();
  context["work"] = work;
  try {
    return script.runInContext(context, { timeout, displayErrors: false }) as T;
  } finally {
    context["work"] = undefined;
  }
}

/** Runs a question about some files. `noteAsked` records it, and says whether it has been asked before. */
type Ask = <T>(files: readonly string[], question: () => T, noteAsked?: () => boolean) => T;

function typesThrough(types: FileTypes, file: string, ask: Ask): FileTypes {
  const asked = new Set<string>();
  const guarded = Object.entries(types).map(([name, question]) => [
    name,
    (...args: unknown[]): unknown => {
      const noteAsked = (): boolean => {
        const key = JSON.stringify([name, args], ["pos", "end"]);
        const isRepeat = asked.has(key);
        asked.add(key);
        return isRepeat;
      };
      return ask([file], () => question(...args), noteAsked);
    },
  ]);
  return Object.fromEntries(guarded) as FileTypes;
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
      `the project passed the limit of ${this.#seconds} s${where}. Raise --timeout, or leave a slow file out with --ignore.`,
    );
  }

  /** For a compiler in another process, which takes no question once time is up. Ending that process is the caller's job. */
  between(compiler: Compiler): Compiler {
    return this.#guarding(compiler, (question) => question());
  }

  /**
   * For a compiler on this thread, which is also stopped in the middle of a question. Opening a program is never
   * stopped: the parser and the binder would carry their half-finished state into the next project.
   */
  interrupting(compiler: Compiler): Compiler {
    // Most questions are repeats, which cannot hang. That spares each the thread that `vm` would start.
    return this.#guarding(compiler, (question, noteAsked) => {
      const isRepeat = noteAsked?.();
      return isRepeat ? question() : runFor(this.delay, question);
    });
  }

  #guarding(compiler: Compiler, run: <T>(question: () => T, noteAsked?: () => boolean) => T): Compiler {
    const ask: Ask = (files, question, noteAsked) => {
      if (this.isUp) throw this.error();
      this.#lastAskedOf = files;
      return run(question, noteAsked);
    };
    return { ...compiler, open: (settings, texts) => checkerThrough(compiler.open(settings, texts), ask) };
  }
}
