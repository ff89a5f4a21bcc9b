import { ts } from "#ts";
import { slotInMap } from "../../analysis/aliasing/access-paths.js";
import { emptyKindOf } from "../../analysis/aliasing/allocations.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { refuse } from "../../analysis/refusal.js";
import { isStablePath } from "../../analysis/step/computed-keys.js";
import { isSurelyThere } from "../../analysis/values/presence.js";
import { isPresumablyArray } from "../../analysis/values/present-lists.js";
import { knownMembersOf } from "../../analysis/values/type-kinds.js";
import { expressionsBehind } from "../../analysis/values/value-flow.js";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { excerptOf, tokensOf, unwrap, withoutParentheses } from "../../syntax/nodes.js";
import { isBinary, isNot, operatorOf } from "../../syntax/operators.js";
import { globalCalled } from "../../syntax/scope.js";
import { requireFeature } from "../code/too-new.js";
import { isNeverArray } from "../mutating/concat.js";
import { requireListThere } from "./collection.js";
import { requireGlobal, requireOutsideOptionalChain } from "./in-place.js";
import { Pipelines } from "./pipelines.js";
import { typeArgumentsFor } from "./result-type.js";
import type { Form, Shape } from "./shape.js";
import { additionsIn, stepOf, stepsIn, type Branch, type Step } from "./step-tree.js";

/** A test of whether the accumulator has a value. */
interface PresenceTest {
  value: ts.Expression;
  method: string;
  /** Whether the test holds when the value is there. */
  isPresent: boolean;
}

/** How `indexOf(value)` is compared, and whether that means that it was found. */
const COMPARISONS: ReadonlyMap<string, boolean> = new Map([
  ...["=== -1", "== -1", "< 0"].map((test) => [test, false] as const),
  ...["!== -1", "!= -1", ">= 0", "> -1"].map((test) => [test, true] as const),
]);

function searchBy(test: ts.Expression, accumulator: Accumulator): PresenceTest | undefined {
  const node = withoutParentheses(test);
  if (isNot(node)) {
    const search = searchBy(node.operand, accumulator);
    return search && { ...search, isPresent: !search.isPresent };
  }
  const isCompared = ts.isBinaryExpression(node);
  const call = asMethodCall(isCompared ? node.left : node);
  const [value, ...more] = call?.node.arguments ?? [];
  const isPresent = isCompared ? COMPARISONS.get(`${operatorOf(node)} ${node.right.getText()}`) : true;
  if (!call || !value || more.length || isPresent === undefined) return undefined;
  const isSearch =
    call.name === (isCompared ? "indexOf" : "includes") && accumulator.isAccumulator(unwrap(call.receiver));
  return isSearch ? { value, method: call.name, isPresent } : undefined;
}

/** The search that is the last test before a branch's one addition, and the branch without it. */
function takeSearch(step: Branch, accumulator: Accumulator): { search: PresenceTest; rest: Step } | undefined {
  const addsIfTrue = step.whenFalse.kind === "skip";
  const [adding, skipping] = addsIfTrue ? [step.whenTrue, step.whenFalse] : [step.whenFalse, step.whenTrue];
  const condition = withoutParentheses(step.condition);
  const chain = isBinary(condition, addsIfTrue ? "&&" : "||") ? condition : undefined;
  const search = searchBy(chain?.right ?? condition, accumulator);
  if (!search || search.isPresent === addsIfTrue || adding.kind !== "add" || skipping.kind !== "skip") return undefined;
  return { search, rest: chain ? { ...step, condition: chain.left } : adding };
}

function withoutBranch(step: Step, branch: Step, replacement: Step): Step {
  const inner = (each: Step): Step => withoutBranch(each, branch, replacement);
  if (step === branch) return replacement;
  if (step.kind === "prepare") return { ...step, rest: inner(step.rest) };
  return step.kind === "branch" ? { ...step, whenTrue: inner(step.whenTrue), whenFalse: inner(step.whenFalse) } : step;
}

/** `indexOf` never finds NaN, and a Set turns -0 into 0. */
function assumptionsOfEquality({ value, method }: PresenceTest, types: FileTypes): Assumption[] {
  const mayBeNumber = knownMembersOf(unwrap(value), types).some(
    ({ kind, literal }) => ["number", "any", "open", "unresolved"].includes(kind) && literal === undefined,
  );
  if (!mayBeNumber) return [];
  if (method === "indexOf") refuse("unsupported-shape", "`indexOf` never finds NaN, which a Set would keep only once.");
  const isComputed = expressionsBehind(value, () => undefined).some(
    (node) =>
      isBinary(node, "*", "/", "%") || ts.isPrefixUnaryExpression(node) || globalCalled(node)?.startsWith("Math."),
  );
  const isSpelled = /(?<![\w)\]] ?)-0(?![\w.])/.test(value.getSourceFile().text);
  if (isComputed || isSpelled) refuse("unsupported-shape", `${excerptOf(value)} may be -0, which a Set turns into 0.`);
  return ["no-negative-zero"];
}

// (list, item) => (list.includes(value) ? list : [...list, value]), []
export const distinctValues: Shape = (reduce) => {
  const { call, accumulator } = reduce;
  if (!call.seed || emptyKindOf(call.seed) !== "array") return undefined;
  let search: PresenceTest | undefined;
  const step = stepOf(accumulator, (whole) => {
    const branch = stepsIn(whole).findLast((each) => each.kind === "branch");
    const found = branch && takeSearch(branch, accumulator);
    search = found?.search;
    return found && withoutBranch(whole, branch, found.rest);
  });
  const [addition, ...others] = step ? additionsIn(step) : [];
  const [part, ...more] = addition?.collection === "array" && !others.length ? addition.parts : [];
  if (!step || !search || more.length || (part?.kind !== "item" && part?.kind !== "item-or-items")) return undefined;
  if (tokensOf(unwrap(part.value)) !== tokensOf(unwrap(search.value))) return undefined;

  return (context) => {
    const { types, dialect } = context;
    requireOutsideOptionalChain(call.node);
    for (const name of ["Set", "Array"]) requireGlobal(name, call.node);
    requireFeature("new Set", dialect);
    if (part.kind === "item-or-items" && !isNeverArray(part.value, types)) refuse("ambiguous-concat");
    if (!isStablePath([slotInMap(part.value)], types))
      refuse("evaluation-order", `${excerptOf(part.value)} is worked out twice.`);
    const assumes = assumptionsOfEquality(search!, types);
    const pipelines = new Pipelines(reduce, step, context).all();
    if (pipelines[0]!.isListItself && !isSurelyThere(call.receiver, types)) {
      if (isPresumablyArray(call.receiver, types)) assumes.push("present-lists");
      else requireListThere(call, "set", context);
    }
    return pipelines.map((pipeline): Form => ({
      assumes: [...assumes, ...pipeline.assumes],
      typeArguments: typeArgumentsFor(call, "array", types),
      write(writer, typeArguments) {
        const links = pipeline.links(writer, "");
        const [open, close] = dialect.iteratesAnything() ? ["[...", "]"] : ["Array.from(", ")"];
        return writer.enclosed(`${open}new Set${typeArguments}(`, [writer.chain(links, 1)], `)${close}`);
      },
    }));
  };
};
