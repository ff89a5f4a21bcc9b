import { ts } from "#ts";
import { returnedExpressionsOf } from "../../syntax/functions.js";
import { isVar, ownNodes, unwrap } from "../../syntax/nodes.js";
import { branchesOf } from "../../syntax/operators.js";
import { declarationOf, isReassigned, referencesTo } from "../../syntax/scope.js";
import { withOccurrences, type Accumulator } from "../call/accumulator.js";
import { copyOf, type Copy } from "./copy-expressions.js";

/** `const next = { ...acc }`, which the step goes on to fill in and return. */
export interface WorkingCopy {
  declaration: ts.VariableDeclaration;
  statement: ts.VariableStatement;
  copy: Copy;
}

export function workingCopiesOf({ reducer, isAccumulator, variable }: Accumulator): WorkingCopy[] {
  const returned = returnedExpressionsOf(reducer).flatMap(branchesOf).map(declarationOf);
  return ownNodes(reducer.body)
    .filter(ts.isVariableStatement)
    .flatMap((statement) => {
      const [declaration, ...others] = statement.declarationList.declarations;
      if (!variable || !declaration || others.length || isVar(declaration) || isReassigned(declaration)) return [];
      const copy =
        returned.includes(declaration) &&
        declaration.initializer &&
        copyOf(declaration.initializer, (base) => isAccumulator(unwrap(base)));
      return copy ? [{ declaration, statement, copy }] : [];
    });
}

/** The accumulator, with its working copies taken for the accumulator itself. */
export function withWorkingCopies(accumulator: Accumulator): Accumulator {
  const aliases = workingCopiesOf(accumulator).flatMap(({ declaration }) => referencesTo(declaration));
  return aliases.length ? withOccurrences(accumulator, [...accumulator.occurrences, ...aliases]) : accumulator;
}
