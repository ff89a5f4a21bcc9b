/*
 * Biome and oxfmt take many files only from the disk, and a dry run writes nothing in the project.
 * So they run in a temporary folder that holds the changed files, and links to everything around those.
 */

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { groupBy, unique } from "../../collections.js";
import { codeOf } from "../../errors.js";
import { foldersUpFrom, isInside, nearestHolding, realPath, relative } from "../../file-paths.js";
import { isCode, isComponent } from "../../syntax/file-kinds.js";
import type { Formatter, Job, Verdict } from "./formatter.js";
import { runScript } from "./run-script.js";

/** Windows allows a command line 32,767 characters, and other systems far more. */
const LONGEST_ARGUMENTS = process.platform === "win32" ? 30_000 : 200_000;

/** Biome's search for these passes over links. */
const SETTINGS_FILE = /^\.?biome\.jsonc?$|^\.(oxfmtrc\.jsonc?|editorconfig|\w*ignore)$/;

function link(target: string, name: string): void {
  const stats = fs.statSync(target, { throwIfNoEntry: false });
  if (stats?.isFile() && SETTINGS_FILE.test(path.basename(target))) return fs.copyFileSync(target, name);
  try {
    fs.symlinkSync(target, name, stats?.isDirectory() ? "junction" : "file");
  } catch (error) {
    // On Windows, a link to a file needs a privilege.
    if (codeOf(error) !== "EPERM") throw error;
    fs.copyFileSync(target, name);
  }
}

function buildMirror(top: string, files: readonly string[], mirrored: (path: string) => string): void {
  const folders = unique(files.flatMap((file) => foldersUpFrom(path.dirname(file)))).filter((each) =>
    isInside(top, each),
  );
  // The folders and files come first, so that no write can go through a link into the project.
  for (const folder of folders) fs.mkdirSync(mirrored(folder), { recursive: true });
  for (const file of files) fs.writeFileSync(mirrored(file), "");
  for (const folder of folders) {
    const entries = fs.readdirSync(folder).filter((name) => !isCode(name) || name.includes(".config."));
    for (const entry of entries.map((name) => path.join(folder, name)))
      if (!fs.existsSync(mirrored(entry))) link(entry, mirrored(entry));
  }
}

function inBatches(names: readonly string[]): string[][] {
  let length = 0;
  return [...groupBy(names, (name) => Math.floor((length += name.length + 3) / LONGEST_ARGUMENTS)).values()];
}

/** A formatter that takes a file on removes these blank lines. In a component it may see only the script. */
const untidied = ({ path: file, before }: Job): string => (isComponent(file) ? before : `${before}\n\n`);

function formatUnder(root: string, jobs: readonly Job[], command: readonly string[], timeout: number): Verdict[] {
  // A config may extend one further up, as far as the repository goes.
  const top =
    nearestHolding(root, ".git") ??
    foldersUpFrom(root).findLast((each) => fs.existsSync(path.join(each, "node_modules"))) ??
    root;
  const scratch = realPath(fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-")));
  const mirrored = (real: string): string => path.join(scratch, relative(top, real));
  const formatAll = (some: readonly Job[], textOf: (job: Job) => string): Map<Job, string> => {
    for (const job of some) fs.writeFileSync(mirrored(job.path), textOf(job));
    for (const names of inBatches(some.map((job) => `./${relative(root, job.path)}`)))
      runScript([...command, ...names], { cwd: mirrored(root), timeout });
    return new Map(some.map((job) => [job, fs.readFileSync(mirrored(job.path), "utf8")]));
  };
  try {
    buildMirror(
      top,
      jobs.map((job) => job.path),
      mirrored,
    );
    const originals = formatAll(jobs, untidied);
    const formatted = formatAll(
      jobs.filter((job) => originals.get(job) === job.before),
      (job) => job.after,
    );
    return jobs.map((job) =>
      formatted.has(job) ? { status: "formatted", text: formatted.get(job)! } : { status: "declined" },
    );
  } catch (error) {
    throw error instanceof Error ? new Error(error.message.replaceAll(scratch, top)) : error;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** `script` is the package's bin, and `flags` make it format the files after them in place. */
export function inMirror(script: string, flags: readonly string[]): Formatter["format"] {
  return (installation, jobs, timeout) => {
    const verdicts = new Map<Job, Verdict>();
    for (const [root, group] of groupBy(jobs, (job) => job.root)) {
      const own = formatUnder(root, group, [path.join(installation, script), ...flags], timeout);
      for (const [index, job] of group.entries()) verdicts.set(job, own[index]!);
    }
    return jobs.map((job) => verdicts.get(job)!);
  };
}
