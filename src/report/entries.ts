/* A result as one flat list, for the formats that attach messages to lines. */

import type { Level } from "../catalog/rules.js";
import { groupBy } from "../collections.js";
import type { FileResult, Location, Result, RewrittenSite } from "../result.js";
import { digestOf } from "../text/digest.js";
import { isRewritten, isSilent, remainderOf } from "./calls.js";
import { describeRewrite } from "./summary.js";

export type EntryKind = Level | "rewrite" | "skip";

export interface Entry {
  kind: EntryKind;
  /** The audit rule, the transform, or `skipped/` and the reason. */
  id: string;
  /** From the repository's root. */
  path: string;
  location: Location;
  text: string;
  /** Unique, and free of line numbers, so that an alert survives edits above it. */
  fingerprint: string;
  rewrite?: RewrittenSite;
}

const MOST_URGENT_FIRST: readonly EntryKind[] = ["bug", "rewrite", "advice", "skip"];

function entriesIn({ repositoryPath: path, sites, findings }: FileResult, written: boolean, verbose: boolean): Entry[] {
  const occurrences = new Map<string, number>();
  const entry = (kind: EntryKind, id: string, location: Location, text: string, rewrite?: RewrittenSite): Entry => {
    const digest = digestOf(path, id, rewrite?.replacements.map((each) => each.text) ?? text);
    const occurrence = (occurrences.get(digest) ?? 0) + 1;
    occurrences.set(digest, occurrence);
    return { kind, id, path, location, text, fingerprint: `${digest}:${occurrence}`, ...(rewrite && { rewrite }) };
  };
  return [
    ...findings.map((finding) => entry(finding.level, finding.rule, finding, finding.message)),
    ...[...sites, ...sites.flatMap(remainderOf)]
      .filter((site) => verbose || !isSilent(site))
      .map((site) =>
        isRewritten(site)
          ? entry("rewrite", site.transform, site, describeRewrite(site, written), site)
          : entry(
              "skip",
              `skipped/${site.reason}`,
              site,
              `${site.transform} skipped ${sites.includes(site) ? "this call" : "a part of this call"}. ${site.message}`,
            ),
      ),
  ];
}

export function entriesOf({ files, written }: Result, verbose = false): Entry[] {
  const byKind = groupBy(
    files.flatMap((file) => entriesIn(file, written, verbose)),
    ({ kind }) => kind,
  );
  return MOST_URGENT_FIRST.flatMap((kind) => byKind.get(kind) ?? []);
}
