import { ts } from "ts-morph";
import { reduceCallsIn, territoryOf, type ReduceCall } from "../analysis/reduce-call.js";
import { compareTypes } from "../analysis/same-type.js";
import type { Refusal } from "../catalog/reasons.js";
import type { Diagnostic, FileTypes } from "../checker/interface.js";
import { groupBy, unique } from "../collections.js";
import { commentsIn } from "../syntax/comments.js";
import { contains, descendants, isAccess } from "../syntax/nodes.js";
import { parse, syntaxErrorIn } from "../syntax/parse.js";
import { isValueReference, lookUp, rootOf } from "../syntax/scope.js";
import { applyEdits } from "../text/edits.js";
import { shortened } from "../text/shorten.js";
import type { Proposal, Transform } from "../transforms/transform.js";
import { canReachOtherFiles, type Dependents } from "./dependents.js";
import { newDiagnostics } from "./new-diagnostics.js";
import type { Files, ProjectState } from "./project-state.js";

export interface Candidate {
  path: string;
  /** The call that was asked about, then any that share its reducer. */
  calls: ReduceCall[];
  transform: Transform;
  proposal: Proposal;
}

export interface Fault {
  path: string;
  refusal: Refusal;
  /** The candidate whose code the fault lies in, if any. */
  suspect: Candidate | undefined;
}

export interface Trial {
  state: ProjectState;
  /** The files that were checked. */
  affected: string[];
  faults: Fault[];
  /** Whether some call's type changed, so that one candidate may have caused a fault in another. */
  typesMoved: boolean;
}

const LONGEST_QUOTE = 240;

export function editedFiles(base: ProjectState, candidates: readonly Candidate[]): Files {
  const edited = [...groupBy(candidates, ({ path }) => path)].map(([path, group]) => {
    const text = applyEdits(
      base.files.get(path)!.text,
      group.flatMap(({ proposal }) => proposal.edits),
    );
    return [path, parse(path, text)] as const;
  });
  return new Map(edited);
}

function counterpart(call: ReduceCall, files: Files, path: string): ReduceCall {
  return reduceCallsIn(files.get(path)!)[call.index]!;
}

function commentsOf({ node, reducer }: ReduceCall): string {
  const comments = [node, ...(reducer?.declaration ? [reducer.node] : [])].flatMap(commentsIn);
  return comments
    .map(({ text }) => text.replace(/\s+/g, " "))
    .sort()
    .join("\n");
}

/** Slips that need no compiler to see. */
function editFaults(base: ProjectState, edited: Files, candidates: readonly Candidate[]): Fault[] {
  const refusal: Refusal = { reason: "unfaithful-edit" };
  const isIntact = (path: string, file: ts.SourceFile): boolean =>
    !syntaxErrorIn(file) && reduceCallsIn(file).length === reduceCallsIn(base.files.get(path)!).length;
  const broken = [...edited].filter(([path, file]) => !isIntact(path, file));
  if (broken.length) return broken.map(([path]) => ({ path, refusal, suspect: undefined }));
  return candidates
    .filter(({ path, calls }) => calls.some((call) => commentsOf(call) !== commentsOf(counterpart(call, edited, path))))
    .map((suspect) => ({ path: suspect.path, refusal, suspect }));
}

function compareResults(
  base: ProjectState,
  state: ProjectState,
  { path, calls }: Candidate,
): ReturnType<typeof compareTypes> {
  const comparisons = calls.map((call) =>
    compareTypes(
      { node: call.node, types: base.typesIn(path) },
      { node: counterpart(call, state.files, path).node, types: state.typesIn(path) },
    ),
  );
  return (
    comparisons.find((each) => typeof each === "object") ?? (comparisons.includes("respelled") ? "respelled" : "same")
  );
}

/** A chain of messages ends with the cause, and for overloads starts with nothing of use. */
function gistOf({ code, message }: Diagnostic): string {
  const lines = message.split("\n").map((line) => line.trim());
  const isBoilerplate = (line: string): boolean => /^(No overload matches|The last overload|Overload \d)/.test(line);
  const informative = lines.filter((line) => !isBoilerplate(line));
  return `TS${code}: ${shortened((lines[0]!.startsWith("No overload") ? informative.at(-1) : informative[0]) ?? message, LONGEST_QUOTE)}`;
}

