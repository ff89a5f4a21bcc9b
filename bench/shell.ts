import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "../../..");
export const CLI = path.resolve(process.env["BENCH_CLI"] ?? path.join(ROOT, "bin/reduce-codemod.js"));

export interface Command {
  cwd: string;
  argv: readonly string[];
  /** Put in front of PATH. */
  binaries?: string;
  /** Measured in one run, to keep the benchmark short. */
  isSlow?: boolean;
}

export const ours = (cwd: string, ...args: string[]): Command => ({
  cwd,
  argv: [process.execPath, CLI, ...args],
});

export const slow = (command: Command): Command => ({ ...command, isSlow: true });

export function optionsFor({ cwd, binaries }: Command): { cwd: string; env: NodeJS.ProcessEnv } {
  return { cwd, env: { ...process.env, PATH: [binaries, process.env["PATH"]].filter(Boolean).join(path.delimiter) } };
}

/** Linters exit with 1 when they find something, so only a higher status is a failure. */
export function execute(command: Command, highestStatus = 1): string {
  const [program, ...args] = command.argv;
  const { status, stdout, stderr, error } = spawnSync(program!, args, {
    ...optionsFor(command),
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status === null || status > highestStatus)
    throw new Error(`${command.argv.join(" ")} failed: ${error?.message ?? stderr}`);
  return stdout;
}

export const git = (cwd: string, ...args: string[]): string =>
  execute({ cwd, argv: ["git", "-c", "user.name=bench", "-c", "user.email=bench@example.invalid", ...args] }, 0);

export function write(folder: string, file: string, content: string | object): void {
  fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
  fs.writeFileSync(
    path.join(folder, file),
    typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`,
  );
}

export function install(folder: string, dependencies: Record<string, string>): void {
  write(folder, "package.json", { private: true, dependencies });
  execute(
    {
      cwd: folder,
      argv: [
        "npm",
        "install",
        "--ignore-scripts",
        "--legacy-peer-deps",
        "--no-audit",
        "--no-fund",
        "--no-package-lock",
      ],
    },
    0,
  );
}

export function printTable(
  title: string,
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): void {
  console.log(
    `\n## ${title}\n\n${[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`,
  );
}
