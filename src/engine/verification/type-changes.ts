/* What a candidate does to the type of its call. */

import type { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { writtenTypesOf } from "../../analysis/call/written-type.js";
import { compareTypes } from "../../analysis/values/same-type.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { ProjectSettings } from "../../checker/interface.js";
import { lookUp } from "../../syntax/scope.js";
import type { Candidate } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";
import { refusedUnder } from "./new-diagnostics.js";

export interface TypeChange {
  /** Set if a type changed that had to stay. */
  refusal: Refusal | undefined;
  /** Set if a type got sharper, which it may do only within its file. */
  ifSeenElsewhere?: Refusal | undefined;
  /** Whether a type changed that was free to, by more than its spelling. */
  isRetyped: boolean;
  /** Even that can show: `keyof` tells a Record from an index signature. */
  isRespelled: boolean;
  /** Whether every result prints as it did. */
  isSame: boolean;
}

/** What the code around a call saw of it: the cast on its result, if the rewrite took that away. */
function resultOf(call: ReduceCall, successor: ReduceCall): ts.Node {
  const { resultCast } = writtenTypesOf(call);
  return resultCast && !writtenTypesOf(successor).resultCast ? resultCast : call.node;
}

/** The expressions whose types a candidate's results are compared with. */
export function originalsOf({ path, calls, proposal }: Candidate, edited: EditedFiles): readonly ts.Node[] {
  return proposal.removal?.results ?? calls.map((call) => resultOf(call, edited.counterpart(path, call)));
}

function typeChangeUnder(project: ProjectSettings, candidate: Candidate, edited: EditedFiles): TypeChange {
  const [base, state] = [edited.base.under(project), edited.state.under(project)];
  const { path, transform, mayRetype } = candidate;
  const { allowsType, allowsTypeInFile, ifItFails } = candidate.proposal;
  const successors = edited.resultsOf(candidate);
  const originals = originalsOf(candidate, edited);
  if (successors.length !== originals.length)
    return { refusal: { reason: "unfaithful-edit" }, isRetyped: false, isRespelled: false, isSame: false };

  const [was, now] = [base.typesIn(path), state.typesIn(path)];
  const hasLostImport = (name: string): boolean =>
    lookUp(name, base.files.get(path)!).length > 0 && !lookUp(name, edited.files.get(path)!).length;
  const results = originals.map((node, index) => {
    const successor = successors[index]!;
    const comparison = compareTypes({ node, types: was }, { node: successor, types: now }, hasLostImport);
    const isDifferent = typeof comparison === "object";
    const isAllowed = isDifferent && (mayRetype || Boolean(allowsType?.(now.textOf(successor))));
    const isSharper = isDifferent && !isAllowed && Boolean(allowsTypeInFile?.(now.textOf(successor)));
    const ifSeenElsewhere = isSharper ? comparison : undefined;
    return {
      comparison,
      isAllowed: isAllowed || isSharper,
      ifSeenElsewhere,
      refusal: isDifferent && !isAllowed && !isSharper ? comparison : undefined,
    };
  });
  const refusal = results.find((result) => result.refusal)?.refusal;
  return {
    refusal: refusal && refusedUnder(project, ifItFails ?? refusal, edited.base),
    isRetyped: !refusal && (transform.changesTypes || (!mayRetype && results.some(({ isAllowed }) => isAllowed))),
    ifSeenElsewhere: results.find((result) => result.ifSeenElsewhere)?.ifSeenElsewhere,
    isRespelled: results.some(({ comparison }) => comparison === "respelled"),
    isSame: !transform.changesTypes && results.every(({ comparison }) => comparison === "same"),
  };
}

/** Under all of the projects. */
export function typeChangeOf(
  candidate: Candidate,
  edited: EditedFiles,
  projects: readonly ProjectSettings[],
): TypeChange {
  const changes: TypeChange[] = [];
  for (const project of projects) {
    const change = typeChangeUnder(project, candidate, edited);
    if (change.refusal) return change;
    changes.push(change);
  }
  return {
    refusal: undefined,
    ifSeenElsewhere: changes.find((change) => change.ifSeenElsewhere)?.ifSeenElsewhere,
    isRetyped: changes.some(({ isRetyped }) => isRetyped),
    isRespelled: changes.some(({ isRespelled }) => isRespelled),
    isSame: changes.every(({ isSame }) => isSame),
  };
}

export function ownCheckOf({ path, calls, proposal }: Candidate, edited: EditedFiles): Refusal | undefined {
  return proposal.checkResult?.(edited.counterpart(path, calls[0]!), edited.state.typesIn(path));
}
