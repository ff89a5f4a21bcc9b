/* Reads how a project's commands run Prettier. */

import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { convertPathToPattern, globbySync } from "globby";
import { absolute, isInside, nearestHolding, relative } from "../../file-paths.js";
import type { Command } from "./commands.js";
import type { Flags, Invocation } from "./formatter.js";

/** Prettier as a command, and its arguments. After `run` the word is a script's name. */
export const PRETTIER_CALL = /(?<![\w.-]|run )prettier(?=\s|$)((?:"[^"]*"|'[^']*'|[^"'&|;<>])*)/;

const FLAGS_WITH_VALUES = [
  "arrow-parens",
  "embedded-language-formatting",
  "end-of-line",
  "experimental-operator-position",
  "object-wrap",
  "html-whitespace-sensitivity",
  "parser",
  "print-width",
  "prose-wrap",
  "quote-props",
  "tab-width",
  "trailing-comma",
  "config",
  "config-precedence",
  "ignore-path",
  "plugin",
  "plugin-search-dir",
  "cache-location",
  "cache-strategy",
  "log-level",
  "loglevel",
];
const SYNTAX = Object.fromEntries(
  FLAGS_WITH_VALUES.map((name) => [name, { type: "string", multiple: name === "plugin" || name === "ignore-path" }]),
) as Record<string, { type: "string"; multiple: boolean }>;

function wordsOf(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** A flag as the option of the same meaning: `--no-semi` as `semi: false`, `--tab-width 4` as `tabWidth: 4`. */
function asOption([flag, value]: [string, unknown]): [string, unknown] {
  const name = flag.replace(/^no-/, "").replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  if (flag.startsWith("no-")) return [name, false];
  return [name, typeof value === "string" && /^(\d+|true|false)$/.test(value) ? JSON.parse(value) : value];
}

/** The globber is let only into the folders on the way to the file. */
function covers(targets: readonly string[], folder: string, file: string): boolean {
  // The files come from a pipe, a variable or a hook.
  if (!targets.length || targets.some((target) => target.includes("$"))) return true;
  const patterns = targets.flatMap((target) => {
    const literal = absolute(folder, target);
    if (!fs.existsSync(literal)) return target;
    return isInside(literal, file) ? convertPathToPattern(relative(folder, file)) : [];
  });
  const read = (each: string): fs.Dirent[] =>
    isInside(each, file) ? fs.readdirSync(each, { withFileTypes: true }) : [];
  const found = globbySync(patterns, {
    cwd: folder,
    dot: true,
    suppressErrors: true,
    fs: { ...fs, readdirSync: read as unknown as typeof fs.readdirSync },
  });
  return found.some((name) => absolute(folder, name) === file);
}

function invocationsIn({ folder, text, glob }: Command, file: string): Invocation[] {
  return [...text.matchAll(new RegExp(PRETTIER_CALL, "g"))].flatMap(([, rest]) => {
    const words = wordsOf(rest!).filter((word) => word !== "--");
    const { values, positionals } = parseArgs({ args: words, options: SYNTAX, strict: false });
    const flags: Flags = Object.fromEntries(Object.entries(values).map(asOption));
    return (words.length || glob) && covers(glob ? [glob] : positionals, folder, file) ? { root: folder, flags } : [];
  });
}

/** The commands that reach the file. If none does, Prettier as a person would run it from the working folder. */
export function invocationsFor(file: string, root: string, commands: readonly Command[], cwd: string): Invocation[] {
  const scripted = commands.flatMap((command) => invocationsIn(command, file));
  if (scripted.length) return scripted;
  const folder = nearestHolding(cwd, ".prettierignore", ".git");
  const ignoreFile = folder && isInside(folder, file) && path.join(folder, ".prettierignore");
  return [{ root, flags: ignoreFile && fs.existsSync(ignoreFile) ? { ignorePath: [ignoreFile] } : {} }];
}
