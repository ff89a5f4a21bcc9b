/* The first stage of a run: which files there are, and which of them mention reduce. */

import { basename } from "node:path";
import { causeOf, UsageError, type Failure } from "../errors.js";
import { isInside } from "../file-paths.js";
import type { Plan } from "../options.js";
import type { LeftOut } from "../result.js";
import { isComponent, isJavaScript, isSource } from "../syntax/file-kinds.js";
import { findFiles } from "./find-files.js";
import { changedLinesSince, type LineRange } from "./git/changed-lines.js";
import { leftOutAmong } from "./left-out.js";
import { readIfMentionsReduce, sizeProblemOf, type Source } from "./source-files.js";

/** What a run has to work on, found without loading any compiler. Paths are absolute. */
export interface Survey {
  fileCount: number;
  /** The files that mention reduce. */
  sources: Source[];
  /** With `--since`, the lines that changed in each source. */
  changedLines: Map<string, LineRange[]> | undefined;
  leftOut: LeftOut[];
  /** Whether the user gave this file or folder, or a path inside it. */
  isNamed: (path: string) => boolean;
  errors: Failure[];
}

function tsconfigAdvice(inputs: readonly string[]): string | undefined {
  const config = inputs.find((input) => /^[tj]sconfig.*\.json$/.test(basename(input)));
  return config && `"${config}" is a tsconfig, not a source file. To check under it, pass \`-p ${config}\`.`;
}

function nothingMatched(inputs: readonly string[]): UsageError {
  const advice =
    tsconfigAdvice(inputs) ?? "Declaration files, node_modules, and what .gitignore or --ignore names are left out.";
  return new UsageError(`No source file matched ${inputs.map((input) => `"${input}"`).join(", ")}. ${advice}`);
}

export function survey(plan: Plan): Survey {
  plan.onProgress("Finding files");
  const changedLines = plan.since === undefined ? undefined : changedLinesSince(plan.since, plan.cwd);
  const { files, named, nestedRepositories, errors } = findFiles(plan.paths, plan.ignore, plan.cwd);
  const sources = files.filter((file) => isSource(file) || isComponent(file));
  const isUnmatched = !sources.length && !nestedRepositories.length && !errors.length;
  if (isUnmatched && plan.errorOnUnmatched) throw nothingMatched(plan.paths);
  const advice = tsconfigAdvice(plan.paths);
  if (advice && !plan.project) plan.onWarning(advice);

  const isChanged = (file: string): boolean => changedLines?.has(file) ?? true;
  const needsJavaScript =
    plan.audit || plan.transforms.some((name) => name !== "type-argument" && name !== "infer-type");
  const toRead = sources.filter((file) => isChanged(file) && (needsJavaScript || !isJavaScript(file)));
  const cannotRead = (file: string, cause: string): [] => {
    errors.push({ path: file, message: `cannot read the file: ${cause}` });
    return [];
  };
  const mentioning = toRead.flatMap((file) => {
    try {
      return readIfMentionsReduce(file) ?? [];
    } catch (error) {
      return cannotRead(file, causeOf(error));
    }
  });
  const leftOut = leftOutAmong(mentioning, named, plan);
  const leftOutFiles = new Set(leftOut.map(({ path }) => path));
  const kept = mentioning.flatMap((source) => {
    if (leftOutFiles.has(source.path)) return [];
    const problem = sizeProblemOf(source);
    return problem ? cannotRead(source.path, problem) : source;
  });
  return {
    fileCount: sources.filter((file) => isChanged(file) && !leftOutFiles.has(file)).length,
    sources: kept,
    changedLines,
    leftOut: [...leftOut, ...nestedRepositories.map((path): LeftOut => ({ path, reason: "nested-repository" }))],
    isNamed: (path) => named.some((each) => isInside(path, each)),
    errors,
  };
}
