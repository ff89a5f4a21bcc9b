import fs from "node:fs";
import path from "node:path";
import { supportsColor, supportsColorStderr } from "chalk";
import { causeOf, codeOf, UsageError } from "../errors.js";
import { inert } from "../report/text.js";
import { isCode } from "../syntax/file-kinds.js";

const CLEAR_LINE = "\r\x1b[K";
/** In a log, lines cannot be redrawn, so progress is printed only after this long a silence. */
const LONGEST_SILENCE_SECONDS = 15;

let showsProgress = false;
let lastToldAt = 0;

export function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
  showsProgress = false;
}

export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${inert(message)}\n`);
  lastToldAt = process.uptime();
}

/** It needs no timer, which would not fire while the compiler works. */
export function showProgress(message: string): void {
  const line = `[${Math.floor(process.uptime())} s] ${message}`;
  if (process.stderr.isTTY && process.env["TERM"] !== "dumb") {
    process.stderr.write(CLEAR_LINE + inert(line).slice(0, (process.stderr.columns || 80) - 1));
    showsProgress = true;
  } else if (process.uptime() - lastToldAt >= LONGEST_SILENCE_SECONDS) tell(line);
}

export function terminalHasColor(stream: "stdout" | "stderr"): boolean {
  return !process.env["NO_COLOR"] && (stream === "stdout" ? supportsColor : supportsColorStderr) !== false;
}

/** A reader such as `head` may close the pipe early, which is no error. */
export function tolerateClosedPipes(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error) => {
    if (codeOf(error) === "EPIPE") return;
    tell(`error: cannot write the report: ${causeOf(error)}`);
    process.exitCode = 2;
  });
}

function cannotWrite(file: string, cause: string): UsageError {
  return new UsageError(`--output: cannot write "${file}": ${cause}.`);
}

/** Fails before the run does its work, and before `--write` changes anything. */
export function prepareOutput(file: string): void {
  if (isCode(file)) throw cannotWrite(file, "that is the name of a source file");
  if (fs.existsSync(file) && fs.statSync(file).isDirectory()) throw cannotWrite(file, "it is a folder");
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.accessSync(fs.existsSync(file) ? file : path.dirname(file), fs.constants.W_OK);
  } catch (error) {
    throw cannotWrite(file, causeOf(error));
  }
}

export function deliver(report: string | Buffer, file: string | undefined): void {
  clearProgress();
  if (file === undefined) return void process.stdout.write(report);
  try {
    fs.writeFileSync(file, report);
  } catch (error) {
    throw cannotWrite(file, causeOf(error));
  }
}
