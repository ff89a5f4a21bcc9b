/** A file before and after its rewrites. */
export interface Change {
  path: string;
  before: string;
  after: string;
}

export interface Job extends Change {
  /** The folder that the project runs its formatter from. */
  root: string;
}

/** `declined`: the file was not clean before, or the formatter is told to leave it alone. */
export type Verdict =
  { status: "formatted"; text: string } | { status: "declined" } | { status: "failed"; cause: string };

export interface Formatter {
  packageName: string;
  configNames: readonly string[];
  /** The key of package.json that may hold its config. */
  manifestKey?: string;
  /** A package.json script that runs it, which is all the configuration that its defaults need. */
  script: RegExp;
  /** Whether a config file only refines one further up. */
  isNested?: (config: string) => boolean;
  /** One verdict for each job. `installation` is the package's folder. Throws if it fails as a whole. */
  format: (installation: string, jobs: readonly Job[], timeout: number) => Verdict[];
}