function diagnosticFaults(
  base: ProjectState,
  state: ProjectState,
  path: string,
  applied: readonly Candidate[],
): Fault[] {
  const sideOf = (each: ProjectState): Parameters<typeof newDiagnostics>[0] => ({
    text: each.files.get(path)?.text ?? "",
    diagnostics: each.diagnosticsIn([path]).get(path) ?? [],
  });
  const edits = applied.flatMap(({ proposal }) => proposal.edits);
  const added = newDiagnostics(
    sideOf(base),
    sideOf(state),
    edits,
    applied.flatMap(({ proposal }) => proposal.mustFix ?? []),
  );
  if (!added.length) return [];
  const territories = applied.flatMap((candidate) =>
    candidate.calls
      .flatMap((call) => territoryOf(counterpart(call, state.files, path)))
      .map((range) => ({ ...range, candidate })),
  );
  return added.map((diagnostic) => {
    const suspect = territories.find(
      ({ start, end }) => start <= diagnostic.start && diagnostic.start < end,
    )?.candidate;
    const elsewhere = applied.length ? "" : `In ${path.split("/").at(-1)}, `;
    return { path, suspect, refusal: { reason: "new-error", detail: elsewhere + gistOf(diagnostic) } };
  });
}

/** Applies `settled` and `candidates` together in memory, and finds what is wrong with the latter. */
export function runTrial(
  base: ProjectState,
  settled: readonly Candidate[],
  candidates: readonly Candidate[],
  dependents: Dependents,
): Trial {
  const applied = [...settled, ...candidates];
  const edited = editedFiles(base, applied);
  const state = base.with(edited);
  const slips = editFaults(base, edited, candidates);
  if (slips.length) return { state, affected: [], faults: slips, typesMoved: false };

  const results = candidates.map((suspect) => ({
    suspect,
    result: suspect.transform.changesTypes ? "retyped" : compareResults(base, state, suspect),
  }));
  const typeFaults = results.flatMap(({ suspect, result }): Fault[] =>
    typeof result === "object" ? [{ path: suspect.path, suspect, refusal: result }] : [],
  );
  // Even a respelling can show: `keyof` tells a Record from an index signature.
  const moved = results
    .filter(({ result }) => result === "retyped" || result === "respelled")
    .map(({ suspect }) => suspect);
  const exported = moved
    .filter(({ calls }) => calls.some(({ node }) => canReachOtherFiles(node)))
    .map(({ path }) => path);
  const affected = unique([...candidates.map(({ path }) => path), ...(exported.length ? dependents(exported) : [])]);

  const found = state.recheck(affected);
  // A file with no error now has no new one, so most files are never checked as they were.
  const withErrors = affected.filter((path) => found.get(path)?.length);
  base.diagnosticsIn(withErrors);
  const byPath = groupBy(applied, ({ path }) => path);
  const errors = withErrors.flatMap((path) => diagnosticFaults(base, state, path, byPath.get(path) ?? []));
  return {
    state,
    affected,
    faults: [...errors, ...typeFaults],
    typesMoved: typeFaults.length > 0 || exported.length > 0 || moved.some(({ transform }) => transform.changesTypes),
  };
}

/** The types of what a call takes from outside itself, by name. */
function inputsOf({ node, receiver, reducer }: ReduceCall, types: FileTypes): Map<string, string> {
  const roots = [...node.arguments, ...(reducer?.declaration ? [reducer.node] : [])];
  const isFromOutside = (expression: ts.Expression): boolean => {
    const root = rootOf(expression);
    if (!ts.isIdentifier(root)) return root.kind === ts.SyntaxKind.ThisKeyword;
    return (
      isValueReference(root) &&
      lookUp(root.text, root).some(
        (declaration) => declaration !== reducer?.declaration && !roots.some((each) => contains(each, declaration)),
      )
    );
  };
  const inputs = roots
    .flatMap((root) => descendants(root))
    .filter((each) => (ts.isIdentifier(each) || isAccess(each)) && isFromOutside(each));
  return new Map([
    ["", types.textOf(receiver)],
    ...inputs.map((input) => [input.getText(), types.textOf(input)] as const),
  ]);
}

/** Whether another candidate changed a type that this one works with, so that its fault may not be its own. */
export function isDisturbed(base: ProjectState, { state }: Trial, { path, calls }: Candidate): boolean {
  return calls.some((call) => {
    const before = inputsOf(call, base.typesIn(path));
    const after = inputsOf(counterpart(call, state.files, path), state.typesIn(path));
    return [...after].some(([name, type]) => (before.get(name) ?? type) !== type);
  });
}
