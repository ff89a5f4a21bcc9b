import { ts } from "#ts";
import { resolvedValueOf } from "../analysis/aliasing/seed-sharing.js";
import { describeKeys, falseClaimOf, type CastClaim } from "../analysis/call/cast-claims.js";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import { castsOf, writtenTypeOf } from "../analysis/call/written-type.js";
import { fillsEveryKey } from "../analysis/step/fills-keys.js";
import { valueBehind } from "../analysis/values/outcomes.js";
import type { FileTypes } from "../checker/interface.js";
import { excerptOf, isCast, ownNodes, type Cast } from "../syntax/nodes.js";
import { initialValueOf } from "../syntax/scope.js";
import { lookUpType } from "../syntax/type-scope.js";
import type { AuditRule, Particulars } from "./rule.js";

/** The standard types whose keys are optional where those of their first argument are. */
const KEEP_OPTIONAL: ReadonlySet<string> = new Set(["Readonly", "Pick", "Omit"]);

/** Those of the call, and those where the variable that is its seed is set. */
function castsIn(call: ReduceCall): Cast[] {
  if (!call.seed) return [];
  const initializer = initialValueOf(call.seed, { declared: "anywhere" });
  const ofVariable = initializer && !ts.isFunctionLike(initializer) ? ownNodes(initializer).filter(isCast) : [];
  return [...castsOf(call), ...ofVariable];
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

function describe({ type: node, gap }: CastClaim): Particulars {
  const type = excerptOf(node).slice(1, -1);
  const remedy = `Keep the cast if the reducer sets every key. If it may not, use \`Partial<${type}>\``;
  if (gap.kind === "keys") return { detail: `It has no ${describeKeys(gap.keys)}.`, remedy: `${remedy}.` };
  const alternative = gap.isTypeParameter
    ? `, or \`Record<keyof ${type}, V>\` if the values of \`${type}\` may be narrower than what is stored`
    : "";
  return { detail: `The caller decides what \`${type}\` needs.`, remedy: `${remedy}${alternative}.` };
}

function isUnsound({ literal, type, gap }: CastClaim, call: ReduceCall, types: FileTypes): boolean {
  if (gap.kind === "generic" && requiresNoKey(type, literal, types)) return false;
  const isWholeSeed = literal === valueBehind(resolvedValueOf(call.seed!));
  return !(isWholeSeed && fillsEveryKey(call, gap, types));
}

/** With no other type in the call, `never` lets the seed pass for anything at all. */
const claimsNever = (call: ReduceCall): boolean => writtenTypeOf(call)?.kind === ts.SyntaxKind.NeverKeyword;

export const unsoundSeed: AuditRule = {
  concerns: (call) => castsIn(call).length > 0,
  check(call, types) {
    const claims = castsIn(call).flatMap((cast) => falseClaimOf(cast, call, types) ?? []);
    const unsound = claims.find((claim) => isUnsound(claim, call, types));
    if (unsound) return describe(unsound);
    const remedy = "Pass the accumulator's real type to reduce as a type argument.";
    return claimsNever(call) ? { detail: "No value is `never`.", remedy } : undefined;
  },
};
