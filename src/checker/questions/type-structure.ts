import { ts } from "#ts";
import type { ApiNode, ApiType, CompilerApi } from "./compiler-api.js";

const { ObjectFlags, SymbolFlags, TypeFlags, TypeFormatFlags } = ts;

const DEEPEST_EXPANSION = 4;

export function printType(type: ApiType, at: ApiNode, api: CompilerApi): string {
  return api.checker.typeToString(type, at, TypeFormatFlags.NoTruncation | TypeFormatFlags.UseFullyQualifiedType);
}

function isConcrete(keys: ApiType | undefined, api: CompilerApi): boolean {
  if (!keys || keys.flags & (TypeFlags.Instantiable | TypeFlags.Intersection)) return false;
  return !(keys.flags & TypeFlags.Union) || api.partsOf(keys).every((part) => isConcrete(part, api));
}

/** Spells a type out with aliases expanded and unions and properties sorted. What it cannot expand, it prints. */
export function structureOf(type: ApiType, at: ApiNode, api: CompilerApi, depth = 0): string {
  const { checker } = api;
  const inner = (part: ApiType): string => structureOf(part, at, api, depth + 1);
  const printed = printType(type, at, api);
  if (depth > DEEPEST_EXPANSION) return printed;
  if (type.flags & TypeFlags.Union) return `(${api.partsOf(type).map(inner).sort().join("|")})`;
  if (type.flags & TypeFlags.Intersection) return `(${api.partsOf(type).map(inner).join("&")})`;
  if (!(type.flags & TypeFlags.Object)) return printed;

  const objectFlags = type.objectFlags ?? 0;
  if (objectFlags & ObjectFlags.Reference) {
    const symbol = type.getSymbol();
    // Two of the user's classes can share a name, so only the standard library's are known by it.
    if (symbol && !api.isFromStandardLibrary(symbol)) return printed;
    const name = symbol?.name ?? `${printed.startsWith("readonly ")} ${api.elementFlagsOf(type).join()}`;
    return `${name}<${checker.getTypeArguments(type).map(inner).join()}>`;
  }
  // An interface that is nothing but an index signature is another name for a Record.
  const isDictionary = (): boolean =>
    Boolean(objectFlags & ObjectFlags.Interface) && !checker.getPropertiesOfType(type).length;
  if (
    (objectFlags & ObjectFlags.ClassOrInterface && !isDictionary()) ||
    type.getCallSignatures().length ||
    /^(typeof|new|abstract) /.test(printed)
  )
    return printed;

  const values = api.indexValuesOf(type);
  const members = [
    ...checker
      .getIndexInfosOfType(type)
      .map((info, index) => `${info.isReadonly} [${inner(info.keyType)}]:${inner(values[index]!)}`),
    ...checker.getPropertiesOfType(type).map((property) => {
      const optional = property.flags & SymbolFlags.Optional ? "?" : "";
      return `${api.isReadonly(property)} ${property.name}${optional}:${inner(checker.getTypeOfSymbol(property))}`;
    }),
  ];
  // A mapped type over a type parameter lists only its constraint's members, or none.
  const mayBeGeneric = objectFlags & ObjectFlags.Mapped && !isConcrete(api.keysOfMapped(type), api);
  return mayBeGeneric || !members.length ? printed : `{${members.sort().join(";")}}`;
}
