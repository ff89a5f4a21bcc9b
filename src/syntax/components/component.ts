/*
 * A component is worked on as one script, in which all but the script blocks is blanked. Every offset and line is then
 * the real file's, and nothing else needs to know that there was markup.
 */

import { dirname } from "node:path";
import { absolute } from "../../file-paths.js";
import type { Range } from "../../text/edits.js";
import { isJavaScript, scriptNameOf } from "../file-kinds.js";
import { scanMarkup, type Framework, type ScriptBlock } from "./markup.js";

export interface Component {
  path: string;
  text: string;
  framework: Framework;
  /** The blocks that are in the script. */
  blocks: ScriptBlock[];
  script: { path: string; text: string };
  /** The files that a `<script src>` may stand for. */
  externalScripts: string[];
  /** The code whose calls are left alone: the template's, and that of blocks in another language. */
  unexamined: Range[];
}

/** By `lang`. Where blocks differ, the first of these that one has is the script's extension. */
const EXTENSIONS = new Map([
  ["tsx", "tsx"],
  ["ts", "ts"],
  ["typescript", "ts"],
  ["jsx", "jsx"],
  ["js", "js"],
  ["javascript", "js"],
]);

/** Whitespace that nobody types, so that blanked markup can be found again in an edited script. */
const BLANK = "\v";
/** Ends a line for the compiler, and not for a report. */
const UNCOUNTED_LINE_BREAK = "\u2028";
/** A statement that nothing runs on into. A lone `;` would join the block's last one, and `{}` after `(a)` reads as an arrow's body. */
const END_OF_BLOCK = "0;";

function extensionOf({ attributes }: ScriptBlock, framework: Framework): string | undefined {
  return EXTENSIONS.get(attributes.get("lang") || (framework === "astro" ? "ts" : "js"));
}

export function typeParametersOf({ attributes }: ScriptBlock): string | undefined {
  return attributes.get("generic") || attributes.get("generics") || undefined;
}

/** The text of a component's script, cut where one block ends. Blocks that are separate are in braces, and stay together. */
export function blockTextsIn(script: string): string[] {
  return script.split(new RegExp(`[${BLANK}${UNCOUNTED_LINE_BREAK}]${END_OF_BLOCK}`));
}

/** The markup before, between and after the blocks. */
function gapsAround({ blocks, text }: Pick<Component, "blocks" | "text">): Range[] {
  return [...blocks, undefined].map((next, index) => ({
    start: blocks[index - 1]?.end ?? 0,
    end: next?.start ?? text.length,
  }));
}

/** Blank but for what keeps one block's last statement from running on into the next, and makes the whole a module. */
function blankedGaps(component: Pick<Component, "blocks" | "text">): string[] {
  const { blocks, text } = component;
  return gapsAround(component).map(({ start, end }, index) => {
    const [before, after] = [blocks[index - 1], blocks[index]];
    const endsLine = before && /\n[ \t]*$/.test(text.slice(Math.max(before.start, before.end - 200), before.end));
    const head = before ? (endsLine ? BLANK : UNCOUNTED_LINE_BREAK) + (before.isSeparate ? "}" : END_OF_BLOCK) : "";
    // The checker's text may open a scope at this semicolon.
    const tail = after?.isSeparate ? "{" : after?.isInstance ? ";" : "";
    const middle = text.slice(start + head.length, end - tail.length).replace(/[^\r\n]/g, BLANK);
    return head + (after ? middle + tail : `export{}${middle}`);
  });
}

/** Throws if a block is never closed. */
export function readComponent(path: string, text: string): Component {
  const framework = path.slice(path.lastIndexOf(".") + 1) as Framework;
  const markup = scanMarkup(text, framework);
  const blocks = markup.blocks.filter((block) => extensionOf(block, framework));
  const externalScripts = markup.sources.flatMap((source) =>
    ["", ".ts", ".tsx"].map((ending) => absolute(dirname(path), source + ending)),
  );
  const extensions = [
    ...blocks.map((block) => extensionOf(block, framework)),
    ...markup.sources.map((source) => (isJavaScript(source) ? "js" : "ts")),
  ];
  const extension = [...EXTENSIONS.values()].find((each) => extensions.includes(each)) ?? "js";
  // A JavaScript block beside a TypeScript one is read for its names, but must not be given types.
  const isForeign = (block: ScriptBlock): boolean => extensionOf(block, framework)?.[0] !== extension[0];
  const pieces = blankedGaps({ blocks, text }).map((gap, index) =>
    blocks[index] ? gap + text.slice(blocks[index].start, blocks[index].end) : gap,
  );
  return {
    path,
    text,
    framework,
    blocks,
    script: { path: scriptNameOf(path, extension), text: pieces.join("") },
    externalScripts,
    unexamined: [...markup.otherCode, ...markup.blocks.filter(isForeign)],
  };
}

export function markupOf(component: Component): string {
  return gapsAround(component)
    .map(({ start, end }) => component.text.slice(start, end))
    .join("\n");
}

/**
 * The component with an edited script in place. Nothing if an edit strayed into the markup, or wrote something such
 * as `</script>` that would end its block.
 */
export function withScript(component: Component, script: string): Component | undefined {
  if (script === component.script.text) return component;
  const markup = gapsAround(component).map(({ start, end }) => component.text.slice(start, end));
  let text = "";
  let offset = 0;
  for (const [index, gap] of blankedGaps(component).entries()) {
    const start = script.indexOf(gap, offset);
    if (start < 0) return undefined;
    text += script.slice(offset, start) + markup[index];
    offset = start + gap.length;
  }
  try {
    const edited = readComponent(component.path, text);
    return edited.script.text === script ? edited : undefined;
  } catch {
    return undefined;
  }
}
