/*
 * The part of the API that TypeScript 6 and 7 have in common, so that each question is written once.
 * Both checkers are assigned to it without a cast, so an upgrade that drifts from it does not compile.
 * The flags that the questions test have the same values in both.
 */

import type { ts } from "#ts";

/** A node's offsets, leading trivia included, so a parsed node can stand for its own position. */
export interface NodeSpan {
  readonly pos: number;
  readonly end: number;
}

export interface ApiNode extends NodeSpan {
  readonly parent: ApiNode | undefined;
  forEachChild(visit: (child: ApiNode) => undefined): unknown;
}

export interface ApiSymbol {
  readonly name: string;
  readonly flags: number;
}

export interface ApiSignature {
  getTypeParameters(): readonly ApiType[] | undefined;
  getParameters(): readonly ApiSymbol[];
}

export interface ApiType {
  readonly flags: number;
  readonly objectFlags?: number;
  readonly intrinsicName?: string;
  readonly value?: unknown;
  getSymbol(): ApiSymbol | undefined;
  getCallSignatures(): readonly ApiSignature[];
}

export interface ApiChecker {
  getTypeAtLocation(node: ApiNode): ApiType;
  getSymbolAtLocation(node: ApiNode): ApiSymbol | undefined;
  getContextualType(node: ApiNode): ApiType | undefined;
  getTypeOfSymbol(symbol: ApiSymbol): ApiType;
  getRootSymbols(symbol: ApiSymbol): readonly ApiSymbol[];
  getReturnTypeOfSignature(signature: ApiSignature): ApiType;
  getPropertiesOfType(type: ApiType): readonly ApiSymbol[];
  getIndexInfosOfType(type: ApiType): readonly { readonly keyType: ApiType; readonly isReadonly: boolean }[];
  getIndexTypeOfType(type: ApiType, kind: number): ApiType | undefined;
  getTypeArguments(type: ApiType): readonly ApiType[];
  getBaseConstraintOfType(type: ApiType): ApiType | undefined;
  getBaseTypeOfLiteralType(type: ApiType): ApiType;
  getWidenedType(type: ApiType): ApiType;
  getNonNullableType(type: ApiType): ApiType;
  isArrayLikeType(type: ApiType): boolean;
  isTupleType(type: ApiType): boolean;
  isTypeAssignableTo(source: ApiType, target: ApiType): boolean;
  typeToString(type: ApiType, at: ApiNode | undefined, flags: number): string;
}

/** The common checker, and what each compiler spells in its own way. */
export interface CompilerApi {
  checker: ApiChecker;
  isTypeReference(node: ApiNode): boolean;
  /** The members of a union or an intersection. */
  partsOf(type: ApiType): readonly ApiType[];
  elementFlagsOf(tuple: ApiType): readonly ts.ElementFlags[];
  indexValuesOf(type: ApiType): readonly ApiType[];
  /** The `K` of `{ [P in K]: V }`. */
  keysOfMapped(type: ApiType): ApiType | undefined;
  isFromStandardLibrary(symbol: ApiSymbol): boolean;
  options: Pick<ts.CompilerOptions, "checkJs" | "strict" | "strictNullChecks" | "noUncheckedIndexedAccess">;
  filesDeclaring(symbol: ApiSymbol): string[];
  isReadonly(property: ApiSymbol): boolean;
  isUnresolved(type: ApiType): boolean;
}
