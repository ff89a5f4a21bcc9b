/* Runs the CLI in one project, and keeps what it said for as long as its build stays the same. */

import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { CLI, ours, write } from "../shell.js";
import type { Report } from "../../stand-ins/report.js";

export interface DryRun {
  /** Absent after a crash. */
  report?: Report;
  stderr: string;
}

export interface Target {
  folder: string;
  /** Files that are named are examined even if they say that they are generated. */
  paths: readonly string[];
}

export function fingerprintOfBuild(): string {
  const dist = path.join(CLI, "../../dist");
  const scripts = fs.readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith("js"));
  const hash = createHash("sha256");
  for (const script of scripts.sort()) hash.update(fs.readFileSync(path.join(dist, script)));
  return hash.digest("hex").slice(0, 12);
}

async function runAnew({ folder, paths }: Target, transform: string): Promise<DryRun> {
  const flags = ["--unsafe", "--format", "json", "--formatter", "none", "--timeout", "900"];
  const [program, ...args] = ours(folder, ...paths, "-t", transform, ...flags).argv;
  const child = spawn(program!, args, { cwd: folder });
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr)]);
  try {
    return { report: JSON.parse(stdout) as Report, stderr };
  } catch {
    return { stderr: stderr || "It ended without a report." };
  }
}

export async function dryRun(target: Target, transform: string, savedIn: string): Promise<DryRun> {
  const name = `${path.basename(target.folder)} ${transform}.json`;
  const saved = path.join(savedIn, name);
  if (fs.existsSync(saved)) return JSON.parse(fs.readFileSync(saved, "utf8")) as DryRun;
  const run = await runAnew(target, transform);
  if (run.report) write(savedIn, name, JSON.stringify(run));
  return run;
}
