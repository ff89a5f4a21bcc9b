import { describeKeys, gapIn, seedCastOf } from "../analysis/seed-cast.js";
import { excerptOf } from "../syntax/nodes.js";
import type { AuditRule } from "./rule.js";

export const unsoundSeed: AuditRule = {
  concerns: (call) => seedCastOf(call) !== undefined,
  check(call, types) {
    const cast = seedCastOf(call)!;
    const gap = gapIn(cast, types);
    if (!gap) return undefined;
    const type = excerptOf(cast.type).slice(1, -1);
    if (gap.kind === "keys")
      return {
        detail: `It has no ${describeKeys(gap.keys)}.`,
        remedy: `Use \`Partial<${type}>\`, or fill in the seed.`,
      };
    const alternative = gap.isTypeParameter
      ? `, or \`Record<keyof ${type}, V>\` if the values of \`${type}\` may be narrower than what is stored`
      : "";
    return { detail: `The caller decides what \`${type}\` needs.`, remedy: `Use \`Partial<${type}>\`${alternative}.` };
  },
};
