/* Turns what became of a call into the result's sites and findings, at positions in the original text. */

import type { ts } from "#ts";
import { reduceCallsIn, editableRangesOf, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { levelOf, messageOf, type Problem } from "../../audit/index.js";
import { explain } from "../../catalog/reasons.js";
import type { TransformName } from "../../catalog/transforms.js";
import { Attached, remember, unique } from "../../collections.js";
import type { Finding, Location, Replacement, Site } from "../../result.js";
import { narrowestEdit, type Range } from "../../text/edits.js";
import { pointFinder } from "../../text/lines.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { History } from "../rounds/history.js";
import type { Outcome } from "../rounds/task.js";

const pointFinders = new Attached<ts.SourceFile, ReturnType<typeof pointFinder>>();

function locate(file: ts.SourceFile, { start, end }: Range): Location {
  const pointAt = remember(pointFinders, file, () => pointFinder(file.text));
  const { line: endLine, column: endColumn } = pointAt(end);
  return { ...pointAt(start), endLine, endColumn };
}

function locationOf(call: ReduceCall): Location {
  return locate(call.node.getSourceFile(), editableRangesOf(call)[0]!);
}

/** A file with every rewrite in place, and how it came from the original. */
export interface Rewritten {
  file: ts.SourceFile;
  history: History;
}

function replacementsFor(call: ReduceCall, { file, history }: Rewritten): Replacement[] {
  const original = call.node.getSourceFile();
  const index = history.indexOf(call.index);
  const successors = index === undefined ? [] : editableRangesOf(reduceCallsIn(file)[index]!);
  const pairs =
    index === undefined
      ? history.replacementsOf(call.index)
      : editableRangesOf(call).map((before, part) => ({ before, after: successors[part]! }));
  return pairs.flatMap(({ before, after }) => {
    const text = file.text.slice(after.start, after.end);
    if (text === original.text.slice(before.start, before.end)) return [];
    const edit = narrowestEdit(original.text, before, text);
    return [{ ...locate(original, edit), text: edit.text }];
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

/** `call` is from the original text. */
export function sitesFor(
  call: ReduceCall,
  outcomes: readonly [TransformName, Outcome][],
  rewritten: Rewritten,
): Site[] {
  return worthReporting(outcomes).flatMap(([transform, outcome]): Site[] => {
    if (outcome.status === "untouched") return [];
    const common = { ...locationOf(call), transform };
    if (outcome.status === "rewritten")
      return [{ ...common, ...outcome, replacements: replacementsFor(call, rewritten) }];
    const { reason, cause } = outcome.refusal;
    return [{ ...common, status: "skipped", reason, ...(cause && { cause }), message: explain(outcome.refusal) }];
  });
}

export function findingFor(call: ReduceCall, problem: Problem): Finding {
  const { rule, fixedBy } = problem;
  return {
    ...locationOf(call),
    rule,
    level: levelOf(problem),
    message: messageOf(problem),
    ...(fixedBy && { fixedBy }),
  };
}
