/* Every question about types that the analyses may ask, each written once for both compilers. */

import { ts } from "#ts";
import { isTypeScript } from "../../syntax/file-kinds.js";
import { tracksNull } from "../project-settings.js";
import type { ApiNode, ApiSignature, ApiType, CompilerApi, NodeSpan } from "./compiler-api.js";
import { findNode, typeOfNode } from "./find-node.js";
import { choicesOf, membersOf, type TypeMember } from "./type-members.js";
import { typeTexts, type TypeTexts } from "./type-texts.js";

/** What a cast claims and its operand does not have. */
export type CastGap = { kind: "keys"; keys: string[] } | { kind: "generic"; isTypeParameter: boolean };

/** What the project's options have the compiler check. */
export interface Strictness {
  checksJavaScript: boolean;
  /** Whether a type without `undefined` rules it out. */
  tracksNull: boolean;
  /** Whether that holds for `list[i]` too. */
  tracksMissingKeys: boolean;
}

/** Questions about one file, asked by position and answered in plain data. */
export interface FileTypes extends TypeTexts {
  strictness(): Strictness;
  /** The compiler's opinion, which in unchecked JavaScript is a guess. `analysis/values/type-kinds.ts` says what is known. */
  membersOf(node: NodeSpan): TypeMember[];
  /** What the overloads of a function return, whatever the arguments. */
  resultsOf(callee: NodeSpan): TypeMember[];
  /** Whether a value's type is one that TypeScript files alone declare. */
  isDeclaredInTypeScript(node: NodeSpan): boolean;
  /** Whether a type is that of a class or an object in JavaScript, whose members the compiler types by their first values. */
  hasGuessedMembers(node: NodeSpan): boolean;
  /** Whether an object may have any keys at all, as against a fixed set. */
  hasOpenKeys(node: NodeSpan): boolean;
  /** Whether a name is declared by the standard library alone. */
  isBuiltIn(name: NodeSpan): boolean;
  isGetter(name: NodeSpan): boolean;
  /** Whether a property is declared with `?`, which without `strictNullChecks` its type does not show. */
  isOptionalIn(holder: NodeSpan, name: string | undefined): boolean;
  /** Whether a function has no overloads and no type parameters. */
  hasOnePlainSignature(node: NodeSpan): boolean;
  /** Whether what a value is assigned to keeps its type. The value narrows a union, and may shape an implicit `any`. */
  hasFixedDestination(value: NodeSpan): boolean;
  /** Whether a method has an overload whose one type parameter is the type of its seed. */
  takesAccumulatorType(method: NodeSpan): boolean;
  isAssignable(value: NodeSpan, type: NodeSpan): boolean;
  castGap(literal: NodeSpan, type: NodeSpan): CastGap | undefined;
}

const { ObjectFlags, SymbolFlags, TypeFlags } = ts;

function seedIsOnlyTypeParameter(signature: ApiSignature, api: CompilerApi): boolean {
  const [typeParameter, ...others] = signature.getTypeParameters() ?? [];
  const seed = signature.getParameters()[1];
  if (!typeParameter || others.length || !seed) return false;
  return choicesOf(api.checker.getTypeOfSymbol(seed), api).includes(typeParameter);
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

export function fileTypes(root: ApiNode, api: CompilerApi): FileTypes {
  const { checker, options } = api;
  const nodeAt = (span: NodeSpan): ApiNode => findNode(root, span);
  const typeAt = (span: NodeSpan): ApiType => typeOfNode(nodeAt(span), api);
  const presentTypeAt = (span: NodeSpan): ApiType => checker.getNonNullableType(typeAt(span));
  return {
    ...typeTexts(root, api),
    strictness: () => ({
      checksJavaScript: options.checkJs ?? false,
      tracksNull: tracksNull(options),
      tracksMissingKeys: options.noUncheckedIndexedAccess ?? false,
    }),
    resultsOf: (callee) =>
      presentTypeAt(callee)
        .getCallSignatures()
        .flatMap((signature) => membersOf(checker.getReturnTypeOfSignature(signature), api)),
    isDeclaredInTypeScript(node) {
      const symbol = typeAt(node).getSymbol();
      const files = symbol ? api.filesDeclaring(symbol) : [];
      return files.length > 0 && files.every(isTypeScript);
    },
    membersOf: (node) => membersOf(typeAt(node), api),
    hasGuessedMembers(node) {
      const type = presentTypeAt(node);
      return (type.flags & TypeFlags.UnionOrIntersection ? api.partsOf(type) : [type]).some((part) => {
        const symbol = part.getSymbol();
        return symbol && !(symbol.flags & SymbolFlags.TypeLiteral) && !api.filesDeclaring(symbol).every(isTypeScript);
      });
    },
    hasOnePlainSignature(node) {
      const [signature, ...overloads] = typeAt(node).getCallSignatures();
      return signature !== undefined && !overloads.length && !signature.getTypeParameters()?.length;
    },
    hasFixedDestination(value) {
      const expected = checker.getContextualType(nodeAt(value));
      return (
        expected !== undefined && !(checker.getNonNullableType(expected).flags & (TypeFlags.Union | TypeFlags.Any))
      );
    },
    hasOpenKeys(node) {
      const isOpen = (each: ApiType): boolean =>
        checker.getIndexInfosOfType(each).length > 0 || !checker.getPropertiesOfType(each).length;
      const parts = choicesOf(presentTypeAt(node), api).filter((part) => !(part.flags & TypeFlags.BooleanLike));
      return parts.some(isOpen);
    },
    isBuiltIn(name) {
      const symbol = checker.getSymbolAtLocation(nodeAt(name));
      return symbol !== undefined && api.isFromStandardLibrary(symbol);
    },
    isGetter(name) {
      const symbol = checker.getSymbolAtLocation(nodeAt(name));
      if (!symbol) return false;
      // A mapped type, such as Readonly, shows a getter as a plain property.
      const origins = symbol.flags & SymbolFlags.Transient ? checker.getRootSymbols(symbol) : [];
      return [symbol, ...origins].some(({ flags }) => flags & SymbolFlags.GetAccessor);
    },
    isOptionalIn: (holder, name) =>
      choicesOf(presentTypeAt(holder), api)
        .flatMap((each) => checker.getPropertiesOfType(each))
        .some((property) => property.name === name && property.flags & SymbolFlags.Optional),
    takesAccumulatorType(method) {
      const overloads = choicesOf(presentTypeAt(method), api).map((each) => each.getCallSignatures());
      return overloads.every((signatures) => signatures.some((signature) => seedIsOnlyTypeParameter(signature, api)));
    },
    isAssignable: (value, type) => checker.isTypeAssignableTo(typeAt(value), typeAt(type)),
    castGap: (literal, type) => castGap(typeAt(literal), typeAt(type), api),
  };
}
