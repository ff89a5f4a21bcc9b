import { ts } from "#ts";
import { resolvedValueOf } from "../analysis/aliasing/seed-sharing.js";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import { describeKeys, gapIn } from "../analysis/call/written-type.js";
import { fillsEveryKey } from "../analysis/step/fills-keys.js";
import { valueBehind } from "../analysis/values/outcomes.js";
import type { CastGap, FileTypes } from "../checker/interface.js";
import { excerptOf, isCast, ownNodes, unwrap, type Cast } from "../syntax/nodes.js";
import { initialValueOf } from "../syntax/scope.js";
import { lookUpType } from "../syntax/type-scope.js";
import type { AuditRule, Particulars } from "./rule.js";

/** The standard types whose keys are optional where those of their first argument are. */
const KEEP_OPTIONAL: ReadonlySet<string> = new Set(["Readonly", "Pick", "Omit"]);

/** On the seed itself, inside it, or where the variable that it names is set. */
function castsIn({ seed }: ReduceCall): Cast[] {
  const initializer = seed && initialValueOf(seed, { declared: "anywhere" });
  return [seed, initializer].flatMap((value) =>
    value && !ts.isFunctionLike(value) ? ownNodes(value).filter(isCast) : [],
  );
}

function isWholeSeed(cast: Cast, { seed }: ReduceCall): boolean {
  return unwrap(cast) === valueBehind(resolvedValueOf(seed!));
}

/** Whether a generic type has only optional keys, which the compiler sees of a bare `Partial<T>` but not through another type. */
function requiresNoKey(type: ts.TypeNode, literal: ts.Expression, types: FileTypes, stepsLeft = 8): boolean {
  const further = (inner: ts.TypeNode): boolean => stepsLeft > 0 && requiresNoKey(inner, literal, types, stepsLeft - 1);
  if (types.isAssignable(literal, type)) return true;
  if (ts.isIntersectionTypeNode(type)) return type.types.every(further);
  if (ts.isConditionalTypeNode(type)) return [type.trueType, type.falseType].some(further);
  if (ts.isMappedTypeNode(type)) {
    const keys = type.typeParameter.constraint;
    if (type.questionToken) return type.questionToken.kind !== ts.SyntaxKind.MinusToken;
    return keys !== undefined && ts.isTypeOperatorNode(keys) && further(keys.type);
  }
  if (!ts.isTypeReferenceNode(type)) return false;
  const name = type.typeName.getText();
  const [declaration] = lookUpType(name, type);
  if (declaration && ts.isTypeAliasDeclaration(declaration)) return further(declaration.type);
  // A library's `DeepPartial` or `PartialDeep` is out of sight, and is taken at its word.
  if (/Partial(Deep)?$/.test(name)) return true;
  return KEEP_OPTIONAL.has(name) && type.typeArguments?.[0] !== undefined && further(type.typeArguments[0]);
}

function describe(cast: Cast, gap: CastGap): Particulars {
  const type = excerptOf(cast.type).slice(1, -1);
  if (gap.kind === "keys")
    return { detail: `It has no ${describeKeys(gap.keys)}.`, remedy: `Use \`Partial<${type}>\`, or fill in the seed.` };
  const alternative = gap.isTypeParameter
    ? `, or \`Record<keyof ${type}, V>\` if the values of \`${type}\` may be narrower than what is stored`
    : "";
  return { detail: `The caller decides what \`${type}\` needs.`, remedy: `Use \`Partial<${type}>\`${alternative}.` };
}

export const unsoundSeed: AuditRule = {
  concerns: (call) => castsIn(call).length > 0,
  check: (call, types) =>
    castsIn(call).flatMap((cast) => {
      const gap = gapIn(cast, types);
      if (gap?.kind === "generic" && requiresNoKey(cast.type, unwrap(cast.expression), types)) return [];
      return gap && !(isWholeSeed(cast, call) && fillsEveryKey(call, gap, types)) ? [describe(cast, gap)] : [];
    })[0],
};
