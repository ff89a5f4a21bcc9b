import { ts } from "#ts";
import { groupBy, unique } from "../../collections.js";
import type { ApiNode, ApiSymbol, ApiType, CompilerApi, NodeSpan } from "./compiler-api.js";
import { findNode, typeOfNode } from "./find-node.js";
import { concreteChoicesOf, membersOf } from "./type-members.js";
import { printType, structureOf } from "./type-structure.js";

/** The questions whose answer is a type, spelled out. */
export interface TypeTexts {
  /** The type as it would be written at that place. */
  textOf(node: NodeSpan): string;
  /** The same with literals widened. */
  widenedTextOf(node: NodeSpan): string;
  /** The widened type of what iterating an array or a Set gives. */
  elementTextOf(node: NodeSpan): string | undefined;
  /** The type of a Record's values. */
  valueTextOf(node: NodeSpan): string | undefined;
  /** The type that a name is declared with, before any narrowing. */
  declaredTextOf(name: NodeSpan): string | undefined;
  /** The type that the surrounding code expects of an expression, without null and undefined. */
  expectedTextOf(node: NodeSpan): string | undefined;
  /** The type that a callback is given as one of its parameters, whether or not it declares that one. */
  givenTextOf(callback: NodeSpan, index: number): string | undefined;
  /** An object's fields with their types. Nothing if a spread would leave some of it behind, as it does a method. */
  spreadFieldsOf(node: NodeSpan): Map<string, string> | undefined;
  /** Whether a value has the type of an object's field. */
  fitsField(value: NodeSpan, object: NodeSpan, name: string): boolean;
  /** Whether a collection's type forbids writing to it. */
  isReadonly(node: NodeSpan): boolean;
  /** A form that is equal for equal types whatever their aliases and order, and not meant for people. */
  structureOf(node: NodeSpan): string;
}

const { IndexKind, ObjectFlags, SymbolFlags, TypeFlags } = ts;

function elementOf(type: ApiType, api: CompilerApi): ApiType | undefined {
  const isSet = membersOf(type, api).every(({ kind }) => kind === "set");
  if (isSet && (type.objectFlags ?? 0) & ObjectFlags.Reference) return api.checker.getTypeArguments(type)[0];
  return api.checker.getIndexTypeOfType(type, IndexKind.Number);
}

function isPlainData(type: ApiType, api: CompilerApi): boolean {
  const symbol = type.getSymbol();
  return (
    membersOf(type, api).every(({ kind }) => kind === "object" || kind === "open") &&
    !(symbol && symbol.flags & SymbolFlags.Variable && api.isFromStandardLibrary(symbol)) &&
    !api.checker.getPropertiesOfType(type).some(({ flags }) => flags & (SymbolFlags.Method | SymbolFlags.Accessor))
  );
}

function isReadonly(type: ApiType, api: CompilerApi): boolean {
  const properties = api.checker.getPropertiesOfType(type);
  const [{ kind } = { kind: "never" }] = membersOf(type, api);
  if (kind === "array" || kind === "map" || kind === "set")
    return !properties.some(({ name }) => name === "pop" || name === "clear");
  const indexes = api.checker.getIndexInfosOfType(type);
  return (
    indexes.some((index) => index.isReadonly) ||
    (properties.length > 0 && properties.every((each) => api.isReadonly(each)))
  );
}

export function typeTexts(root: ApiNode, api: CompilerApi): TypeTexts {
  const { checker } = api;
  const nodeAt = (span: NodeSpan): ApiNode => findNode(root, span);
  const typeAt = (span: NodeSpan): ApiType => typeOfNode(nodeAt(span), api);
  const alternativesAt = (span: NodeSpan): readonly ApiType[] =>
    concreteChoicesOf(checker.getNonNullableType(typeAt(span)), api);
  const print = (type: ApiType, span: NodeSpan): string => printType(type, nodeAt(span), api);
  const widen = (type: ApiType): ApiType => {
    // A union of literals is a type that somebody chose; a lone literal is only a value.
    const isChosen = type.flags & TypeFlags.Union;
    return checker.getWidenedType(isChosen ? type : checker.getBaseTypeOfLiteralType(type));
  };
  return {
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
    expectedTextOf(node) {
      const expected = checker.getContextualType(nodeAt(node));
      return expected && print(checker.getNonNullableType(expected), node);
    },
    givenTextOf(callback, index) {
      const [signature] = checker.getContextualType(nodeAt(callback))?.getCallSignatures() ?? [];
      const parameter = signature?.getParameters()[index];
      return parameter && print(checker.getTypeOfSymbol(parameter), callback);
    },
    spreadFieldsOf(node) {
      const alternatives = alternativesAt(node);
      if (!alternatives.every((each) => isPlainData(each, api))) return undefined;
      const fields = alternatives.flatMap((each) => checker.getPropertiesOfType(each));
      const textOfAll = (namesakes: ApiSymbol[]): string =>
        unique(namesakes.map((field) => print(checker.getTypeOfSymbol(field), node))).join(" | ");
      return new Map(
        Array.from(
          groupBy(fields, ({ name }) => name),
          ([name, all]) => [name, textOfAll(all)],
        ),
      );
    },
    fitsField: (value, object, name) =>
      alternativesAt(object).every((each) => {
        const field = checker.getPropertiesOfType(each).find((property) => property.name === name);
        return field !== undefined && checker.isTypeAssignableTo(typeAt(value), checker.getTypeOfSymbol(field));
      }),
    isReadonly: (node) => alternativesAt(node).some((each) => isReadonly(each, api)),
    structureOf: (node) => structureOf(typeAt(node), nodeAt(node), api),
  };
}
