/* Goes between a site's replacements, which have lines and columns, and edits, which have offsets. */

import type { Replacement, Site } from "../result.js";
import type { Edit } from "../text/edits.js";
import { offsetFinder } from "../text/lines.js";

/** Turns replacements in a text into edits of it. */
export function editFinder(text: string): (replacement: Replacement) => Edit {
  const offsetAt = offsetFinder(text);
  return ({ line, column, endLine, endColumn, text: replacement }) => ({
    start: offsetAt({ line, column }),
    end: offsetAt({ line: endLine, column: endColumn }),
    text: replacement,
  });
}

/** What some sites do to a text, in order. A call's replacement holds those of the calls nested in it. */
export function editsOfSites(text: string, sites: readonly Site[]): Edit[] {
  const edits = sites.flatMap((site) => (site.status === "rewritten" ? site.replacements : [])).map(editFinder(text));
  const outermost: Edit[] = [];
  for (const edit of edits.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = outermost.at(-1);
    if (!last || (edit.start >= last.end && edit.start > last.start)) outermost.push(edit);
  }
  return outermost;
}
