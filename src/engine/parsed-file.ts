import type { ts } from "#ts";
import { reduceCallsIn, territoryOf, type ReduceCall } from "../analysis/reduce-call.js";
import { rulesConcerning } from "../audit/index.js";
import type { Plan } from "../options.js";
import { rangeOf } from "../syntax/nodes.js";
import { parseOrExplain } from "../syntax/parse.js";
import type { Range } from "../text/edits.js";
import { pointFinder } from "../text/lines.js";
import { TRANSFORMS_BY_NAME } from "../transforms/index.js";
import type { LineRange } from "../workspace/git.js";
import type { Source } from "../workspace/source-files.js";
import { refuseTooManyCalls } from "./call-limit.js";
import { appliesTo } from "./rewriter.js";

export interface ParsedFile {
  source: Source;
  file: ts.SourceFile;
  /** The calls to work on. */
  calls: ReduceCall[];
}

function touching(calls: readonly ReduceCall[], changed: readonly LineRange[], text: string): ReduceCall[] {
  const pointAt = pointFinder(text);
  const isChanged = ({ start, end }: Range): boolean =>
    changed.some(({ first, last }) => first <= pointAt(end).line && pointAt(start).line <= last);
  return calls.filter((call) => [rangeOf(call.node), ...territoryOf(call)].some(isChanged));
}

/** With `changed`, only the calls that touch those lines. */
export function parseFile(
  source: Source,

  changed: readonly LineRange[] | undefined,
): ParsedFile {
  const file = parseOrExplain(source.path, source.text);
  refuseTooManyCalls(reduceCallsIn(file).length);
  return { source, file, calls: changed ? touching(reduceCallsIn(file), changed, source.text) : reduceCallsIn(file) };
}

/** From syntax alone, so that a project with no work is never opened. */
export function hasWork({ source, calls }: ParsedFile, plan: Plan): boolean {
  const isWanted = (call: ReduceCall): boolean =>
    plan.transforms.some((name) => appliesTo(TRANSFORMS_BY_NAME[name], call, source.path));
  return calls.some((call) => isWanted(call) || (plan.audit && rulesConcerning(call).length > 0));
}
