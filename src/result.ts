import type { Assumption } from "./catalog/assumptions.js";
import type { FormatterName } from "./catalog/formatters.js";
import type { Reason } from "./catalog/reasons.js";
import type { Level, Rule } from "./catalog/rules.js";
import type { TransformName } from "./catalog/transforms.js";
import type { UnresolvedCause } from "./catalog/unresolved-causes.js";

/**
 * One-based, in the text before any rewrite. Columns count UTF-16 code units, and the end is exclusive.
 * A call's location runs from its method name to its closing parenthesis.
 */
export interface Location {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Replacement extends Location {
  text: string;
}

export interface RewrittenSite extends Location {
  transform: TransformName;
  status: "rewritten";
  assumes: Assumption[];
  /** Everything that the run changes in this call and its reducer. */
  replacements: Replacement[];
  /** Present when the transform left a part of its work, such as one of two casts. It says why. */
  remainder?: Skip;
}

export interface Skip {
  reason: Reason;
  message: string;
  /** For `unresolved-type`, why it cannot be resolved. */
  cause?: UnresolvedCause;
  /** With `cause`, the package, module or name where the type was lost, if that is known. */
  missing?: string;
}

export interface SkippedSite extends Location, Skip {
  transform: TransformName;
  status: "skipped";
  /** Present when `--unsafe` gives a verified rewrite. */
  unlockedBy?: "unsafe";
}

export type Site = RewrittenSite | SkippedSite;

export interface Finding extends Location {
  rule: Rule;
  level: Level;
  message: string;
  /** Present when that transform gives a verified rewrite that settles the finding. */
  fixedBy?: TransformName;
}

export interface FileResult {
  /** Relative to the working folder, with forward slashes. */
  path: string;
  /** Relative to the git repository's root; outside a repository, the same as `path`. */
  repositoryPath: string;
  /** A unified diff. Absent when the file does not change. */
  diff?: string;
  /** For a UTF-16 file, the diff of its bytes, which is what `git apply` needs. */
  byteDiff?: string;
  /** Present when the project's formatter had the last word on the new text. */
  formatter?: FormatterName;
  /** Present when the file has a formatter, which did not format the new text. */
  unformatted?: true;
  sites: Site[];
  findings: Finding[];
}

export interface FileError {
  path: string;
  repositoryPath: string;
  message: string;
}

/** A file with reduce, or a repository's folder, that is examined only when it is named. */
export interface LeftOut {
  path: string;
  reason: "build-output" | "generated" | "vendored" | "minified" | "nested-repository";
}

export interface Counts {
  calls: number;
  rewritten: number;
  skipped: number;
  findings: number;
}

export interface PackageResult extends Counts {
  name: string;
  path: string;
}

export interface Summary extends Counts {
  files: number;
  errors: number;
  /** When no transform is named: the calls that `recommended` would look at for a better form. Absent if none, except in a shard. */
  improvable?: number;
  /** Calls in templates. Absent if none, except in a shard. */
  notExamined?: number;
}

export interface ReviewCounts {
  offered: number;
  accepted: number;
  /** Those that were given an ignore comment. */
  ignored: number;
}

export interface Result {
  version: 1;
  /** Whether the rewrites were applied to the files. */
  written: boolean;
  summary: Summary;
  /** Present after `--interactive`. */
  review?: ReviewCounts;
  packages: PackageResult[];
  files: FileResult[];
  /** Vue, Svelte and Astro files with a reduce call in the template, which is not examined. */
  notExamined: string[];
  /** Files that mention reduce, and that an error, such as a broken config, kept from being checked. */
  unchecked: string[];
  leftOut: LeftOut[];
  errors: FileError[];
}
