import fs from "node:fs";
import type { Tier } from "./catalog/assumptions.js";
import { FORMATTER_NAMES } from "./catalog/formatters.js";
import { LEVELS, type Level } from "./catalog/rules.js";
import {
  RECOMMENDED,
  TRANSFORM_CHOICES,
  TRANSFORM_NAMES,
  type TransformChoice,
  type TransformName,
} from "./catalog/transforms.js";
import { causeOf, UsageError } from "./errors.js";
import { absolute, realPath, realSpelling } from "./file-paths.js";
import { didYouMean } from "./text/suggest.js";

export const CHECKER_CHOICES = ["auto", "native", "bundled"] as const;
export type CheckerChoice = (typeof CHECKER_CHOICES)[number];

export const FORMATTER_CHOICES = ["auto", ...FORMATTER_NAMES, "none"] as const;
export type FormatterChoice = (typeof FORMATTER_CHOICES)[number];

export const DEFAULT_TIMEOUT = 120;
export const MOST_TEST_RUNS = 100;

/** The command line's flags by the same names, and hooks for what it prints to stderr. */
export interface Options {
  /** Files, folders or globs. Default: the working folder. */
  paths?: readonly string[] | undefined;
  /** Default: `["type-argument"]`. */
  transforms?: readonly TransformChoice[] | undefined;
  write?: boolean | undefined;
  /** With `write`, a shell command. Only the rewrites with which it passes are kept. */
  testCommand?: string | undefined;
  exact?: boolean | undefined;
  unsafe?: boolean | undefined;
  audit?: boolean | undefined;
  /** The least level of finding to report. Implies `audit`. Default: `"advice"`. */
  auditLevel?: Level | undefined;
  project?: string | undefined;
  ignore?: readonly string[] | undefined;
  /** Whether it is an error that no source file matches. Default: `true`. */
  errorOnUnmatched?: boolean | undefined;
  since?: string | undefined;
  /** Such as `"2/4"`. */
  shard?: string | undefined;
  /** Default: `"auto"`, which runs the formatter that the project has configured. */
  formatter?: FormatterChoice | undefined;
  /** Short for `formatter: "prettier"`. */
  prettier?: boolean | undefined;
  checker?: CheckerChoice | undefined;
  /** The most seconds that one project may take to check. Default: 120. */
  timeout?: number | string | undefined;
  /** Default: `process.cwd()`. */
  cwd?: string | undefined;
  /** The step that is about to start, or that is still going. */
  onProgress?: ((message: string) => void) | undefined;
  onWarning?: ((message: string) => void) | undefined;
  /** What `--verbose` prints, such as each project's checker and time. */
  onDetail?: ((message: string) => void) | undefined;
}

export interface Shard {
  /** One-based. */
  index: number;
  count: number;
}

/** What a person chose in a review. A call's id is its index in its file. */
export interface Choices {
  allows: (path: string, callId: number, transform: TransformName) => boolean;
  /** Whether the call is to get an ignore comment. */
  ignores: (path: string, callId: number) => boolean;
}

/** Options once checked and filled in. */
export interface Plan {
  cwd: string;
  paths: readonly string[];
  transforms: readonly TransformName[];
  /** Those of them that `recommended` holds to the rewrites that are worth a review. */
  restrained: readonly TransformName[];
  /** Whether no transform was named, so that the summary should mention `recommended`. */
  isDefault: boolean;
  tier: Tier;
  write: boolean;
  testCommand: string | undefined;
  audit: boolean;
  auditLevel: Level;
  formatter: FormatterChoice;
  project: string | undefined;
  ignore: readonly string[];
  errorOnUnmatched: boolean;
  since: string | undefined;
  choices?: Choices | undefined;
  shard: Shard | undefined;
  checker: CheckerChoice;
  /** In seconds. */
  timeout: number;
  onProgress: (message: string) => void;
  onWarning: (message: string) => void;
  onDetail: (message: string) => void;
}

export function oneOf<T extends string>(what: string, value: string, choices: readonly T[]): T {
  const known = choices.find((choice) => choice === value);
  if (known) return known;
  throw new UsageError(`Unknown ${what} "${value}".${didYouMean(value, choices)} Choose from: ${choices.join(", ")}.`);
}

