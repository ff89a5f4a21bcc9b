/* What a person is asked about: each rewrite, in every form that verifies. */

import { unique } from "../../collections.js";
import type { ExaminedFile } from "../../engine/examine-project.js";
import type { EditedSite } from "../../engine/outcomes/sites.js";
import type { Plan } from "../../options.js";
import { inOrder } from "../../text/edits.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { Source } from "../../workspace/source-files.js";
import type { Survey } from "../../workspace/survey.js";
import { examineUnder, muted, sitesOfCalls, textWithOnly, type Allowance } from "../decisions.js";
import { reformat } from "../reformat.js";

export interface OfferedForm {
  allowance: Allowance;
  /** As they are shown: after the formatter. */
  sites: EditedSite[];
  /** The file with this rewrite alone, before the formatter. */
  text: string;
}

/** One call, or several whose rewrites cannot be told apart: they are nested, or share a reducer. */
export interface Offer {
  source: Source;
  callIds: number[];
  /** Best first. */
  forms: OfferedForm[];
}

function inseparableCalls({ sites }: ExaminedFile): number[][] {
  const edits = sites.flatMap((site) =>
    site.status === "rewritten" ? site.edits.map((edit) => ({ ...edit, id: site.callId })) : [],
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
    const winner = file.sites.find(
      ({ callId, status, transform }) =>
        callId === id && status === "rewritten" && !TRANSFORMS_BY_NAME[transform].editsTypesOnly,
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
  let open = offers.map((offer) => ({
    offer,
    path: offer.source.path,
    allowance: new Map(offer.callIds.map((id) => [id, plan.transforms])) as Allowance,
  }));
  while (open.length) {
    const formatted = await reformat(files, muted(plan));
    const versions = new Map(files.map((file, index) => [file.source.path, { file, shown: formatted[index]! }]));
    open = open.flatMap(({ offer, path, allowance }) => {
      const { file, shown } = versions.get(path) ?? {};
      if (!file || !shown) return [];
      const sites = sitesOfCalls(shown, allowance).filter((site) => site.status === "rewritten");
      const text = textWithOnly(file, allowance);
      if (sites.length && !offer.forms.some((form) => form.text === text)) offer.forms.push({ allowance, sites, text });
      const fallback = fallbackFrom(allowance, file);
      return fallback ? { offer, path, allowance: fallback } : [];
    });
    if (open.length) ({ files } = await examineUnder(open, found, plan));
  }
  return offers;
}
