/* What every transform's proposals go through before they are judged and verified. */

import { namedReducerOf, type ReduceCall } from "../analysis/call/reduce-call.js";
import { castsOf } from "../analysis/call/written-type.js";
import { thoseThatWork } from "../analysis/refusal.js";
import { requireTrustedKeys } from "../analysis/step/untrusted-keys.js";
import { rangeOf, wrapped } from "../syntax/nodes.js";
import type { Dialect } from "./code/dialect.js";
import { requireUnknownRulesHold, requireUnsafeRulesHold, withLintComments } from "./code/lint-comments.js";
import { previewOf } from "./code/preview.js";
import { tidiedEdits } from "./code/tidy.js";
import { cleanUpAfter, type CleanUp } from "./code/unused-types.js";
import type { Context, Proposal, Transform } from "./transform.js";

/** A dropped cast may have been the last to name a type. A rewrite that removes its call sees to that itself. */
function cleanUpAfterCasts({ edits, removal }: Proposal, call: ReduceCall, dialect: Dialect): CleanUp {
  if (removal || !castsOf(call).length) return { edits: [], reliesOn: [] };
  const whole = wrapped(call.node);
  const preview = previewOf(whole, edits);
  const { start, end } = preview.placeOf(rangeOf(whole));
  return cleanUpAfter(whole, preview.file.text.slice(start, end), dialect);
}

function finished(proposal: Proposal, call: ReduceCall, transform: Transform, { types, dialect }: Context): Proposal {
  const file = call.node.getSourceFile();
  if (proposal.assumes.includes("no-proto-key"))
    for (const each of [call, ...(proposal.alsoCovers ?? [])]) requireTrustedKeys(each, types);
  if (transform.editsTypesOnly) requireUnknownRulesHold(file, proposal.edits);
  requireUnsafeRulesHold(call.node, proposal.edits, transform.changesTypes);
  const rewritten = namedReducerOf(call)[0] ?? call.node;
  const tidy = transform.editsTypesOnly ? proposal.edits : tidiedEdits(rewritten, proposal.edits);
  const cleanUp = cleanUpAfterCasts(proposal, call, dialect);
  const { edits, reliesOn } = withLintComments(file, [...tidy, ...cleanUp.edits]);
  return { ...proposal, edits, reliesOn: [...(proposal.reliesOn ?? []), ...cleanUp.reliesOn, ...reliesOn] };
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
