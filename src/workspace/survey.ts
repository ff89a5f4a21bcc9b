import { causeOf, UsageError, type Failure } from "../errors.js";
import type { Plan } from "../options.js";
import { isComponent, isJavaScript, isSource } from "../syntax/file-kinds.js";
import { findFiles } from "./find-files.js";
import { changedLinesSince, type LineRange } from "./git.js";
import { readIfMentionsReduce, type Source } from "./source-files.js";

/** What a run has to work on, found without loading any compiler. Paths are absolute. */
export interface Survey {
  fileCount: number;
  /** The files that mention reduce. */
  sources: Source[];
  /** The components that do. */
  notExamined: string[];
  /** With `--since`, the lines that changed in each source. */
  changedLines: Map<string, LineRange[]> | undefined;
  errors: Failure[];
}

export function survey(plan: Plan): Survey {
  const changedLines = plan.since === undefined ? undefined : changedLinesSince(plan.since, plan.cwd);
  const { files, errors } = findFiles(plan.paths, plan.ignore, plan.cwd);
  const [sources, components] = [files.filter(isSource), files.filter(isComponent)];
  if (!sources.length && !components.length && !errors.length) {
    const asked = plan.paths.map((input) => `"${input}"`).join(", ");
    throw new UsageError(
      `No source file matched ${asked}. Declaration files, node_modules, and what .gitignore or --ignore names are left out.`,
    );
  }
  const isChanged = (file: string): boolean => changedLines?.has(file) ?? true;
  const needsJavaScript = plan.audit || plan.transforms.some((name) => name === "mutating" || name === "immutable");
  const toRead = [...sources, ...components].filter(
    (file) => isChanged(file) && (needsJavaScript || !isJavaScript(file)),
  );
  const mentioning = toRead.flatMap((file) => {
    try {
      return readIfMentionsReduce(file) ?? [];
    } catch (error) {
      errors.push({ path: file, message: `cannot read the file: ${causeOf(error)}` });
      return [];
    }
  });
  return {
    fileCount: sources.filter(isChanged).length,
    sources: mentioning.filter(({ path }) => !isComponent(path)),
    notExamined: mentioning.map(({ path }) => path).filter(isComponent),
    changedLines,
    errors,
  };
}
