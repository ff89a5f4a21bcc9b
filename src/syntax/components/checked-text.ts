/*
 * What the checker reads for a component: its script, with what the framework's compiler would supply. Every expression
 * keeps its offsets, so changes within the script are of equal length and declarations go after its end.
 */

import { ts } from "#ts";
import { applyEdits, overlaps } from "../../text/edits.js";
import { isJavaScript } from "../file-kinds.js";
import { descendants, ownNodes, rangeOf } from "../nodes.js";
import { parse } from "../parse.js";
import { identifiersIn, lookUp } from "../scope.js";
import { MACROS, type Additions } from "./additions.js";
import { typeParametersOf, type Component } from "./component.js";
import type { Framework, ScriptBlock } from "./markup.js";
import { svelteAdditions } from "./svelte.js";
import { topLevelNames, undeclaredIn } from "./top-level.js";

function vueAdditions(file: ts.SourceFile): Additions {
  const used = undeclaredIn(file).filter((name) => MACROS.vue.includes(name));
  return { edits: [], declarations: [`import { ${used.join(", ")} } from "vue";`] };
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

/** The checker looks for a file's modules only at its top level. */
function separateBlockAdditions(block: ScriptBlock, file: ts.SourceFile): Additions {
  const imports = descendants(file, ts.isBlock)
    .filter(ts.isImportDeclaration)
    .filter((node) => overlaps(rangeOf(node), block));
  return { edits: [], declarations: imports.map(({ moduleSpecifier }) => `import ${moduleSpecifier.getText()};`) };
}

/** Whether a block declares a variable that the other one declares too, which it may, since it runs in a function. */
function hidesNames(block: ScriptBlock, file: ts.SourceFile): boolean {
  return topLevelNames(file).some((name) => {
    const declarations = lookUp(name, file);
    const own = declarations.filter((node) => overlaps(rangeOf(node), block));
    return own.length < declarations.length && own.some((node) => !ts.findAncestor(node, ts.isImportDeclaration));
  });
}

/**
 * Makes a block a scope of its own, in the room that its tags leave. Its imports and types are repeated outside, for
 * the constraints of its type parameters and for other files.
 */
function scopedBlockAdditions(block: ScriptBlock, file: ts.SourceFile, header: string): Additions {
  const repeated = file.statements
    .filter(
      (node) => ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
    )
    .filter((node) => overlaps(rangeOf(node), block));
  return {
    edits: [
      { start: block.start - header.length, end: block.start, text: header },
      { start: block.end + 1, end: block.end + 3, text: "};" },
    ],
    declarations: repeated.map((node) => node.getText()),
  };
}

function blockAdditions(block: ScriptBlock, file: ts.SourceFile): Additions[] {
  if (block.isSeparate) return [separateBlockAdditions(block, file)];
  const typeParameters = typeParametersOf(block);
  // Only a function can have type parameters.
  if (typeParameters && !isJavaScript(file.fileName))
    return [scopedBlockAdditions(block, file, `async<${typeParameters.replace(/,\s*$/, "")},>()=>{`)];
  return block.isInstance && hidesNames(block, file) ? [scopedBlockAdditions(block, file, "{")] : [];
}

export function checkedTextOf({ script, framework, blocks }: Component): string {
  const file = parse(script.path, script.text);
  const all = [ADDITIONS[framework](file), ...blocks.flatMap((block) => blockAdditions(block, file))];
  const edits = all.flatMap((each) => each.edits);
  return [applyEdits(script.text, edits), ...all.flatMap(({ declarations }) => declarations)].join("\n");
}
