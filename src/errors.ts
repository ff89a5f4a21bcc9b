/** The request cannot be carried out as it stands. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** The test command cannot judge the rewrites. Files or output follow the message, one a line. */
export class TestCommandError extends UsageError {
  constructor(message: string, lines: readonly string[] = []) {
    super([message, ...lines.map((line) => `  ${line}`)].join("\n"));
  }
}

/** A person or a signal stopped the run, and no file is changed. */
export class Cancelled extends Error {
  override name = "Cancelled";
}

/** Why one file, by its absolute path, could not be processed. The others go on. */
export interface Failure {
  path: string;
  message: string;
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file size limit was reached",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[codeOf(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
