import { isIgnored } from "../analysis/opt-out.js";
import type { ReduceCall } from "../analysis/reduce-call.js";
import type { Rule } from "../catalog/rules.js";
import type { TransformName } from "../catalog/transforms.js";
import type { FileTypes } from "../checker/interface.js";
import { missingReturn } from "./missing-return.js";
import { mutatesInput } from "./mutates-input.js";
import { noInitialValue } from "./no-initial-value.js";
import { quadraticCopy } from "./quadratic-copy.js";
import type { AuditRule, Particulars } from "./rule.js";
import { unsoundSeed } from "./unsound-seed.js";

export interface Problem extends Particulars {
  rule: Rule;
  /** A transform that was tried on the call, and verified. */
  fixedBy?: TransformName;
}

const CHECKS: Readonly<Record<Rule, AuditRule>> = {
  "no-initial-value": noInitialValue,
  "missing-return": missingReturn,
  "unsound-seed": unsoundSeed,
  "quadratic-copy": quadraticCopy,
  "mutates-input": mutatesInput,
};

export function rulesConcerning(call: ReduceCall): Rule[] {
  return isIgnored(call) ? [] : (Object.keys(CHECKS) as Rule[]).filter((rule) => CHECKS[rule].concerns(call));
}

export function audit(call: ReduceCall, typesOf: () => FileTypes): Problem[] {
  return rulesConcerning(call).flatMap((rule) => {
    const particulars = CHECKS[rule].check(call, typesOf());
    return particulars ? [{ rule, ...particulars }] : [];
  });
}
