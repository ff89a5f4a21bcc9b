import { ts } from "#ts";
import type { ApiNode, ApiType, CompilerApi } from "./compiler-api.js";
import { findNode } from "./find-node.js";
import type { NodeSpan } from "./interface.js";
import { membersOf } from "./type-members.js";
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
  /** A form that is equal for equal types whatever their aliases and order, and not meant for people. */
  structureOf(node: NodeSpan): string;
}

const { IndexKind, ObjectFlags, TypeFlags } = ts;

function elementOf(type: ApiType, api: CompilerApi): ApiType | undefined {
  const isSet = membersOf(type, api).every(({ kind }) => kind === "set");
  if (isSet && (type.objectFlags ?? 0) & ObjectFlags.Reference) return api.checker.getTypeArguments(type)[0];
  return api.checker.getIndexTypeOfType(type, IndexKind.Number);
}

export function typeTexts(root: ApiNode, api: CompilerApi): TypeTexts {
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
    structureOf: (node) => structureOf(typeAt(node), nodeAt(node), api),
  };
}
