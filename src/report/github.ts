import { groupBy } from "../collections.js";
import type { Location, Result } from "../result.js";
import { count } from "../text/count.js";
import { skipsIn } from "./calls.js";
import { entriesOf, type EntryKind } from "./entries.js";
import type { View } from "./pretty.js";
import { headline, remarks } from "./summary.js";
import { inert } from "./text.js";

/** GitHub shows this many annotations of each level for a step, and silently drops the rest. */
const SHOWN_PER_LEVEL = 10;

interface Annotation {
  level: "error" | "warning" | "notice";
  properties: Record<string, string | number>;
  message: string;
}

const percentEncoded = (text: string, special: RegExp): string => inert(text.replace(special, encodeURIComponent));

function command({ level, properties, message }: Annotation): string {
  const pairs = Object.entries(properties).map(
    ([name, value]) => `${name}=${percentEncoded(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level} ${pairs.join(",")}::${percentEncoded(message, /[%\r\n]/g)}`;
}

function at(file: string, { line, column, endLine, endColumn }: Location, title: string): Annotation["properties"] {
  // GitHub takes columns only for an annotation on a single line.
  const extent: Annotation["properties"] = line === endLine ? { col: column, endColumn } : { endLine };
  return { file, line, ...extent, title: `reduce-codemod ${title}` };
}

function annotationsOf(result: Result, verbose: boolean | undefined): Annotation[] {
  const entries = entriesOf(result);
  const ofKind = (wanted: EntryKind, level: Annotation["level"]): Annotation[] =>
    entries
      .filter(({ kind }) => kind === wanted)
      .map(({ id, path, location, text }) => ({ level, properties: at(path, location, id), message: text }));
  const { leftAlone, inPart } = skipsIn(result.files, verbose);
  return [
    ...ofKind("bug", "error"),
    ...result.errors.map(({ repositoryPath, message }): Annotation => ({
      level: "error",
      properties: { file: repositoryPath, title: "reduce-codemod" },
      message,
    })),
    ...ofKind("advice", "warning"),
    ...ofKind("rewrite", "warning"),
    ...[...leftAlone, ...inPart].map(({ file, site }): Annotation => ({
      level: "notice",
      properties: at(file.repositoryPath, site, `${site.transform} skipped (${site.reason})`),
      message: site.message,
    })),
  ];
}

export function github(result: Result, view?: View): string {
  const lines = [...groupBy(annotationsOf(result, view?.verbose), ({ level }) => level)].flatMap(
    ([level, annotations]) => {
      const hidden = annotations.length - SHOWN_PER_LEVEL;
      const more = `${count(hidden, `more ${level}`)} not shown: GitHub shows ${SHOWN_PER_LEVEL} of a level for each step. --format markdown lists them.`;
      return [...annotations.slice(0, SHOWN_PER_LEVEL).map(command), ...(hidden > 0 ? [more] : [])];
    },
  );
  return `${[...lines, headline(result), ...remarks(result).map(inert)].join("\n")}\n`;
}
