import type { CallSite } from "../engine/outcomes/sites.js";
import type { Edit } from "../text/edits.js";

/** What some sites do to their file, in order. A call's edit holds those of the calls nested in it. */
export function editsOfSites(sites: readonly CallSite[]): Edit[] {
  const edits = sites.flatMap((site) => (site.status === "rewritten" ? site.edits : []));
  const outermost: Edit[] = [];
  for (const edit of edits.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = outermost.at(-1);
    if (!last || (edit.start >= last.end && edit.start > last.start)) outermost.push(edit);
  }
  return outermost;
}
