/* The script that runs a project's Prettier, 2 or later: a request on stdin, and the verdicts on descriptor 3. */

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { json } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import type * as Prettier from "prettier";
import { causeOf } from "../../errors.js";
import { foldersUpFrom } from "../../file-paths.js";
import type { Job, Verdict } from "./formatter.js";

export interface Request {
  installation: string;
  jobs: readonly Job[];
}

const { installation, jobs } = (await json(process.stdin)) as Request;
const entry = createRequire(`${installation}/`).resolve("prettier");
const { default: prettier } = (await import(pathToFileURL(entry).href)) as { default: typeof Prettier };

async function isIgnored(file: string): Promise<boolean> {
  const ignoreFiles = foldersUpFrom(path.dirname(file)).map((folder) => path.join(folder, ".prettierignore"));
  for (const ignorePath of ignoreFiles.filter((each) => fs.existsSync(each)))
    if ((await prettier.getFileInfo(file, { ignorePath })).ignored) return true;
  return false;
}

async function verdictOn({ path: file, before, after, root }: Job): Promise<Verdict> {
  // Prettier looks for plugins from the working folder.
  process.chdir(root);
  if (await isIgnored(file)) return { status: "declined" };
  const options = { ...(await prettier.resolveConfig(file, { editorconfig: true })), filepath: file };
  if (!(await prettier.check(before, options))) return { status: "declined" };
  const text = await prettier.format(after, options);
  // Some chains settle only in a second pass, and `prettier --check` would be that pass.
  return { status: "formatted", text: text === after ? text : await prettier.format(text, options) };
}

function verdictAfter(error: unknown): Verdict {
  const isUnknownLanguage = error instanceof Error && error.message.startsWith("No parser could be inferred");
  return isUnknownLanguage ? { status: "declined" } : { status: "failed", cause: causeOf(error) };
}

const verdicts: Verdict[] = [];
for (const job of jobs) verdicts.push(await verdictOn(job).catch(verdictAfter));
// A plugin may have left a timer or a worker running.
fs.createWriteStream("", { fd: 3 }).end(JSON.stringify(verdicts), () => process.exit());
