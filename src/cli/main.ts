import { CommanderError } from "commander";
import { LEVELS } from "../catalog/rules.js";
import { TRANSFORM_CHOICES } from "../catalog/transforms.js";
import { applyCommandFor } from "./apply-command.js";
import { parseFlags, type Flags } from "./flags.js";
import { deliver, prepareOutput, showProgress, tell, terminalHasColor } from "./terminal.js";
import { Cancelled, causeOf, TestCommandError, UsageError } from "../errors.js";
import { CHECKER_CHOICES, FORMATTER_CHOICES, oneOf, type Options } from "../options.js";
import { FORMATS, REPORTERS, type Format } from "../report/index.js";
import { findingSection, type View } from "../report/pretty.js";
import { headline, remarks } from "../report/summary.js";
import type { Result } from "../result.js";
import type { Reviewer } from "../pipeline/review/index.js";

const EXIT = { done: 0, pending: 1, trouble: 2, cancelled: 130 };

/** What the person at the terminal would miss, because the report is in a file or has no room for it. */
function asides(result: Result, format: Format, output: string | undefined): string[] {
  const summary = [headline(result), ...remarks(result)];
  if (format !== "patch") return output === undefined ? [] : summary;
  const reachesOut = result.files.some(({ path, diff }) => diff && path.startsWith("../"));
  const isPartial = result.notExamined.length > 0 || result.unchecked.length > 0;
  return [
    ...LEVELS.flatMap((level) => findingSection(result, level)).flatMap((entry) => entry.split("\n")),
    ...(output !== undefined || process.stderr.isTTY || isPartial ? summary : []),
    ...(reachesOut
      ? [
          "warning: the patch changes files outside this folder, which `git apply` skips from here. Apply it from the repository's root.",
        ]
      : []),
  ];
}

async function reviewerFor({ check, color }: Flags): Promise<Reviewer> {
  if (check) throw new UsageError("--interactive and --check contradict each other. Ask for one of them.");
  if (!process.stdin.isTTY || !process.stderr.isTTY)
    throw new UsageError("--interactive needs a terminal. Without one, look at the dry run and apply it with --write.");
  const { terminalReviewer } = await import("./interactive.js");
  return terminalReviewer(color && terminalHasColor("stderr"));
}

async function runCommand(argv: readonly string[]): Promise<number> {
  const { paths, flags } = parseFlags(argv);
  const { quiet = false, verbose = false } = flags;
  const output = flags.output === "-" ? undefined : flags.output;
  const format = oneOf("format", flags.format, FORMATS);
  if (output !== undefined) prepareOutput(output);

  const options: Options = {
    ...flags,
    paths,
    transforms: flags.transform?.map((name) => oneOf("transform", name, TRANSFORM_CHOICES)),
    auditLevel: flags.auditLevel === undefined ? undefined : oneOf("audit level", flags.auditLevel, LEVELS),
    formatter: oneOf("formatter", flags.formatter, FORMATTER_CHOICES),
    checker: oneOf("checker", flags.checker, CHECKER_CHOICES),
    onProgress: quiet ? undefined : showProgress,
    onWarning: quiet ? undefined : (message) => tell(`warning: ${message}`),
    onDetail: verbose ? tell : undefined,
  };
  const { run, runReviewed } = await import("../pipeline/run.js");
  const result = await (flags.interactive ? runReviewed(options, await reviewerFor(flags)) : run(options));

  const color = flags.color && output === undefined && terminalHasColor("stdout");
  const view: View = {
    color,
    verbose,
    quiet,
    applyCommand: applyCommandFor(paths, flags),
    fixCommand: (transform) => applyCommandFor(paths, { ...flags, transform: [transform] }),
  };
  deliver(REPORTERS[format](result, view), output);
  if (!quiet) for (const line of asides(result, format, output)) tell(line);
  for (const { path, message } of result.errors) tell(`error: ${path}: ${message}`);

  if (result.errors.length) return EXIT.trouble;
  return flags.check && (result.summary.rewritten || result.summary.findings) ? EXIT.pending : EXIT.done;
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode ? EXIT.trouble : EXIT.done;
  if (error instanceof Cancelled) {
    tell("Cancelled. Nothing was written.");
    return EXIT.cancelled;
  }
  const message = `error: ${causeOf(error)}`;
  for (const line of error instanceof TestCommandError ? message.split("\n") : [message]) tell(line);
  if (!(error instanceof UsageError) && error instanceof Error)
    for (const line of error.stack?.split("\n").slice(1) ?? []) tell(line);
  return EXIT.trouble;
}

/** Runs a command line, and gives its exit code. */
export const main = (argv: readonly string[]): Promise<number> => runCommand(argv).catch(exitCodeFor);
