/* A refusal that comes of a missing module or name should say so, and not blame the reducer. */

import { basename } from "node:path";
import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { mayBe } from "../../analysis/values/type-kinds.js";
import type { Reason, Refusal } from "../../catalog/reasons.js";
import type { UnresolvedCause } from "../../catalog/unresolved-causes.js";
import type { FileTypes, ProjectSettings } from "../../checker/interface.js";
import { Attached, remember } from "../../collections.js";
import { isAccess } from "../../syntax/accesses.js";
import { MACROS } from "../../syntax/components/additions.js";
import { realNameOf } from "../../syntax/file-kinds.js";
import { descendants, tokensOf } from "../../syntax/nodes.js";
import { isValueReference } from "../../syntax/scope.js";
import { isUnderDeno, whyModuleIsMissing } from "../../workspace/missing-module.js";
import { packageNameIn } from "../../workspace/modules.js";
import type { ProjectState } from "../project-state.js";
import type { Outcome } from "../rounds/task.js";
import { shortNameOf } from "../surroundings.js";
import { originOfLostType, type Origin } from "./type-origins.js";

/* A module that does not resolve acts as `any`, and so first shows as any of several refusals. This names it. */

type Suspects = (call: ReduceCall) => ts.Node[];

const receiver: Suspects = (call) => [call.receiver];
const seed: Suspects = (call) => (call.seed ? [call.seed] : []);
const keys: Suspects = ({ reducer }) =>
  (reducer ? descendants(reducer.body) : []).flatMap((node) =>
    ts.isElementAccessExpression(node)
      ? [node.argumentExpression]
      : ts.isComputedPropertyName(node)
        ? [node.expression]
        : [],
  );
const wholeCall: Suspects = (call) => [
  ...receiver(call),
  ...(call.node.typeArguments ?? []),
  ...call.node.arguments,
  ...(call.reducer ? [call.reducer.body] : []),
];

/** The reasons that rest on a type, and whose, where the refusal names no code. The others hold whatever the types. */
const SUSPECTS: Partial<Record<Reason, Suspects>> = {
  "unresolved-type": wholeCall,
  "any-receiver": receiver,
  "foreign-reduce": receiver,
  "not-generic": receiver,
  "not-plain-array": receiver,
  "unnamed-type-argument": wholeCall,
  "new-error": wholeCall,
  "type-changed": wholeCall,
  "narrowing-cast": seed,
  "special-seed": seed,
  "ambiguous-concat": wholeCall,
  "inherited-key": keys,
  "only-any": wholeCall,
  "no-type-found": wholeCall,
};

/** How a lost type shows in what the compiler prints. */
const VAGUE_TYPE = /\b(any|unknown)\b/;

/** The compiler's errors about an `unknown`, or an implicit `any`. */
const ERRORS_OF_VAGUE_TYPES: ReadonlySet<number | undefined> = new Set([2571, 7005, 7006, 7031, 7034, 18046]);

const STATES_OF_SOURCE: Record<UnresolvedCause, string> = {
  "not-installed": "is not installed",
  "not-built": "is not built",
  "not-generated": "is not generated",
  untyped: "has no types",
  "missing-file": "leads to no file",
  component: "is a component",
  deno: "only Deno resolves",
  "plug-n-play": "only Yarn resolves",
  undeclared: "nothing that the project loads declares",
  other: "has no type that can be traced",
};

function nodesSpelled(tokens: string, call: ReduceCall): ts.Node[] {
  const isValueOrType = (node: ts.Node): boolean =>
    (ts.isExpression(node) || ts.isTypeNode(node)) && (node.parent as ts.NamedDeclaration).name !== node;
  const nodes = wholeCall(call).flatMap((root) => descendants(root));
  return nodes.filter((node) => isValueOrType(node) && tokensOf(node) === tokens);
}

/** The nodes whose types the refusal rests on, if those may have been lost. */
function suspectsFor(
  { reason, about, types: compared = [], errorCode }: Refusal,
  usual: Suspects,
  call: ReduceCall,
  types: FileTypes,
): ts.Node[] {
  const named = about === undefined ? [] : nodesSpelled(about, call);
  const suspects = named.length ? named : usual(call);
  const showsLoss = compared.some((type) => VAGUE_TYPE.test(type)) || ERRORS_OF_VAGUE_TYPES.has(errorCode);
  if (reason === "unresolved-type" || showsLoss) return suspects;
  if (reason === "no-type-found" && !named.length) return [];
  const isVague = (node: ts.Node): boolean =>
    !ts.isBlock(node) && (mayBe(node, types, "any", "unresolved") || VAGUE_TYPE.test(types.textOf(node)));
  const isAboutResult = reason === "type-changed" || reason === "new-error";
  return (isAboutResult ? [call.node] : suspects).some(isVague) ? suspects : [];
}

