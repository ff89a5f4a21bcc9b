import { editableRangesOf } from "../analysis/call/reduce-call.js";
import { audit, levelOf, type Problem } from "../audit/index.js";
import { LEVELS } from "../catalog/rules.js";
import { uniqueBy } from "../collections.js";
import type { Plan } from "../options.js";
import type { Finding } from "../result.js";
import { withScript } from "../syntax/components/component.js";
import { realNameOf } from "../syntax/file-kinds.js";
import { applyEdits } from "../text/edits.js";
import { locationFinder } from "../text/lines.js";
import { transformsOf } from "../transforms/recommended/index.js";
import type { Source } from "../workspace/source-files.js";
import type { ParsedFile } from "./inputs/parsed-file.js";
import { markWhatUnsafeUnlocks, settleQuadraticCopies } from "./outcomes/advice.js";
import { ignoreCommentFor } from "./outcomes/ignore-comment.js";
import { findingsFor, sitesFor, type CallReport, type CallSite } from "./outcomes/sites.js";
import { ProjectState, type Host } from "./project-state.js";
import { Rewriter, type Selection } from "./rounds/rewriter.js";

export interface ExaminedFile {
  source: Source;
  /** The text with every rewrite in place. */
  text: string;
  callCount: number;
  sites: CallSite[];
  findings: Finding[];
}

/** The rewritten text, with the ignore comments that a review asked for. */
function textOf({ source, component, path, calls }: ParsedFile, rewriter: Rewriter, { choices }: Plan): string {
  const comments = calls
    .filter((call) => choices?.ignores(source.path, call.index))
    .flatMap((call) => rewriter.successorOf(path, call) ?? [])
    .map(ignoreCommentFor);
  const distinct = uniqueBy(comments, ({ start }) => start);
  const script = applyEdits(rewriter.state.fileAt(path).text, distinct);
  const text = component ? withScript(component, script)?.text : script;
  if (text === undefined) throw new Error("its rewritten script does not fit back into its markup");
  return text;
}

function reportsOn({ source, path, calls }: ParsedFile, original: ProjectState, plan: Plan): CallReport[] {
  const locate = locationFinder(source.text);
  const isReported = (problem: Problem): boolean => LEVELS.indexOf(levelOf(problem)) <= LEVELS.indexOf(plan.auditLevel);
  return calls.map((call) => ({
    path,
    call,
    location: locate(editableRangesOf(call)[0]!),
    sites: [],
    problems: plan.audit ? audit(call, () => original.typesIn(path)).filter(isReported) : [],
  }));
}

/** Rewrites and audits a project's files in memory. */
export async function examineProject(parsed: readonly ParsedFile[], host: Host, plan: Plan): Promise<ExaminedFile[]> {
  const original = ProjectState.initial(host, new Map(parsed.map(({ path, file }) => [path, file])));
  const rewriter = new Rewriter(original);
  try {
    const reportsByFile = parsed.map((file) => reportsOn(file, original, plan));
    const reports = reportsByFile.flat();
    const asked = new Map(reports.map(({ path, call }) => [call, realNameOf(path)]));
    const isAsked: Selection = (call, name) =>
      asked.has(call) && (plan.choices?.allows(asked.get(call)!, call.index, name) ?? true);
    rewriter.run(transformsOf(plan), plan.tier, isAsked);

    // These come first, since the advice goes on to try rewrites that were not asked for.
    const texts = parsed.map((file) => textOf(file, rewriter, plan));
    for (const report of reports) report.sites = sitesFor(report, rewriter, plan.transforms);
    settleQuadraticCopies(reports, rewriter, plan);
    if (plan.tier === "default") markWhatUnsafeUnlocks(reports, rewriter, plan);

    return reportsByFile.map((own, index) => {
      const findings = own.flatMap(findingsFor);
      return {
        source: parsed[index]!.source,
        text: texts[index]!,
        callCount: own.length,
        sites: own.flatMap(({ sites }) => sites),
        findings: LEVELS.flatMap((level) => findings.filter((finding) => finding.level === level)),
      };
    });
  } finally {
    rewriter.dispose();
  }
}
