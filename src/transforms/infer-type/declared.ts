import { ts } from "#ts";
import { mayBe } from "../../analysis/type-kinds.js";
import type { FileTypes } from "../../checker/interface.js";
import { hasModifier, isCast } from "../../syntax/nodes.js";
import { isUninformative } from "../naming/type-text.js";

const SAYS_NOTHING = /^(unknown|object|Object|void)$|^(Iterable|ArrayLike)<|import\(/;

function annotationFor(value: ts.Node): ts.TypeNode | undefined {
  const { parent } = value;
  if (ts.isParenthesizedExpression(parent)) return annotationFor(parent);
  if (
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    isCast(parent) ||
    ts.isSatisfiesExpression(parent)
  )
    return parent.type;
  const fn =
    ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!fn?.type || !hasModifier(fn, ts.ModifierFlags.Async)) return fn?.type;
  return ts.isTypeReferenceNode(fn.type) ? fn.type.typeArguments?.[0] : undefined;
}

function ifUseful(type: string | undefined): string | undefined {
  return type === undefined || isUninformative(type) || SAYS_NOTHING.test(type) ? undefined : type;
}

/** The type that the result's variable, function or cast is declared with, in the author's own words. */
export function declaredTypeFor(call: ts.CallExpression, types: FileTypes): string | undefined {
  const annotation = annotationFor(call);
  if (!annotation || mayBe(annotation, types, "any", "unresolved")) return undefined;
  const isNullish = (member: ts.TypeNode): boolean => /^(null|undefined)$/.test(member.getText());
  const [only, ...others] = ts.isUnionTypeNode(annotation)
    ? annotation.types.filter((member) => !isNullish(member))
    : [annotation];
  return only && !others.length && !/\n|\/[/*]/.test(only.getText()) ? ifUseful(only.getText()) : undefined;
}

/** The type that any other place, such as a parameter, expects of the result. */
export function expectedTypeFor(call: ts.CallExpression, types: FileTypes): string | undefined {
  return ifUseful(types.expectedTextOf(call))?.replaceAll("; }", " }");
}
