/* Runs the test command on one set of texts at a time, and puts the originals back. */

import type { ExaminedFile } from "../../engine/examine-project.js";
import { Cancelled, causeOf, TestCommandError } from "../../errors.js";
import { relative } from "../../file-paths.js";
import { MOST_TEST_RUNS, type Plan } from "../../options.js";
import { digestOf } from "../../text/digest.js";
import { uncommittedAmong } from "../../workspace/git/uncommitted.js";
import { RunningProcess, type Ending } from "../../workspace/processes.js";
import { holdingSignals } from "../../workspace/signals.js";
import type { Source } from "../../workspace/source-files.js";
import { isChanged } from "../../workspace/write.js";
import { endOf } from "./output.js";
import { showWaiting } from "./waiting.js";
import { WrittenFiles } from "./written-files.js";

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
    return holdingSignals(async (stop) => {
      const written = new WrittenFiles(this.#sources, this.#plan.cwd);
      let ending: Ending;
      try {
        await written.write(texts);
        ending = await this.#execute(step, stop);
        written.checkUnedited();
        if (stop.aborted) throw new Cancelled();
        this.#record(files, ending);
      } catch (error) {
        await written.restore(error);
        if (error instanceof Cancelled)
          this.#plan.onWarning("Stopped. The test command was ended, and the rewrites taken back.");
        throw error;
      }
      if (ending.ok && keepIfPassing) written.keep();
      else await written.restore();
      return ending;
    });
  }

  async #execute(step: string, stop: AbortSignal): Promise<Ending> {
    const shell = (process.platform !== "win32" && process.env["SHELL"]) || true;
    // Set by `npx --package`, it would make an `npx` in the command look for its program in our package.
    const { npm_config_package: _, ...env } = process.env;
    let ticker: NodeJS.Timeout | undefined;
    try {
      const running = new RunningProcess(this.#command, [], { cwd: this.#plan.cwd, env, shell });
      ticker = showWaiting(step, running, this.#runs === 1, this.#plan);
      const ending = await running.finish({ stop });
      this.#plan.onDetail(`${step}: ${ending.ok ? "passed" : `ended with ${ending.how}`}`);
      return ending;
    } catch (error) {
      throw new TestCommandError(`Cannot start the shell for the test command: ${causeOf(error)}.`);
    } finally {
      clearInterval(ticker);
    }
  }

  #record(files: readonly ExaminedFile[], ending: Ending): void {
    const earlier = this.knownEnding(files);
    if (earlier && earlier.ok !== ending.ok)
      throw new TestCommandError(
        "The test command both passed and failed on the same code, so it is flaky or something else broke it. Nothing was changed. The failure ended so:",
        endOf(ending.ok ? earlier : ending),
      );
    this.#endings.set(keyOf(files), ending);
  }
}
