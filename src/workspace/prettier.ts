import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Prettier from "prettier";
import { UsageError } from "../errors.js";
import { foldersUpFrom, relative } from "../paths.js";
import type { Source } from "./source-files.js";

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

async function isIgnored(prettier: typeof Prettier, file: string): Promise<boolean> {
  const ignoreFiles = foldersUpFrom(path.dirname(file)).map((folder) => path.join(folder, ".prettierignore"));
  const verdicts = await Promise.all(
    ignoreFiles.filter((each) => existsSync(each)).map((ignorePath) => prettier.getFileInfo(file, { ignorePath })),
  );
  return verdicts.some((verdict) => verdict.ignored);
}

/** Formats the rewritten text, unless the original was not Prettier-clean: that would add unrelated changes. */
export async function formatIfWasClean(source: Source, rewritten: string, cwd: string): Promise<string> {
  const loaded = (await import(pathToFileURL(findPrettier(source.path, cwd)).href)) as { default: typeof Prettier };
  const prettier = loaded.default;
  if (await isIgnored(prettier, source.path)) return rewritten;
  const options = { ...(await prettier.resolveConfig(source.path, { editorconfig: true })), filepath: source.path };
  return (await prettier.check(source.text, options)) ? prettier.format(rewritten, options) : rewritten;
}
