/* Declares a variable of the loop with the type that the accumulator had. */

import { ts } from "#ts";
import { emptyKindOf } from "../../analysis/aliasing/allocations.js";
import { falseClaim } from "../../analysis/call/cast-claims.js";
import type { FileTypes } from "../../checker/interface.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { castOf } from "../../syntax/nodes.js";
import { isNullish } from "../../syntax/scope.js";
import type { Draft } from "../code/draft.js";
import { bare } from "../code/expressions.js";
import { inFileStyle, isUninformative, isWritable, tidied } from "../naming/type-text.js";
import type { Variable } from "./variables.js";

/** Where the type comes from, best first: the author's words, the seed as it stands, or the compiler. */
export const TYPINGS = ["written", "seed", "printed"] as const;
export type Typing = (typeof TYPINGS)[number];

const LONGEST_PRINTED = 80;

function printedTypeOf({ result, mentions }: Variable, types: FileTypes): string | undefined {
  const node = result ?? mentions[0];
  const printed = node && tidied(types.textOf(node));
  if (!isWritable(printed, LONGEST_PRINTED) || isUninformative(printed)) return undefined;
  return inFileStyle(printed, node!.getSourceFile());
}

/** As in `let count: number = 0`. */
function isObvious(type: ts.TypeNode, value: ts.Expression): boolean {
  const isLiteral = ts.isLiteralExpression(value) || ["true", "false"].includes(value.getText());
  return isLiteral && ["number", "string", "boolean"].includes(type.getText());
}

/** Nothing if the variable cannot be typed that way. */
export function declare(variable: Variable, typing: Typing, draft: Draft, types: FileTypes): string | undefined {
  const { keyword, name, value, type, isAnnotated } = variable;
  const write = (annotation: string | undefined, initial: ts.Expression): string =>
    draft.statement(`${keyword} ${name}${annotation ? `: ${annotation}` : ""} = ${bare(initial, draft)}`);
  if (isJavaScript(value.getSourceFile().fileName)) return typing === "written" ? write(undefined, value) : undefined;

  const cast = castOf(value);
  if (typing === "seed")
    return type && cast ? write(isAnnotated ? draft.carryOver(type) : undefined, value) : undefined;
  if (cast && falseClaim(cast.expression, cast.type, types))
    return typing === "printed" && type && type !== cast.type ? write(draft.carryOver(type), value) : undefined;
  if (type && !isAnnotated && keyword === "let" && isObvious(type, value))
    return typing === "written" ? write(undefined, value) : undefined;
  if (type) return typing === "written" ? write(draft.carryOver(type), cast?.expression ?? value) : undefined;
  // Left to itself, such a variable would take its type from later assignments, or have none.
  const saysNothing = emptyKindOf(value) === "array" || isNullish(value);
  const staysLoose = !types.strictness().tracksNull && types.textOf(variable.result ?? value) === "any[]";
  if (typing === "written" && (!saysNothing || staysLoose)) return write(undefined, value);
  const printed = printedTypeOf(variable, types);
  return printed && write(printed, value);
}
