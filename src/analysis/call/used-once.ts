/* A curried call or an operator that is made for one pass, and then dropped, has its seed to itself. */

import { ts } from "#ts";
import { asMethodCall, methodCalledOn } from "../../syntax/accesses.js";
import { isInlineFunction } from "../../syntax/functions.js";
import { unwrap, wrapped } from "../../syntax/nodes.js";
import type { ReduceCall } from "./reduce-call.js";

const SUBSCRIBES_ONCE: ReadonlySet<string> = new Set([
  "subscribe",
  "forEach",
  "toPromise",
  "firstValueFrom",
  "lastValueFrom",
]);
/** These call their callback anew for each subscription that they make. */
const MAKES_ANEW: ReadonlySet<string> = new Set(["defer", "concatMap", "exhaustMap", "mergeMap", "switchMap"]);
const SUBSCRIBES_AGAIN: ReadonlySet<string> = new Set(["repeat", "repeatWhen", "retry", "retryWhen"]);

function nameCalledBy(node: ts.Node | undefined): string {
  if (!node || !ts.isCallExpression(node)) return "";
  return asMethodCall(node)?.name ?? unwrap(node.expression).getText();
}

function isSubscribedOnce(pipe: ts.CallExpression): boolean {
  if (pipe.arguments.some((operator) => SUBSCRIBES_AGAIN.has(nameCalledBy(operator)))) return false;
  const { parent } = wrapped(pipe);
  const next = methodCalledOn(pipe);
  if (next) return next.name === "pipe" ? isSubscribedOnce(next.node) : SUBSCRIBES_ONCE.has(next.name);
  const maker = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  return maker && isInlineFunction(maker)
    ? MAKES_ANEW.has(nameCalledBy(wrapped(maker).parent))
    : SUBSCRIBES_ONCE.has(nameCalledBy(parent));
}

export function isUsedOnce({ node, library }: ReduceCall): boolean {
  const { parent } = wrapped(node);
  if (!ts.isCallExpression(parent)) return false;
  // reduce(step, [])(list), with all that it lacked
  if (unwrap(parent.expression) === node) return parent.arguments.length > 0;
  if (nameCalledBy(parent) !== "pipe") return false;
  // Remeda's pipe takes the data and runs at once. Ramda's gives a function, as `pipe` from RxJS does.
  return library === "RxJS"
    ? asMethodCall(parent) !== undefined && isSubscribedOnce(parent)
    : library === "Remeda" || library === "es-toolkit";
}
