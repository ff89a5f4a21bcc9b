/* Says what a stand-in must be like to fit its TypeScript type. */

import { ts } from "ts-morph";
import { RECEIVER, type Excerpt, type Rewrite } from "./statements.js";
import { bare, nodesIn, rangeOf, within } from "./syntax.js";

/** The shapes that a value may have. It is lazy, since types refer to themselves. None means any value. */
export type Guide = () => Shape[];

export type Shape =
  | { kind: "primitive"; values: unknown[] }
  | { kind: "list" | "set" | "promise"; item: Guide }
  | { kind: "tuple"; items: Guide[] }
  | { kind: "map"; key: Guide; item: Guide }
  | ObjectShape;

export interface ObjectShape {
  kind: "object";
  /** The own keys, which a spread copies. */
  keys: string[];
  property: (key: string) => Guide | undefined;
  result: Guide | undefined;
}

/** By the route to a value from a name outside the excerpt, such as `this.rows().first`. */
export type Guides = ReadonlyMap<string, Guide>;

const MOST_KEYS = 6;
const { TypeFlags } = ts;
const PRIMITIVES: [ts.TypeFlags, unknown[]][] = [
  [TypeFlags.StringLike, ["a", "b", "ab", "a.b", "B", ""]],
  [TypeFlags.NumberLike, [0, 1, 2, 3]],
  [TypeFlags.BigIntLike, [0n, 1n]],
  [TypeFlags.ESSymbolLike, [Symbol("a"), Symbol("b")]],
  [TypeFlags.VoidLike, [undefined]],
  [TypeFlags.Null, [null]],
];

function valuesOf(type: ts.Type, checker: ts.TypeChecker): unknown[] | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return [type.value];
  if (type.flags & TypeFlags.BooleanLiteral) return [checker.typeToString(type) === "true"];
  if (type.isIntersection()) return type.types.map((part) => valuesOf(part, checker)).find(Boolean);
  return PRIMITIVES.find(([flags]) => type.flags & flags)?.[1];
}

function objectShapeOf(type: ts.Type, checker: ts.TypeChecker): ObjectShape {
  const indexed = type.getStringIndexType() ?? type.getNumberIndexType();
  const fields = type.getProperties().filter(({ flags }) => flags & ts.SymbolFlags.Property);
  const signatures = type.getCallSignatures();
  return {
    kind: "object",
    keys: [...fields.slice(0, MOST_KEYS).map(({ name }) => name), ...(indexed ? ["a", "b"] : [])],
    property(key) {
      const property = type.getProperties().find(({ name }) => name.replace("#", "$") === key);
      const propertyType = property ? checker.getTypeOfSymbol(property) : indexed;
      return propertyType && guideOf(propertyType, checker);
    },
    result: signatures.length === 1 ? guideOf(signatures[0]!.getReturnType(), checker) : undefined,
  };
}

function shapesOf(declared: ts.Type, checker: ts.TypeChecker): Shape[] {
  const type = declared.flags & TypeFlags.Instantiable ? checker.getBaseConstraintOfType(declared) : declared;
  if (!type || type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never)) return [];
  if (type.isUnion()) return type.types.flatMap((member) => shapesOf(member, checker));
  const values = valuesOf(type, checker);
  if (values) return [{ kind: "primitive", values }];

  const typeArguments = (): Guide[] =>
    checker.getTypeArguments(type as ts.TypeReference).map((each) => guideOf(each, checker));
  const isGeneric = (name: RegExp): boolean => name.test(type.getSymbol()?.name ?? "") && "target" in type;
  if (checker.isTupleType(type)) return [{ kind: "tuple", items: typeArguments() }];
  if (checker.isArrayLikeType(type)) return [{ kind: "list", item: guideOf(type.getNumberIndexType(), checker) }];
  if (isGeneric(/^(Readonly)?Set$/)) return [{ kind: "set", item: typeArguments()[0]! }];
  if (isGeneric(/^(Readonly)?Map$/)) return [{ kind: "map", key: typeArguments()[0]!, item: typeArguments()[1]! }];
  if (isGeneric(/^Promise$/)) return [{ kind: "promise", item: typeArguments()[0]! }];
  return [objectShapeOf(type, checker)];
}

function guideOf(type: ts.Type | undefined, checker: ts.TypeChecker): Guide {
  let shapes: Shape[] | undefined;
  return () => (shapes ??= type ? shapesOf(type, checker) : []);
}

/** Takes each type where the excerpt first uses the value, so that it is narrowed and its type arguments are filled in. */
export function guidesFor({ call }: Rewrite, { host, prelude }: Excerpt, checker: ts.TypeChecker): Guides {
  const roots = [host, ...prelude];
  const isOutside = (name: ts.Identifier): boolean => {
    const symbol = checker.resolveName(name.text, name, ts.SymbolFlags.Value, false);
    const declaration = symbol?.declarations?.[0];
    if (declaration?.getSourceFile() !== host.getSourceFile()) return symbol !== undefined;
    // The excerpt's caller passes the arguments of a function that is its host.
    if (ts.findAncestor(declaration, ts.isParameter)?.parent === host) return true;
    return !roots.some((root) => within(rangeOf(root), rangeOf(declaration)));
  };
  const routeTo = (expression: ts.Expression): string | undefined => {
    const node = bare(expression);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return "this";
    if (ts.isIdentifier(node)) return isOutside(node) ? node.text : undefined;
    if (!ts.isPropertyAccessExpression(node) && !ts.isCallExpression(node)) return undefined;
    const start = routeTo(node.expression);
    return start && start + (ts.isCallExpression(node) ? "()" : `.${node.name.text.replace("#", "$")}`);
  };
  const isMemberName = (node: ts.Node): boolean =>
    (ts.isPropertyAccessExpression(node.parent) || ts.isPropertyAssignment(node.parent)) && node.parent.name === node;

  const guides = new Map<string, Guide>();
  if (ts.isPropertyAccessExpression(call.expression))
    guides.set(RECEIVER, guideOf(checker.getTypeAtLocation(call.expression.expression), checker));
  for (const node of roots.flatMap((root) => nodesIn(root))) {
    if (!ts.isExpression(node) || bare(node) !== node || isMemberName(node) || ts.isPartOfTypeNode(node)) continue;
    const route = routeTo(node);
    if (route && !guides.has(route)) guides.set(route, guideOf(checker.getTypeAtLocation(node), checker));
  }
  return guides;
}
