/* The variables that Svelte and SvelteKit declare or type for a script. */

import { basename } from "node:path";
import { ts } from "#ts";
import type { Edit } from "../../text/edits.js";
import { isJavaScript, realNameOf } from "../file-kinds.js";
import { isEmptyLiteral } from "../literals.js";
import { descendants, isConst, rangeOf } from "../nodes.js";
import { lookUp } from "../scope.js";
import { MACROS, type Additions } from "./additions.js";
import { reactiveAssignments, undeclaredIn } from "./top-level.js";

const UNTYPED = ["$$props", "$$restProps", "$$slots"];
/** By the start of a route's file name, the props that get their types from its generated `$types`. */
const ROUTE_PROPS = [
  { route: "+page", name: "data", type: "PageData" },
  { route: "+page", name: "form", type: "ActionData" },
  { route: "+layout", name: "data", type: "LayoutData" },
];

/** A prop or a bound variable does not keep its first value, so `let a: A | null = null` must not narrow it. */
function withoutFirstValues(file: ts.SourceFile): Edit[] {
  const variables = file.statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
  return variables.flatMap((variable) => {
    const { type, initializer: value } = variable;
    if (!type || !ts.isUnionTypeNode(type) || !value || isConst(variable)) return [];
    const isLeaf = descendants(value).length === 1 && (!ts.isIdentifier(value) || value.text === "undefined");
    return isLeaf && !isEmptyLiteral(value) ? [{ ...rangeOf(value), text: "$".padStart(value.getWidth()) }] : [];
  });
}

/** `export let data` and `let { data } = $props()` */
function isUntypedProp(declaration: ts.Declaration): boolean {
  const variable =
    ts.isBindingElement(declaration) && !declaration.propertyName ? declaration.parent.parent : declaration;
  if (!ts.isVariableDeclaration(variable) || variable.type) return false;
  return variable.initializer?.getText() === (variable === declaration ? undefined : "$props()");
}

/** There is no room for an annotation, so the prop is renamed where it stands and declared anew. */
function routeProps(file: ts.SourceFile): Additions {
  const fileName = basename(realNameOf(file.fileName));
  const props = ROUTE_PROPS.filter(({ route }) => fileName.startsWith(route)).flatMap(({ name, type }) =>
    lookUp(name, file)
      .filter(isUntypedProp)
      .map((declaration) => ({ name, type, start: declaration.getStart() })),
  );
  return {
    edits: props.map(({ start }) => ({ start, end: start + 1, text: "$" })),
    declarations: props.map(({ name, type }) => `declare let ${name}: import("./$types.js").${type};`),
  };
}

export function svelteAdditions(file: ts.SourceFile): Additions {
  const undeclared = undeclaredIn(file);
  const reactive = reactiveAssignments(file).filter(
    ({ names }) => names.length && names.every((name) => undeclared.includes(name) && !name.startsWith("$")),
  );
  const isVariable = (name: string): boolean =>
    lookUp(name, file).length > 0 || reactive.some(({ names }) => names.includes(name));
  const subscriptions = undeclared.filter(
    (name) => name.startsWith("$") && !MACROS.svelte.includes(name) && isVariable(name.slice(1)),
  );
  const untyped = ["$", ...undeclared.filter((name) => UNTYPED.includes(name))];
  const common = [
    'import "svelte";',
    ...reactive.map(({ target, value }) => `var ${target.getText()} = ${value.getText()};`),
  ];
  if (isJavaScript(file.fileName)) {
    const declarations = [
      ...common,
      'import { get as $$get } from "svelte/store";',
      ...subscriptions.map((name) => `var ${name} = $$get(${name.slice(1)});`),
      ...untyped.map((name) => `/** @type {any} */ var ${name};`),
    ];
    return { edits: [], declarations };
  }
  const route = routeProps(file);
  return {
    edits: [...withoutFirstValues(file), ...route.edits],
    declarations: [
      ...common,
      ...route.declarations,
      "type $$Value<S> = S extends { subscribe(run: (value: infer V) => any, ...rest: any[]): any } ? V : undefined;",
      ...subscriptions.map((name) => `declare let ${name}: $$Value<typeof ${name.slice(1)}>;`),
      ...untyped.map((name) => `declare const ${name}: any;`),
    ],
  };
}
