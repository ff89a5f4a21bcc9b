/*
 * Biome and oxfmt take many files only from the disk, and a dry run writes nothing in the project.
 * So they run in a temporary folder that holds the changed files, and links to everything around those.
 */

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { groupBy, unique } from "../../collections.js";
import { codeOf } from "../../errors.js";
import { absolute, foldersUpFrom, isInside, nearestHolding, realPath, relative } from "../../file-paths.js";
import { isCode, isComponent } from "../../syntax/file-kinds.js";
import type { Limits } from "../processes.js";
import type { Formatter, Invocation, Job, Verdict } from "./formatter.js";
import { complaintOf, startScript } from "./run-script.js";

/** Windows allows a command line 32,767 characters, and other systems far more. */
const LONGEST_ARGUMENTS = process.platform === "win32" ? 30_000 : 200_000;

/** Biome's search for these passes over links. */
const SETTINGS_FILE = /^\.?biome\.jsonc?$|^\.(oxfmtrc\.jsonc?|editorconfig|\w*ignore)$/;

function link(target: string, name: string, isSettings: boolean): void {
  const stats = fs.statSync(target, { throwIfNoEntry: false });
  if (stats?.isFile() && isSettings) return fs.copyFileSync(target, name);
  try {
    fs.symlinkSync(target, name, stats?.isDirectory() ? "junction" : "file");
  } catch (error) {
    // On Windows, a link to a file needs a privilege.
    if (codeOf(error) !== "EPERM") throw error;
    fs.copyFileSync(target, name);
  }
}

/** `named` are the paths that flags name. A config's globs start from its own folder, so that must not be a link. */
function buildMirror(
  top: string,
  files: readonly string[],
  named: readonly string[],
  mirrored: (path: string) => string,
): void {
  const folders = unique([...files, ...named].flatMap((file) => foldersUpFrom(path.dirname(file)))).filter((each) =>
    isInside(top, each),
  );
  // The folders and files come first, so that no write can go through a link into the project.
  for (const folder of folders) fs.mkdirSync(mirrored(folder), { recursive: true });
  for (const file of files) fs.writeFileSync(mirrored(file), "");
  for (const folder of folders) {
    for (const name of fs.readdirSync(folder)) {
      const entry = absolute(folder, name);
      const isNamed = named.includes(entry);
      if ((isCode(name) && !name.includes(".config.") && !isNamed) || fs.existsSync(mirrored(entry))) continue;
      link(entry, mirrored(entry), SETTINGS_FILE.test(name) || (isNamed && !isCode(name)));
    }
  }
}

function inBatches(jobs: readonly Job[]): Job[][] {
  let length = 0;
  return [...groupBy(jobs, (job) => Math.floor((length += job.path.length + 3) / LONGEST_ARGUMENTS)).values()];
}

/** A formatter that takes a file on removes these blank lines. In a component it may see only the script. */
function untidied(file: string, text: string): string {
  if (!isComponent(file)) return `${text}\n\n`;
  return text.replace(/(?<=\n)---|<\/script>/, "\n\n\n$&");
}

async function formatUnder(
  { root, flags }: Invocation,
  jobs: readonly Job[],
  command: readonly string[],
  limits: Limits,
): Promise<Map<Job, Verdict>> {
  // A config may extend one further up, as far as the repository goes.
  const top =
    nearestHolding(root, ".git") ??
    foldersUpFrom(root).findLast((each) => fs.existsSync(path.join(each, "node_modules"))) ??
    root;
  const scratch = realPath(fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-")));
  const mirrored = (real: string): string => path.join(scratch, relative(top, real));
  const verdicts = new Map<Job, Verdict>();
  const named = flags.map((flag) => absolute(root, flag.replace(/^[^=]*=/, ""))).filter((each) => fs.existsSync(each));

  /** The command's status is for all its files, so each file's own text tells what became of it. */
  const formatBatch = async (batch: readonly Job[], version: "before" | "after"): Promise<void> => {
    for (const job of batch) fs.writeFileSync(mirrored(job.path), untidied(job.path, job[version]));
    const names = batch.map((job) => `./${relative(root, job.path)}`);
    const ending = await startScript([...command, ...flags, ...names], { cwd: mirrored(root) }).finish(limits);
    const cause = complaintOf({ ...ending, output: ending.output.replaceAll(scratch, top) });
    const isNamed = (job: Job): boolean => ending.output.includes(path.basename(job.path));
    const atFault = ending.ok ? [] : batch.some(isNamed) ? batch.filter(isNamed) : batch;
    for (const job of batch) {
      const text = fs.readFileSync(mirrored(job.path), "utf8");
      const isUntouched = text === untidied(job.path, job[version]);
      const earlier = verdicts.get(job);
      const before = earlier?.status === "formatted" ? earlier.before : text;
      if (!isUntouched) verdicts.set(job, { status: "formatted", before, after: text });
      else verdicts.set(job, atFault.includes(job) ? { status: "failed", cause } : { status: "declined" });
    }
  };
  try {
    buildMirror(
      top,
      jobs.map((job) => job.path),
      named,
      mirrored,
    );
    for (const batch of inBatches(jobs)) await formatBatch(batch, "before");
    const taken = jobs.filter((job) => verdicts.get(job)!.status === "formatted");
    for (const batch of inBatches(taken)) await formatBatch(batch, "after");
    return verdicts;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** `script` is the package's bin, and `flags` make it format the files after them in place. */
export function inMirror(script: string, flags: readonly string[]): Formatter["start"] {
  return (installation) => {
    const command = [path.join(installation, script), ...flags];
    const jobs: Job[] = [];
    return {
      add: (job) => void jobs.push(job),
      async finish(limits) {
        const verdicts = new Map<Job, Verdict>();
        for (const group of groupBy(jobs, (job) => JSON.stringify([job.root, job.flags])).values())
          for (const [job, verdict] of await formatUnder(group[0]!, group, command, limits)) verdicts.set(job, verdict);
        return jobs.map((job) => verdicts.get(job)!);
      },
    };
  };
}
