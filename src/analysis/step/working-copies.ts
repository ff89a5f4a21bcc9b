import { ts } from "#ts";
import { ownNodes, unwrap } from "../../syntax/nodes.js";
import { branchesOf } from "../../syntax/operators.js";
import { declarationOf, isReassigned, referencesTo } from "../../syntax/scope.js";
import { withOccurrences, type Accumulator } from "../call/accumulator.js";
import { returnedExpressionsOf } from "./control-flow.js";
import { copyOf, type Copy } from "./copy-expressions.js";

/** `const next = { ...acc }`, which the step goes on to fill in and return. */
export interface WorkingCopy {
  declaration: ts.VariableDeclaration;
  statement: ts.VariableStatement;
  copy: Copy;
}

const isConstant = (declaration: ts.VariableDeclaration): boolean =>
  Boolean(declaration.parent.flags & ts.NodeFlags.BlockScoped) && !isReassigned(declaration);

export function workingCopiesOf({ reducer, isAccumulator, variable }: Accumulator): WorkingCopy[] {
  const returned = returnedExpressionsOf(reducer).flatMap(branchesOf).map(declarationOf);
  return ownNodes(reducer.body)
    .filter(ts.isVariableStatement)
    .flatMap((statement) => {
      const [declaration, ...others] = statement.declarationList.declarations;
      const isAlone =
        variable && declaration && !others.length && isConstant(declaration) && returned.includes(declaration);
      const copy =
        isAlone && declaration.initializer && copyOf(declaration.initializer, (base) => isAccumulator(unwrap(base)));
      return copy ? [{ declaration, statement, copy }] : [];
    });
}

/** The accumulator, with its working copies taken for the accumulator itself. */
export function withWorkingCopies(accumulator: Accumulator): Accumulator {
  const aliases = workingCopiesOf(accumulator).flatMap(({ declaration }) => referencesTo(declaration));
  return aliases.length ? withOccurrences(accumulator, [...accumulator.occurrences, ...aliases]) : accumulator;
}
