import path from "node:path";
import { groupBy } from "../../collections.js";
import { causeOf, UsageError } from "../../errors.js";
import { nearestHolding, realPath, relative } from "../../file-paths.js";
import { git } from "./command.js";

/** The paths, from the repository's root, that git tracks and that are as the last commit has them. */
function committedIn(root: string): Set<string> {
  const tracked = git(root, ["ls-files", "-v", "-z"]);
  const status = git(root, ["--no-optional-locks", "status", "--porcelain", "-z", "-uno", "--no-renames"]);
  const failed = [tracked, status].find(({ ok }) => !ok);
  if (failed) throw new UsageError(`git failed in "${root}": ${failed.error ? causeOf(failed.error) : failed.stderr}`);
  // Under any other tag, such as that of `assume-unchanged`, git does not look for changes.
  const watched = tracked.stdout.split("\0").filter((entry) => entry.startsWith("H "));
  const committed = new Set(watched.map((entry) => entry.slice("H ".length)));
  for (const entry of status.stdout.split("\0")) committed.delete(entry.slice("XY ".length));
  return committed;
}

/** The files whose present text git could not restore. A link stands for the file that it leads to. */
export function uncommittedAmong(files: readonly string[]): string[] {
  const byRepository = groupBy(files, (file) => nearestHolding(path.dirname(realPath(file)), ".git"));
  return [...byRepository].flatMap(([root, group]) => {
    if (root === undefined) return group;
    const committed = committedIn(root);
    return group.filter((file) => !committed.has(relative(root, realPath(file))));
  });
}
