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
import { withAdviceOnCopies, withAdviceOnUnsafe, type TryOut } from "./outcomes/advice.js";
import { ignoreCommentFor } from "./outcomes/ignore-comment.js";
import { findingsFor, sitesFor, type CallSite, type LocatedCall } from "./outcomes/sites.js";
import { ProjectState, type ProjectHost } from "./project-state.js";
import type { Request } from "./rounds/next-candidates.js";
import { Progress } from "./rounds/progress.js";
import { Rewriter } from "./rounds/rewriter.js";

export interface ExaminedFile {
  source: Source;
  /** The text with every rewrite in place. */
  text: string;
  callCount: number;
  sites: CallSite[];
  findings: Finding[];
}

/** The rewritten text, with the ignore comments that a review asked for. */
function textOf({ source, component, path, calls }: ParsedFile, progress: Progress, { choices }: Plan): string {
  const comments = calls
    .filter((call) => choices?.ignores(source.path, call.index))
    .flatMap((call) => progress.successorOf(path, call) ?? [])
    .map(ignoreCommentFor);
  const distinct = uniqueBy(comments, ({ start }) => start);
  const script = applyEdits(progress.state.fileAt(path).text, distinct);
  const text = component ? withScript(component, script)?.text : script;
  if (text === undefined) throw new Error("its rewritten script does not fit back into its markup");
  return text;
}

function callsIn({ source, path, calls }: ParsedFile): LocatedCall[] {
  const locate = locationFinder(source.text);
  return calls.map((call) => ({ path, call, location: locate(editableRangesOf(call)[0]!) }));
}

function problemsOf({ path, call }: LocatedCall, original: ProjectState, plan: Plan): Problem[] {
  const isReported = (problem: Problem): boolean => LEVELS.indexOf(levelOf(problem)) <= LEVELS.indexOf(plan.auditLevel);
  return plan.audit ? audit(call, () => original.typesIn(path)).filter(isReported) : [];
}

function requestFor(calls: readonly LocatedCall[], plan: Plan): Request {
  const paths = new Map(calls.map(({ path, call }) => [call, realNameOf(path)]));
  return {
    transforms: transformsOf(plan),
    tier: plan.tier,
    isSelected: (call, name) => paths.has(call) && (plan.choices?.allows(paths.get(call)!, call.index, name) ?? true),
  };
}

/** Rewrites and audits a project's files in memory. */
export async function examineProject(
  parsed: readonly ParsedFile[],
  host: ProjectHost,
  plan: Plan,
): Promise<ExaminedFile[]> {
  const original = ProjectState.initial(host, new Map(parsed.map(({ path, file }) => [path, file])));
  const rewriter = new Rewriter(original);
  try {
    const callsByFile = parsed.map(callsIn);
    const calls = callsByFile.flat();
    const progress = rewriter.run(new Progress(original), requestFor(calls, plan));
    const tryOut: TryOut = (request) => rewriter.run(progress, request);
    const plainSites = new Map(calls.map((call) => [call, sitesFor(call, progress, plan.transforms)]));
    const plainProblems = new Map(calls.map((call) => [call, problemsOf(call, original, plan)]));
    const sites = withAdviceOnUnsafe(plainSites, progress, plan, tryOut);
    const problems = withAdviceOnCopies(plainProblems, progress, plan, tryOut);

    return parsed.map((file, index) => {
      const own = callsByFile[index]!;
      const findings = own.flatMap((call) => findingsFor(call, problems.get(call)!));
      return {
        source: file.source,
        text: textOf(file, progress, plan),
        callCount: own.length,
        sites: own.flatMap((call) => sites.get(call)!),
        findings: LEVELS.flatMap((level) => findings.filter((finding) => finding.level === level)),
      };
    });
  } finally {
    rewriter.dispose();
  }
}
