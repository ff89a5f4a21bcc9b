/* How an analysis says no, with a reason that the report shows. */

import type { ts } from "#ts";
import type { Reason, Refusal } from "../catalog/reasons.js";
import { excerptOf, tokensOf } from "../syntax/nodes.js";

class Refused extends Error {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super(refusal.reason);
    this.refusal = refusal;
  }
}

/** Ends an analysis from any depth. `orRefusal` receives the reason. `about` is the code whose type that rests on. */
export function refuse(reason: Reason, detail?: string, about?: ts.Node): never {
  throw new Refused({ reason, detail, about: about && tokensOf(about) });
}

export function refuseWith(refusal: Refusal): never {
  throw new Refused(refusal);
}

export function orRefusal<T>(analyse: () => T): T | Refusal {
  try {
    return analyse();
  } catch (error) {
    if (error instanceof Refused) return error.refusal;
    throw error;
  }
}

export function isRefusal(value: object): value is Refusal {
  return "reason" in value;
}

/** The results of the attempts that give one. If none does, refuses with the first reason. */
export function thoseThatWork<T extends object>(attempts: readonly (() => T | undefined)[]): T[] {
  const outcomes = attempts.map(orRefusal).filter((outcome) => outcome !== undefined);
  const results = outcomes.filter((outcome): outcome is T => !isRefusal(outcome));
  if (!results.length) throw new Refused(outcomes.find(isRefusal) ?? { reason: "unsupported-shape" });
  return results;
}

/** Refuses, with the code that shows why. */
export function refuseAt(node: ts.Node, reason: Reason): never {
  refuse(reason, `See ${excerptOf(node)}.`);
}
