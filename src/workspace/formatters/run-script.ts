import { stripVTControlCharacters } from "node:util";
import { shortened } from "../../text/shorten.js";
import { RunningProcess, type Ending, type Launch } from "../processes.js";

const LONGEST_CAUSE = 300;

/** A tool's complaint as one line, without its rulers and code frames. */
export function causeIn(output: string): string {
  const lines = stripVTControlCharacters(output).split("\n");
  const prose = lines.filter((line) => /\w/.test(line) && !/[━│]|^\s+at /.test(line));
  return shortened(prose.map((line) => line.replace(/^\s*([×✖i!] )?/, "").trim()).join(" "), LONGEST_CAUSE);
}

export function complaintOf({ output, how }: Ending): string {
  return causeIn(output) || `it ended with ${how}`;
}

/** In a process of its own, a project's config can print, exit or hang without harm to the report. */
export function startScript(args: readonly string[], launch: Launch): RunningProcess {
  return new RunningProcess(process.execPath, args, launch);
}
