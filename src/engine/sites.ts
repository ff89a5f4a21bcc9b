import type { ts } from "#ts";
import { reduceCallsIn, territoryOf, type ReduceCall } from "../analysis/reduce-call.js";
import type { Problem } from "../audit/index.js";
import { explain } from "../catalog/reasons.js";
import { RULES } from "../catalog/rules.js";
import type { TransformName } from "../catalog/transforms.js";
import { Attached, remember } from "../collections.js";
import type { Finding, Location, Replacement, Site } from "../result.js";
import { narrowestEdit, type Range } from "../text/edits.js";
import { pointFinder } from "../text/lines.js";
import type { Outcome } from "./rewriter.js";

const pointFinders = new Attached<ts.SourceFile, ReturnType<typeof pointFinder>>();

function locate(file: ts.SourceFile, { start, end }: Range): Location {
  const pointAt = remember(pointFinders, file, () => pointFinder(file.text));
  const { line: endLine, column: endColumn } = pointAt(end);
  return { ...pointAt(start), endLine, endColumn };
}

function locationOf(call: ReduceCall): Location {
  return locate(call.node.getSourceFile(), territoryOf(call)[0]!);
}

function replacementsFor(call: ReduceCall, rewritten: ts.SourceFile): Replacement[] {
  const original = call.node.getSourceFile();
  const after = territoryOf(reduceCallsIn(rewritten)[call.index]!);
  return territoryOf(call).flatMap((range, index) => {
    const text = rewritten.text.slice(after[index]!.start, after[index]!.end);
    if (text === original.text.slice(range.start, range.end)) return [];
    const edit = narrowestEdit(original.text, range, text);
    return [{ ...locate(original, edit), text: edit.text }];
  });
}

/** `call` is from the original text. Nothing if the transform had no business with it. */
export function siteFor(
  call: ReduceCall,
  transform: TransformName,
  { assumes, refusal }: Outcome,
  rewritten: ts.SourceFile,
): Site | undefined {
  const common = { ...locationOf(call), transform };
  if (assumes) return { ...common, status: "rewritten", assumes, replacements: replacementsFor(call, rewritten) };
  return refusal && { ...common, status: "skipped", reason: refusal.reason, message: explain(refusal) };
}

export function findingFor(call: ReduceCall, { rule, detail, remedy }: Problem): Finding {
  const message = [RULES[rule].message, detail, remedy ?? RULES[rule].remedy].filter(Boolean).join(" ");
  return { ...locationOf(call), rule, message };
}
