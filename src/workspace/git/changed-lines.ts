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

function mergeBaseWith(ref: string, root: string): string {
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
  const base = git(root, ["merge-base", commit.stdout, "HEAD"]);
  if (base.ok) return base.stdout;
  throw new UsageError(
    `--since: "${ref}" and HEAD have no commit in common. ${isShallow() ? fetchHistory : "Name the branch that this work started from."}`,
  );
}

/** A scratch index lets git see untracked files and unstaged renames, and leaves the repository untouched. */
function diffWorkingTree(root: string, base: string): string {
  const gitPath = (name: string): string => path.resolve(root, git(root, ["rev-parse", "--git-path", name]).stdout);
  return inScratchFolder((scratch) => {
    const env = {
      GIT_INDEX_FILE: path.join(scratch, "index"),
      GIT_OBJECT_DIRECTORY: scratch,
      GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(gitPath("objects")),
    };
    const index = gitPath("index");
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
  const base = emptyTreeIfUnborn(ref, root.stdout) ?? mergeBaseWith(ref, root.stdout);
  const changed = new Map<string, LineRange[]>();
  for (const { newFileName = "", hunks } of parsePatch(diffWorkingTree(root.stdout, base))) {
    const ranges = hunks.map(({ newStart, newLines }) => ({ first: newStart, last: newStart + newLines - 1 }));
    const file = ranges.length && newFileName.startsWith("b/") && absolute(root.stdout, newFileName.slice("b/".length));
    if (file && fs.existsSync(file)) changed.set(realSpelling(file), ranges);
  }
  return changed;
}
