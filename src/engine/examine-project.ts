import type { ts } from "#ts";
import { audit, type Problem } from "../audit/index.js";
import { LEVELS, RULES } from "../catalog/rules.js";
import type { TransformName } from "../catalog/transforms.js";
import type { Compiler, ProjectSettings } from "../checker/interface.js";
import { groupBy } from "../collections.js";
import { causeOf } from "../errors.js";
import type { Plan } from "../options.js";
import type { Finding, Site } from "../result.js";
import { parse } from "../syntax/parse.js";
import { editsBetween } from "../text/edits-between.js";
import { TRANSFORMS_BY_NAME } from "../transforms/index.js";
import { formatIfWasClean } from "../workspace/prettier.js";
import { relative } from "../paths.js";
import type { Source } from "../workspace/source-files.js";
import { markWhatUnsafeUnlocks, settleQuadraticCopies } from "./advice.js";
import { selecting, type CallReport } from "./call-report.js";
import type { ParsedFile } from "./parsed-file.js";
import { ProjectState } from "./project-state.js";
import { Rewriter } from "./rewriter.js";
import { findingFor, sitesFor, type Rewritten } from "./sites.js";
import type { Outcome } from "./task.js";

export interface ExaminedFile {
  source: Source;
  /** The text with every rewrite in place. */
  text: string;
  callCount: number;
  sites: Site[];
  findings: Finding[];
}

async function formatted(source: Source, state: ProjectState, plan: Plan): Promise<ts.SourceFile> {
  const rewritten = state.files.get(source.path)!;
  if (!plan.prettier || rewritten.text === source.text) return rewritten;
  let text: string;
  try {
    text = await formatIfWasClean(source, rewritten.text, plan.cwd);
  } catch (error) {
    plan.onWarning(
      `${relative(plan.cwd, source.path)}: left unformatted, because Prettier failed: ${causeOf(error).split("\n")[0]}`,
    );
    return rewritten;
  }
  const file = parse(source.path, text);
  if (!/@ts-(ignore|expect-error)/.test(text)) return file;
  // Such a comment covers one line, and formatting can move an error off it.
  const after = state.with(new Map([[source.path, file]]));
  const [was, now] = [state, after].map((each) => each.diagnosticsIn([source.path]).get(source.path)!.length);
  after.dispose();
  return now! > was! ? rewritten : file;
}

/** Rewrites and audits a project's files in memory. */
export async function examineProject(
  parsed: readonly ParsedFile[],
  settings: ProjectSettings,
  compiler: Compiler,
  plan: Plan,
): Promise<ExaminedFile[]> {
  const original = ProjectState.initial(
    compiler,
    settings,
    new Map(parsed.map(({ source, file }) => [source.path, file])),
  );
  const rewriter = new Rewriter(original, settings);
  const isReported = ({ rule }: Problem): boolean =>
    LEVELS.indexOf(RULES[rule].level) <= LEVELS.indexOf(plan.auditLevel);
  try {
    const reports = parsed.flatMap(({ source: { path }, calls }) =>
      calls.map((call): CallReport => ({
        path,
        call,
        sites: [],
        problems: plan.audit ? audit(call, () => original.typesIn(path)).filter(isReported) : [],
      })),
    );
    rewriter.run(
      plan.transforms.map((name) => TRANSFORMS_BY_NAME[name]),
      plan.tier,
      selecting(reports),
    );

    const finalFiles = new Map<string, Rewritten>();
    for (const { source } of parsed) {
      const { text } = rewriter.state.files.get(source.path)!;
      const file = await formatted(source, rewriter.state, plan);
      const formatting = file.text === text ? [] : editsBetween(text, file.text);
      finalFiles.set(source.path, { file, history: rewriter.historyOf(source.path).after(formatting) });
    }
    for (const { path, call, sites } of reports) {
      const outcomes = plan.transforms.map((name): [TransformName, Outcome] => [
        name,
        rewriter.outcomeOf(path, call.index, name),
      ]);
      sites.push(...sitesFor(call, outcomes, finalFiles.get(path)!));
    }
    settleQuadraticCopies(reports, rewriter, plan);
    if (plan.tier === "default") markWhatUnsafeUnlocks(reports, rewriter, plan);

    const reportsByPath = groupBy(reports, ({ path }) => path);
    return parsed.map(({ source, calls }) => {
      const own = reportsByPath.get(source.path) ?? [];
      const findings = own.flatMap(({ call, problems }) =>
        problems.map((problem) => ({
          ...findingFor(call, problem),
          level: RULES[problem.rule].level,
          ...(problem.fixedBy && { fixedBy: problem.fixedBy }),
        })),
      );
      return {
        source,
        text: finalFiles.get(source.path)!.file.text,
        callCount: calls.length,
        sites: own.flatMap(({ sites }) => sites),
        findings: LEVELS.flatMap((level) => findings.filter((finding) => finding.level === level)),
      };
    });
  } finally {
    rewriter.dispose();
  }
}
