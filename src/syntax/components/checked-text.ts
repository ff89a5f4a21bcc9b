/*
 * What the checker reads for a component: its script, with what the framework's compiler would supply. Every expression
 * keeps its offsets, so changes within the script are of equal length and declarations go after its end.
 */

import { ts } from "#ts";
import { applyEdits, type Edit } from "../../text/edits.js";
import { descendants, isConst, isEmptyLiteral, ownNodes, rangeOf } from "../nodes.js";
import { isJavaScript } from "../file-kinds.js";
import { parse } from "../parse.js";
import { identifiersIn, lookUp } from "../scope.js";
import { typeParametersOf, type Component } from "./component.js";
import type { Framework, ScriptBlock } from "./markup.js";
import { reactiveAssignments } from "./top-level.js";

interface Additions {
  edits: Edit[];
  declarations: string[];
}

/** The names that a script may use without importing them, by the package that has their types. */
export const MACROS: Readonly<Record<Framework, readonly string[]>> = {
  vue: ["defineEmits", "defineExpose", "defineModel", "defineOptions", "defineProps", "defineSlots", "withDefaults"],
  svelte: ["$bindable", "$derived", "$effect", "$host", "$inspect", "$props", "$state"],
  astro: ["Astro"],
};
const UNTYPED_IN_SVELTE = ["$$props", "$$restProps", "$$slots"];

function undeclaredIn(file: ts.SourceFile): string[] {
  return [...identifiersIn(file).keys()].filter((name) => !lookUp(name, file).length);
}

function vueAdditions(file: ts.SourceFile): Additions {
  const used = undeclaredIn(file).filter((name) => MACROS.vue.includes(name));
  return { edits: [], declarations: [`import { ${used.join(", ")} } from "vue";`] };
}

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

function svelteAdditions(file: ts.SourceFile): Additions {
  const undeclared = undeclaredIn(file);
  const reactive = reactiveAssignments(file)
    .flatMap(({ names }) => names)
    .filter((name) => undeclared.includes(name) && !name.startsWith("$"));
  const isStore = (name: string): boolean => lookUp(name, file).length > 0 || reactive.includes(name);
  const subscriptions = undeclared.filter(
    (name) => name.startsWith("$") && !MACROS.svelte.includes(name) && isStore(name.slice(1)),
  );
  const untyped = ["$", ...undeclared.filter((name) => UNTYPED_IN_SVELTE.includes(name))];
  const typed = isJavaScript(file.fileName)
    ? [
        'import { get as $$get } from "svelte/store";',
        ...subscriptions.map((name) => `var ${name} = $$get(${name.slice(1)});`),
        ...untyped.map((name) => `/** @type {any} */ var ${name};`),
      ]
    : [
        "type $$Value<S> = S extends { subscribe(run: (value: infer V) => any, ...rest: any[]): any } ? V : undefined;",
        ...subscriptions.map((name) => `declare let ${name}: $$Value<typeof ${name.slice(1)}>;`),
        ...untyped.map((name) => `declare const ${name}: any;`),
      ];
  return {
    edits: withoutFirstValues(file),
    declarations: ['import "svelte";', ...reactive.map((name) => `var ${name};`), ...typed],
  };
}

function astroAdditions(file: ts.SourceFile): Additions {
  const props = identifiersIn(file).has("Props") ? "<Props>" : "";
  // Front matter may return, and outside a function the checker would not look at the value.
  const returns = ownNodes(file).filter((node) => ts.isReturnStatement(node) && node.expression);
  return {
    edits: returns.map((node) => ({ start: node.getStart(), end: node.getStart() + "return".length, text: "throw " })),
    declarations: [`declare const Astro: Readonly<import("astro").AstroGlobal${props}>;`],
  };
}

const ADDITIONS: Readonly<Record<Framework, (file: ts.SourceFile) => Additions>> = {
  vue: vueAdditions,
  svelte: svelteAdditions,
  astro: astroAdditions,
};

/** A block that is not at the top level, to the checker. It finds modules only there, so its imports are repeated. */
function nestedBlockAdditions(block: ScriptBlock, file: ts.SourceFile): Additions {
  const typeParameters = isJavaScript(file.fileName) ? undefined : typeParametersOf(block)?.replace(/,\s*$/, "");
  if (!typeParameters && !block.isSeparate) return { edits: [], declarations: [] };
  const imports = descendants(file, ts.isBlock)
    .filter(ts.isImportDeclaration)
    .filter(({ end }) => block.start < end && end <= block.end);
  if (!typeParameters)
    return { edits: [], declarations: imports.map(({ moduleSpecifier }) => `import ${moduleSpecifier.getText()};`) };
  const header = `async<${typeParameters},>()=>{`;
  return {
    edits: [
      { start: block.start - header.length, end: block.start, text: header },
      { start: block.end + 1, end: block.end + 3, text: "};" },
    ],
    declarations: imports.map((each) => each.getText()),
  };
}

export function checkedTextOf({ script, framework, blocks }: Component): string {
  const file = parse(script.path, script.text);
  const all = [ADDITIONS[framework](file), ...blocks.map((block) => nestedBlockAdditions(block, file))];
  const edits = all.flatMap((each) => each.edits);
  return [applyEdits(script.text, edits), ...all.flatMap(({ declarations }) => declarations)].join("\n");
}
