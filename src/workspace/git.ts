import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { causeOf, UsageError } from "../errors.js";
import { absolute } from "../paths.js";
import { EXTENSIONS } from "../syntax/file-kinds.js";

/** One-based and inclusive. A deletion between two lines has `first` one past `last`. */
export interface LineRange {
  first: number;
  last: number;
}

interface GitOutput {
  ok: boolean;
  stdout: string;
  stderr: string;
}

const SOURCE_PATHSPECS = EXTENSIONS.map((extension) => `*.${extension}`);
const C_ESCAPES: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

function git(cwd: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): GitOutput {
  const options = { cwd, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: Infinity } as const;
  const { error, status, stdout, stderr } = spawnSync(
    "git",
    ["-c", "core.quotePath=false", "-c", "core.splitIndex=false", ...args],
    options,
  );
  if (error)
    throw new UsageError(
      `--since needs git, which could not be started: ${causeOf(error)}. Install git, or drop --since.`,
    );
  return { ok: status === 0, stdout: stdout.replace(/\n$/, ""), stderr: stderr.trim() };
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
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-"));
  try {
    const env = {
      GIT_INDEX_FILE: path.join(scratch, "index"),
      GIT_OBJECT_DIRECTORY: scratch,
      GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(gitPath("objects")),
    };
    const index = gitPath("index");
    // Git compares the index's own time with its entries' to notice same-second edits.
    if (fs.existsSync(index)) fs.cpSync(index, env.GIT_INDEX_FILE, { preserveTimestamps: true });
    git(root, ["add", "--intent-to-add", "--ignore-errors", "."], env);
    const shape = [
      "--unified=0",
      "--inter-hunk-context=0",
      "--no-prefix",
      "--no-color",
      "--no-ext-diff",
      "--no-textconv",
      "--text",
    ];
    const diff = git(root, ["diff", "--find-renames", ...shape, base, "--", ...SOURCE_PATHSPECS], env);
    if (!diff.ok) throw new UsageError(`--since: git diff failed: ${diff.stderr}`);
    return diff.stdout;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

function unquote(name: string): string {
  if (!name.startsWith('"')) return name;
  return name.slice(1, -1).replace(/\\([0-7]{3}|.)/g, (_, escape: string) => {
    return escape.length === 3 ? String.fromCharCode(Number.parseInt(escape, 8)) : (C_ESCAPES[escape] ?? escape);
  });
}

/** The lines of each file that differ from the merge base of `ref` and HEAD, committed or not. */
export function changedLinesSince(ref: string, cwd: string): Map<string, LineRange[]> {
  const root = git(cwd, ["rev-parse", "--show-toplevel"]);
  if (!root.ok)
    throw new UsageError(
      `--since needs a git repository. Run it inside one, or drop --since. Git says: ${root.stderr}`,
    );
  const changed = new Map<string, LineRange[]>();
  for (const section of diffWorkingTree(root.stdout, mergeBaseWith(ref, root.stdout)).split("\ndiff --git ")) {
    const name = /\n\+\+\+ ([^\t\n]+)/.exec(section)?.[1];
    const ranges = [...section.matchAll(/\n@@ -\S+ \+(\d+)(?:,(\d+))? @@/g)].map(([, line, count = "1"]) =>
      count === "0"
        ? { first: Number(line) + 1, last: Number(line) }
        : { first: Number(line), last: Number(line) + Number(count) - 1 },
    );
    if (name) changed.set(absolute(root.stdout, unquote(name)), ranges);
  }
  return changed;
}
