/*
 * The errors that a project's own compiler gives for ES5 alone, and that moving or writing code can bring about.
 * TypeScript 7 has no such target.
 */

import type * as Ast from "typescript/ast";
import type * as Native from "typescript/sync";
import { ts } from "#ts";
import { remember } from "../../collections.js";
import type { Diagnostic } from "../interface.js";
import { mayBeChecked } from "../project-settings.js";
import { SyntaxKind as Kind } from "./client.js";

const NOT_AN_ARRAY = {
  code: 2802,
  message:
    "This can only be iterated through when using the '--downlevelIteration' flag or with a '--target' of 'es2015' or higher.",
};
const FUNCTION_IN_BLOCK = {
  code: 1250,
  message: "Function declarations are not allowed inside blocks in strict mode when targeting 'ES5'.",
};

/** The node whose type is iterated by `for (x of list)`, `...list`, `const [x] = list` or `[x] = list`. */
function iteratedBy(node: Ast.Node): Ast.Node | undefined {
  switch (node.kind) {
    case Kind.ForOfStatement:
      return (node as Ast.ForOfStatement).awaitModifier ? undefined : (node as Ast.ForOfStatement).expression;
    case Kind.SpreadElement:
      return (node as Ast.SpreadElement).expression;
    case Kind.ArrayBindingPattern:
      return node;
    case Kind.BinaryExpression: {
      const { left, right } = node as Ast.BinaryExpression;
      const isDestructuring = (node as Ast.BinaryExpression).operatorToken.kind === Kind.EqualsToken;
      return isDestructuring && left.kind === Kind.ArrayLiteralExpression ? right : undefined;
    }
    default:
      return undefined;
  }
}

function isFunctionInBlock({ kind, parent }: Ast.Node): boolean {
  if (kind !== Kind.FunctionDeclaration || parent.kind === Kind.SourceFile || parent.kind === Kind.ModuleBlock)
    return false;
  return (parent.parent as { body?: Ast.Node }).body !== parent;
}

export function es5Diagnostics(
  file: Ast.SourceFile,
  checker: Native.Checker,
  options: ts.CompilerOptions,
): Diagnostic[] {
  if (!mayBeChecked(file.fileName, file.text, options)) return [];
  const nodes: Ast.Node[] = [file];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  const at = (node: Ast.Node, error: typeof NOT_AN_ARRAY): Diagnostic => ({
    start: node.getStart(),
    end: node.end,
    ...error,
  });

  const arrayLike = new Map<Native.Type, boolean>();
  const isIterable = (type: Native.Type, takesString: boolean): boolean => {
    if (type.flags & ts.TypeFlags.Union)
      return (type as Native.UnionType).getTypes().every((part) => isIterable(part, takesString));
    if (takesString && type.flags & ts.TypeFlags.StringLike) return true;
    // The compiler has its own error for a list that may be missing.
    if (type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)) return true;
    return remember(arrayLike, type, () => checker.isArrayLikeType(type));
  };
  const iterated = options.downlevelIteration ? [] : nodes.flatMap((node) => iteratedBy(node) ?? []);
  const types = iterated.length ? checker.getTypeAtLocation(iterated) : [];
  return [
    ...iterated
      .filter((node, index) => !isIterable(types[index]!, node.parent.kind === Kind.ForOfStatement))
      .map((node) => at(node, NOT_AN_ARRAY)),
    ...nodes.filter((node) => isFunctionInBlock(node)).map((node) => at(node, FUNCTION_IN_BLOCK)),
  ];
}
