import type { Limits } from "../processes.js";
import type { Command } from "./commands.js";

/** A file before and after its rewrites. */
export interface Change {
  path: string;
  before: string;
  after: string;
}

/** A command's flags, by the names of the formatter's options. */
export type Flags = Readonly<Record<string, unknown>>;

/** One way in which a project runs its formatter. */
export interface Invocation {
  /** The folder that it runs from. */
  root: string;
  flags: Flags;
}

export type Job = Change & Invocation;

/** `declined`: the file was not clean before, or the formatter is told to leave it alone. */
export type Verdict =
  { status: "formatted"; text: string } | { status: "declined" } | { status: "failed"; cause: string };

export interface Formatter {
  packageName: string;
  configNames: readonly string[];
  /** The key of package.json that may hold its config. */
  manifestKey?: string;
  /** A script or a lint-staged entry that runs it, which is all the configuration that its defaults need. */
  script: RegExp;
  /** Whether a config file only refines one further up. */
  isNested?: (config: string) => boolean;
  /** For a formatter whose flags matter. `root` holds its config, and `commands` are nearest first. */
  invocationsFor?: (file: string, root: string, commands: readonly Command[], cwd: string) => Invocation[];
  /** One verdict for each job. `installation` is the package's folder. Rejects if it fails as a whole. */
  format: (installation: string, jobs: readonly Job[], limits: Limits) => Promise<Verdict[]>;
}
