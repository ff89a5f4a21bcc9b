import { Command } from "commander";
import { TRANSFORM_CHOICES } from "../catalog/transforms.js";
import { CHECKER_CHOICES, DEFAULT_TIMEOUT, FORMATTER_CHOICES, MOST_TEST_RUNS } from "../options.js";
import { FORMATS } from "../report/index.js";
import { inert } from "../report/text.js";
import { VERSION } from "../version.js";

export interface Flags {
  transform?: string[];
  write?: boolean;
  interactive?: boolean;
  testCommand?: string;
  check?: boolean;
  exact?: boolean;
  unsafe?: boolean;
  audit?: boolean;
  auditLevel?: string;
  format: string;
  output?: string;
  project?: string;
  ignore?: string[];
  errorOnUnmatched: boolean;
  since?: string;
  shard?: string;
  formatter: string;
  prettier?: boolean;
  checker: string;
  timeout?: string;
  verbose?: boolean;
  quiet?: boolean;
  color: boolean;
}

const EPILOGUE = `
Examples:
  reduce-codemod                          show the diff for this folder
  reduce-codemod src --write              apply it
  reduce-codemod -w --test-command "tsc"  apply what your own check accepts
  reduce-codemod -i                       choose what to apply
  reduce-codemod -t recommended           give each call its best form
  reduce-codemod -t infer-type,mutating   type bare seeds, and stop copying them
  reduce-codemod --audit --check          fail on pending rewrites or reduce bugs
  reduce-codemod --since main -f markdown report on a pull request

Exit codes:
  0  done
  1  --check found something pending
  2  bad usage, no source file matched, the test command cannot judge, or a file could not be processed

To leave a call alone, put // reduce-codemod-ignore above it.`;

const collect = (value: string, previous: string[] = []): string[] => [...previous, value];
const collectNames = (value: string, previous: string[] = []): string[] => [
  ...previous,
  ...value.split(",").map((name) => name.trim()),
];

/** Throws a CommanderError once it has printed help, the version or a complaint. */
export function parseFlags(argv: readonly string[]): { paths: string[]; flags: Flags } {
  const command = new Command("reduce-codemod")
    .description(
      "Refactor reduce calls. The compiler checks every rewrite, and nothing is changed without --write or --interactive.",
    )
    .argument("[paths...]", 'files, folders or globs (default: ".")')
    .option(
      "-t, --transform <names>",
      `comma-separated: ${TRANSFORM_CHOICES.join(", ")} (default: type-argument)`,
      collectNames,
    )
    .option("-w, --write", "apply the rewrites")
    .option("-i, --interactive", "review the rewrites one by one, then apply those you chose")
    .option(
      "--test-command <command>",
      `with -w or -i, keep only the rewrites with which it passes; runs it at most ${MOST_TEST_RUNS} times`,
    )
    .option("--check", "exit 1 if anything would be rewritten or, with --audit, was found")
    .option("--exact", "only rewrites that assume nothing")
    .option("--unsafe", "also rewrites with a known, named difference")
    .option("--audit", "also report reduce bugs that need a person")
    .option("--audit-level <level>", "the least level to report: bug or advice (default); implies --audit")
    .option("-f, --format <name>", FORMATS.join(", "), "pretty")
    .option("-o, --output <file>", "write the report there")
    .option("-p, --project <tsconfig>", "use this tsconfig instead of finding each file's own")
    .option("--ignore <glob>", "leave these files out; repeatable; .gitignore and node_modules always apply", collect)
    .option("--no-error-on-unmatched", "exit 0 when every named file is left out, as a commit hook needs")
    .option("--since <git-ref>", "only calls that touch lines changed since the merge base")
    .option("--shard <i/n>", "one slice of the work, for a CI matrix")
    .option("--formatter <name>", `${FORMATTER_CHOICES.join(", ")}; runs the project's own, with its config`, "auto")
    .option("--prettier", "short for --formatter prettier")
    .option("--checker <name>", CHECKER_CHOICES.join(", "), "auto")
    .option("--timeout <seconds>", `give up on a project after this long (default: ${DEFAULT_TIMEOUT})`)
    .option("--verbose", "list every skip and all advice, and give each project's checker and time")
    .option("--quiet", "print only the summary and errors")
    .option("--no-color", "no colours; NO_COLOR works too")
    .version(VERSION)
    .addHelpText("after", EPILOGUE)
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(inert).join("\n")) })
    .exitOverride()
    .parse(argv, { from: "user" });
  return { paths: command.args, flags: command.opts<Flags>() };
}
