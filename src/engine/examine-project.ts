import { editableRangesOf, reduceCallsIn } from "../analysis/call/reduce-call.js";
import { audit, levelOf, type Problem } from "../audit/index.js";
import { LEVELS } from "../catalog/rules.js";
import type { TransformName } from "../catalog/transforms.js";
import type { Compiler, ProjectSettings } from "../checker/interface.js";
import { groupBy, uniqueBy } from "../collections.js";
import type { Plan } from "../options.js";
import type { Finding } from "../result.js";
import { withScript } from "../syntax/components/component.js";
import { realNameOf } from "../syntax/file-kinds.js";
import { applyEdits } from "../text/edits.js";
import { locationFinder } from "../text/lines.js";
import type { Source } from "../workspace/source-files.js";
import type { ParsedFile } from "./inputs/parsed-file.js";
import { markWhatUnsafeUnlocks, settleQuadraticCopies } from "./outcomes/advice.js";
import { ignoreCommentFor } from "./outcomes/ignore-comment.js";
import { findingsFor, sitesFor, type CallReport, type CallSite, type Rewritten } from "./outcomes/sites.js";
import { ProjectState } from "./project-state.js";
import { transformsOf } from "./rounds/asked-transforms.js";
import { Rewriter, type Selection } from "./rounds/rewriter.js";
import type { Outcome } from "./rounds/task.js";

export interface ExaminedFile {
  source: Source;
  /** The text with every rewrite in place. */
  text: string;
  callCount: number;
  sites: CallSite[];
  findings: Finding[];
}

/** The rewritten text, with the ignore comments that a review asked for. */
function textOf({ source, component, calls }: ParsedFile, { file, history }: Rewritten, { choices }: Plan): string {
  const comments = calls
    .filter((call) => choices?.ignores(source.path, call.index))
    .flatMap((call) => history.indexOf(call.index) ?? [])
    .map((index) => ignoreCommentFor(reduceCallsIn(file)[index]!));
  const distinct = uniqueBy(comments, ({ start }) => start);
  const script = applyEdits(file.text, distinct);
  const text = component ? withScript(component, script)?.text : script;
  if (text === undefined) throw new Error("its rewritten script does not fit back into its markup");
  return text;
}

/** Rewrites and audits a project's files in memory. */
export async function examineProject(
  parsed: readonly ParsedFile[],
  settings: ProjectSettings,
  compiler: Compiler,
  plan: Plan,
  onStep: (step: string) => void,
): Promise<ExaminedFile[]> {
  const original = ProjectState.initial(
    { compiler, settings, onStep },
    new Map(parsed.map(({ path, file }) => [path, file])),
  );
  const rewriter = new Rewriter(original);
  const isReported = (problem: Problem): boolean => LEVELS.indexOf(levelOf(problem)) <= LEVELS.indexOf(plan.auditLevel);
  try {
    const reports = parsed.flatMap(({ source, path, calls }) => {
      const locate = locationFinder(source.text);
      return calls.map((call): CallReport => ({
        path,
        call,
        location: locate(editableRangesOf(call)[0]!),
        sites: [],
        problems: plan.audit ? audit(call, () => original.typesIn(path)).filter(isReported) : [],
      }));
    });
    const asked = new Map(reports.map(({ path, call }) => [call, realNameOf(path)]));
    const isAsked: Selection = (call, name) =>
      asked.has(call) && (plan.choices?.allows(asked.get(call)!, call.index, name) ?? true);
    rewriter.run(transformsOf(plan), plan.tier, isAsked);

    // The advice below goes on to try rewrites that were not asked for.
    const finalFiles = new Map(
      parsed.map(({ path }): [string, Rewritten] => [
        path,
        { file: rewriter.state.files.get(path)!, history: rewriter.historyOf(path) },
      ]),
    );
    for (const report of reports) {
      const { path, call, sites } = report;
      const outcomes = plan.transforms.map((name): [TransformName, Outcome] => [
        name,
        rewriter.outcomeOf(path, call, name),
      ]);
      sites.push(...sitesFor(report, outcomes, finalFiles.get(path)!));
    }
    settleQuadraticCopies(reports, rewriter, plan);
    if (plan.tier === "default") markWhatUnsafeUnlocks(reports, rewriter, plan);

    const reportsByPath = groupBy(reports, ({ path }) => path);
    return parsed.map((file) => {
      const own = reportsByPath.get(file.path) ?? [];
      const findings = own.flatMap(findingsFor);
      return {
        source: file.source,
        text: textOf(file, finalFiles.get(file.path)!, plan),
        callCount: file.calls.length,
        sites: own.flatMap(({ sites }) => sites),
        findings: LEVELS.flatMap((level) => findings.filter((finding) => finding.level === level)),
      };
    });
  } finally {
    rewriter.dispose();
  }
}
