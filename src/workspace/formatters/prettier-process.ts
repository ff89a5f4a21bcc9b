/* The script that runs a project's Prettier, 2 or later: a request on stdin, and the verdicts on descriptor 3. */

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { json } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import type * as Prettier from "prettier";
import { causeOf } from "../../errors.js";
import type { Job, Verdict } from "./formatter.js";

export interface Request {
  installation: string;
  jobs: readonly Job[];
}

const { installation, jobs } = (await json(process.stdin)) as Request;
const entry = createRequire(`${installation}/`).resolve("prettier");
const { default: prettier } = (await import(pathToFileURL(entry).href)) as { default: typeof Prettier };

/** Formatting options, and the flags that only the command line has. */
interface Flags extends Prettier.Options {
  config?: string | false;
  configPrecedence?: string;
  editorconfig?: boolean;
  ignorePath?: string[];
  plugin?: string[];
}

async function isIgnored(file: string, { ignorePath: ignoreFiles = [".prettierignore"] }: Flags): Promise<boolean> {
  for (const ignorePath of ignoreFiles)
    if ((await prettier.getFileInfo(file, { ignorePath: path.resolve(ignorePath), resolveConfig: false })).ignored)
      return true;
  return false;
}

async function optionsFor(file: string, flags: Flags): Promise<Prettier.Options> {
  const { config, configPrecedence, editorconfig = true, plugin, ...own } = flags;
  const given = { ...own, ...(plugin && { plugins: plugin }) };
  if (config === false) return given;
  const configured = await prettier.resolveConfig(file, { editorconfig, config: config && path.resolve(config) });
  if (configPrecedence === "prefer-file") return configured ?? given;
  return configPrecedence === "file-override" ? { ...given, ...configured } : { ...configured, ...given };
}

async function verdictOn({ path: file, before, after, root, flags }: Job): Promise<Verdict> {
  // Prettier looks for plugins, and for what the flags name, from the working folder.
  process.chdir(root);
  if (await isIgnored(file, flags)) return { status: "declined" };
  const options = { ...(await optionsFor(file, flags)), filepath: file };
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
