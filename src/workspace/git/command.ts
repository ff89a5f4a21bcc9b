import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { nearestHolding } from "../../file-paths.js";

export interface GitOutput {
  ok: boolean;
  stdout: string;
  stderr: string;
  /** Why git could not be started, if it could not. */
  error: Error | undefined;
}

/** Variables that change what a pathspec matches, or the shape of a diff. */
const OUTPUT_VARIABLES = [
  "GIT_LITERAL_PATHSPECS",
  "GIT_GLOB_PATHSPECS",
  "GIT_NOGLOB_PATHSPECS",
  "GIT_ICASE_PATHSPECS",
  "GIT_DIFF_OPTS",
];
/** A hook inherits these, and they are wrong once it changes folder. */
const LOCATION_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"];
const SETTINGS = ["core.quotePath=false", "core.splitIndex=false", "core.fsmonitor="];

/** Runs git so that its answer depends on the repository, and not on how we were called. */
export function git(
  cwd: string,
  args: readonly string[],
  { env = {}, input = "" }: { env?: NodeJS.ProcessEnv; input?: string } = {},
): GitOutput {
  const dropped = [...OUTPUT_VARIABLES, ...(nearestHolding(cwd, ".git") ? LOCATION_VARIABLES : [])];
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !dropped.includes(name)));
  const { error, status, stdout, stderr } = spawnSync("git", [...SETTINGS.flatMap((each) => ["-c", each]), ...args], {
    cwd,
    env: { ...inherited, ...env },
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (error && status === null) return { ok: false, stdout: "", stderr: "", error };
  return { ok: status === 0, stdout: stdout.replace(/\n$/, ""), stderr: stderr.trim(), error: undefined };
}

/** For what git must write, so that the repository stays untouched. */
export function inScratchFolder<T>(work: (scratch: string) => T): T {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-"));
  try {
    return work(scratch);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
