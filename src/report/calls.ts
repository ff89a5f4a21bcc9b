/* The result has a site for each call under each transform. People count calls, so this groups the sites by call. */

import path from "node:path";
import type { TransformName } from "../catalog/transforms.js";
import { groupBy } from "../collections.js";
import { isInside } from "../file-paths.js";
import type { FileResult, PackageResult, Result, RewrittenSite, Site, SkippedSite } from "../result.js";
import { placeOf } from "./text.js";

const BEST_FORM_FIRST: readonly TransformName[] = [
  "builtin",
  "loop",
  "mutating",
  "immutable",
  "infer-type",
  "type-argument",
];
/** These say that the call is fine as it is, so they are shown only under --verbose. */
const SILENT_REASONS: readonly string[] = ["bounded-copy", "no-better-form"];

export const isRewritten = (site: Site): site is RewrittenSite => site.status === "rewritten";
const isSkipped = (site: Site): site is SkippedSite => site.status === "skipped";
export const isSilent = (site: Site): boolean => isSkipped(site) && SILENT_REASONS.includes(site.reason);

/** Each call's sites, best form first. */
function callsIn({ sites }: FileResult): Site[][] {
  const rankOf = (site: Site): number =>
    isSkipped(site) && site.reason === "failed-command" ? -1 : BEST_FORM_FIRST.indexOf(site.transform);
  const calls = groupBy(sites, ({ line, column, endLine, endColumn }) => [line, column, endLine, endColumn].join());
  return Array.from(calls.values(), (call) => call.toSorted((a, b) => rankOf(a) - rankOf(b)));
}

/** One skip for each call that has such a skip. */
export function callsWith(files: readonly FileResult[], matches: (site: SkippedSite) => boolean): SkippedSite[] {
  return files.flatMap(callsIn).flatMap((call) => call.filter(isSkipped).find(matches) ?? []);
}

export function countCalls(files: readonly FileResult[]): { rewritten: number; skipped: number; fine: number } {
  const calls = files.flatMap(callsIn);
  const rewritten = calls.filter((call) => call.some(isRewritten)).length;
  const fine = calls.filter((call) => call.every(isSilent)).length;
  return { rewritten, skipped: calls.length - rewritten - fine, fine };
}

/** The packages, with calls counted in place of sites. */
export function countsByPackage({ packages, files }: Result): PackageResult[] {
  const deepestFirst = packages.toSorted((a, b) => path.resolve(b.path).length - path.resolve(a.path).length);
  const byPackage = groupBy(files, (file) => deepestFirst.find((each) => isInside(each.path, file.path)));
  return packages.map((each) => ({ ...each, ...countCalls(byPackage.get(each) ?? []) }));
}

export interface SkippedCall {
  file: FileResult;
  place: string;
  site: SkippedSite;
}

/** What a rewrite left undone, as a skip of its own. */
export function remainderOf(site: Site): SkippedSite[] {
  return isRewritten(site) && site.remainder ? [{ ...site, ...site.remainder, status: "skipped" }] : [];
}

/** Such a reason speaks of a form that was tried, so one about the code as it stands comes first. */
const isOfForm = ({ reason }: SkippedSite): boolean =>
  ["new-error", "type-changed", "still-quadratic"].includes(reason);

/** One skip for each call: why it was left alone, or why it did not get a better form than it did. */
export function skipsIn(
  files: readonly FileResult[],
  verbose = false,
): { leftAlone: SkippedCall[]; inPart: SkippedCall[] } {
  const [leftAlone, inPart]: [SkippedCall[], SkippedCall[]] = [[], []];
  for (const file of files) {
    for (const call of callsIn(file)) {
      const made = call.findIndex(isRewritten);
      const skipped = (made < 0 || verbose ? call : call.slice(0, made)).filter(isSkipped);
      const missed = [...skipped, ...call.flatMap(remainderOf)].sort(
        (a, b) => Number(isOfForm(a)) - Number(isOfForm(b)),
      );
      const site = missed.find((each) => !isSilent(each)) ?? (verbose ? missed[0] : undefined);
      if (site) (made < 0 ? leftAlone : inPart).push({ file, place: placeOf(file, site), site });
    }
  }
  return { leftAlone, inPart };
}
