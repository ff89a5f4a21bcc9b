import { ts } from "ts-morph";
import { ancestors, asMethodCall, isConst, parametersOf } from "../syntax/nodes.js";
import { declarationOf, isReassigned } from "../syntax/scope.js";
import type { Slot } from "./paths.js";
import type { Reducer } from "./reduce-call.js";

function isGuardedAgainstMiss(key: ts.Expression): boolean {
  return [key, ...ancestors(key)].some((branch) => {
    const test = branch.parent;
    if (!test || !ts.isIfStatement(test) || branch === test.expression) return false;
    const comparisons = branch === test.thenStatement ? [">-1", ">=0", "!==-1", "!=-1"] : ["<0", "===-1", "==-1"];
    return comparisons.some(
      (comparison) => test.expression.getText().replace(/\s/g, "") === key.getText() + comparison,
    );
  });
}

/** Whether a key is surely an index. Any other, -1 included, makes a property that a copy of the array would lose. */
export function isArrayIndex({ name, key }: Slot, reducer: Reducer): boolean {
  if (name !== undefined || !key) return /^\d+$/.test(name ?? "");
  const declaration = declarationOf(key);
  if (!declaration) return false;
  if (declaration === parametersOf(reducer.node)[2]) return !isReassigned(declaration);
  const search =
    ts.isVariableDeclaration(declaration) &&
    isConst(declaration) &&
    declaration.initializer &&
    asMethodCall(declaration.initializer);
  return Boolean(
    search && /^(findIndex|findLastIndex|indexOf|lastIndexOf)$/.test(search.name) && isGuardedAgainstMiss(key),
  );
}
