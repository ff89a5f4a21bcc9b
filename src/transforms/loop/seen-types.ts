/* The types that the code after a loop sees, and that verification compares with what it saw after the reduce. */

import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import type { FileTypes } from "../../checker/interface.js";
import { isAccess, rootOf } from "../../syntax/accesses.js";
import { functionAround } from "../../syntax/functions.js";
import { contains, ownNodes, rangeOf } from "../../syntax/nodes.js";
import { writerOf } from "../../syntax/operators.js";
import { nodesWithin } from "../../syntax/ranges.js";
import { declarationOf, referencesTo } from "../../syntax/scope.js";
import type { Range } from "../../text/edits.js";
import type { Removal } from "../transform.js";
import type { PlacedReduce } from "./position.js";
import { mayBeNarrowed, type Holding } from "./variables.js";

/** A loop's assignments count in the flow of types, where a callback's did not, and so can change what is returned. */
function assignsOutside({ node, reducer }: ReduceCall): boolean {
  const isOutside = (target: ts.Expression): boolean =>
    !contains(node, declarationOf(rootOf(target)) ?? node.getSourceFile());
  return ownNodes(reducer!.body).some(
    (each) => (ts.isIdentifier(each) || isAccess(each)) && writerOf(each) && isOutside(each),
  );
}

function inferringFunctionAround(node: ts.Node): ts.Node[] {
  const fn = functionAround(node);
  return fn && !fn.type && !ts.isConstructorDeclaration(fn) && !ts.isSetAccessor(fn) ? [fn] : [];
}

/** A use may see another type than the declaration: a `let` is narrowed by what it is set to, and `[]` evolves. */
function usesAfter(offset: number, name: ts.Node): ts.Node[] {
  return referencesTo(name.parent as ts.NamedDeclaration).filter(({ end }) => end > offset);
}

export function typesSeenAfter(
  { call, position: { value } }: PlacedReduce,
  { variables, keepsStatement }: Holding,
  types: FileTypes,
): Pick<Removal, "results" | "resultsIn"> & { reliesOn: Range[] } {
  const seen = variables.flatMap(({ name, result }) => {
    const laterUses = result && !keepsStatement && mayBeNarrowed(result, types) ? usesAfter(value.end, result) : [];
    return result ? [{ name, result, laterUses }] : [];
  });
  const functions = assignsOutside(call) ? inferringFunctionAround(value) : [];

  const resultsIn = (file: ts.SourceFile, replacement: Range): ts.Node[] => {
    const statements = nodesWithin(file, replacement);
    const declared = statements.flatMap(ownNodes).filter(ts.isVariableDeclaration);
    const values = seen.flatMap(({ name, laterUses }) => {
      const variable = declared.find((each) => each.name.getText() === name);
      if (!variable) return [];
      if (keepsStatement) return referencesTo(variable).slice(-1);
      return [variable.name, ...(laterUses.length ? usesAfter(replacement.end, variable.name) : [])];
    });
    return [...values, ...(functions.length ? inferringFunctionAround(statements[0]!) : [])];
  };
  return {
    results: [...seen.flatMap(({ result, laterUses }) => [result, ...laterUses]), ...functions],
    resultsIn,
    reliesOn: [...functions, ...seen.flatMap(({ laterUses }) => laterUses)].map(rangeOf),
  };
}
