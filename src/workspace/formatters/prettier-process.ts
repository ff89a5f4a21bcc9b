/* The script that runs a project's Prettier, 2 or later: a job on each line of stdin, and the verdicts on descriptor 3. */

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type * as Prettier from "prettier";
import { causeOf } from "../../errors.js";
import type { Job, Verdict } from "./formatter.js";

// On excerpts, optimising Prettier's code takes more time from the compiler's cores than it saves.
setFlagsFromString("--no-opt");

// The parent may be killed while it checks a project, and a config that hangs would keep this thread from noticing.
const watchParent = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, "SIGKILL"), 500)`;
new Worker(watchParent, { eval: true }).unref();

const installation = process.argv[2]!;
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

/** Each flag as the option of the same meaning: `--no-semi` as `semi: false`, `--tab-width=4` as `tabWidth: 4`. */
function readFlags(words: readonly string[]): Flags {
  const flags: Record<string, unknown> = {};
  for (const word of words) {
    const [, negation, dashed, value = "true"] = /^--(no-)?([^=]*)(?:=(.*))?/s.exec(word)!;
    const name = dashed!.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    if (negation) flags[name] = false;
    else if (name === "plugin" || name === "ignorePath") flags[name] = [flags[name] ?? [], value].flat();
    else flags[name] = /^(\d+|true|false)$/.test(value) ? JSON.parse(value) : value;
  }
  return flags;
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

async function verdictOn({ path: file, before, after, root, flags: words }: Job): Promise<Verdict> {
  // Prettier looks for plugins, and for what the flags name, from the working folder.
  process.chdir(root);
  const flags = readFlags(words);
  if (await isIgnored(file, flags)) return { status: "declined" };
  const options = { ...(await optionsFor(file, flags)), filepath: file };
  const text = await prettier.format(after, options);
  // Some chains settle only in a second pass, and `prettier --check` would be that pass.
  const settled = text === after ? text : await prettier.format(text, options);
  return { status: "formatted", before: await prettier.format(before, options), after: settled };
}

function verdictAfter(error: unknown): Verdict {
  const isUnknownLanguage = error instanceof Error && error.message.startsWith("No parser could be inferred");
  return isUnknownLanguage ? { status: "declined" } : { status: "failed", cause: causeOf(error) };
}

const verdicts: Verdict[] = [];
let unread = "";
// Not readline, which also breaks lines at a U+2028 in the code.
for await (const chunk of process.stdin.setEncoding("utf8")) {
  const lines = (unread + chunk).split("\n");
  unread = lines.pop()!;
  for (const line of lines) verdicts.push(await verdictOn(JSON.parse(line) as Job).catch(verdictAfter));
}
// A plugin may have left a timer or a worker running.
fs.createWriteStream("", { fd: 3 }).end(JSON.stringify(verdicts), () => process.exit());
