import { reduceCallsIn, type ReduceCall } from "../analysis/reduce-call.js";
import type { Refusal } from "../catalog/reasons.js";
import { groupBy } from "../collections.js";
import { parse } from "../syntax/parse.js";
import { applyEdits } from "../text/edits.js";
import type { Proposal, Transform } from "../transforms/transform.js";
import type { Files, ProjectState } from "./project-state.js";

export interface Candidate {
  path: string;
  /** The call that was asked about, then any that share its reducer. */
  calls: ReduceCall[];
  transform: Transform;
  proposal: Proposal;
  /** Whether the call's type may change: on purpose, or in unchecked JavaScript, where it was only a guess. */
  mayRetype: boolean;
}

export interface Fault {
  path: string;
  refusal: Refusal;
  /** The candidate whose code the fault lies in, if any. */
  suspect: Candidate | undefined;
}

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

/** The same call after the edits. */
export function counterpart(call: ReduceCall, files: Files, path: string): ReduceCall {
  return reduceCallsIn(files.get(path)!)[call.index]!;
}
