/* Reads what the command printed. */

import { shortened } from "../../text/shorten.js";
import type { Ending } from "../../workspace/processes.js";

const LINES_SHOWN = 12;
const LONGEST_LINE = 200;

export function lastLinesOf(output: string): string[] {
  const lines = output.split(/[\r\n]/).filter((line) => line.trim());
  return lines.slice(-LINES_SHOWN).map((line) => shortened(line.trimEnd(), LONGEST_LINE));
}

export function endOf({ output, how }: Ending): string[] {
  return output.trim() ? lastLinesOf(output) : [`It printed nothing, and ended with ${how}.`];
}

/** A tool may give a path from any folder, so the end of one is enough. A wrong guess only costs runs. */
export function namedIn({ output }: Ending): (file: string) => boolean {
  const words = output.replaceAll("\\", "/").split(/[\s"'`:,(]+/);
  const paths = new Set(words.map((word) => word.replace(/^(\.{0,2}\/)+/, "").replace(/[.)\]]$/, "")));
  return (file) => file.split("/").some((_, index, parts) => paths.has(parts.slice(index).join("/")));
}
