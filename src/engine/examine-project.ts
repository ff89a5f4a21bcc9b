import type { ts } from "#ts";
import type { ReduceCall } from "../analysis/reduce-call.js";
import { audit, type Problem } from "../audit/index.js";
import { REASONS } from "../catalog/reasons.js";
import type { Compiler, ProjectSettings } from "../checker/interface.js";
import { causeOf } from "../errors.js";
import type { Plan } from "../options.js";
import type { Finding, Site } from "../result.js";
import { parse } from "../syntax/parse.js";
import { TRANSFORMS_BY_NAME } from "../transforms/index.js";
import { formatIfWasClean } from "../workspace/prettier.js";
import { relative } from "../paths.js";
import type { Source } from "../workspace/source-files.js";
import { ProjectState } from "./project-state.js";
import { Rewriter, type Outcome, type Selection } from "./rewriter.js";
import { findingFor, siteFor } from "./sites.js";

export interface ParsedFile {
  source: Source;
  file: ts.SourceFile;
  /** The calls to work on. */
  calls: ReduceCall[];
}

export interface ExaminedFile {
  source: Source;
  /** The text with every rewrite in place. */
  text: string;
  callCount: number;
  sites: Site[];
  findings: Finding[];
}

interface CallReport {
  path: string;
  call: ReduceCall;
  problems: Problem[];
  sites: Site[];
}

function selecting(reports: readonly CallReport[]): Selection {
  const keys = new Set(reports.map(({ path, call }) => `${call.index} ${path}`));
  return (path, callIndex) => keys.has(`${callIndex} ${path}`);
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

/** Tries what this run was not asked to do, so that the report promises only what verifies. */
function markWhatUnsafeUnlocks(reports: readonly CallReport[], rewriter: Rewriter): void {
  const outcome = ({ path, call }: CallReport): Outcome => rewriter.outcomeOf(path, call.index, "mutating");
  const held = reports.filter((report) => outcome(report).needsHigherTier);
  if (!held.length) return;
  rewriter.run([TRANSFORMS_BY_NAME.mutating], "unsafe", selecting(held));
  for (const { sites } of held.filter((report) => outcome(report).assumes)) {
    for (const site of sites)
      if (site.transform === "mutating" && site.status === "skipped") site.unlockedBy = "unsafe";
  }
}

/** A copy that this run rewrites is no finding. Of the others, says whether `mutating` could. */
function settleQuadraticCopies(reports: readonly CallReport[], rewriter: Rewriter, plan: Plan): void {
  const isCopy = ({ rule }: Problem): boolean => rule === "quadratic-copy";
  const copying = reports.filter(({ problems }) => problems.some(isCopy));
  const wasAsked = plan.transforms.includes("mutating");
  if (!wasAsked) rewriter.run([TRANSFORMS_BY_NAME.mutating], plan.tier, selecting(copying));
  for (const report of copying) {
    const { assumes, refusal } = rewriter.outcomeOf(report.path, report.call.index, "mutating");
    const others = report.problems.filter((problem) => !isCopy(problem));
    const why = refusal ? ` (${refusal.reason}). ${REASONS[refusal.reason].remedy}` : ".";
    const remedy = assumes
      ? "`--transform mutating` can rewrite it."
      : `\`--transform mutating\` cannot rewrite it${why}`;
    const isSettled = (wasAsked && assumes) || refusal?.reason === "opted-out";
    report.problems = isSettled ? others : [...others, { rule: "quadratic-copy", remedy }];
  }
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
  try {
    const reports = parsed.flatMap(({ source: { path }, calls }) =>
      calls.map((call): CallReport => ({
        path,
        call,
        sites: [],
        problems: plan.audit ? audit(call, () => original.typesIn(path)) : [],
      })),
    );
    rewriter.run(
      plan.transforms.map((name) => TRANSFORMS_BY_NAME[name]),
      plan.tier,
      selecting(reports),
    );

    const finalFiles = new Map<string, ts.SourceFile>();
    for (const { source } of parsed) finalFiles.set(source.path, await formatted(source, rewriter.state, plan));
    for (const { path, call, sites } of reports) {
      sites.push(
        ...plan.transforms.flatMap(
          (name) => siteFor(call, name, rewriter.outcomeOf(path, call.index, name), finalFiles.get(path)!) ?? [],
        ),
      );
    }
    settleQuadraticCopies(reports, rewriter, plan);
    if (plan.tier === "default" && plan.transforms.includes("mutating")) markWhatUnsafeUnlocks(reports, rewriter);

    return parsed.map(({ source, calls }) => {
      const own = reports.filter(({ path }) => path === source.path);
      const findings = own.flatMap(({ call, problems }) => problems.map((problem) => findingFor(call, problem)));
      return {
        source,
        text: finalFiles.get(source.path)!.text,
        callCount: calls.length,
        sites: own.flatMap(({ sites }) => sites),
        findings,
      };
    });
  } finally {
    rewriter.dispose();
  }
}
