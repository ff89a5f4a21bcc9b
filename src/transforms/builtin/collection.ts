/* A step that only adds: `map`, `filter`, `flat` or `flatMap`, alone or inside what makes an object, a Map or a Set. */

import { ts } from "#ts";
import { emptyKindOf, type CollectionKind } from "../../analysis/aliasing/allocations.js";
import { describeSeed, requireCopyableSeed } from "../../analysis/aliasing/seed-sharing.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { assumptionsOfReceiver } from "../../analysis/call/built-in-receiver.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import type { InlineReduce } from "../../analysis/call/removable.js";
import { writtenTypeOf } from "../../analysis/call/written-type.js";
import { refuse } from "../../analysis/refusal.js";
import { mayBeProtoKey } from "../../analysis/step/computed-keys.js";
import type { Part } from "../../analysis/step/copy-expressions.js";
import { holdsString } from "../../analysis/step/recopies.js";
import { isInvariant, onlyReads } from "../../analysis/step/side-effects.js";
import { valueBehind } from "../../analysis/values/outcomes.js";
import { isSurelyThere } from "../../analysis/values/presence.js";
import { isOnly, isPrimitive, mayBe } from "../../analysis/values/type-kinds.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { isAccess, methodTaking, rootOf } from "../../syntax/accesses.js";
import { isAnonymousFunction, isInlineFunction } from "../../syntax/functions.js";
import { isDenseLiteral } from "../../syntax/literals.js";
import {
  castOf,
  contains,
  descendants,
  excerptOf,
  unwrap,
  withoutParentheses,
  withParentheses,
  wrapped,
} from "../../syntax/nodes.js";
import { branchesOf, isDefaulting, operatorOf } from "../../syntax/operators.js";
import { declarationOf, globalCalled } from "../../syntax/scope.js";
import { requireFeature } from "../code/too-new.js";
import type { Context } from "../transform.js";
import { requireGlobal, requireOutsideOptionalChain } from "./in-place.js";
import { Pipelines, type Pipeline } from "./pipelines.js";
import { requireStringKeyed, typeArgumentsFor } from "./result-type.js";
import type { Form, Shape } from "./shape.js";
import { additionsIn, codeIn, stepOf, type Addition, type Step } from "./step-tree.js";
import type { Link, Writer } from "./writer.js";

const MAKERS = { object: "Object.fromEntries", map: "new Map", set: "new Set" } as const;

interface Collected {
  kind: CollectionKind;
  /** Absent if it is empty. */
  seed: ts.Expression | undefined;
  keyType: string;
  fallback: ts.BinaryExpression | undefined;
}

function isSupported({ collection, parts }: Addition): boolean {
  const [first, ...more] = parts;
  if (collection === "array" || collection === "set") return true;
  return first?.kind === "entry" && !more.length && first.slot.key !== undefined && first.slot.name === undefined;
}

/** `Object.assign({}, acc)` assigns every key again, whichever step or seed it came from. */
function reassignsEveryKey({ occurrences }: Accumulator): boolean {
  return occurrences.some((each) => globalCalled(wrapped(each).parent) === "Object.assign" && !methodTaking(each));
}

/** A key becomes a string later than it did, and is defined where it may have been assigned. */
function assumptionsOfKeys({ accumulator }: InlineReduce, step: Step, { types }: Context): Assumption[] {
  return additionsIn(step).flatMap(({ parts: [entry], mutates, assigns }): Assumption[] => {
    if (entry?.kind !== "entry") return [];
    if (isAnonymousFunction(entry.value) && (!mutates || !ts.isBinaryExpression(entry.value.parent)))
      refuse("unsupported-shape", "A function would lose the name that its key gives it.");
    const key = unwrap(entry.slot.key!);
    const source = declarationOf(rootOf(key));
    const isStepsOwn =
      ts.isCallExpression(rootOf(key)) || (source !== undefined && contains(accumulator.reducer.node, source));
    const isText =
      isPrimitive(key, types) || (isStepsOwn && !mayBe(key, types, "array", "object", "instance", "function"));
    if (!isText && !codeIn(step).every((code) => onlyReads(code, types)))
      refuse("evaluation-order", `${excerptOf(key)} may change before it is made a string.`);
    return (assigns || reassignsEveryKey(accumulator)) && mayBeProtoKey(entry.slot, types) ? ["no-proto-key"] : [];
  });
}

