/* The command that a dry run prints, spelled for the platform's shell. */

import type { Flags } from "./flags.js";

function quotedForPosix(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** cmd.exe passes single quotes on to the program, and PowerShell makes a list of words with a comma. */
function quotedForWindows(word: string): string {
  if (/^[\w+:./-]+$/.test(word)) return word;
  // cmd.exe expands `%name%` even between quotes, so such a word is closed around an escaped `%`.
  const parts = /%.+%/.test(word) ? word.split("%") : [word];
  const escaped = (part: string): string => part.replace(/\\+(?="|$)/g, "$&$&").replaceAll('"', '""');
  return parts.map((part) => part && `"${escaped(part)}"`).join("^%") || '""';
}

/** After a one-off `npx --package`, the tool is not on the path. npm tells how it was started. */
function launcher(): string[] {
  const { npm_config_package: source, npm_lifecycle_script: script = "" } = process.env;
  const isOneOff = source && !source.includes("\n") && /^\W?reduce-codemod\b/.test(script);
  return isOneOff ? ["npx", "--package", source] : [];
}

/** The command that applies what this dry run shows: the same choice of work, without the choice of report. */
export function applyCommandFor(paths: readonly string[], flags: Flags, platform = process.platform): string {
  const valued = {
    transform: flags.transform?.join(","),
    project: flags.project,
    since: flags.since,
    shard: flags.shard,
    formatter: flags.formatter === "auto" ? undefined : flags.formatter,
    checker: flags.checker === "auto" ? undefined : flags.checker,
    timeout: flags.timeout,
  };
  const words = [
    ...launcher(),
    "reduce-codemod",
    ...paths.map((path) => (path.startsWith("-") ? `./${path}` : path)),
    ...Object.entries(valued).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, value])),
    ...(flags.ignore ?? []).flatMap((glob) => ["--ignore", glob]),
    ...(["exact", "unsafe", "prettier"] as const).filter((name) => flags[name]).map((name) => `--${name}`),
    "--write",
  ];
  return words.map(platform === "win32" ? quotedForWindows : quotedForPosix).join(" ");
}
