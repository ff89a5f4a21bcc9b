import { ts } from "#ts";
import { slotInMap } from "../../analysis/aliasing/access-paths.js";
import { emptyKindOf } from "../../analysis/aliasing/allocations.js";
import type { InlineReduce } from "../../analysis/call/removable.js";
import { refuse } from "../../analysis/refusal.js";
import { isStablePath } from "../../analysis/step/computed-keys.js";
import { assumptionsOfLength } from "../../analysis/step/list-resizing.js";
import { assumptionsOfDensity } from "../../analysis/values/holes.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { contains, descendants, statementsOf, tokensOf, unwrap } from "../../syntax/nodes.js";
import { isDefaulting, isNot } from "../../syntax/operators.js";
import { constantValueOf, declarationOf, globalCalled, isReassigned, lookUp } from "../../syntax/scope.js";
import { bare } from "../code/expressions.js";
import { requireFeature } from "../code/too-new.js";
import { typeArgumentsFor } from "./result-type.js";
import type { Shape } from "./shape.js";

const APPENDED = "[...(acc.get(key) ?? []), item]";

/** The usual ways to put an item in its group, as `outlineOf` spells them. */
const SPELLINGS: ReadonlySet<string> = new Set([
  `return acc.set(key, ${APPENDED})`,
  `return new Map(acc).set(key, ${APPENDED})`,
  `acc.set(key, ${APPENDED}); return acc`,
  "if (!acc.has(key)) {acc.set(key, [])}; acc.get(key).push(item); return acc",
  "if (acc.has(key)) {acc.get(key).push(item)} else {acc.set(key, [item])}; return acc",
  "if (!acc.has(key)) {acc.set(key, [item])} else {acc.get(key).push(item)}; return acc",
  "group = acc.get(key); if (group) {group.push(item)} else {acc.set(key, [item])}; return acc",
  "group = (acc.get(key) ?? []); group.push(item); acc.set(key, group); return acc",
  "group = (acc.get(key) ?? []); group.push(item); return acc.set(key, group)",
  "group = (acc.get(key) ?? []); acc.set(key, [...group, item]); return acc",
  "group = (acc.get(key) ?? []); return acc.set(key, [...group, item])",
]);

/** Code with its names made standard and its casts left out. Anything unforeseen is `?`. */
function outlineOf(code: readonly ts.Node[], key: ts.Expression, { accumulator, parameters }: InlineReduce): string {
  const list = (nodes: readonly ts.Node[], separator: string): string => nodes.map(outline).join(separator);
  const block = (node: ts.Statement): string => `{${list(statementsOf(node), "; ")}}`;
  const isGroup = (declaration: ts.Node | undefined): boolean =>
    constantValueOf(declaration) !== undefined && code.some((each) => contains(each, declaration!));
  function outline(whole: ts.Node): string {
    if (ts.isExpressionStatement(whole)) return outline(whole.expression);
    if (ts.isReturnStatement(whole)) return `return ${whole.expression ? outline(whole.expression) : "?"}`;
    if (ts.isIfStatement(whole))
      return `if (${outline(whole.expression)}) ${block(whole.thenStatement)}${whole.elseStatement ? ` else ${block(whole.elseStatement)}` : ""}`;
    if (ts.isVariableStatement(whole))
      return whole.declarationList.declarations
        .map((each) => (isGroup(each) && ts.isIdentifier(each.name) ? `group = ${outline(each.initializer!)}` : "?"))
        .join();
    if (!ts.isExpression(whole)) return "?";
    const node = unwrap(whole);
    const method = asMethodCall(node);
    if (accumulator.isAccumulator(node)) return "acc";
    if (isGroup(declarationOf(node))) return "group";
    if (tokensOf(node) === tokensOf(unwrap(key))) return "key";
    if (ts.isIdentifier(node)) return parameters[0] && declarationOf(node) === parameters[0] ? "item" : "?";
    if (method) return `${outline(method.receiver)}.${method.name}(${list(method.node.arguments, ", ")})`;
    if (ts.isNewExpression(node)) return `${globalCalled(node)}(${list(node.arguments ?? [], ", ")})`;
    if (isDefaulting(node)) return `(${list([node.left, node.right], " ?? ")})`;
    if (ts.isArrayLiteralExpression(node)) return `[${list(node.elements, ", ")}]`;
    if (ts.isSpreadElement(node)) return `...${outline(node.expression)}`;
    return isNot(node) ? `!${outline(node.operand)}` : "?";
  }
  return (ts.isExpression(code[0]!) ? "return " : "") + list(code, "; ");
}

// (groups, item) => groups.set(key, [...(groups.get(key) ?? []), item]), new Map()
export const groupBy: Shape = (reduce) => {
  const { call, accumulator, parameters } = reduce;
  const { body } = accumulator.reducer;
  if (!call.seed || emptyKindOf(call.seed) !== "map" || parameters.length > 2) return undefined;
  const key = descendants(body)
    .map(asMethodCall)
    .find((each) => each?.name === "get")?.node.arguments[0];
  const statements = statementsOf(body);
  const constant = key && declarationOf(key);
  // The key may have a constant of its own, as the first statement.
  const named =
    constant && constant.parent.parent === statements[0] && constant.parent.getChildAt(1).getChildCount() === 1
      ? constantValueOf(constant)
      : undefined;
  const [value, rest] = [named ?? key, statements.slice(named ? 1 : 0)];
  if (!key || !value || !rest.length || accumulator.occurrences.some((occurrence) => contains(value, occurrence)))
    return undefined;
  if (!SPELLINGS.has(outlineOf(rest, key, reduce))) return undefined;

  return ({ types, dialect }) => {
    requireFeature("Map.groupBy", dialect);
    if (ts.isOptionalChain(call.node) || lookUp("Map", call.node).length)
      refuse("unsupported-shape", "It is behind `?.`, or `Map` means something else here.");
    const reassignsItem = isReassigned(parameters[0]!);
    if (reassignsItem || (!named && !isStablePath([slotInMap(key)], types))) refuse("evaluation-order");
    const steadiness = (["grows", "shrinks"] as const).flatMap((way) => assumptionsOfLength(call, way, types));
    const [keyType, listType] = typeArgumentsFor(call, "map", types) ?? [];
    return [
      {
        assumes: [...assumptionsOfDensity(call.receiver), ...steadiness],
        typeArguments: listType?.endsWith("[]") ? [keyType!, listType.slice(0, -2)] : undefined,
        write: (writer, typeArguments) =>
          writer.around(
            `Map.groupBy${typeArguments}`,
            [],
            writer.callback([value], () => bare(value, writer.draft)),
          ),
      },
    ];
  };
};
