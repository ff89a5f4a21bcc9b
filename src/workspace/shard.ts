import type { Shard } from "../options.js";

/**
 * One of `count` consecutive runs of projects with about the same number of files.
 * Consecutive, so that the shards' reports in order are the whole report.
 */
export function sliceFor<T extends { files: readonly unknown[] }>(
  projects: readonly T[],
  { index, count }: Shard,
): T[] {
  const total = projects.reduce((sum, project) => sum + project.files.length, 0);
  let filesBefore = 0;
  return projects.filter(({ files }) => {
    const middle = filesBefore + files.length / 2;
    filesBefore += files.length;
    return Math.floor((middle / total) * count) === index - 1;
  });
}
