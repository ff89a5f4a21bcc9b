/* Reads from a formatter's arguments which files it formats, and how. */

import fs from "node:fs";
import { convertPathToPattern, globbySync } from "globby";
import type { FormatterName } from "../../catalog/formatters.js";
import { absolute, isInside, relative } from "../../file-paths.js";
import type { Command } from "./commands.js";
import type { Formatter, Invocation } from "./formatter.js";

export interface FormatCommand extends Invocation {
  name: FormatterName;
  /** Files, folders and globs. None if they come from a pipe, a variable or a hook, or are the whole folder. */
  paths: readonly string[];
}

/** Nothing if the command does not format. */
export function readArguments({ name, args, folder, glob }: Command, formatter: Formatter): FormatCommand | undefined {
  const flags: string[] = [];
  const words: string[] = [];
  const unread = [...args];
  for (let word = unread.shift(); word !== undefined; word = unread.shift()) {
    if (!word.startsWith("-")) words.push(word);
    else if (!word.includes("=") && formatter.flagWithValue.test(word)) flags.push(`${word}=${unread.shift()}`);
    else flags.push(word);
  }
  const named = formatter.pathsAmong ? formatter.pathsAmong(words, flags) : words;
  if (!named) return undefined;
  const paths = named.some((each) => each.includes("$") || each === "{}") ? [] : named;
  const counting = flags.filter((flag) => formatter.flagThatCounts.test(flag));
  return { name, root: folder, flags: counting, paths: glob ? [glob] : paths };
}

/** The globber is let only into the folders on the way to the file. */
export function reaches({ root, paths }: FormatCommand, file: string): boolean {
  const patterns = paths.flatMap((each) => {
    const literal = absolute(root, each);
    if (!fs.existsSync(literal)) return each;
    return isInside(literal, file) ? convertPathToPattern(relative(root, file)) : [];
  });
  // With no paths, or only some to leave out, it takes everything.
  if (paths.every((each) => each.startsWith("!"))) patterns.unshift("**");
  const read = (each: string): fs.Dirent[] =>
    isInside(each, file) ? fs.readdirSync(each, { withFileTypes: true }) : [];
  const found = globbySync(patterns, {
    cwd: root,
    dot: true,
    suppressErrors: true,
    fs: { ...fs, readdirSync: read as unknown as typeof fs.readdirSync },
  });
  return found.some((name) => absolute(root, name) === file);
}
