import { isIgnored } from "../analysis/call/opt-out.js";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import { RULES, type Level, type Rule } from "../catalog/rules.js";
import type { TransformName } from "../catalog/transforms.js";
import type { FileTypes } from "../checker/interface.js";
import { extremeSeed } from "./extreme-seed.js";
import { lostAccumulator } from "./lost-accumulator.js";
import { missingReturn } from "./missing-return.js";
import { mutatesInput } from "./mutates-input.js";
import { noInitialValue } from "./no-initial-value.js";
import { quadraticCopy } from "./quadratic-copy.js";
import type { AuditRule, Particulars } from "./rule.js";
import { unawaitedAccumulator } from "./unawaited-accumulator.js";
import { unsoundSeed } from "./unsound-seed.js";
import { wrongReducer } from "./wrong-reducer.js";
import { wrongReturn } from "./wrong-return.js";

export interface Problem extends Particulars {
  rule: Rule;
  /** A transform that was tried on the call, and verified. */
  fixedBy?: TransformName;
}

const CHECKS: Readonly<Record<Rule, AuditRule>> = {
  "no-initial-value": noInitialValue,
  "missing-return": missingReturn,
  "wrong-return": wrongReturn,
  "wrong-reducer": wrongReducer,
  "unawaited-accumulator": unawaitedAccumulator,
  "lost-accumulator": lostAccumulator,
  "extreme-seed": extremeSeed,
  "mutates-input": mutatesInput,
  "unsound-seed": unsoundSeed,
  "quadratic-copy": quadraticCopy,
};

export const levelOf = ({ rule, level }: Problem): Level => level ?? RULES[rule].level;

export function messageOf({ rule, message, detail, remedy }: Problem): string {
  return [message ?? RULES[rule].message, detail, remedy ?? RULES[rule].remedy].filter(Boolean).join(" ");
}

export function rulesConcerning(call: ReduceCall): Rule[] {
  return isIgnored(call) ? [] : (Object.keys(CHECKS) as Rule[]).filter((rule) => CHECKS[rule].concerns(call));
}

export function audit(call: ReduceCall, typesOf: () => FileTypes): Problem[] {
  return rulesConcerning(call).flatMap((rule) => {
    const particulars = CHECKS[rule].check(call, typesOf());
    return particulars ? [{ rule, ...particulars }] : [];
  });
}
