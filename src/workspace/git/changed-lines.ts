import fs from "node:fs";
import path from "node:path";
import { parsePatch } from "diff";
import { causeOf, UsageError } from "../../errors.js";
import { absolute, realSpelling } from "../../file-paths.js";
import { EXTENSIONS } from "../../syntax/file-kinds.js";
import { git, inScratchFolder } from "./command.js";

/** One-based and inclusive. A deletion between two lines has `first` one past `last`. */
export interface LineRange {
  first: number;
  last: number;
}

const SOURCE_PATHSPECS = EXTENSIONS.map((extension) => `*.${extension}`);

/** Before the first commit, HEAD names no commit, and everything is new. */
function emptyTreeIfUnborn(ref: string, root: string): string | undefined {
  if (ref !== "HEAD" || git(root, ["rev-parse", "--verify", "--quiet", "HEAD"]).ok) return undefined;
  return git(root, ["hash-object", "-t", "tree", "--stdin"]).stdout;
}

function mergeBaseWith(ref: string, merging: readonly string[], root: string): string {
  const fetchHistory =
    "This clone is shallow: run `git fetch --unshallow`, or set `fetch-depth: 0` on actions/checkout.";
  const isShallow = (): boolean => git(root, ["rev-parse", "--is-shallow-repository"]).stdout === "true";
  const commit = git(root, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`]);
  if (!commit.ok) {
    const advice = isShallow()
      ? fetchHistory
      : "Check the spelling, or get it with `git fetch`; a remote branch is named like origin/main.";
    throw new UsageError(`--since: git does not know the ref "${ref}". ${advice}`);
  }
  const base = git(root, ["merge-base", commit.stdout, "HEAD", ...merging]);
  if (base.ok) return base.stdout;
  throw new UsageError(
    `--since: "${ref}" and HEAD have no commit in common. ${isShallow() ? fetchHistory : "Name the branch that this work started from."}`,
  );
}

function gitPath(root: string, name: string): string {
  return path.resolve(root, git(root, ["rev-parse", "--git-path", name]).stdout);
}

/** The other parents of the next commit, while a merge waits for it. */
function commitsBeingMerged(root: string): string[] {
  const file = gitPath(root, "MERGE_HEAD");
  return fs.existsSync(file) ? (fs.readFileSync(file, "utf8").match(/^\w+/gm) ?? []) : [];
}

/** A scratch index lets git see untracked files and unstaged renames, and leaves the repository untouched. */
function diffWorkingTree(root: string, base: string): string {
  return inScratchFolder((scratch) => {
    const env = {
      GIT_INDEX_FILE: path.join(scratch, "index"),
      GIT_OBJECT_DIRECTORY: scratch,
      GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(gitPath(root, "objects")),
    };
    const index = gitPath(root, "index");
    // Git compares the index's own time with its entries' to notice same-second edits.
    if (fs.existsSync(index)) fs.cpSync(index, env.GIT_INDEX_FILE, { preserveTimestamps: true });
    git(root, ["add", "--intent-to-add", "--ignore-errors", "."], { env });
    const shape = [
      "--unified=0",
      "--inter-hunk-context=0",
      "--src-prefix=a/",
      "--dst-prefix=b/",
      "--no-color",
      "--no-ext-diff",
      "--no-textconv",
      "--text",
    ];
    const diff = git(root, ["diff", "--find-renames", ...shape, base, "--", ...SOURCE_PATHSPECS], { env });
    if (!diff.ok) throw new UsageError(`--since: git diff failed: ${diff.stderr}`);
    return diff.stdout;
  });
}

function linesChangedFrom(base: string, root: string): Map<string, LineRange[]> {
  const changed = new Map<string, LineRange[]>();
  for (const { newFileName = "", hunks } of parsePatch(diffWorkingTree(root, base))) {
    const ranges = hunks.map(({ newStart, newLines }) => ({ first: newStart, last: newStart + newLines - 1 }));
    const file = ranges.length && newFileName.startsWith("b/") && absolute(root, newFileName.slice("b/".length));
    if (file && fs.existsSync(file)) changed.set(realSpelling(file), ranges);
  }
  return changed;
}

function commonPart(a: LineRange, b: LineRange): LineRange[] {
  const [first, last] = [Math.max(a.first, b.first), Math.min(a.last, b.last)];
  const isDeletion = first === last + 1 && (a.first > a.last || b.first > b.last);
  return first <= last || isDeletion ? [{ first, last }] : [];
}

function changedInBoth(ours: Map<string, LineRange[]>, theirs: Map<string, LineRange[]>): Map<string, LineRange[]> {
  const common = new Map<string, LineRange[]>();
  for (const [file, own] of ours) {
    const ranges = own.flatMap((a) => (theirs.get(file) ?? []).flatMap((b) => commonPart(a, b)));
    if (ranges.length) common.set(file, ranges);
  }
  return common;
}

/** The lines of each file that differ from the merge base of `ref` and HEAD, committed or not. */
export function changedLinesSince(ref: string, cwd: string): Map<string, LineRange[]> {
  const root = git(cwd, ["rev-parse", "--show-toplevel"]);
  if (root.error)
    throw new UsageError(
      `--since needs git, which could not be started: ${causeOf(root.error)}. Install git, or drop --since.`,
    );
  if (!root.ok)
    throw new UsageError(
      `--since needs a git repository. Run it inside one, or drop --since. Git says: ${root.stderr}`,
    );
  const merging = commitsBeingMerged(root.stdout);
  const base = emptyTreeIfUnborn(ref, root.stdout) ?? mergeBaseWith(ref, merging, root.stdout);
  // What a merge commit itself changes is what none of its parents has.
  const bases = ref === "HEAD" ? [base, ...merging] : [base];
  return bases.map((each) => linesChangedFrom(each, root.stdout)).reduce(changedInBoth);
}
