import type { Limits } from "../processes.js";

/** One way in which a project runs its formatter. */
export interface Invocation {
  /** The folder that it runs from. */
  root: string;
  /** Those that bear on the result, each as `--name` or `--name=value`. */
  flags: readonly string[];
}

/** Some code before and after its rewrites. */
export interface Versions {
  before: string;
  after: string;
}

/** Code to format as if it were the file at `path`. */
export type Job = Invocation & Versions & { path: string };

/** `declined`: the formatter is told to leave the file alone, or does not know its language. */
export type Verdict =
  ({ status: "formatted" } & Versions) | { status: "declined" } | { status: "failed"; cause: string };

/** Jobs that share one start of a formatter. It may work on each as soon as it is added. */
export interface Batch {
  add(job: Job): void;
  /** One verdict for each job, in order. Rejects if it fails as a whole. */
  finish(limits: Limits): Promise<Verdict[]>;
  abandon?(): void;
}

export interface Formatter {
  packageName: string;
  configNames: readonly string[];
  /** The key of package.json that may hold its config. */
  manifestKey?: string;
  /** Whether a config file only refines one further up. */
  isNested?: (config: string) => boolean;
  /** The flags whose value may be the next word. */
  flagWithValue: RegExp;
  /** The flags that bear on the result. */
  flagThatCounts: RegExp;
  /** The paths among a command's other words. Nothing if that command does not format. */
  pathsAmong?: (words: readonly string[], flags: readonly string[]) => readonly string[] | undefined;
  /** The flags for a file that no command reaches. */
  defaultFlags?: (file: string, cwd: string) => string[];
  /** Whether it is worth cutting a file down to its rewritten statements. */
  isSlow?: boolean;
  /** `installation` is the package's folder. */
  start(installation: string): Batch;
}
