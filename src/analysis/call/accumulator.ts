import { ts } from "#ts";
import { Attached, remember } from "../../collections.js";
import { isAsync, parametersOf } from "../../syntax/functions.js";
import { wrapped } from "../../syntax/nodes.js";
import { referencesTo } from "../../syntax/scope.js";
import type { IsAccumulator } from "../aliasing/access-paths.js";
import type { CollectionKind } from "../aliasing/allocations.js";
import type { Reducer } from "./reduce-call.js";

/** The expressions that stand for the accumulator in a reducer. */
export interface Accumulator {
  reducer: Reducer;
  parameter: ts.ParameterDeclaration;
  isAsync: boolean;
  /** The parameter or, in an async reducer, the variable that it is awaited into. Absent if it is awaited in place. */
  variable: ts.ParameterDeclaration | ts.VariableDeclaration | undefined;
  /** References to the variable, or the `await` expressions. */
  occurrences: ts.Expression[];
  isAccumulator: IsAccumulator;
  /** In an async reducer, the references to the parameter that are not among the above. */
  promises: ts.Expression[];
  /** A constant that holds a part of it, and whose uses a rewrite has checked for itself. */
  bucketVariable?: ts.Node | undefined;
  /** Constants that hold a part of it now, and that a rewrite makes copies of that kind. */
  copiedVariables?: ReadonlyMap<ts.Node | undefined, CollectionKind>;
}

const accumulatorsByReducer = new Attached<ts.Node, Accumulator | undefined>();

export function withOccurrences(
  accumulator: Omit<Accumulator, "isAccumulator">,
  occurrences: ts.Expression[],
): Accumulator {
  const known = new Set(occurrences);
  return { ...accumulator, occurrences, isAccumulator: (node) => known.has(node) };
}

function describe(reducer: Reducer): Accumulator | undefined {
  const [parameter] = parametersOf(reducer.node);
  if (!parameter || !ts.isIdentifier(parameter.name) || parameter.dotDotDotToken) return undefined;
  const references = referencesTo(parameter);
  const direct = {
    reducer,
    parameter,
    isAsync: isAsync(reducer.node),
    variable: parameter,
    occurrences: [],
    promises: [],
  };
  if (!direct.isAsync) return withOccurrences(direct, references);

  const awaits = references.map((reference) => wrapped(reference).parent).filter(ts.isAwaitExpression);
  const variable = awaits
    .map((node) => wrapped(node).parent)
    .find((node): node is ts.VariableDeclaration => ts.isVariableDeclaration(node) && ts.isIdentifier(node.name));
  const isCounted = (reference: ts.Expression): boolean => {
    const { parent } = wrapped(reference);
    return ts.isAwaitExpression(parent) && (!variable || wrapped(parent).parent === variable);
  };
  return withOccurrences(
    { ...direct, variable, promises: references.filter((each) => !isCounted(each)) },
    variable ? referencesTo(variable) : awaits,
  );
}

/** Nothing when the first parameter is missing or a pattern. */
export function accumulatorOf(reducer: Reducer): Accumulator | undefined {
  return remember(accumulatorsByReducer, reducer.node, () => describe(reducer));
}
