import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { execute, optionsFor, type Command } from "./shell.js";

export interface Cost {
  seconds: number;
  megabytes: number;
}

const SAMPLE_EVERY_MS = { quick: 20, slow: 200 };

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

/** With the most that the command and its descendants held at once. */
async function sampled(command: Command): Promise<Cost> {
  const [program, ...args] = command.argv;
  const start = performance.now();
  const child = spawn(program!, args, { ...optionsFor(command), stdio: "ignore" });
  let peak = 0;
  const timer = setInterval(
    () => (peak = Math.max(peak, kilobytesUnder(child.pid!))),
    SAMPLE_EVERY_MS[command.isSlow ? "slow" : "quick"],
  );
  const [status] = (await once(child, "exit").finally(() => clearInterval(timer))) as [number | null];
  if (status === null || status > 1) throw new Error(`${command.argv.join(" ")} failed`);
  return { seconds: (performance.now() - start) / 1000, megabytes: peak / 1024 };
}

function secondsOf(command: Command): number {
  const start = performance.now();
  execute(command);
  return (performance.now() - start) / 1000;
}

/**
 * Sampling memory costs time, so it has a run of its own, which also warms the caches. Timed runs then take turns.
 * A slow command is sampled seldom enough for that run to be its timed one.
 */
export async function measure<Name extends string>(
  commands: Record<Name, Command>,
  rounds: number,
): Promise<Record<Name, Cost>> {
  const entries: { name: string; command: Command; first: Cost; times: number[] }[] = [];
  for (const [name, command] of Object.entries<Command>(commands))
    entries.push({ name, command, first: await sampled(command), times: [] });
  const quick = entries.filter(({ command }) => !command.isSlow);
  for (let round = 0; round < rounds; round++) for (const { command, times } of quick) times.push(secondsOf(command));
  const costs = entries.map(({ name, first, times }) => [
    name,
    { ...first, seconds: times.sort((a, b) => a - b)[times.length >> 1] ?? first.seconds },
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
