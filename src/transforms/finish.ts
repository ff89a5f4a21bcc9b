/* What every transform's proposals go through before they are judged and verified. */

import type { ts } from "#ts";
import { thoseThatWork } from "../analysis/refusal.js";
import { requireUnknownRulesHold, withLintComments } from "./code/lint-comments.js";
import type { Proposal, Transform } from "./transform.js";

function finished(proposal: Proposal, file: ts.SourceFile, { editsTypesOnly }: Transform): Proposal {
  if (editsTypesOnly) requireUnknownRulesHold(file, proposal.edits);
  const { edits, reliesOn } = withLintComments(file, proposal.edits);
  return { ...proposal, edits, reliesOn: [...(proposal.reliesOn ?? []), ...reliesOn] };
}

export function withFinishing(transform: Transform): Transform {
  return {
    ...transform,
    propose(call, context) {
      const proposals = transform.propose(call, context);
      const file = call.node.getSourceFile();
      return proposals.length ? thoseThatWork(proposals.map((each) => () => finished(each, file, transform))) : [];
    },
  };
}