/** A seed with something in it is spread in front of the rest, so it runs before the receiver and is copied. */
function assumptionsOfSeed(
  { call, accumulator }: InlineReduce,
  kind: CollectionKind,
  { types, dialect }: Context,
): Assumption[] {
  const value = unwrap(call.seed!);
  if (isDenseLiteral(value)) {
    const commutes = isInvariant(value, types) || [value, call.receiver].every((each) => onlyReads(each, types));
    return commutes ? [] : refuse("evaluation-order");
  }
  if (describeSeed(value, types).status === "special") refuse("special-seed");
  requireCopyableSeed(value, kind, types);
  const isMentioned = descendants(accumulator.reducer.body).some(
    (node) => node.kind === value.kind && node.getText() === value.getText(),
  );
  const canSpread = kind === "array" || kind === "object" || dialect.iteratesAnything();
  if (!canSpread || isMentioned || ![value, call.receiver].every((each) => onlyReads(each, types)))
    refuse("shared-seed");
  if (kind === "array") return ["seed-identity", "dense-arrays"];
  return reassignsEveryKey(accumulator) ? ["seed-identity", "no-proto-key"] : ["seed-identity"];
}

/** `new Set(list)` takes a missing list for an empty one, where the reduce threw. */
export function requireListThere(call: ReduceCall, kind: "map" | "set", { types }: Context): void {
  if (assumptionsOfReceiver(call, types).includes("array-receiver") || isSurelyThere(call.receiver, types)) return;
  refuse(
    "unsupported-shape",
    `${excerptOf(call.receiver)} may be missing, which \`${MAKERS[kind]}\` would put up with.`,
  );
}

/** `list?.reduce(step, {}) ?? {}`, where a missing list gives what an empty one does. */
function withFallback({ node }: ReduceCall, kind: CollectionKind): ts.BinaryExpression | undefined {
  const left = withParentheses(node);
  const whole = left.parent;
  return ts.isOptionalChain(node) && isDefaulting(whole) && whole.left === left && emptyKindOf(whole.right) === kind
    ? whole
    : undefined;
}

function hasOwnType(part: Part): boolean {
  const values = "value" in part ? branchesOf(part.value).map(valueBehind) : [];
  return (
    values.length > 0 &&
    values.every(
      (value) =>
        ts.isIdentifier(value) ||
        isAccess(value) ||
        (ts.isCallExpression(value) && !value.arguments.some(isInlineFunction)),
    )
  );
}

function membersOfSeed(seed: ts.Expression, { draft }: Writer): string[] {
  const value = castOf(seed)?.expression ?? withoutParentheses(seed);
  return ts.isArrayLiteralExpression(value)
    ? value.elements.map((each) => draft.carryOver(each))
    : [`...${draft.carryOver(value)}`];
}

/** A pair's type reads best on the callback that makes the pair. */
function withPairType(links: readonly Link[], pair: string): Link[] | undefined {
  const last = links.at(-1);
  if (!last?.callback || last.name === "filter") return undefined;
  return links.with(-1, {
    ...last,
    callback: { ...last.callback, returnType: last.name === "map" ? pair : `${pair}[]` },
  });
}

function write(
  { kind, seed, keyType, fallback }: Collected,
  pipeline: Pipeline,
  writer: Writer,
  typeArguments: string,
): string {
  const plain = pipeline.links(writer, kind === "array" ? typeArguments : "");
  const typed =
    kind === "object" && typeArguments ? withPairType(plain, `[${keyType}, ${typeArguments.slice(1, -1)}]`) : undefined;
  const links = typed ?? plain;
  if (!seed && kind === "array") return writer.newList(links);
  const maker = kind === "array" ? "" : MAKERS[kind] + (typed ? "" : typeArguments);
  if (fallback) return writer.enclosed(`${maker}(`, [`${writer.chain(links, 1)} ${operatorOf(fallback)} []`], ")");
  if (!seed) return writer.around(maker, links);
  const added = `...${kind === "object" ? writer.around(maker, links) : writer.chain(links, 1)}`;
  const members = [...membersOfSeed(seed, writer), added];
  if (kind === "object") return writer.enclosed("{", members, "}");
  return kind === "array" ? writer.enclosed("[", members, "]") : writer.enclosed(`${maker}([`, members, "])");
}

