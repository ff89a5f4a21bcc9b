import { createRequire } from "node:module";
import { UsageError } from "../errors.js";
import { relative } from "../paths.js";

/** The entry point of the Prettier that a file's own project has installed. */
export function findPrettier(file: string, cwd: string): string {
  try {
    return createRequire(file).resolve("prettier");
  } catch {
    throw new UsageError(
      `--prettier: Prettier is not installed for ${relative(cwd, file)}. Install it in the project, or drop --prettier.`,
    );
  }
}
