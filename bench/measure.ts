import { execFileSync, spawn } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { execute, optionsFor, type Command } from "./shell.js";

export interface Cost {
  seconds: number;
  megabytes: number;
}

const SAMPLE_EVERY_MS = 20;

function kilobytesUnder(rootPid: number): number {
  const table = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" });
  const processes = table
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number) as [number, number, number]);
  const family = new Set([rootPid]);
  for (const member of family) for (const [pid, parent] of processes) if (parent === member) family.add(pid);
  return processes.reduce((sum, [pid, , resident]) => sum + (family.has(pid) ? resident : 0), 0);
}

/** The most that the command and its descendants held at once. */
async function peakMegabytes(command: Command): Promise<number> {
  const [program, ...args] = command.argv;
  const child = spawn(program!, args, { ...optionsFor(command), stdio: "ignore" });
  let peak = 0;
  while (child.exitCode === null && child.signalCode === null) {
    peak = Math.max(peak, kilobytesUnder(child.pid!));
    await setTimeout(SAMPLE_EVERY_MS);
  }
  return peak / 1024;
}

function secondsOf(command: Command): number {
  const start = performance.now();
  execute(command);
  return (performance.now() - start) / 1000;
}

/** Sampling memory costs time, so it has a run of its own, which also warms the caches. Timed runs then take turns. */
export async function measure<Name extends string>(
  commands: Record<Name, Command>,
  rounds: number,
): Promise<Record<Name, Cost>> {
  const entries = Object.entries<Command>(commands).map(([name, command]) => ({
    name,
    command,
    megabytes: 0,
    times: [] as number[],
  }));
  for (const entry of entries) entry.megabytes = await peakMegabytes(entry.command);
  for (let round = 0; round < rounds; round++) for (const { command, times } of entries) times.push(secondsOf(command));
  const costs = entries.map(({ name, megabytes, times }) => [
    name,
    { megabytes, seconds: times.sort((a, b) => a - b)[times.length >> 1] },
  ]);
  return Object.fromEntries(costs) as Record<Name, Cost>;
}

export const describeCost = ({ seconds, megabytes }: Cost): string[] => [
  `${seconds.toFixed(2)} s`,
  `${Math.round(megabytes)} MB`,
];

export const ratios = (cost: Cost, base: Cost): string[] => [
  `${(cost.seconds / base.seconds).toFixed(2)}x`,
  `${(cost.megabytes / base.megabytes).toFixed(2)}x`,
];
