import { createRequire } from "node:module";
import type Pluralize from "pluralize";
import { ts } from "#ts";
import { methodNamed } from "../../analysis/standard-library.js";
import { accessedName, asMethodCall, isAccess } from "../../syntax/accesses.js";
import { isVariableName, unwrap } from "../../syntax/nodes.js";
import { isDefaulting } from "../../syntax/operators.js";
import { globalCalled } from "../../syntax/scope.js";

const ITEMS_BY_MAKER: ReadonlyMap<string | undefined, string> = new Map([
  ["Object.keys", "key"],
  ["Object.values", "value"],
  ["Object.entries", "entry"],
]);

/** Plural to a dictionary, but no programmer would write "datum". */
const MASS_NOUNS: ReadonlySet<string> = new Set(["canvas", "data", "media", "metadata", "pos", "schema"]);

/** The words of code that pluralize gets wrong. */
const CORRECTIONS: readonly (readonly [RegExp, string])[] = [
  [/(cookie|cache)s$/i, "$1"],
  [/^(ax)es$/i, "$1is"],
];

let rules: typeof Pluralize | undefined;

/** Few runs write a loop, so the rules load on first use. */
function inflection(): typeof Pluralize {
  if (!rules) {
    rules = createRequire(import.meta.url)("pluralize") as typeof Pluralize;
    for (const [plural, replacement] of CORRECTIONS) rules.addSingularRule(plural, replacement);
  }
  return rules;
}

/** `children` gives `child`, `userIds` gives `userId`, and `tagList` gives `tag`. */
function singularName(name: string): string | undefined {
  const words = (
    /^[A-Z_\d]+$/.test(name) ? name.toLowerCase().replace(/_(.)/g, (_, first: string) => first.toUpperCase()) : name
  )
    .replace(/^[#_$]+/, "")
    .replace(/^(get|all)([A-Z])(?=[a-z])/, (_, __, first: string) => first.toLowerCase());
  const listed = /^(.+)(List|Array)$/.exec(words)?.[1];
  // The last word, which may be a plural acronym such as `URLs`.
  const [, head = "", last = ""] = /^(.*?)([A-Z]?[a-z]+)$/.exec(listed ?? words) ?? [];
  if (!last || MASS_NOUNS.has(last.toLowerCase())) return undefined;
  const one = head + (/^[A-Z]s$/.test(last) && head ? last[0] : inflection().singular(last));
  return one !== words && one.length > 1 && /^[a-z]/.test(one) && isVariableName(one) ? one : undefined;
}

/** A name for one item of a list, where the list's own name gives one. Pass it to `Names`, since it may be taken. */
export function singularOf(list: ts.Expression): string | undefined {
  const node = unwrap(list);
  if (ts.isIdentifier(node)) return singularName(node.text);
  if (isAccess(node)) return singularName(accessedName(node) ?? "");
  if (ts.isAwaitExpression(node)) return singularOf(node.expression);
  if (ts.isBinaryExpression(node)) return isDefaulting(node) ? singularOf(node.left) : undefined;
  if (!ts.isCallExpression(node)) return undefined;
  const method = asMethodCall(node);
  if (method && methodNamed(method.name)?.keepsItems) return singularOf(method.receiver);
  // Only a getter's name is a noun: `collectFiles` would give `collectFile`.
  const isGetter = /^get[A-Z]/.test(method?.name ?? node.expression.getText());
  return ITEMS_BY_MAKER.get(globalCalled(node)) ?? (isGetter ? singularOf(node.expression) : undefined);
}

/** A name for a list, from that of its item. */
export function pluralOf(item: string): string | undefined {
  const plural = /^[a-z][a-zA-Z]{2,}$/.test(item) && inflection().plural(item);
  return plural && plural !== item && isVariableName(plural) ? plural : undefined;
}
