import { ts } from "#ts";
import type { Accumulator } from "../../analysis/accumulator.js";
import { copyOf, type Copy } from "../../analysis/copies.js";
import { exitsOf, returnedExpressionsOf } from "../../analysis/flow.js";
import { writesWithin } from "../../analysis/ownership.js";
import { refuse } from "../../analysis/refusal.js";
import { ancestors, contains, ownNodes, rangeOf, unwrap } from "../../syntax/nodes.js";
import { declarationOf, identifiersIn, isReassigned, lookUp, referencesTo } from "../../syntax/scope.js";
import type { Edit } from "../../text/edits.js";
import { replaceStatements } from "../code/placement.js";
import type { TopLevelRewrite } from "./top-level.js";

/** `const next = { ...acc }`, which the step goes on to fill in and return. */
export interface WorkingCopy {
  declaration: ts.VariableDeclaration;
  statement: ts.VariableStatement;
  copy: Copy;
}

const isConstant = (declaration: ts.VariableDeclaration): boolean =>
  Boolean(declaration.parent.flags & ts.NodeFlags.BlockScoped) && !isReassigned(declaration);

export function workingCopiesOf({ reducer, isRoot, variable }: Accumulator): WorkingCopy[] {
  const resultsOf = (node: ts.Expression): ts.Expression[] => {
    const inner = unwrap(node);
    return ts.isConditionalExpression(inner) ? [inner.whenTrue, inner.whenFalse].flatMap(resultsOf) : [inner];
  };
  const returned = returnedExpressionsOf(reducer).flatMap(resultsOf).map(declarationOf);
  return ownNodes(reducer.body)
    .filter(ts.isVariableStatement)
    .flatMap((statement) => {
      const [declaration, ...others] = statement.declarationList.declarations;
      const isAlone =
        variable && declaration && !others.length && isConstant(declaration) && returned.includes(declaration);
      const copy =
        isAlone && declaration.initializer && copyOf(declaration.initializer, (base) => isRoot(unwrap(base)));
      return copy ? [{ declaration, statement, copy }] : [];
    });
}

/** The copy can take the original's place only if the original is never looked at again. */
export function requireOriginalUnused({ statement, copy }: WorkingCopy, accumulator: Accumulator): void {
  const block = statement.parent;
  const isUsedAgain = accumulator.roots.some((root) => root.pos >= statement.end && contains(block, root));
  const mayGoOn =
    !ts.isBlock(block) ||
    exitsOf(block, {}).size > 0 ||
    ancestors(statement, accumulator.reducer.node).some(ts.isTryStatement);
  if (isUsedAgain || mayGoOn || writesWithin(accumulator, copy.node).length) {
    refuse("evaluation-order", "The accumulator may still be used after its copy has changed.");
  }
}

export function dropWorkingCopy(
  { declaration, statement, copy }: WorkingCopy,
  { variable }: Accumulator,
  rewrite: TopLevelRewrite,
): Edit[] {
  const name = variable!.name.getText();
  const mentions = identifiersIn(statement.parent).get(declaration.name.getText()) ?? [];
  const references = [
    ...referencesTo(declaration),
    ...mentions.filter((node) => ts.isTypeQueryNode(node.parent) && declarationOf(node) === declaration),
  ];
  if (references.some((reference) => !lookUp(name, reference).includes(variable!)))
    refuse("unsupported-shape", `Another \`${name}\` is in the way.`);

  return [
    replaceStatements([statement], (draft) => rewrite.additions(copy, name, draft)),
    ...references.map((reference) => ({ ...rangeOf(reference), text: name })),
  ];
}