function transformsFrom(names: readonly string[]): TransformName[] {
  const choices = names.map((name) => oneOf("transform", name, TRANSFORM_CHOICES));
  const opposite = choices.find((name) => name === "mutating" || name === "loop" || name === "recommended");
  if (opposite && choices.includes("immutable"))
    throw new UsageError(`${opposite} and immutable undo each other. Ask for one of them.`);
  const asked = choices.flatMap((name) => (name === "recommended" ? RECOMMENDED : [name]));
  return TRANSFORM_NAMES.filter((name) => asked.includes(name));
}

/** A part of `recommended` that is named beside it writes all its forms. */
function restrainedAmong(choices: readonly string[]): TransformName[] {
  return choices.includes("recommended") ? ["loop", ...RECOMMENDED.filter((name) => !choices.includes(name))] : [];
}

function shardFrom(text: string): Shard {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split("/").map(Number) : [];
  if (index < 1 || index > count)
    throw new UsageError(`--shard takes i/n with i from 1 to n, such as 2/4, not "${text}".`);
  return { index, count };
}

function formatterFrom({ formatter = "auto", prettier }: Options): FormatterChoice {
  const choice = oneOf("formatter", formatter, FORMATTER_CHOICES);
  if (!prettier) return choice;
  if (choice === "auto" || choice === "prettier") return "prettier";
  throw new UsageError(`--prettier and --formatter ${choice} contradict each other. Ask for one of them.`);
}

function timeoutFrom(given: number | string): number {
  const seconds = Number(given);
  if (Number.isFinite(seconds) && seconds > 0) return seconds;
  throw new UsageError(`--timeout takes a number of seconds above 0, such as 300, not "${given}".`);
}

function testCommandFrom({ testCommand, write }: Options): string | undefined {
  if (testCommand === undefined) return undefined;
  if (!testCommand.trim()) throw new UsageError('--test-command takes a command, such as "npm test".');
  if (!write) throw new UsageError("--test-command runs on written files, so it needs --write or --interactive.");
  return testCommand;
}

function projectFrom(input: string, cwd: string): string {
  const given = absolute(cwd, input);
  const config = fs.existsSync(given) && fs.statSync(given).isDirectory() ? absolute(given, "tsconfig.json") : given;
  if (!fs.existsSync(config)) throw new UsageError(`--project: there is no tsconfig at "${input}".`);
  return realSpelling(config);
}

function workingFolder(cwd: string): string {
  try {
    return realPath(cwd);
  } catch (error) {
    throw new UsageError(`Cannot work in "${cwd}": ${causeOf(error)}.`);
  }
}

export function planFrom(options: Options): Plan {
  if (options.exact && options.unsafe)
    throw new UsageError("--exact and --unsafe contradict each other. Ask for one of them.");
  const cwd = workingFolder(options.cwd ?? process.cwd());
  const ignoreMessage = (): void => undefined;
  return {
    cwd,
    paths: options.paths?.length ? options.paths : ["."],
    transforms: transformsFrom(options.transforms ?? ["type-argument"]),
    restrained: restrainedAmong(options.transforms ?? []),
    isDefault: options.transforms === undefined,
    tier: options.exact ? "exact" : options.unsafe ? "unsafe" : "default",
    write: options.write ?? false,
    testCommand: testCommandFrom(options),
    audit: options.audit ?? options.auditLevel !== undefined,
    auditLevel: oneOf("audit level", options.auditLevel ?? "advice", LEVELS),
    formatter: formatterFrom(options),
    project: options.project === undefined ? undefined : projectFrom(options.project, cwd),
    ignore: options.ignore ?? [],
    errorOnUnmatched: options.errorOnUnmatched ?? true,
    since: options.since,
    shard: options.shard === undefined ? undefined : shardFrom(options.shard),
    checker: oneOf("checker", options.checker ?? "auto", CHECKER_CHOICES),
    timeout: timeoutFrom(options.timeout ?? DEFAULT_TIMEOUT),
    onProgress: options.onProgress ?? ignoreMessage,
    onWarning: options.onWarning ?? ignoreMessage,
    onDetail: options.onDetail ?? ignoreMessage,
  };
}
