/* What holds the accumulator once the reducer's parameter is gone. */

import { ts } from "#ts";
import { slotOfBinding } from "../../analysis/aliasing/access-paths.js";
import { fieldsOf } from "../../analysis/aliasing/literal-members.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { writtenTypeOf } from "../../analysis/call/written-type.js";
import { refuse } from "../../analysis/refusal.js";
import { returnedLeavesOf } from "../../analysis/step/next-value.js";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, isAccess, type Access } from "../../syntax/accesses.js";
import { defers, isAnonymousFunction } from "../../syntax/functions.js";
import {
  ancestors,
  castOf,
  isConst,
  isVar,
  isVariableName,
  unwrap,
  withoutParentheses,
  wrapped,
} from "../../syntax/nodes.js";
import { writerOf } from "../../syntax/operators.js";
import {
  bindingsOf,
  declarationOf,
  isPlainBinding,
  isReassigned,
  keepsItsValue,
  lookUp,
  referencesTo,
} from "../../syntax/scope.js";
import { canTakeOver, isNewName, resultNameFor, scopeOf } from "./names.js";
import type { PlacedReduce } from "./position.js";

export interface Variable {
  name: string;
  /** Such as `export const`. */
  keyword: string;
  value: ts.Expression;
  type?: ts.TypeNode | undefined;
  /** Whether the code had that type on this very variable. */
  isAnnotated?: boolean;
  /** What other code saw before, and whose type it has to have. Absent if nothing outside the loop uses it. */
  result?: ts.Node | undefined;
  /** The expressions in the reducer that it stands for. */
  mentions: readonly ts.Node[];
  /** Set if it is the seed's own variable, which needs no declaration. */
  exists?: true;
}

export interface Holding {
  variables: Variable[];
  /** Whether the original statement still follows the loop, with the first variable in place of the call. */
  keepsStatement: boolean;
}

const isInClosure = (mention: ts.Node, { reducer }: Accumulator): boolean =>
  ancestors(mention, reducer.node).some(defers);

/** `const byId = list.reduce(…)`: the variable itself, from the start. */
function inOwnVariable(variable: ts.VariableDeclaration, reduce: PlacedReduce): Holding | undefined {
  const { call, accumulator, position, mentions } = reduce;
  // After a throw, a `var` would show what is half built.
  if (!ts.isIdentifier(variable.name) || isVar(variable)) return undefined;
  const isCaptured = mentions.some((mention) => isInClosure(mention, accumulator));
  if (!canTakeOver(variable.name.text, mentions, reduce) || (isCaptured && isReassigned(variable))) return undefined;
  const keyword = variable.getSourceFile().text.slice(position.host.getStart(), variable.getStart()).trim();
  const type = variable.type ?? writtenTypeOf(call);
  const own = {
    name: variable.name.text,
    keyword,
    value: call.seed!,
    type,
    isAnnotated: variable.type !== undefined,
    result: variable.name,
    mentions,
  };
  return { variables: [own], keepsStatement: false };
}

function typeOfField(whole: ts.TypeNode | undefined, key: string): ts.TypeNode | undefined {
  if (whole && ts.isTupleTypeNode(whole)) {
    const element = whole.elements[Number(key)];
    return element && ts.isNamedTupleMember(element) ? element.type : element;
  }
  const members = whole && ts.isTypeLiteralNode(whole) ? whole.members.filter(ts.isPropertySignature) : [];
  return members.find(({ name, questionToken }) => name.getText() === key && !questionToken)?.type;
}

/** Whether a test or an assignment could give a variable a narrower type than it is declared with. */
export function mayBeNarrowed(name: ts.Node, types: FileTypes): boolean {
  const [only, ...more] = types.membersOf(name);
  return more.length > 0 || !["number", "string", "map", "set"].includes(only?.kind ?? "");
}

