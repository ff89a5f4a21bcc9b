/* The terminal side of --interactive. It writes to stderr, which leaves stdout to the report. */

import { SelectKeyPrompt } from "@clack/core";
import { Chalk, type ChalkInstance } from "chalk";
import { unique } from "../collections.js";
import { Cancelled } from "../errors.js";
import { diffLines } from "../report/pretty.js";
import { describeAssumptions } from "../report/summary.js";
import { inert, placeOf } from "../report/text.js";
import type { Answer, Question, Reviewer } from "../pipeline/review/index.js";
import { clearProgress } from "./terminal.js";

const KEYS = { y: "apply", n: "skip", i: "ignore", f: "next form", a: "apply the rest", b: "back", q: "quit" } as const;

type Key = keyof typeof KEYS;

const INTRODUCTION = `i skips a call and adds an ignore comment. q writes what you have chosen so far.
Nothing is written before the end, and Ctrl-C writes nothing.`;

async function askForKey(keys: readonly Key[], chalk: ChalkInstance): Promise<Key> {
  const menu = keys.map((key) => `${chalk.bold.cyan(key)} ${KEYS[key]}`).join("  ");
  const prompt = new SelectKeyPrompt({
    output: process.stderr,
    options: keys.map((value) => ({ value })),
    // Enter alone chooses nothing.
    validate: (value): string | undefined => (value === undefined ? "no key" : undefined),
    render(): string {
      return this.state === "submit" ? chalk.dim(`> ${KEYS[this.value!]}`) : menu;
    },
  });
  prompt.on("key", (_, { ctrl, name }) => {
    // Ctrl-D closes the input, so no other key would come.
    if (ctrl && name === "d") prompt.state = "cancel";
  });
  const key = await prompt.prompt();
  if (typeof key !== "string") throw new Cancelled();
  return key;
}

function describe({ path, forms }: Question, formIndex: number, progress: string, chalk: ChalkInstance): string[] {
  const { sites, diff } = forms[formIndex]!;
  const transforms = unique(sites.map(({ transform }) => transform)).join(", ");
  const form = forms.length > 1 ? ` (form ${formIndex + 1} of ${forms.length})` : "";
  const assumptions = describeAssumptions(sites);
  return [
    `${progress} ${chalk.bold(inert(placeOf({ path }, sites[0]!)))} ${transforms}${form}`,
    ...diffLines(diff, chalk),
    ...assumptions.map((each) => chalk.yellow(each)),
    ...(assumptions.length ? [] : [chalk.dim("Assumes nothing.")]),
  ];
}

export function terminalReviewer(color: boolean): Reviewer {
  const chalk = new Chalk({ level: color ? 1 : 0 });
  return async (questions) => {
    clearProgress();
    if (questions.length) process.stderr.write(`${chalk.dim(INTRODUCTION)}\n`);
    const answers: Answer[] = [];
    let formIndex = 0;
    while (answers.length < questions.length) {
      const question = questions[answers.length]!;
      const lines = describe(question, formIndex, `[${answers.length + 1}/${questions.length}]`, chalk);
      process.stderr.write(`\n${lines.join("\n")}\n`);
      const isOffered = (key: Key): boolean =>
        (key !== "f" || question.forms.length > 1) && (key !== "b" || answers.length > 0);
      const key = await askForKey((Object.keys(KEYS) as Key[]).filter(isOffered), chalk);
      if (key === "q") break;
      if (key === "a") return [...answers, formIndex, ...questions.slice(answers.length + 1).map(() => 0)];
      if (key === "f") formIndex = (formIndex + 1) % question.forms.length;
      else if (key === "b") {
        const previous = answers.pop();
        formIndex = typeof previous === "number" ? previous : 0;
      } else {
        answers.push(key === "y" ? formIndex : KEYS[key]);
        formIndex = 0;
      }
    }
    return answers;
  };
}
