/* What every transform's proposals go through before they are judged and verified. */

import { namedReducerOf, type ReduceCall } from "../analysis/call/reduce-call.js";
import { thoseThatWork } from "../analysis/refusal.js";
import { requireTrustedKeys } from "../analysis/step/untrusted-keys.js";
import { requireUnknownRulesHold, withLintComments } from "./code/lint-comments.js";
import { tidiedEdits } from "./code/tidy.js";
import type { Context, Proposal, Transform } from "./transform.js";

function finished(proposal: Proposal, call: ReduceCall, { editsTypesOnly }: Transform, { types }: Context): Proposal {
  const file = call.node.getSourceFile();
  if (proposal.assumes.includes("no-proto-key")) requireTrustedKeys(call, types);
  if (editsTypesOnly) requireUnknownRulesHold(file, proposal.edits);
  const rewritten = namedReducerOf(call)[0] ?? call.node;
  const tidy = editsTypesOnly ? proposal.edits : tidiedEdits(rewritten, proposal.edits);
  const { edits, reliesOn } = withLintComments(file, tidy);
  return { ...proposal, edits, reliesOn: [...(proposal.reliesOn ?? []), ...reliesOn] };
}

export function withFinishing(transform: Transform): Transform {
  return {
    ...transform,
    propose(call, context) {
      const proposals = transform.propose(call, context);
      return proposals.length
        ? thoseThatWork(proposals.map((each) => () => finished(each, call, transform, context)))
        : [];
    },
  };
}
