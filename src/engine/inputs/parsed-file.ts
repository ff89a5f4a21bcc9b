import type { ts } from "#ts";
import { editableRangesOf, reduceCallsIn, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { rulesConcerning } from "../../audit/index.js";
import { rowFor } from "../../catalog/libraries.js";
import type { ProjectSettings } from "../../checker/interface.js";
import type { Plan } from "../../options.js";
import { readComponent, type Component } from "../../syntax/components/component.js";
import { isComponent } from "../../syntax/file-kinds.js";
import { exportBoundBy, originOf } from "../../syntax/imports.js";
import { rangeOf } from "../../syntax/nodes.js";
import { parseOrExplain } from "../../syntax/parse.js";
import { lookUp } from "../../syntax/scope.js";
import { overlaps, type Range } from "../../text/edits.js";
import { pointFinder } from "../../text/lines.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { LineRange } from "../../workspace/git/changed-lines.js";
import type { Source } from "../../workspace/source-files.js";
import { appliesTo } from "../rounds/next-candidates.js";
import { refuseTooManyCalls } from "./call-limit.js";
import { followImports } from "./re-exports.js";

export interface ParsedFile {
  source: Source;
  component: Component | undefined;
  /** The name that the engine knows it by. For a component, this and `file` are its script's. */
  path: string;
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
  source: Source,
  settings: ProjectSettings,
  changed: readonly LineRange[] | undefined,
): ParsedFile {
  const component = isComponent(source.path) ? readComponent(source.path, source.text) : undefined;
  const { path, text } = component?.script ?? source;
  const file = parseOrExplain(path, text);
  followImports(file, settings);
  refuseTooManyCalls(reduceCallsIn(file).length);
  const isChanged = changeDetector(changed, source.text);
  const isWanted = (call: ReduceCall): boolean =>
    (!changed || [rangeOf(call.node), ...editableRangesOf(call)].some(isChanged)) &&
    !component?.unexamined.some((range) => overlaps(range, rangeOf(call.node)));
  const others = component ? callOffsetsIn(component, file) : [];
  return {
    source,
    component,
    path,
    file,
    calls: reduceCallsIn(file).filter(isWanted),
    unexaminedCount: others.filter((start) => isChanged({ start, end: start })).length,
  };
}

/** From syntax alone, so that a project with no work is never opened. */
export function hasWork({ path, calls }: ParsedFile, plan: Plan): boolean {
  const isWanted = (call: ReduceCall): boolean =>
    plan.transforms.some((name) => appliesTo(TRANSFORMS_BY_NAME[name], call, path));
  return calls.some((call) => isWanted(call) || (plan.audit && rulesConcerning(call).length > 0));
}
