import { ts } from "#ts";
import type { ApiType, CompilerApi } from "./compiler-api.js";

export type TypeKind =
  | "unresolved"
  | "any"
  | "never"
  | "nullish"
  | "string"
  | "number"
  | "bigint"
  | "boolean"
  | "symbol"
  | "array"
  | "map"
  | "set"
  | "function"
  /** An instance of a class. */
  | "instance"
  /** An object type that no array satisfies. */
  | "object"
  /** `unknown`, `{}`, an unconstrained type parameter: a type that an array could satisfy too. */
  | "open";

/** One member of a union, or the whole type. A type parameter is described by its constraint. */
export interface TypeMember {
  kind: TypeKind;
  /** The value of a type that has only one. */
  literal?: string;
  /** Bounds on a tuple's length. */
  minLength?: number;
  maxLength?: number;
  /** Set for a class or interface that extends `Array`, whose methods may not make plain arrays. */
  isSubtype?: boolean | undefined;
}

const { ElementFlags, SymbolFlags, TypeFlags } = ts;

const KINDS_BY_FLAG: readonly (readonly [number, TypeKind])[] = [
  [TypeFlags.Any, "any"],
  [TypeFlags.Never, "never"],
  [TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void, "nullish"],
  [TypeFlags.StringLike, "string"],
  [TypeFlags.NumberLike, "number"],
  [TypeFlags.BigIntLike, "bigint"],
  [TypeFlags.BooleanLike, "boolean"],
  [TypeFlags.ESSymbolLike, "symbol"],
];

const COLLECTIONS = new Map<string, TypeKind>([
  ["Map", "map"],
  ["ReadonlyMap", "map"],
  ["Set", "set"],
  ["ReadonlySet", "set"],
]);

// Node 20 lacks the newer ones, and `index`, `input` and `raw` sit on arrays that the language makes.
const isArrayKey = (name: string): boolean => name in [] || /^(\d+|__@.*|index|input|raw)$/.test(name);

function objectKindOf(type: ApiType, api: CompilerApi): TypeKind {
  const symbol = type.getSymbol();
  const collection = symbol && COLLECTIONS.get(symbol.name);
  if (collection && api.isFromStandardLibrary(symbol)) return collection;
  if (type.getCallSignatures().length) return "function";
  const rulesOutArrays = api.checker
    .getPropertiesOfType(type)
    .some(({ name, flags }) => !(flags & SymbolFlags.Optional) && !isArrayKey(name));
  if (!rulesOutArrays) return "open";
  return symbol && symbol.flags & SymbolFlags.Class ? "instance" : "object";
}

function memberOf(type: ApiType, api: CompilerApi): TypeMember {
  if (api.isUnresolved(type)) return { kind: "unresolved" };
  const kind = KINDS_BY_FLAG.find(([flag]) => type.flags & flag)?.[1];
  if (kind && type.flags & (TypeFlags.BooleanLiteral | TypeFlags.Null | TypeFlags.Undefined))
    return { kind, literal: api.checker.typeToString(type, undefined, 0) };
  if (kind) return type.flags & TypeFlags.StringOrNumberLiteral ? { kind, literal: String(type.value) } : { kind };
  if (type.flags & TypeFlags.Intersection) {
    const parts = api.partsOf(type).map((part) => memberOf(part, api));
    const isVague = ({ kind: each }: TypeMember): boolean => each === "open" || each === "object";
    return parts.find((part) => !isVague(part)) ?? parts.find((part) => part.kind === "object") ?? { kind: "open" };
  }
  if (!(type.flags & TypeFlags.Object)) return { kind: "open" };
  if (!api.checker.isArrayLikeType(type)) return { kind: objectKindOf(type, api) };
  if (!api.checker.isTupleType(type)) {
    const symbol = type.getSymbol();
    const isPlain =
      !symbol || symbol.name === "Array" || symbol.name === "ReadonlyArray" || api.isFromStandardLibrary(symbol);
    return isPlain ? { kind: "array" } : { kind: "array", isSubtype: true };
  }
  const elements = api.elementFlagsOf(type);
  const minLength = elements.filter((flags) => flags & ElementFlags.Required).length;
  return {
    kind: "array",
    minLength,
    maxLength: elements.some((flags) => flags & ElementFlags.Variable) ? Infinity : elements.length,
  };
}

/** The members of a union, or else the type alone. */
export function choicesOf(type: ApiType, api: CompilerApi): readonly ApiType[] {
  return type.flags & TypeFlags.Union ? api.partsOf(type) : [type];
}

/** The same, where a type parameter stands for its constraint. */
export function concreteChoicesOf(type: ApiType, api: CompilerApi): readonly ApiType[] {
  const mayBeGeneric = type.flags & (TypeFlags.Instantiable | TypeFlags.UnionOrIntersection);
  return choicesOf((mayBeGeneric && api.checker.getBaseConstraintOfType(type)) || type, api);
}

export function membersOf(type: ApiType, api: CompilerApi): TypeMember[] {
  return concreteChoicesOf(type, api).map((member) => memberOf(member, api));
}
