import { CommanderError } from "commander";
import { TRANSFORM_NAMES } from "./catalog/transforms.js";
import { applyCommandFor, parseFlags } from "./cli/flags.js";
import { deliver, prepareOutput, showProgress, tell, terminalHasColor, tolerateClosedPipes } from "./cli/terminal.js";
import { causeOf, UsageError } from "./errors.js";
import { CHECKER_CHOICES, oneOf } from "./options.js";
import { FORMATS, REPORTERS } from "./report/index.js";
import { findingSection } from "./report/pretty.js";
import { headline, remarks } from "./report/summary.js";

const EXIT = { done: 0, pending: 1, trouble: 2 };

async function main(argv: readonly string[]): Promise<number> {
  const { paths, flags } = parseFlags(argv);
  const { output, quiet = false, verbose = false } = flags;
  const format = oneOf("format", flags.format, FORMATS);
  if (output !== undefined) prepareOutput(output);

  const { run } = await import("./run.js");
  const result = await run({
    ...flags,
    paths,
    transforms: flags.transform?.map((name) => oneOf("transform", name, TRANSFORM_NAMES)),
    checker: oneOf("checker", flags.checker, CHECKER_CHOICES),
    onProgress: quiet ? undefined : showProgress,
    onWarning: quiet ? undefined : (message) => tell(`warning: ${message}`),
    onDetail: verbose ? tell : undefined,
  });

  const color = flags.color && output === undefined && terminalHasColor();
  deliver(REPORTERS[format](result, { color, verbose, quiet, applyCommand: applyCommandFor(paths, flags) }), output);
  // A patch has no room for these.
  if (format === "patch" && !quiet)
    for (const line of findingSection(result).flatMap((entry) => entry.split("\n"))) tell(line);
  if ((output !== undefined || (format === "patch" && process.stderr.isTTY)) && !quiet)
    for (const line of [headline(result), ...remarks(result)]) tell(line);
  for (const { path, message } of result.errors) tell(`error: ${path}: ${message}`);

  if (result.errors.length) return EXIT.trouble;
  return flags.check && (result.summary.rewritten || result.summary.findings) ? EXIT.pending : EXIT.done;
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode ? EXIT.trouble : EXIT.done;
  tell(`error: ${causeOf(error)}`);
  if (!(error instanceof UsageError) && error instanceof Error)
    for (const line of error.stack?.split("\n").slice(1) ?? []) tell(line);
  return EXIT.trouble;
}

tolerateClosedPipes();
const exitCode = await main(process.argv.slice(2)).catch(exitCodeFor);
process.exitCode ??= exitCode;
