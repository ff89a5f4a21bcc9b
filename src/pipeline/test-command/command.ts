/* Runs the test command on one set of texts at a time, and puts the originals back. */

import type { ExaminedFile } from "../../engine/examine-project.js";
import { Cancelled, causeOf, TestCommandError } from "../../errors.js";
import { relative } from "../../file-paths.js";
import { MOST_TEST_RUNS, type Plan } from "../../options.js";
import { digestOf } from "../../text/digest.js";
import { uncommittedAmong } from "../../workspace/git/uncommitted.js";
import { runProcess, type Ending } from "../../workspace/processes.js";
import { holdingSignals } from "../../workspace/signals.js";
import type { Source } from "../../workspace/source-files.js";
import { isChanged, isOnDisk, replaceText } from "../../workspace/write.js";
import { endOf } from "./output.js";

const keyOf = (files: readonly ExaminedFile[]): string =>
  digestOf(files.filter(isChanged).map(({ source, text }) => [source.path, text]));

export class TestCommand {
  readonly #command: string;
  readonly #plan: Plan;
  /** The originals of the files that the run may change. */
  readonly #sources: readonly Source[];
  readonly #endings = new Map<string, Ending>();
  #runs = 0;

  constructor(command: string, sources: readonly Source[], plan: Plan) {
    this.#command = command;
    this.#sources = sources;
    this.#plan = plan;
  }

  get runsLeft(): number {
    return MOST_TEST_RUNS - this.#runs;
  }

  async checkOriginals(): Promise<void> {
    const uncommitted = uncommittedAmong(this.#sources.map(({ path }) => path));
    if (uncommitted.length)
      throw new TestCommandError(
        "--test-command changes only files that git can restore, so nothing was written. Commit these, or leave them out with --ignore:",
        uncommitted.map((file) => relative(this.#plan.cwd, file)),
      );
    const ending = await this.run([], "before any change");
    if (!ending.ok)
      throw new TestCommandError("The test command fails before any change, so nothing was written.", endOf(ending));
  }

  /** How the command ended on these texts, if it has been run on them. */
  knownEnding(files: readonly ExaminedFile[]): Ending | undefined {
    return this.#endings.get(keyOf(files));
  }

  /** Afterwards the disk has the originals, unless the command passed and `keepIfPassing` is set. */
  async run(files: readonly ExaminedFile[], label: string, { keepIfPassing = false } = {}): Promise<Ending> {
    if (!this.runsLeft)
      throw new TestCommandError(`The test command still fails after ${MOST_TEST_RUNS} runs, so nothing was changed.`);
    const step = `Test command, run ${++this.#runs} of at most ${MOST_TEST_RUNS}: ${label}`;
    const texts = new Map(files.filter(isChanged).map(({ source, text }) => [source.path, text]));
    const withText = (source: Source): Source => ({ ...source, text: texts.get(source.path) ?? source.text });
    return holdingSignals(async (stop) => {
      let toRestore: Source[] = [];
      try {
        for (const source of this.#sources.filter(({ path }) => texts.has(path))) {
          await this.#write(source, withText(source).text);
          toRestore.push(source);
        }
        const ending = await this.#execute(step, stop);
        const edited = this.#sources.filter((source) => !isOnDisk(withText(source)));
        toRestore = toRestore.filter((source) => !edited.includes(source));
        if (edited.length) this.#reportEdits(edited, stop);
        if (stop.aborted) throw new Cancelled();
        this.#record(files, ending);
        if (ending.ok && keepIfPassing) toRestore = [];
        return ending;
      } finally {
        await this.#restore(toRestore, withText);
        if (stop.aborted) this.#plan.onWarning("Stopped. The test command was ended, and the rewrites taken back.");
      }
    });
  }

  async #write(source: Source, text: string): Promise<void> {
    try {
      await replaceText(source, text);
    } catch (error) {
      throw new TestCommandError(`Cannot write ${this.#nameOf(source)}: ${causeOf(error)}. Nothing was changed.`);
    }
  }

  async #restore(sources: readonly Source[], withText: (source: Source) => Source): Promise<void> {
    const failures: string[] = [];
    for (const source of sources)
      await replaceText(withText(source), source.text).catch((error: unknown) =>
        failures.push(`${this.#nameOf(source)}: ${causeOf(error)}`),
      );
    if (failures.length)
      throw new TestCommandError("These files still hold rewrites. `git restore` gives their originals:", failures);
  }

  async #execute(step: string, stop: AbortSignal): Promise<Ending> {
    const { cwd, onProgress, onDetail } = this.#plan;
    onProgress(step);
    const ticker = setInterval(() => onProgress(step), 1000);
    try {
      const shell = (process.platform !== "win32" && process.env["SHELL"]) || true;
      // Set by `npx --package`, it would make an `npx` in the command look for its program in our package.
      const { npm_config_package: _, ...env } = process.env;
      const ending = await runProcess(this.#command, [], { cwd, env, shell, stop });
      onDetail(`${step}: ${ending.ok ? "passed" : `ended with ${ending.how}`}`);
      return ending;
    } catch (error) {
      throw new TestCommandError(`Cannot start the shell for the test command: ${causeOf(error)}.`);
    } finally {
      clearInterval(ticker);
    }
  }

  /** The edit may be a person's, so it stays. */
  #reportEdits(edited: readonly Source[], stop: AbortSignal): never {
    const error = new TestCommandError(
      "These files changed while the test command ran, so the run was stopped. Use a command that only checks. They are left as they are, with any rewrites, and `git restore` gives their originals. The other rewrites were taken back.",
      edited.map((source) => this.#nameOf(source)),
    );
    // The signal ends the process before anyone sees the error.
    if (stop.aborted) for (const line of error.message.split("\n")) this.#plan.onWarning(line);
    throw error;
  }

  #record(files: readonly ExaminedFile[], ending: Ending): void {
    const earlier = this.knownEnding(files);
    if (earlier && earlier.ok !== ending.ok)
      throw new TestCommandError(
        "The test command is flaky: it both passed and failed on the same code. Nothing was changed. The failure ended so:",
        endOf(ending.ok ? earlier : ending),
      );
    this.#endings.set(keyOf(files), ending);
  }

  #nameOf({ path }: Source): string {
    return relative(this.#plan.cwd, path);
  }
}
