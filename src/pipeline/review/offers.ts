/* What a person is asked about: each rewrite, in every form that verifies. */

import type { TransformName } from "../../catalog/transforms.js";
import { groupBy, unique } from "../../collections.js";
import type { ExaminedFile } from "../../engine/examine-project.js";
import { examine, type Examination } from "../../engine/index.js";
import type { Choices, Plan } from "../../options.js";
import { reformat } from "../reformat.js";
import { editFinder, editsOfSites } from "../replacements.js";
import type { RewrittenSite, Site } from "../../result.js";
import { applyEdits, inOrder } from "../../text/edits.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { Source } from "../../workspace/source-files.js";
import type { Survey } from "../../workspace/survey.js";

/** The transforms that may work on each call, by its id. */
export type Allowance = ReadonlyMap<number, readonly TransformName[]>;

export interface Form {
  allowance: Allowance;
  /** As they are shown: after the formatter. */
  sites: RewrittenSite[];
  /** The file with this rewrite alone, before the formatter. */
  text: string;
}

/** One call, or several whose rewrites cannot be told apart: they are nested, or share a reducer. */
export interface Offer {
  source: Source;
  callIds: number[];
  /** Best first. */
  forms: Form[];
}

function sitesOfCalls(file: ExaminedFile, callIds: readonly number[]): Site[] {
  return file.sites.filter((_, index) => callIds.includes(file.callIds![index]!));
}

export function textWithOnly(file: ExaminedFile, callIds: readonly number[]): string {
  return applyEdits(file.source.text, editsOfSites(file.source.text, sitesOfCalls(file, callIds)));
}

export interface Decision {
  offer: Offer;
  allowance: Allowance;
  isIgnored?: boolean;
}

/** Examines the offers' files again, each call under its allowance and any other under none. */
export async function examineUnder(decisions: readonly Decision[], found: Survey, plan: Plan): Promise<Examination> {
  const byPath = groupBy(decisions, ({ offer }) => offer.source.path);
  const on = (path: string, callId: number): Decision | undefined =>
    byPath.get(path)?.find(({ offer }) => offer.callIds.includes(callId));
  const choices: Choices = {
    allows: (path, callId, transform) => on(path, callId)?.allowance.get(callId)?.includes(transform) ?? false,
    ignores: (path, callId) => on(path, callId)?.isIgnored ?? false,
  };
  const sources = found.sources.filter(({ path }) => byPath.has(path));
  return examine({ ...found, sources }, { ...muted(plan), choices, shard: undefined, audit: false });
}

/** The first examination and the last formatting say what there is to say. */
function muted(plan: Plan): Plan {
  return { ...plan, onWarning: () => undefined, onDetail: () => undefined };
}

function inseparableCalls({ source, sites, callIds }: ExaminedFile): number[][] {
  const editOf = editFinder(source.text);
  const edits = sites.flatMap((site, index) =>
    site.status === "rewritten" ? site.replacements.map((each) => ({ ...editOf(each), id: callIds![index]! })) : [],
  );
  const groups = new Map(edits.map(({ id }) => [id, [id]]));
  let reaching: (typeof edits)[number] | undefined;
  for (const edit of inOrder(edits)) {
    if (reaching && edit.start <= reaching.end) {
      const joined = unique([...groups.get(reaching.id)!, ...groups.get(edit.id)!]);
      for (const id of joined) groups.set(id, joined);
    }
    if (!reaching || edit.end > reaching.end) reaching = edit;
  }
  return unique(groups.values());
}

/** The same without the first transform that reshaped each call, so that the next has its turn. */
function fallbackFrom(allowance: Allowance, file: ExaminedFile): Allowance | undefined {
  const narrowed = [...allowance].map(([id, transforms]) => {
    const winner = sitesOfCalls(file, [id]).find(
      ({ status, transform }) => status === "rewritten" && !TRANSFORMS_BY_NAME[transform].editsTypesOnly,
    );
    return [id, transforms.filter((name) => name !== winner?.transform)] as const;
  });
  const isNarrower = narrowed.some(([id, { length }]) => length < allowance.get(id)!.length);
  return isNarrower && narrowed.some(([, { length }]) => length) ? new Map(narrowed) : undefined;
}

export async function offersIn(examined: readonly ExaminedFile[], found: Survey, plan: Plan): Promise<Offer[]> {
  const offers = examined.flatMap((file) =>
    inseparableCalls(file).map((callIds): Offer => ({ source: file.source, callIds, forms: [] })),
  );
  let files = examined;
  let open = offers.map((offer): Decision => ({
    offer,
    allowance: new Map(offer.callIds.map((id) => [id, plan.transforms])),
  }));
  while (open.length) {
    const formatted = reformat(files, muted(plan));
    const versions = new Map(files.map((file, index) => [file.source.path, { file, shown: formatted[index]! }]));
    open = open.flatMap(({ offer, allowance }) => {
      const { file, shown } = versions.get(offer.source.path) ?? {};
      if (!file || !shown) return [];
      const sites = sitesOfCalls(shown, offer.callIds).filter((site) => site.status === "rewritten");
      const text = textWithOnly(file, offer.callIds);
      if (sites.length && !offer.forms.some((form) => form.text === text)) offer.forms.push({ allowance, sites, text });
      const fallback = fallbackFrom(allowance, file);
      return fallback ? { offer, allowance: fallback } : [];
    });
    if (open.length) ({ files } = await examineUnder(open, found, plan));
  }
  return offers;
}
