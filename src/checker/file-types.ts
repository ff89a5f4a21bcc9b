import { ts } from "#ts";
import type { ApiNode, ApiSignature, ApiType, CompilerApi } from "./compiler-api.js";
import { findNode } from "./find-node.js";
import type { CastGap, FileTypes, NodeSpan } from "./interface.js";
import { membersOf } from "./type-members.js";
import { printType, structureOf } from "./type-structure.js";

const { IndexKind, ObjectFlags, SymbolFlags, TypeFlags } = ts;

function seedIsOnlyTypeParameter(signature: ApiSignature, api: CompilerApi): boolean {
  const [typeParameter, ...others] = signature.getTypeParameters() ?? [];
  const seed = signature.getParameters()[1];
  if (!typeParameter || others.length || !seed) return false;
  const seedType = api.checker.getTypeOfSymbol(seed);
  return (
    seedType === typeParameter ||
    (Boolean(seedType.flags & TypeFlags.Union) && api.partsOf(seedType).includes(typeParameter))
  );
}

function castGap(actual: ApiType, claimed: ApiType, api: CompilerApi): CastGap | undefined {
  const { checker } = api;
  if (claimed.flags & TypeFlags.Union || checker.isTypeAssignableTo(actual, claimed)) return undefined;
  if (claimed.flags & TypeFlags.Instantiable)
    return { kind: "generic", isTypeParameter: Boolean(claimed.flags & TypeFlags.TypeParameter) };
  const present = new Set(checker.getPropertiesOfType(actual).map(({ name }) => name));
  const wanted = checker.getPropertiesOfType(claimed);
  const keys = wanted
    .filter(
      ({ name, flags }) =>
        !(flags & SymbolFlags.Optional) && !present.has(name) && !(name in {}) && !name.startsWith("__@"),
    )
    .map(({ name }) => name);
  if (keys.length) return { kind: "keys", keys: keys.sort() };
  const isMapped = Boolean(claimed.flags & TypeFlags.Object && (claimed.objectFlags ?? 0) & ObjectFlags.Mapped);
  return isMapped && !present.size ? { kind: "generic", isTypeParameter: false } : undefined;
}

function elementOf(type: ApiType, api: CompilerApi): ApiType | undefined {
  const isSet = membersOf(type, api).every(({ kind }) => kind === "set");
  if (isSet && (type.objectFlags ?? 0) & ObjectFlags.Reference) return api.checker.getTypeArguments(type)[0];
  return api.checker.getIndexTypeOfType(type, IndexKind.Number);
}

export function fileTypes(root: ApiNode, api: CompilerApi): FileTypes {
  const { checker } = api;
  const nodeAt = (span: NodeSpan): ApiNode => findNode(root, span);
  const typeAt = (span: NodeSpan): ApiType => checker.getTypeAtLocation(nodeAt(span));
  const print = (type: ApiType, span: NodeSpan): string => printType(type, nodeAt(span), api);
  const widen = (type: ApiType): ApiType => {
    // A union of literals is a type that somebody chose; a lone literal is only a value.
    const isChosen = type.flags & TypeFlags.Union;
    return checker.getWidenedType(isChosen ? type : checker.getBaseTypeOfLiteralType(type));
  };
  return {
    membersOf: (node) => membersOf(typeAt(node), api),
    textOf: (node) => print(typeAt(node), node),
    widenedTextOf: (node) => print(widen(typeAt(node)), node),
    elementTextOf(node) {
      const element = elementOf(checker.getNonNullableType(typeAt(node)), api);
      return element && print(widen(element), node);
    },
    valueTextOf(node) {
      const value = checker.getIndexTypeOfType(checker.getNonNullableType(typeAt(node)), IndexKind.String);
      return value && print(widen(value), node);
    },
    declaredTextOf(name) {
      const symbol = checker.getSymbolAtLocation(nodeAt(name));
      return symbol && print(checker.getTypeOfSymbol(symbol), name);
    },
    hasOnePlainSignature(node) {
      const [signature, ...overloads] = typeAt(node).getCallSignatures();
      return signature !== undefined && !overloads.length && !signature.getTypeParameters()?.length;
    },
    expectedTextOf(node) {
      const expected = checker.getContextualType(nodeAt(node));
      return expected && print(checker.getNonNullableType(expected), node);
    },
    structureOf: (node) => structureOf(typeAt(node), nodeAt(node), api),
    hasOpenKeys(node) {
      const type = checker.getNonNullableType(typeAt(node));
      const isOpen = (each: ApiType): boolean =>
        checker.getIndexInfosOfType(each).length > 0 || !checker.getPropertiesOfType(each).length;
      const parts = (type.flags & TypeFlags.Union ? api.partsOf(type) : [type]).filter(
        (part) => !(part.flags & TypeFlags.BooleanLike),
      );
      return parts.some(isOpen);
    },
    isBuiltIn(name) {
      const symbol = checker.getSymbolAtLocation(nodeAt(name));
      return symbol !== undefined && api.isFromStandardLibrary(symbol);
    },
    isGetter: (name) => Boolean((checker.getSymbolAtLocation(nodeAt(name))?.flags ?? 0) & SymbolFlags.GetAccessor),
    takesAccumulatorType(method) {
      const type = checker.getNonNullableType(typeAt(method));
      const overloads = (type.flags & TypeFlags.Union ? api.partsOf(type) : [type]).map((each) =>
        each.getCallSignatures(),
      );
      return overloads.every((signatures) => signatures.some((signature) => seedIsOnlyTypeParameter(signature, api)));
    },
    isAssignable: (value, type) => checker.isTypeAssignableTo(typeAt(value), typeAt(type)),
    castGap: (literal, type) => castGap(typeAt(literal), typeAt(type), api),
  };
}
