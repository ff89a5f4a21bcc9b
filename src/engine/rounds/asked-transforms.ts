/* The transforms that a run asks for, and what `recommended` changes in them. */

import { isOptedOut } from "../../analysis/call/opt-out.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { quadraticCopy } from "../../audit/quadratic-copy.js";
import type { Plan } from "../../options.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { Transform } from "../../transforms/transform.js";

const { builtin, mutating } = TRANSFORMS_BY_NAME;

/** `mutating` as `-t recommended` has it: only where the audit would call the copy quadratic. */
const mutatingWhatGrows: Transform = {
  ...mutating,
  propose(call, context) {
    const proposals = mutating.propose(call, context);
    return !proposals.length || quadraticCopy.check(call, context.types) ? proposals : refuse("bounded-copy");
  },
};

export function transformsOf({ transforms, leavesBoundedCopies }: Plan): Transform[] {
  return transforms.map((name) =>
    name === "mutating" && leavesBoundedCopies ? mutatingWhatGrows : TRANSFORMS_BY_NAME[name],
  );
}

/** Whether `-t recommended` would look at a call for more than its type, judged by syntax alone. */
export function mayHaveBetterForm(call: ReduceCall): boolean {
  return [builtin, mutating].some((transform) => transform.concerns(call) && !isOptedOut(call, transform.name));
}
