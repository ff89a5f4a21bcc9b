/* Without `strictNullChecks`, a list that is typed as an array is taken to be there, unless the code gives a reason to doubt it. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess, keyNodeOf } from "../../syntax/accesses.js";
import { isInlineFunction, returnedExpressionsOf } from "../../syntax/functions.js";
import { unwrap, wrapped } from "../../syntax/nodes.js";
import { branchesOf, EQUALITIES, INEQUALITIES, isBinary, isNot } from "../../syntax/operators.js";
import { declarationOf, globalCalled, identifiersIn, isNullish } from "../../syntax/scope.js";
import { slotOfBinding } from "../aliasing/access-paths.js";
import { freshKindOf } from "../aliasing/allocations.js";
import { mayReturnNothing } from "../step/control-flow.js";
import { isChecked } from "./declared-types.js";
import { hidesNothingMissing } from "./presence.js";
import { isOnly } from "./type-kinds.js";
import { expressionsBehind } from "./value-flow.js";

/** Whether the file declares a name as one that may be missing, or tests it for that. */
function isDoubted(name: ts.Identifier): boolean {
  return identifiersIn(name.getSourceFile())
    .get(name.text)!
    .some((mention) => {
      const { name: declared, questionToken, type } = mention.parent as Partial<ts.ParameterDeclaration>;
      if (declared === mention && !isAccess(mention.parent))
        return Boolean(questionToken) || /\b(null|undefined)\b/.test(type?.getText() ?? "");
      const value = wrapped(isAccess(mention.parent) && declared === mention ? mention.parent : mention);
      const { parent } = value;
      if (isBinary(parent, "=", ...EQUALITIES, ...INEQUALITIES)) return [parent.left, parent.right].some(isNullish);
      if (isBinary(parent, "&&", "||", "??", "||=", "??=")) return parent.left === value;
      if (ts.isConditionalExpression(parent)) return parent.condition === value;
      if (ts.isTypeOfExpression(parent) || globalCalled(parent) === "Array.isArray") return true;
      return isNot(parent) || ts.isIfStatement(parent) || (isAccess(parent) && parent.questionDotToken !== undefined);
    });
}

function mayBeLeftOut(value: ts.Expression, types: FileTypes): boolean {
  if (isAccess(value)) return types.isOptionalIn(value.expression, accessedName(value));
  const binding = declarationOf(value);
  const isField = binding && ts.isBindingElement(binding) && !binding.initializer;
  return Boolean(isField && types.isOptionalIn(binding.parent, slotOfBinding(binding).name));
}

/** A reduce that starts from an array literal, and whose every step gives one. */
function reducesToLiteral(call: ts.CallExpression): boolean {
  const [reducer, seed] = call.arguments;
  if (asMethodCall(call)?.name !== "reduce" || !seed || !reducer || !isInlineFunction(reducer)) return false;
  const results = [seed, ...returnedExpressionsOf(reducer)].flatMap(branchesOf).map(unwrap);
  return !mayReturnNothing(reducer) && results.every(ts.isArrayLiteralExpression);
}

function isInDoubt(source: ts.Expression, types: FileTypes): boolean {
  const named = ts.isCallExpression(source) ? unwrap(source.expression) : source;
  const name = isAccess(named) ? keyNodeOf(named) : named;
  if (isNullish(source) || mayBeLeftOut(source, types)) return true;
  if (!ts.isIdentifier(name)) return false;
  // `get`, `find` and `match` give nothing when they find nothing, and their types no longer say so.
  const isLookUp =
    ts.isCallExpression(source) && types.isBuiltIn(name) && !freshKindOf(source, types) && !reducesToLiteral(source);
  return isLookUp || isDoubted(name);
}

/** Whether nothing but the lack of `strictNullChecks` keeps a list from being surely an array. */
export function isPresumablyArray(value: ts.Expression, types: FileTypes): boolean {
  if (types.strictness().tracksNull || !isChecked(value.getSourceFile(), types)) return false;
  if (!isOnly(value, types, "array")) return false;
  const isDoubtful = expressionsBehind(value, () => undefined).some((source) => isInDoubt(source, types));
  return !isDoubtful && hidesNothingMissing(value, types);
}
