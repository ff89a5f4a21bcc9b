import type { ts } from "#ts";
import { reduceCallsIn, editableRangesOf, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { rulesConcerning } from "../../audit/index.js";
import { rowFor } from "../../catalog/libraries.js";
import type { ProjectSettings } from "../../checker/interface.js";
import type { Plan } from "../../options.js";
import type { Component } from "../../syntax/components/component.js";
import { exportBoundBy, originOf } from "../../syntax/imports.js";
import { rangeOf } from "../../syntax/nodes.js";
import { parseOrExplain } from "../../syntax/parse.js";
import { lookUp } from "../../syntax/scope.js";
import { overlaps, type Range } from "../../text/edits.js";
import { pointFinder } from "../../text/lines.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { LineRange } from "../../workspace/git/changed-lines.js";
import type { Source } from "../../workspace/source-files.js";
import { appliesTo } from "../rounds/rewriter.js";
import { refuseTooManyCalls } from "./call-limit.js";
import { componentOf, scriptSourceOf } from "./component-sources.js";
import { followImports } from "./re-exports.js";

export interface ParsedFile {
  /** For a component, its script. */
  source: Source;
  file: ts.SourceFile;
  /** The calls to work on. */
  calls: ReduceCall[];
  /** How many more there are in a component's template. */
  unexaminedCount: number;
}

/** A template is not parsed, so its calls are known by their look: a method, or a reducer that the script imports. */
function callOffsetsIn({ text, unexamined }: Component, file: ts.SourceFile): number[] {
  const isReducer = (name: string): boolean =>
    lookUp(name, file).some((declaration) => {
      const imported = exportBoundBy(declaration);
      return imported && rowFor(originOf(imported, file));
    });
  return unexamined.flatMap(({ start, end }) =>
    [...text.slice(start, end).matchAll(/(\.\s*)?(?<![\w$])([\w$]+)\s*[(<]/g)]
      .filter(([, dot, name]) => (dot ? name === "reduce" || name === "reduceRight" : isReducer(name!)))
      .map(({ index }) => start + index),
  );
}

function changeDetector(changed: readonly LineRange[] | undefined, text: string): (range: Range) => boolean {
  if (!changed) return () => true;
  const pointAt = pointFinder(text);
  return ({ start, end }) =>
    changed.some(({ first, last }) => first <= pointAt(end).line && pointAt(start).line <= last);
}

/** With `changed`, only the calls that touch those lines. */
export function parseFile(
  real: Source,
  settings: ProjectSettings,
  changed: readonly LineRange[] | undefined,
): ParsedFile {
  const source = scriptSourceOf(real);
  const file = parseOrExplain(source.path, source.text);
  followImports(file, settings);
  refuseTooManyCalls(reduceCallsIn(file).length);
  const isChanged = changeDetector(changed, real.text);
  const component = componentOf(source);
  const isWanted = (call: ReduceCall): boolean =>
    (!changed || [rangeOf(call.node), ...editableRangesOf(call)].some(isChanged)) &&
    !component?.unexamined.some((range) => overlaps(range, rangeOf(call.node)));
  const others = component ? callOffsetsIn(component, file) : [];
  return {
    source,
    file,
    calls: reduceCallsIn(file).filter(isWanted),
    unexaminedCount: others.filter((start) => isChanged({ start, end: start })).length,
  };
}

/** From syntax alone, so that a project with no work is never opened. */
export function hasWork({ source, calls }: ParsedFile, plan: Plan): boolean {
  const isWanted = (call: ReduceCall): boolean =>
    plan.transforms.some((name) => appliesTo(TRANSFORMS_BY_NAME[name], call, source.path));
  return calls.some((call) => isWanted(call) || (plan.audit && rulesConcerning(call).length > 0));
}
