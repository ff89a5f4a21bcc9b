import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { codeOf } from "../../errors.js";
import { shortened } from "../../text/shorten.js";

const LONGEST_CAUSE = 300;

/** A tool's complaint as one line, without its rulers and code frames. */
export function causeIn(output: string): string {
  const lines = stripVTControlCharacters(output).split("\n");
  const prose = lines.filter((line) => /\w/.test(line) && !/[━│]|^\s+at /.test(line));
  return shortened(prose.map((line) => line.replace(/^\s*([×✖i!] )?/, "").trim()).join(" "), LONGEST_CAUSE);
}

/**
 * Runs a Node script and gives what it wrote to descriptor 3. In a process of its own, a project's config can print,
 * exit or hang without harm to the report. `timeout` is in seconds.
 */
export function runScript(args: readonly string[], options: { cwd: string; timeout: number; input?: string }): string {
  const { error, status, signal, stdout, stderr, output } = spawnSync(process.execPath, args, {
    ...options,
    timeout: Math.ceil(options.timeout * 1000),
    killSignal: "SIGKILL",
    stdio: ["pipe", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (codeOf(error) === "ETIMEDOUT") throw new Error(`it did not finish in ${options.timeout} s`);
  if (status === 0) return output[3] ?? "";
  throw new Error(causeIn(stderr || stdout || "") || error?.message || `it ended with ${signal ?? `code ${status}`}`);
}
