/* Reads what a failed command printed. */

import { shortened } from "../../text/shorten.js";
import type { Ending } from "../../workspace/processes.js";

const LINES_SHOWN = 12;
const LONGEST_LINE = 200;

export function endOf({ output, how }: Ending): string[] {
  const lines = output.split(/[\r\n]/).filter((line) => line.trim());
  if (!lines.length) return [`It printed nothing, and ended with ${how}.`];
  return lines.slice(-LINES_SHOWN).map((line) => shortened(line.trimEnd(), LONGEST_LINE));
}

/** A tool may give a path from any folder, so the end of one is enough. A wrong guess only costs runs. */
export function namedIn({ output }: Ending): (file: string) => boolean {
  const words = output.replaceAll("\\", "/").split(/[\s"'`:,(]+/);
  const paths = new Set(words.map((word) => word.replace(/^(\.{0,2}\/)+/, "").replace(/[.)\]]$/, "")));
  return (file) => file.split("/").some((_, index, parts) => paths.has(parts.slice(index).join("/")));
}
