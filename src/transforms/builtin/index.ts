import { ts } from "#ts";
import { accumulatorOf } from "../../analysis/call/accumulator.js";
import { whyCastIsNeeded } from "../../analysis/call/cast-claims.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { assumptionsOfRemoving, type InlineReduce } from "../../analysis/call/removable.js";
import { refuse, thoseThatWork } from "../../analysis/refusal.js";
import { Attached, remember, uniqueBy } from "../../collections.js";
import { commentsIn, type Comment } from "../../syntax/comments.js";
import { isJavaScript } from "../../syntax/file-kinds.js";
import { parametersOf } from "../../syntax/functions.js";
import { rangeOf, wrapped } from "../../syntax/nodes.js";
import { nodesWithin } from "../../syntax/ranges.js";
import type { Range } from "../../text/edits.js";
import { marksRegion, requireDirectivesHold } from "../code/directives.js";
import { cleanUpAfter } from "../code/unused-types.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { collection } from "./collection.js";
import { distinctValues } from "./distinct-values.js";
import { groupBy } from "./group-by.js";
import { fittedInPlaceOf } from "./in-place.js";
import { allowedTypesFor, sharperTypesFor, typeHolderOf, workingCastOf, type TypeHolder } from "./result-type.js";
import { seedlessFlatten } from "./seedless-flatten.js";
import type { Form, Shape } from "./shape.js";
import { someOrEvery } from "./some-every.js";
import { Writer } from "./writer.js";
import { writtenByIndex } from "./written-by-index.js";

/** The first that matches is the one used. */
const SHAPES: readonly Shape[] = [collection, distinctValues, writtenByIndex, groupBy, someOrEvery, seedlessFlatten];

interface Match {
  reduce: InlineReduce;
  formsIn: (context: Context) => Form[];
}

const matches = new Attached<ReduceCall, Match | undefined>();

function matchOf(call: ReduceCall): Match | undefined {
  return remember(matches, call, () => {
    const { reducer, node } = call;
    const accumulator = reducer && !reducer.declaration && accumulatorOf(reducer);
    if (!accumulator || accumulator.isAsync || ts.isExpressionStatement(wrapped(node).parent)) return undefined;
    const reduce = { call, accumulator, parameters: parametersOf(reducer.node).slice(1) };
    for (const shape of SHAPES) {
      const formsIn = shape(reduce);
      if (formsIn) return { reduce, formsIn };
    }
    return undefined;
  });
}

/** The replacement, if it is one expression still: a missing parenthesis would have let it mix with its neighbours. */
function expressionIn(file: ts.SourceFile, replacement: Range): ts.Node[] {
  return nodesWithin(file, replacement).filter(
    (node) => ts.isExpression(node) && node.getStart() === replacement.start && node.end === replacement.end,
  );
}

/** The name of the variable whose annotation and value are the replacement. */
function variableOf(file: ts.SourceFile, replacement: Range): ts.Node[] {
  const variable = nodesWithin(file, replacement)[0]?.parent;
  return variable && ts.isVariableDeclaration(variable) ? [variable.name] : [];
}

/** A comment on the seed or on a type would be left speaking of nothing, and a region could come apart. */
function requireCommentsMovable({ call, accumulator: { reducer } }: InlineReduce): void {
  const comments = commentsIn(call.node).filter(({ start }) => start >= call.nameNode.end);
  const isInBody = ({ start }: Comment): boolean => reducer.body.pos <= start && start < reducer.body.end;
  const leadsReducer = ({ start }: Comment): boolean => reducer.node.pos <= start && start < reducer.node.getStart();
  if (!comments.every((comment) => (isInBody(comment) || leadsReducer(comment)) && !marksRegion(comment.text)))
    refuse("unfaithful-edit");
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  const { types, dialect } = context;
  const { reduce, formsIn } = matchOf(call)!;
  const assumes = assumptionsOfRemoving(call, types);
  const forms = formsIn(context);
  if (!forms.length) return [];
  requireCommentsMovable(reduce);
  const node = forms[0]!.replaces ?? call.node;
  const allowsType = allowedTypesFor(node, types);
  const cast = ts.isAssertionExpression(node.parent) ? undefined : workingCastOf(call, types);

  const holder = typeHolderOf(call, types);

  const proposalFor = (form: Form, typeArguments: string, typed?: TypeHolder): Proposal => {
    const annotation = typed ? `: ${typed.type.getText()}` : "";
    const writer = new Writer(reduce, dialect, annotation);
    const code = form.write(writer, typeArguments);
    const castTo = cast && writer.draft.carryOver(cast.type);
    if (writer.draft.takeRemainingComments().length) refuse("unfaithful-edit");
    const edit = writer.draft.render(rangeOf(node), fittedInPlaceOf(node, code, castTo));
    requireDirectivesHold(node.getSourceFile(), edit);
    const { edits, reliesOn } = cleanUpAfter(node, `${annotation} ${edit.text}`, dialect);
    const common = {
      assumes: [...assumes, ...form.assumes],
      reliesOn,
      ifItFails: cast && whyCastIsNeeded(cast, call, types),
    };
    if (!typed) {
      const removal = { range: rangeOf(node), results: [node], resultsIn: expressionIn };
      return {
        ...common,
        edits: [edit, ...edits],
        removal,
        allowsType,
        allowsTypeInFile: sharperTypesFor(node, form, types),
      };
    }
    const { name } = typed.variable;
    const removal = { range: { start: name.end, end: node.end }, results: [name], resultsIn: variableOf };
    return { ...common, edits: [edit, { start: name.end, end: name.end, text: annotation }, ...edits], removal };
  };
  const takesTypes = !cast && !isJavaScript(node.getSourceFile().fileName);
  const attempts = forms.flatMap((form) => {
    const inferred = (): Proposal => proposalFor(form, "");
    const onVariable = (): Proposal | undefined => holder && proposalFor(form, "", holder);
    const onCall = (): Proposal | undefined =>
      takesTypes && form.typeArguments ? proposalFor(form, `<${form.typeArguments.join(", ")}>`) : undefined;
    return holder?.isPreferred ? [onVariable, inferred, onCall] : [inferred, onVariable, onCall];
  });
  return uniqueBy(thoseThatWork(attempts), ({ edits }) => edits.map(({ text }) => text).join());
}

export const builtin: Transform = {
  name: "builtin",
  editsTypesOnly: false,
  changesTypes: false,
  removesCall: true,
  concerns: (call) => matchOf(call) !== undefined,
  propose,
};