// (list, item) => [...list, value], []
// (byKey, item) => { if (test) byKey[key] = value; return byKey; }, {}
export const collection: Shape = (reduce) => {
  const { call, accumulator } = reduce;
  const step = call.seed && stepOf(accumulator);
  const additions = step ? additionsIn(step) : [];
  const kind = additions[0]?.collection;
  if (!step || !kind || !additions.every((each) => each.collection === kind && isSupported(each))) return undefined;
  const start = unwrap(call.seed!);
  const seed = emptyKindOf(start) === kind ? undefined : call.seed;
  const isFilledIn = additions.some(({ mutates }) => mutates);
  const isSpreadable = isDenseLiteral(start)
    ? kind === "array"
    : !isFilledIn && (ts.isIdentifier(start) || ts.isPropertyAccessExpression(start));
  if (seed && !isSpreadable) return undefined;

  return (context) => {
    if (seed && holdsString(call, context.types)) return [];
    const fallback = seed || kind === "array" ? undefined : withFallback(call, kind);
    if ((seed || kind !== "array") && !fallback) requireOutsideOptionalChain(call.node);
    if (kind !== "array") {
      requireFeature(MAKERS[kind], context.dialect);
      requireGlobal(MAKERS[kind].replace("new ", "").split(".")[0]!, call.node);
    }
    if (kind === "object") requireStringKeyed(call, context.types);
    const assumes = [
      ...(kind === "object" ? assumptionsOfKeys(reduce, step, context) : []),
      ...(seed ? assumptionsOfSeed(reduce, kind, context) : []),
    ];
    const guessed = typeArgumentsFor(call, kind, context.types);
    // Inference widens `true`, which is the usual value of an object that serves as a set.
    const isMarked = additions.every(
      ({ parts: [part] }) => part?.kind === "entry" && part.value.kind === ts.SyntaxKind.TrueKeyword,
    );
    const isWidened = kind === "object" && isMarked && !/\bboolean\b/.test(writtenTypeOf(call)?.getText() ?? "");
    const typeArguments = isWidened && ["boolean", "unknown"].includes(guessed?.[0] ?? "") ? ["true"] : guessed;
    const keys = additions.flatMap(({ parts: [part] }) => (part?.kind === "entry" && part.slot.key) || []);
    const keyType =
      (["string", "number"] as const).find((each) => keys.every((key) => isOnly(key, context.types, each, "any"))) ??
      "PropertyKey";
    const collected = { kind, seed, keyType, fallback };
    const pipelines = new Pipelines(reduce, step, context).all();
    if (!seed && !fallback && (kind === "map" || kind === "set") && pipelines[0]!.isListItself)
      requireListThere(call, kind, context);
    // With no method to end it, the chain would no longer throw for a list that is missing behind its last dot.
    const mayHideMissing = fallback && !(call.callee as ts.PropertyAccessExpression).questionDotToken;
    const usable = pipelines.filter(({ isListItself }) => !(mayHideMissing && isListItself));
    if (!usable.length) refuse("unsupported-shape", "Behind `?.`, the list itself may be missing.");
    return usable.map((pipeline): Form => ({
      replaces: fallback && withParentheses(fallback),
      gathersTypedValues: kind === "array" && additions.flatMap(({ parts }) => parts).every(hasOwnType),
      assumes: [...assumes, ...pipeline.assumes],
      typeArguments: kind !== "array" || pipeline.isGeneric ? typeArguments : undefined,
      write: (writer, given) => write(collected, pipeline, writer, given),
    }));
  };
};
