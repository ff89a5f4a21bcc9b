import type { FileTypes, NodeSpan, TypeKind } from "../checker/interface.js";

export const PRIMITIVE_KINDS: readonly TypeKind[] = [
  "never",
  "nullish",
  "string",
  "number",
  "bigint",
  "boolean",
  "symbol",
];

export function isOnly(node: NodeSpan, types: FileTypes, ...kinds: TypeKind[]): boolean {
  return types.membersOf(node).every(({ kind }) => kinds.includes(kind));
}

export function mayBe(node: NodeSpan, types: FileTypes, ...kinds: TypeKind[]): boolean {
  return types.membersOf(node).some(({ kind }) => kinds.includes(kind));
}
