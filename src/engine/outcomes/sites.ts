/* Turns what became of a call into the result's sites and findings, at positions in the original text. */

import { editableRangesOf, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { levelOf, messageOf, type Problem } from "../../audit/index.js";
import { explain, type Refusal } from "../../catalog/reasons.js";
import type { TransformName } from "../../catalog/transforms.js";
import { unique } from "../../collections.js";
import type { Finding, Location, RewrittenSite, Skip, SkippedSite } from "../../result.js";
import { narrowestEdit, type Edit, type Range } from "../../text/edits.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { Replaced } from "../rounds/history.js";
import type { Progress } from "../rounds/progress.js";
import type { Outcome } from "../rounds/task.js";

/** A rewritten site has edits until the result is put together, which gives them lines and columns. */
export type EditedSite = Omit<RewrittenSite, "replacements"> & { callId: number; edits: Edit[] };

export type CallSite = EditedSite | (SkippedSite & { callId: number });

/** A call of the original text, and where it stands there. */
export interface LocatedCall {
  path: string;
  call: ReduceCall;
  location: Location;
}

const hull = (a: Range, b: Range): Range => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) });

/** Replacements that share some text become one. */
function joined(replacements: readonly Replaced[]): Replaced[] {
  const distinct: Replaced[] = [];
  for (const { before, after } of replacements.toSorted((a, b) => a.before.start - b.before.start)) {
    const last = distinct.at(-1);
    if (!last || last.before.end <= before.start) distinct.push({ before, after });
    else distinct[distinct.length - 1] = { before: hull(last.before, before), after: hull(last.after, after) };
  }
  return distinct;
}

function editsFor({ path, call }: LocatedCall, progress: Progress): Edit[] {
  const original = call.node.getSourceFile();
  const successor = progress.successorOf(path, call);
  const own = successor
    ? editableRangesOf(call).map((before, part) => ({ before, after: editableRangesOf(successor)[part]! }))
    : [];
  return joined([...own, ...progress.historyOf(path).replacementsOf(call.index)]).flatMap(({ before, after }) => {
    const text = progress.state.fileAt(path).text.slice(after.start, after.end);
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

function skipFor(refusal: Refusal): Skip {
  const { reason, cause, missing } = refusal;
  return { reason, ...(cause && { cause }), ...(missing && { missing }), message: explain(refusal) };
}

export function sitesFor(located: LocatedCall, progress: Progress, transforms: readonly TransformName[]): CallSite[] {
  const { path, call, location } = located;
  const outcomes = transforms.map((name): [TransformName, Outcome] => [name, progress.outcomeOf(path, call, name)]);
  return worthReporting(outcomes).flatMap(([transform, outcome]): CallSite[] => {
    if (outcome.status === "untouched") return [];
    const common = { ...location, transform, callId: call.index };
    if (outcome.status === "skipped") return [{ ...common, status: "skipped", ...skipFor(outcome.refusal) }];
    const { status, assumes, refusal } = outcome;
    const remainder = refusal && { remainder: skipFor(refusal) };
    return [{ ...common, status, assumes, ...remainder, edits: editsFor(located, progress) }];
  });
}

export function findingsFor({ location }: LocatedCall, problems: readonly Problem[]): Finding[] {
  return problems.map((problem) => ({
    ...location,
    rule: problem.rule,
    level: levelOf(problem),
    message: messageOf(problem),
    ...(problem.fixedBy && { fixedBy: problem.fixedBy }),
  }));
}
