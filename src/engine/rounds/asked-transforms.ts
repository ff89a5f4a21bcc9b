/* The transforms that a run asks for, and what `recommended` changes in them. */

import { ts } from "#ts";
import { isOptedOut } from "../../analysis/call/opt-out.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { castsOf, writtenTypeOf } from "../../analysis/call/written-type.js";
import { isRefusal, orRefusal, refuse } from "../../analysis/refusal.js";
import { quadraticCopy } from "../../audit/quadratic-copy.js";
import type { TransformName } from "../../catalog/transforms.js";
import type { Plan } from "../../options.js";
import { TRANSFORMS_BY_NAME } from "../../transforms/index.js";
import type { Context, Proposal, Transform } from "../../transforms/transform.js";

const { builtin, mutating } = TRANSFORMS_BY_NAME;

/** Of a transform's proposals for a call, those that are worth a review. Refuses if none is. */
type Restraint = (proposals: Proposal[], call: ReduceCall, context: Context) => Proposal[];

function copyGrows(call: ReduceCall, { types }: Context): boolean {
  return quadraticCopy.concerns(call) && quadraticCopy.check(call, types) !== undefined;
}

function canMutate(call: ReduceCall, context: Context): boolean {
  return mutating.concerns(call) && !isRefusal(orRefusal(() => mutating.propose(call, context)));
}

const RESTRAINTS: Partial<Record<TransformName, Restraint>> = {
  builtin(proposals, call, context) {
    if (proposals.every(({ merit = "beats-any" }) => merit === "beats-any")) return proposals;
    const grows = copyGrows(call, context);
    const staysQuadratic =
      grows && proposals.some(({ merit }) => merit === "beats-copying") && !canMutate(call, context);
    const isWorthIt = { "beats-any": true, "beats-mutating": grows, "beats-copying": staysQuadratic, none: false };
    const worthy = proposals.filter(({ merit = "beats-any" }) => isWorthIt[merit]);
    // A copy that grows does have a better form. If it stays, `mutating` says why.
    return worthy.length || (grows && mutating.concerns(call)) ? worthy : refuse("no-better-form");
  },
  loop(proposals, { node }) {
    const fillsModuleConstant = !ts.findAncestor(node, ts.isFunctionLike) && !ts.isExpressionStatement(node.parent);
    return fillsModuleConstant ? refuse("no-better-form") : proposals;
  },
  "type-argument"(proposals, call) {
    const isPlainAnnotation =
      !castsOf(call).length && /^(number|string|boolean|bigint)$/.test(writtenTypeOf(call)!.getText());
    return isPlainAnnotation ? refuse("no-better-form") : proposals;
  },
  mutating: (proposals, call, context) => (copyGrows(call, context) ? proposals : refuse("bounded-copy")),
};

export function transformsOf({ transforms, restrained }: Plan): Transform[] {
  return transforms.map((name) => {
    const transform = TRANSFORMS_BY_NAME[name];
    const restraint = restrained.includes(name) && RESTRAINTS[name];
    if (!restraint) return transform;
    return {
      ...transform,
      propose(call, context) {
        const proposals = transform.propose(call, context);
        return proposals.length ? restraint(proposals, call, context) : [];
      },
    };
  });
}

/** Whether `-t recommended` would look at a call for more than its type, judged by syntax alone. */
export function mayHaveBetterForm(call: ReduceCall): boolean {
  return [builtin, mutating].some((transform) => transform.concerns(call) && !isOptedOut(call, transform.name));
}
