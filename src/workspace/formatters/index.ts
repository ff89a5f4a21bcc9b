/* Formats the rewritten statements that were clean before. Formatting any other code would add unrelated changes. */

import { FORMATTERS, type FormatterName } from "../../catalog/formatters.js";
import { groupBy, remember, unique } from "../../collections.js";
import { causeOf, UsageError } from "../../errors.js";
import { relative } from "../../file-paths.js";
import type { Plan } from "../../options.js";
import { Excerpt, type Merged, type RewrittenFile } from "./excerpt.js";
import { Queue } from "./queue.js";
import { FORMATTERS_BY_NAME, Setups, type Setup } from "./setups.js";

export interface FormatResult {
  text: string;
  /** Present if it formatted all the rewritten statements. */
  formatter?: FormatterName;
  /** Why not, where that is to be expected. */
  note?: string;
  /** Why not, where a person should know. Files with the same `problem` share a warning. */
  problem?: string;
  cause?: string;
}

type FormatterCandidate = Merged & { setup: Setup };

const namesOf = (setups: readonly Setup[]): string => unique(setups.map(({ name }) => FORMATTERS[name])).join(" and ");
const agree = (candidates: readonly FormatterCandidate[]): boolean =>
  unique(candidates.map(({ text }) => text)).length === 1;

export class Formatting {
  readonly #plan: Plan;
  readonly #setups: Setups;
  readonly #queue = new Queue();
  /** By a file's path and new text. */
  readonly #begun = new Map<string, Promise<FormatResult> | undefined>();

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#setups = new Setups(plan.cwd);
  }

  /** Lets the formatter work on a change in the background. `finish` or `abandon` must follow. */
  begin(change: RewrittenFile): void {
    void this.#outcomeOf(change);
  }

  /** The outcome for each file that has a formatter, whether or not it was begun. */
  async finish(changes: readonly RewrittenFile[]): Promise<Map<string, FormatResult>> {
    const outcomes = new Map<string, FormatResult>();
    try {
      for (const change of changes) this.begin(change);
      await this.#queue.drain(this.#plan);
    } finally {
      this.abandon();
    }
    for (const change of changes) {
      const outcome = await this.#outcomeOf(change);
      if (outcome) outcomes.set(change.path, outcome);
    }
    this.#explain(outcomes);
    return outcomes;
  }

  abandon(): void {
    this.#queue.abandon();
  }

  #outcomeOf(change: RewrittenFile): Promise<FormatResult> | undefined {
    return remember(this.#begun, `${change.path}\0${change.after}`, () => {
      const ranks = this.#ranksFor(change.path);
      if (!ranks.length) return undefined;
      // Whatever a formatter answers, the verified rewrite must not be lost.
      const unusable = { text: change.after, problem: "the formatted text could not be used" };
      return this.#format(change, ranks).catch((error: unknown) => ({ ...unusable, cause: causeOf(error) }));
    });
  }

  #ranksFor(file: string): Setup[][] {
    const { formatter, cwd } = this.#plan;
    if (formatter === "none") return [];
    if (formatter === "auto") return this.#setups.configuredFor(file);
    const asked = this.#setups.askedFor(file, formatter);
    if (asked.some(({ installation }) => installation)) return [asked];
    throw new UsageError(
      `${FORMATTERS[formatter]} is not installed for ${relative(cwd, file)}. Install it in the project, or pass --formatter none.`,
    );
  }

  /** A rank has its turn only if those before it ignore the file. */
  async #format(change: RewrittenFile, ranks: readonly Setup[][]): Promise<FormatResult> {
    const text = change.after;
    const excerpt = new Excerpt(change);
    for (const rank of ranks) {
      const verdicts = await Promise.all(
        rank.map((setup) => {
          const versions = excerpt.marked(FORMATTERS_BY_NAME[setup.name].isSlow ?? false);
          return this.#queue.verdictOn(change.path, versions, setup);
        }),
      );
      const candidates = verdicts.flatMap((verdict, index) =>
        verdict.status === "formatted" ? { ...excerpt.merge(verdict), setup: rank[index]! } : [],
      );
      if (candidates.length) return this.#choose(change, candidates);
      for (const [index, verdict] of verdicts.entries()) {
        const { name, installation } = rank[index]!;
        if (verdict.status !== "failed") continue;
        if (installation) return { text, problem: `${FORMATTERS[name]} failed`, cause: verdict.cause };
        return { text, problem: `${FORMATTERS[name]} ${verdict.cause}` };
      }
    }
    return { text, note: `it is ignored by ${namesOf(ranks.flat())}` };
  }

  /** The one that finds most of the statements clean, and then the one that finds the whole file clean. */
  async #choose(
    { path, before, after }: RewrittenFile,
    candidates: readonly FormatterCandidate[],
  ): Promise<FormatResult> {
    const most = Math.max(...candidates.map(({ share }) => share));
    const rivals = candidates.filter(({ share }) => share === most);
    const names = namesOf(rivals.map(({ setup }) => setup));
    let chosen = rivals;
    if (!agree(rivals)) {
      const whole = { before, after: before };
      const verdicts = await Promise.all(rivals.map(({ setup }) => this.#queue.verdictOn(path, whole, setup)));
      chosen = rivals.filter(
        (_, index) => verdicts[index]!.status === "formatted" && verdicts[index]!.before === before,
      );
    }
    if (!agree(chosen)) {
      const problem = names.includes(" and ")
        ? `${names} disagree, and no command tells which one counts. Choose with --formatter`
        : `the project has several commands or copies of ${names}, and they disagree`;
      return { text: after, problem };
    }
    const { text, isClean, setup } = chosen[0]!;
    if (isClean) return { text, formatter: setup.name };
    return { text, note: `a rewritten statement was not clean before, according to ${names}` };
  }

  #explain(outcomes: ReadonlyMap<string, FormatResult>): void {
    const { cwd, onDetail, onWarning } = this.#plan;
    const all = Array.from(outcomes, ([file, outcome]) => ({ ...outcome, file: relative(cwd, file) }));
    for (const { file, note } of all) if (note) onDetail(`${file}: ${note}`);
    for (const [problem, [first, ...others]] of groupBy(all, (each) => each.problem)) {
      const files = first!.file + (others.length ? ` and ${others.length} more` : "");
      if (problem)
        onWarning(`${files}: left unformatted, because ${problem}${first!.cause ? `: ${first!.cause}` : ""}`);
    }
  }
}
