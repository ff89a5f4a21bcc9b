/* Examines files again with only some of their rewrites allowed, for a review or for the test command. */

import type { TransformName } from "../catalog/transforms.js";
import { groupBy, uniqueBy } from "../collections.js";
import type { ExaminedFile } from "../engine/examine-project.js";
import { examine, type Examination } from "../engine/index.js";
import type { CallSite } from "../engine/outcomes/sites.js";
import { relative } from "../file-paths.js";
import type { Choices, Plan } from "../options.js";
import type { Location } from "../result.js";
import { applyEdits } from "../text/edits.js";
import type { Survey } from "../workspace/survey.js";
import { editsOfSites } from "./site-edits.js";

/** The transforms that may work on each call, by its id. */
export type Allowance = ReadonlyMap<number, readonly TransformName[]>;

/** What is to become of one call, or of a few that go together. */
export interface Decision {
  path: string;
  allowance: Allowance;
  /** Whether the calls are to get an ignore comment. */
  isIgnored?: boolean;
  /** What a person agreed to: the file with this rewrite alone, before the formatter. */
  shown?: { text: string; at: Location };
}

/** An examination, and the decisions that its changes come from. */
export interface Decided {
  examination: Examination;
  decisions: readonly Decision[];
}

export function sitesOfCalls(file: ExaminedFile, calls: Allowance): CallSite[] {
  return file.sites.filter(({ callId }) => calls.has(callId));
}

export function textWithOnly(file: ExaminedFile, calls: Allowance): string {
  return applyEdits(file.source.text, editsOfSites(sitesOfCalls(file, calls)));
}

/** The first examination and the last formatting say what there is to say. */
export function muted(plan: Plan): Plan {
  return { ...plan, onWarning: () => undefined, onDetail: () => undefined };
}

/** One decision for each call that is rewritten. */
export function acceptingAll(examination: Examination, { transforms }: Plan): Decided {
  const decisions = examination.files.flatMap(({ source: { path }, sites }) => {
    const rewritten = new Set(sites.flatMap(({ status, callId }) => (status === "rewritten" ? callId : [])));
    return Array.from(rewritten, (id): Decision => ({ path, allowance: new Map([[id, transforms]]) }));
  });
  return { examination, decisions };
}

/** Examines the decisions' files again, each call under its allowance and any other under none. */
export async function examineUnder(decisions: readonly Decision[], found: Survey, plan: Plan): Promise<Examination> {
  const byPath = groupBy(decisions, ({ path }) => path);
  const on = (path: string, callId: number): Decision | undefined =>
    byPath.get(path)?.find(({ allowance }) => allowance.has(callId));
  const choices: Choices = {
    allows: (path, callId, transform) => on(path, callId)?.allowance.get(callId)!.includes(transform) ?? false,
    ignores: (path, callId) => on(path, callId)?.isIgnored ?? false,
  };
  const sources = found.sources.filter(({ path }) => byPath.has(path));
  return examine({ ...found, sources }, { ...muted(plan), choices, shard: undefined, audit: false });
}

/** The second examination's text and sites, with the other skips and the findings of the first. */
function merged(first: ExaminedFile, second: ExaminedFile | undefined): ExaminedFile {
  const skips = first.sites.filter(({ status }) => status === "skipped");
  const sites = uniqueBy([...(second?.sites ?? []), ...skips], ({ callId, transform }) => `${callId} ${transform}`);
  sites.sort((a, b) => a.line - b.line || a.column - b.column);
  return { ...first, text: second?.text ?? first.source.text, sites };
}

/**
 * Verifies some of the first examination's rewrites together. One can fail, or come out otherwise, without another
 * that was dropped. If a person saw it, only what was shown may be written.
 */
export async function carryOut(
  decisions: readonly Decision[],
  first: Examination,
  found: Survey,
  plan: Plan,
): Promise<Decided> {
  const second = await examineUnder(decisions, found, plan);
  const byPath = new Map(second.files.map((file) => [file.source.path, file]));
  const holding = decisions.filter(({ path, allowance, shown }) => {
    const file = byPath.get(path);
    if (!file || !shown || textWithOnly(file, allowance) === shown.text) return true;
    const place = `${relative(plan.cwd, path)}:${shown.at.line}:${shown.at.column}`;
    plan.onWarning(`${place}: not applied, because with the other choices it does not verify as it was shown`);
    return false;
  });
  if (holding.length < decisions.length) return carryOut(holding, first, found, plan);
  const files = first.files.map((file) => merged(file, byPath.get(file.source.path)));
  return { examination: { ...first, files, errors: [...first.errors, ...second.errors] }, decisions };
}
