/* Picks what a round puts forward: at most one proposal for each call, and none that overlap. */

import type { ts } from "#ts";
import { isOptedOut } from "../../analysis/call/opt-out.js";
import { editableRangesOf, reduceCallsIn, type ReduceCall } from "../../analysis/call/reduce-call.js";
import { isRefusal, orRefusal, refuse, refuseWith } from "../../analysis/refusal.js";
import { isChecked } from "../../analysis/values/declared-types.js";
import { accepts, ASSUMPTIONS, type Assumption, type Tier } from "../../catalog/assumptions.js";
import type { Refusal } from "../../catalog/reasons.js";
import { TRANSFORM_NAMES, type TransformName } from "../../catalog/transforms.js";
import { Attached, remember } from "../../collections.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { rangeOf } from "../../syntax/nodes.js";
import { overlaps, type Range } from "../../text/edits.js";
import type { Dialect } from "../../transforms/code/dialect.js";
import { proposalsOf } from "../../transforms/code/too-new.js";
import type { Context, Proposal, Transform } from "../../transforms/transform.js";
import { dialectIn } from "../inputs/dialects.js";
import { awaitedBuildOf, awaitsType } from "../outcomes/true-cause.js";
import type { Candidate } from "../verification/candidate.js";
import type { Progress } from "./progress.js";
import { exhausted, lookedAt, nextTurn, refused, type Task } from "./task.js";

/** What a run is asked to do. */
export interface Request {
  /** For each call, one has its turn once those before it are done. */
  transforms: readonly Transform[];
  tier: Tier;
  /** Whether a transform may work on a call of the original text. */
  isSelected: (original: ReduceCall, transform: TransformName) => boolean;
}

/** One transform's work on one call of the present text. */
interface CallWork {
  progress: Progress;
  path: string;
  call: ReduceCall;
  transform: Transform;
}

/** By the original file, so that one rewrite's syntax is no precedent for the next. */
const dialects = new Attached<ts.SourceFile, Dialect>();

export function appliesTo(transform: Transform, call: ReduceCall, path: string): boolean {
  return !(transform.editsTypesOnly && isJavaScript(path)) && transform.concerns(call);
}

function contextFor({ progress, path }: CallWork): Context {
  const { state, original } = progress;
  return {
    types: state.typesIn(path),
    dialect: remember(dialects, original.files.get(path)!, () => dialectIn(path, original)),
    originalOf: (call) => progress.originalOf(path, call),
    hasErrorIn: (range) => (state.diagnosticsIn([path]).get(path) ?? []).some((error) => overlaps(error, range)),
  };
}

/** Starts the task afresh, unless the call reads as it did when the task last saw it. */
function look({ progress, path, call, transform }: CallWork): void {
  const { text } = call.node.getSourceFile();
  const ranges = [rangeOf(call.node), ...editableRangesOf(call).slice(1)];
  const code = ranges.map(({ start, end }) => text.slice(start, end)).join("\n");
  progress.moveTask(path, call, transform.name, (task) => lookedAt(task, code, () => appliesTo(transform, call, path)));
}

/** A call does not settle for a worse form while a type is missing that would allow a better one. */
function awaitedTypeOf({ progress, path, call, transform }: CallWork): Refusal | undefined {
  const original = progress.originalOf(path, call);
  const better = TRANSFORM_NAMES.slice(TRANSFORM_NAMES.indexOf("builtin"), TRANSFORM_NAMES.indexOf(transform.name));
  for (const name of better) {
    const outcome = progress.outcomeOf(path, original, name);
    if (outcome.status === "skipped" && awaitsType(outcome.refusal)) return outcome.refusal;
  }
  // A type that is only moved has one form, and `type-argument` sees to it that it is resolved.
  return transform.editsTypesOnly && !transform.changesTypes ? undefined : awaitedBuildOf(original, progress.original);
}