/** `const { odd, even } = list.reduce(…)`: a variable for each field. */
function inSeparateVariables(
  variable: ts.VariableDeclaration,
  reduce: PlacedReduce,
  types: FileTypes,
): Holding | undefined {
  const { call, accumulator, position } = reduce;
  const seed = unwrap(call.seed!);
  const members = fieldsOf(seed);
  const fields = members && new Map(members.map(({ slot, value: initial }) => [slot.name!, initial]));
  if (ts.isIdentifier(variable.name) || variable.type || !fields) return undefined;
  const pattern = variable.name;
  const isPlainStatement =
    isConst(variable) &&
    position.host.getText().startsWith("const") &&
    ts.isArrayBindingPattern(pattern) === ts.isArrayLiteralExpression(seed);
  const keyOf = (element: ts.BindingElement): string => slotOfBinding(element).name ?? "";
  const elements = [...pattern.elements].filter(ts.isBindingElement);
  const bound = new Map(elements.map((element) => [keyOf(element), element]));
  const isPlainElement = (element: ts.BindingElement): boolean => isPlainBinding(element) && fields.has(keyOf(element));
  if (!isPlainStatement || bound.size !== bindingsOf(variable).length || !elements.every(isPlainElement))
    return undefined;

  const handedOn = new Set<ts.Node>(returnedLeavesOf(accumulator).map(({ node }) => unwrap(node)));
  const accesses = reduce.mentions.filter((node) => !handedOn.has(node)).map((node): ts.Node => node.parent);
  const isFieldAccess = (node: ts.Node): node is Access => {
    if (!isAccess(node) || !accumulator.isAccumulator(node.expression) || !fields.has(accessedName(node) ?? ""))
      return false;
    const user = wrapped(node).parent;
    // A method would lose its `this`.
    return (
      !ts.isDeleteExpression(user) &&
      !ts.isTaggedTemplateExpression(user) &&
      !(ts.isCallExpression(user) && user.expression === wrapped(node))
    );
  };
  if (!accesses.every(isFieldAccess)) return undefined;

  const variables = [...fields].map(([key, initial]): Variable => {
    const mentions = accesses.filter((access) => accessedName(access) === key);

    return {
      name: bound.get(key)?.name.getText() ?? key,
      keyword: mentions.some(writerOf) ? "let" : "const",
      value: initial,
      type: typeOfField(writtenTypeOf(call), key) ?? castOf(initial)?.type,
      result: bound.get(key)?.name,
      mentions,
    };
  });
  const canStand = ({ name, result, mentions }: Variable): boolean =>
    canTakeOver(name, mentions, reduce) &&
    (result !== undefined || (isVariableName(name) && isNewName(name, position)));
  // The result used to be a copy of the field, which a closure's later write did not reach.
  const isWrittenLater = accesses.some((access) => writerOf(access) && isInClosure(access, accumulator));
  // A function takes its name from the variable that it is given to.
  const stored = accesses
    .flatMap((access) => writerOf(access) ?? [])
    .filter(ts.isBinaryExpression)
    .map(({ right }) => right);
  // A callback does not see a `let` as narrowed, before TypeScript 5.4 and at the top of a module.
  const losesNarrowing = ({ keyword, result }: Variable): boolean =>
    keyword === "let" &&
    result !== undefined &&
    referencesTo(result.parent as ts.BindingElement).some((use) =>
      ancestors(use, scopeOf(position)).some(ts.isFunctionLike),
    ) &&
    mayBeNarrowed(result, types);
  if (isWrittenLater || variables.some(losesNarrowing) || [...fields.values(), ...stored].some(isAnonymousFunction))
    return undefined;
  return variables.every(canStand) ? { variables, keepsStatement: false } : undefined;
}

/** Anywhere else: a new constant, which the statement then uses. */
function inNewVariable(reduce: PlacedReduce): Holding {
  const { call, position, mentions } = reduce;
  const name = resultNameFor(reduce);
  const result = position.isDropped ? undefined : call.node;
  return {
    variables: [{ name, keyword: "const", value: call.seed!, type: writtenTypeOf(call), result, mentions }],
    keepsStatement: !position.isDropped,
  };
}

/** `list.reduce(…, seen);`: the seed's own variable, where nothing needs the result. */
function inSeedsVariable({ call: { seed }, accumulator, mentions }: PlacedReduce): Holding {
  const declaration = ts.isIdentifier(seed!) ? declarationOf(seed) : undefined;
  const name = seed!.getText();
  const isInView = (mention: ts.Node): boolean =>
    [declaration, accumulator.parameter].includes(lookUp(name, mention)[0] as ts.ParameterDeclaration);
  // A `var` in a loop is one variable for every turn, so a closure would see the last one's.
  const isShared =
    declaration &&
    !ts.isParameter(declaration) &&
    isVar(declaration) &&
    mentions.some((mention) => isInClosure(mention, accumulator));
  const staysPut = declaration && keepsItsValue(declaration) && !isShared;
  if (!staysPut || !mentions.every(isInView))
    refuse("unsupported-shape", "The seed's variable cannot stand for the accumulator throughout.");
  const variable: Variable = { name, keyword: "const", value: seed!, mentions, exists: true };
  return { variables: [variable], keepsStatement: false };
}

/** Best first. */
export function holdingsOf(reduce: PlacedReduce, types: FileTypes): Holding[] {
  const { call, position } = reduce;
  if (ts.isIdentifier(unwrap(call.seed!))) return [inSeedsVariable(reduce)];
  const variable = withoutParentheses(position.value) === call.node && position.variable;
  const own = variable && (inOwnVariable(variable, reduce) ?? inSeparateVariables(variable, reduce, types));
  return [...(own ? [own] : []), inNewVariable(reduce)];
}
