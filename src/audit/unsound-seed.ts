import { ts } from "#ts";
import { resolvedValueOf } from "../analysis/aliasing/seed-sharing.js";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import { describeKeys, gapIn } from "../analysis/call/written-type.js";
import type { CastGap } from "../checker/interface.js";
import { excerptOf, isCast, ownNodes, unwrap, type Cast } from "../syntax/nodes.js";
import { initialValueOf } from "../syntax/scope.js";
import { fillsEveryKey } from "./fills-keys.js";
import type { AuditRule, Particulars } from "./rule.js";
import { valueBehind } from "./values.js";

/** On the seed itself, inside it, or where the variable that it names is set. */
function castsIn({ seed }: ReduceCall): Cast[] {
  const initializer = seed && initialValueOf(seed, { declared: "anywhere" });
  return [seed, initializer].flatMap((value) =>
    value && !ts.isFunctionLike(value) ? ownNodes(value).filter(isCast) : [],
  );
}

function isWholeSeed(cast: Cast, { seed }: ReduceCall): boolean {
  return unwrap(cast) === valueBehind(resolvedValueOf(seed!));
}

function describe(cast: Cast, gap: CastGap): Particulars {
  const type = excerptOf(cast.type).slice(1, -1);
  if (gap.kind === "keys")
    return { detail: `It has no ${describeKeys(gap.keys)}.`, remedy: `Use \`Partial<${type}>\`, or fill in the seed.` };
  const alternative = gap.isTypeParameter
    ? `, or \`Record<keyof ${type}, V>\` if the values of \`${type}\` may be narrower than what is stored`
    : "";
  return { detail: `The caller decides what \`${type}\` needs.`, remedy: `Use \`Partial<${type}>\`${alternative}.` };
}

export const unsoundSeed: AuditRule = {
  concerns: (call) => castsIn(call).length > 0,
  check: (call, types) =>
    castsIn(call).flatMap((cast) => {
      const gap = gapIn(cast, types);
      return gap && !(isWholeSeed(cast, call) && fillsEveryKey(call, gap, types)) ? [describe(cast, gap)] : [];
    })[0],
};