/** Best first. Calls `refuse` to give a reason. */
function proposalsFor(job: CallWork): Proposal[] {
  const { progress, path, call, transform } = job;
  if (isOptedOut(call, transform.name)) refuse("opted-out");
  const deadEnd = progress.deadEndOf(path, call, transform.name);
  if (deadEnd) refuseWith(deadEnd);
  const proposals = proposalsOf(transform, call, contextFor(job));
  if (proposals[0]?.alsoCovers?.some((other) => isOptedOut(other, transform.name))) refuse("shared-reducer");
  const awaited = proposals.length ? awaitedTypeOf(job) : undefined;
  return awaited ? refuseWith(awaited) : proposals;
}

/** Why a tier accepts none of some assumptions. One that only `--unsafe` accepts says most. */
function refusalFor(unaccepted: readonly Assumption[]): Refusal | undefined {
  const assumption = unaccepted.find((each) => !accepts("default", each)) ?? unaccepted[0];
  if (!assumption) return undefined;
  const facts = ASSUMPTIONS[assumption];
  return "reason" in facts
    ? { reason: facts.reason }
    : { reason: "needs-assumption", detail: `It needs ${assumption}.` };
}

/** The best proposal not yet tried, or else the task as it ends, with the reason. */
function nextStepOf(job: CallWork, tier: Tier): { candidate: Candidate } | { ended: Task } {
  const { progress, path, call, transform } = job;
  const task = progress.taskOf(path, call, transform.name);
  const proposals = orRefusal(() => proposalsFor(job));
  if (isRefusal(proposals)) return { ended: refused(task, proposals) };
  const unacceptedBy = ({ assumes }: Proposal): Assumption[] => assumes.filter((each) => !accepts(tier, each));
  const usable = proposals.filter((proposal) => !unacceptedBy(proposal).length);
  const turn = nextTurn(task, usable.length, proposals.length);
  if (!turn) return { ended: exhausted(task, refusalFor(proposals.flatMap(unacceptedBy))) };

  const proposal = usable[turn.index]!;
  const { types, dialect } = contextFor(job);
  const isGuessed = isJavaScript(path) && !isChecked(call.node.getSourceFile(), types);
  const calls = [call, ...(proposal.alsoCovers ?? [])];
  return {
    candidate: { path, calls, transform, proposal, dialect, mayRetype: transform.changesTypes || isGuessed, turn },
  };
}

/** The code that must stay as it is while a candidate is verified. */
function claimsOf({ calls, proposal: { removal, edits, reliesOn = [] } }: Candidate): Range[] {
  return [...(removal ? [removal.range] : calls.flatMap(editableRangesOf)), ...edits, ...reliesOn];
}

/** Inner calls go first, and those around them wait a round. The tasks that have nothing left to try are ended. */
export function takeCandidates(
  progress: Progress,
  path: string,
  { transforms, tier, isSelected }: Request,
): Candidate[] {
  const candidates: Candidate[] = [];
  const taken: Range[] = [];
  // Most calls lie beyond all that is taken, which spares a file of many calls the search.
  let endOfTaken = -1;
  const areFree = (ranges: readonly Range[]): boolean =>
    ranges.every((range) => range.start > endOfTaken || !taken.some((other) => overlaps(other, range)));
  for (const call of reduceCallsIn(progress.state.files.get(path)!).toSorted((a, b) => a.node.end - b.node.end)) {
    const original = progress.originalOf(path, call);
    for (const transform of transforms.filter(({ name }) => isSelected(original, name))) {
      const job = { progress, path, call, transform };
      look(job);
      if (progress.taskOf(path, call, transform.name).state.name !== "trying") continue;
      if (!areFree(editableRangesOf(call))) break;
      const step = nextStepOf(job, tier);
      if ("ended" in step) {
        progress.moveTask(path, call, transform.name, () => step.ended);
        continue;
      }
      const claims = claimsOf(step.candidate);
      if (!areFree(claims)) break;
      for (const covered of step.candidate.calls) look({ ...job, call: covered });
      candidates.push(step.candidate);
      taken.push(...claims);
      endOfTaken = Math.max(endOfTaken, ...claims.map(({ end }) => end));
      break;
    }
  }
  return candidates;
}