/** What the type comes from, and what is wrong with that. */
function diagnose(origin: Origin, { options, components }: ProjectSettings): [source: string, UnresolvedCause] {
  const { fileName } = origin.getSourceFile();
  const framework = components.get(fileName)?.framework;
  const macroHome = framework && MACROS[framework].includes(origin.text) ? framework : undefined;
  const specifier = ts.isIdentifier(origin) ? macroHome : origin.text;
  if (specifier !== undefined) return [specifier, whyModuleIsMissing(specifier, fileName, options)];
  return [origin.text, origin.text === "Deno" && isUnderDeno(fileName) ? "deno" : "undeclared"];
}

/** Names the place where the types of some nodes in a call are lost, if it can be found. */
function refusalFor(nodes: readonly ts.Node[], call: ReduceCall, original: ProjectState): Refusal | undefined {
  const origin = originOfLostType(nodes, original);
  if (!origin) return undefined;
  const [source, cause] = diagnose(origin, original.settings);
  const file = origin.getSourceFile();
  const where =
    file.fileName === call.node.getSourceFile().fileName ? "" : ` in ${basename(realNameOf(file.fileName))}`;
  const detail = `It comes from \`${source}\`${where}, which ${STATES_OF_SOURCE[cause]}.`;
  const isPackage = cause === "not-built" || cause === "not-installed";
  return { reason: "unresolved-type", detail, cause, missing: (isPackage && packageNameIn(source)) || source };
}

/**
 * Set if the call has a type that a build or a generator is yet to bring. Any form chosen without it is a guess, which
 * nothing has verified. The call is one of `original`'s.
 */
export function awaitedBuildOf(call: ReduceCall, original: ProjectState): Refusal | undefined {
  return remember(awaitedBuilds, call, () => findAwaitedBuild(call, original));
}

const awaitedBuilds = new Attached<ReduceCall, Refusal | undefined>();

function findAwaitedBuild(call: ReduceCall, original: ProjectState): Refusal | undefined {
  const types = original.typesIn(call.node.getSourceFile().fileName);
  const isNamed = (node: ts.Node): boolean =>
    ts.isIdentifier(node) ? isValueReference(node) : isAccess(node) || ts.isTypeReferenceNode(node);
  const parts = wholeCall(call).flatMap((root) => descendants(root).filter(isNamed));
  const lost = [call.receiver, ...parts].filter((node) => mayBe(node, types, "any", "unresolved"));
  const refusal = refusalFor(lost, call, original);
  return refusal?.cause === "not-built" || refusal?.cause === "not-generated" ? refusal : undefined;
}

/** Whether one command would bring the type that a refusal lacks. */
export const awaitsType = ({ cause }: Refusal): boolean =>
  cause === "not-built" || cause === "not-generated" || cause === "not-installed" || cause === "missing-file";

/** The limit may be another config's than the one that the reader would look at. */
function withOtherConfigs(refusal: Refusal, call: ReduceCall, { surroundings }: ProjectState): Refusal {
  const others = surroundings.withOtherDialects(call.node.getSourceFile().fileName).map(shortNameOf);
  const note = others.length ? ` The file is also compiled under ${others.join(", ")}.` : "";
  return { ...refusal, detail: `${refusal.detail ?? ""}${note}`.trim() };
}

function restated(refusal: Refusal, call: ReduceCall, original: ProjectState): Refusal {
  if (refusal.reason === "too-new") return withOtherConfigs(refusal, call, original);
  const usual = SUSPECTS[refusal.reason];
  if (!usual) return refusal;
  const types = original.typesIn(call.node.getSourceFile().fileName);
  const traced = refusalFor(suspectsFor(refusal, usual, call, types), call, original) ?? awaitedBuildOf(call, original);
  return traced ?? (refusal.reason === "unresolved-type" ? { ...refusal, cause: "other" } : refusal);
}

/** The outcome, with a refusal restated if a lost type is behind it. The call is one of `original`'s. */
export function withTrueCause(outcome: Outcome, call: ReduceCall, original: ProjectState): Outcome {
  if (outcome.status !== "skipped" || outcome.refusal.cause) return outcome;
  return { ...outcome, refusal: restated(outcome.refusal, call, original) };
}
