/* Turns what became of a call into the result's sites and findings, at positions in the original text. */

import type { ts } from "#ts";
import { reduceCallsIn, editableRangesOf, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { levelOf, messageOf, type Problem } from "../../audit/index.js";
import { explain } from "../../catalog/reasons.js";
import type { TransformName } from "../../catalog/transforms.js";
import { unique } from "../../collections.js";
import type { Finding, Location, RewrittenSite, SkippedSite } from "../../result.js";
import { narrowestEdit, type Edit } from "../../text/edits.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { History } from "../rounds/history.js";
import type { Outcome } from "../rounds/task.js";

/** A rewritten site has edits until the result is put together, which gives them lines and columns. */
export type EditedSite = Omit<RewrittenSite, "replacements"> & { callId: number; edits: Edit[] };

export type CallSite = EditedSite | (SkippedSite & { callId: number });

/** What the report will say of one call of the original text. */
export interface CallReport {
  path: string;
  call: ReduceCall;
  location: Location;
  problems: Problem[];
  sites: CallSite[];
}

/** A file with every rewrite in place, and how it came from the original. */
export interface Rewritten {
  file: ts.SourceFile;
  history: History;
}

function editsFor(call: ReduceCall, { file, history }: Rewritten): Edit[] {
  const original = call.node.getSourceFile();
  const index = history.indexOf(call.index);
  const successors = index === undefined ? [] : editableRangesOf(reduceCallsIn(file)[index]!);
  const pairs =
    index === undefined
      ? history.replacementsOf(call.index)
      : editableRangesOf(call).map((before, part) => ({ before, after: successors[part]! }));
  return pairs.flatMap(({ before, after }) => {
    const text = file.text.slice(after.start, after.end);
    return text === original.text.slice(before.start, before.end) ? [] : narrowestEdit(original.text, before, text);
  });
}

/**
 * A removed call is a site of the transform that removed it, and of no other. Why a call was not removed is of no
 * interest once another transform has given it a new form.
 */
function worthReporting(outcomes: readonly [TransformName, Outcome][]): readonly [TransformName, Outcome][] {
  const rewriting = outcomes.flatMap(([name, { status }]) =>
    status === "rewritten" ? [TRANSFORMS_BY_NAME[name]] : [],
  );
  const remover = rewriting.find(({ removesCall }) => removesCall);
  if (remover) {
    const assumes = outcomes.flatMap(([, outcome]) => (outcome.status === "rewritten" ? outcome.assumes : []));
    return [[remover.name, { status: "rewritten", assumes: unique(assumes).sort() }]];
  }
  const isReshaped = rewriting.some(({ editsTypesOnly }) => !editsTypesOnly);
  return isReshaped ? outcomes.filter(([name]) => !TRANSFORMS_BY_NAME[name].removesCall) : outcomes;
}

export function sitesFor(
  { call, location }: CallReport,
  outcomes: readonly [TransformName, Outcome][],
  rewritten: Rewritten,
): CallSite[] {
  return worthReporting(outcomes).flatMap(([transform, outcome]): CallSite[] => {
    if (outcome.status === "untouched") return [];
    const common = { ...location, transform, callId: call.index };
    if (outcome.status === "rewritten") return [{ ...common, ...outcome, edits: editsFor(call, rewritten) }];
    const { reason, cause } = outcome.refusal;
    return [{ ...common, status: "skipped", reason, ...(cause && { cause }), message: explain(outcome.refusal) }];
  });
}

export function findingsFor({ location, problems }: CallReport): Finding[] {
  return problems.map((problem) => ({
    ...location,
    rule: problem.rule,
    level: levelOf(problem),
    message: messageOf(problem),
    ...(problem.fixedBy && { fixedBy: problem.fixedBy }),
  }));
}
