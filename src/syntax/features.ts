/* The parts of the language and its library that came after ES5, as far as a rewrite or a file's age depends on them. */

import { ts } from "#ts";
import { asMethodCall } from "./accesses.js";
import { isAsync } from "./functions.js";
import { descendants, isVar } from "./nodes.js";
import { isBinary, writerOf } from "./operators.js";
import { globalCalled } from "./scope.js";

export interface FeatureFacts {
  /** The edition that brought it. */
  year: number;
  /** For a part of the library, what TypeScript's `lib` calls its file after the edition. */
  lib?: string;
  isUsedBy(node: ts.Node): boolean;
}

const callOf =
  (...names: string[]) =>
  (node: ts.Node): boolean =>
    names.includes(globalCalled(node) ?? "");

const methodOf =
  (...names: string[]) =>
  (node: ts.Node): boolean =>
    names.includes(asMethodCall(node)?.name ?? "") && !globalCalled(node);

export const FEATURES = {
  const: {
    year: 2015,
    isUsedBy: (node) => ts.isVariableDeclarationList(node) && !isVar(node),
  },
  "=>": { year: 2015, isUsedBy: ts.isArrowFunction },
  class: { year: 2015, isUsedBy: (node) => ts.isClassLike(node) },
  "for…of": { year: 2015, isUsedBy: ts.isForOfStatement },
  "[...list]": { year: 2015, isUsedBy: ts.isSpreadElement },
  "{ [key]: value }": { year: 2015, isUsedBy: ts.isComputedPropertyName },
  "{ name }": { year: 2015, isUsedBy: ts.isShorthandPropertyAssignment },
  destructuring: { year: 2015, isUsedBy: ts.isBindingElement },
  async: { year: 2017, isUsedBy: (node) => ts.isFunctionLike(node) && isAsync(node) },
  "f(a,)": {
    year: 2017,
    isUsedBy: (node) => ts.isCallOrNewExpression(node) && Boolean(node.arguments?.hasTrailingComma),
  },
  "{ ...object }": { year: 2018, isUsedBy: (node) => ts.isSpreadAssignment(node) && !writerOf(node.parent) },
  "catch {}": { year: 2019, isUsedBy: (node) => ts.isCatchClause(node) && !node.variableDeclaration },
  "?.": { year: 2020, isUsedBy: (node) => ts.isOptionalChain(node) },
  "??": { year: 2020, isUsedBy: (node) => isBinary(node, "??") },
  "??=": {
    year: 2021,
    isUsedBy: (node) => isBinary(node, "??=", "||="),
  },
  "#private": { year: 2022, isUsedBy: ts.isPrivateIdentifier },

  "Object.assign": { year: 2015, lib: "core", isUsedBy: callOf("Object.assign") },
  "new Map": { year: 2015, lib: "collection", isUsedBy: callOf("new Map") },
  "new Set": { year: 2015, lib: "collection", isUsedBy: callOf("new Set") },
  entries: { year: 2015, lib: "iterable", isUsedBy: methodOf("entries") },
  flat: { year: 2019, lib: "array", isUsedBy: methodOf("flat") },
  flatMap: { year: 2019, lib: "array", isUsedBy: methodOf("flatMap") },
  "Object.fromEntries": { year: 2019, lib: "object", isUsedBy: callOf("Object.fromEntries") },
  "Map.groupBy": { year: 2024, lib: "collection", isUsedBy: callOf("Map.groupBy") },
} as const satisfies Record<string, FeatureFacts>;

export type Feature = keyof typeof FEATURES;

export function featuresIn(roots: readonly ts.Node[]): Set<Feature> {
  const nodes = roots.flatMap((root) => descendants(root));
  return new Set((Object.keys(FEATURES) as Feature[]).filter((name) => nodes.some(FEATURES[name].isUsedBy)));
}
