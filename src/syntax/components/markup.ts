/*
 * Finds a component's script blocks as its framework does. An HTML parser would not do: it knows nothing of `{a < b}`,
 * and takes a tag in a string for a real one. The tests hold this to the frameworks' own parsers.
 */

import type { Range } from "../../text/edits.js";
import { isEndedBy, KEEP_SCRIPTS_AS_WRITTEN, RAW_TEXT_ELEMENTS, VOID_ELEMENTS } from "./elements.js";
import { endOfMatch, findInCode } from "./embedded-code.js";

export type Framework = "vue" | "svelte" | "astro";

/** The range is that of the content. */
export interface ScriptBlock extends Range {
  attributes: ReadonlyMap<string, string>;
  /** An Astro `<script>`, which runs in the browser as a module of its own. */
  isSeparate: boolean;
  /** Vue's `<script setup>` and Svelte's plain `<script>`, which become the body of a function. */
  isInstance: boolean;
}

export interface Markup {
  blocks: ScriptBlock[];
  /** Template expressions, and scripts that are not the component's own. */
  otherCode: Range[];
  /** The `src` of each top-level script in a Vue file. */
  sources: string[];
}

interface Tag {
  name: string;
  attributes: Map<string, string>;
  isSelfClosing: boolean;
}

const VUE_DIRECTIVE_PREFIXES = ["v-", ":", "@", "#", "."];
/** Stands for `{#if}` and its like among the open elements. */
const SVELTE_BLOCK = { name: "#", attributes: new Map<string, string>() };
const FRAGMENT = { name: "", attributes: new Map<string, string>() };

const OPENING_FENCE = /(?:\s|<!--[^]*?-->)*---/y;
const OPENING_TAG = /<[a-z][^\s/>]*/iy;
const CLOSING_TAG = /<\/([a-z][^\s/>]*)[^>]*>/iy;
const BEFORE_ATTRIBUTE = /(?:\s|\/(?![>/*])|\/\/.*|\/\*[^]*?\*\/)*/y;
const ATTRIBUTE_NAME = /[^>][^\s=/>]*/y;
const EQUALS = /\s*=\s*/y;
const UNQUOTED_END = /[\s>]|\/>/y;

class Scanner {
  readonly #markup: Markup = { blocks: [], otherCode: [], sources: [] };
  readonly #text: string;
  readonly #framework: Framework;
  readonly #open: Pick<Tag, "name" | "attributes">[] = [];
  #offset: number;

  constructor(text: string, framework: Framework, offset: number) {
    this.#text = text;
    this.#framework = framework;
    this.#offset = offset;
  }

  readFile(): Markup {
    if (this.#framework === "astro") this.#readFrontMatter();
    while (this.#offset < this.#text.length) this.#readNext();
    return this.#markup;
  }

  /** Gives the end of an element inside an Astro expression. One that is left open ends with the expression. */
  skipElement(): number {
    do this.#readNext();
    while (this.#open.length && this.#offset < this.#text.length && !this.#sees("}"));
    return this.#offset;
  }

  #sees(start: string): boolean {
    return this.#text.startsWith(start, this.#offset);
  }

  #take(pattern: RegExp): string | undefined {
    const start = this.#offset;
    const end = endOfMatch(pattern, this.#text, start);
    return end === undefined ? undefined : this.#text.slice(start, (this.#offset = end));
  }

  #skipPast(closer: string): void {
    const index = this.#text.indexOf(closer, this.#offset);
    this.#offset = index < 0 ? this.#text.length : index + closer.length;
  }

  #noteCodeFrom(start: number): void {
    this.#markup.otherCode.push({ start, end: this.#offset });
  }

  #readFrontMatter(): void {
    if (this.#take(OPENING_FENCE) === undefined) return;
    const start = this.#offset;
    // The fence need not start a line, but where one does, an earlier `a---b` is none.
    const atLineStart = findInCode(this.#text, start, "\n---");
    const first = findInCode(this.#text, start, "---");
    const end = /\w/.test(this.#text[first - 1]!) && atLineStart < this.#text.length ? atLineStart + 1 : first;
    if (end === this.#text.length) throw new Error("the front matter is never closed");
    this.#markup.blocks.push({ start, end, attributes: new Map(), isSeparate: false, isInstance: false });
    this.#offset = end + "---".length;
  }

  #readNext(): void {
    if (this.#sees("{")) return this.#framework === "vue" ? this.#readInterpolation() : this.#readBraces();
    if (!this.#sees("<")) return void this.#take(/[^][^<{}]*/y);
    if (this.#sees("<!--")) return this.#skipPast("-->");
    if (this.#framework === "astro" && this.#take(/<>/y)) return void this.#open.push(FRAGMENT);
    if (this.#take(/<\/>/y)) return this.#close(FRAGMENT.name);
    const opening = this.#take(OPENING_TAG);
    if (opening) return this.#readElement(this.#readTag(opening.slice(1)));
    const closing = this.#take(CLOSING_TAG);
    if (closing) return this.#close(closing.slice(2).split(/[\s/>]/)[0]!);
    this.#offset++;
  }

  #close(name: string): void {
    const index = this.#open.findLastIndex((element) => element.name === name);
    if (index >= 0) this.#open.length = index;
  }

  #readInterpolation(): void {
    const start = this.#offset;
    const isLive = this.#open.length > 0 && !this.#open.some(({ attributes }) => attributes.has("v-pre"));
    const opens = isLive && this.#sees("{{");
    this.#skipPast(opens ? "}}" : "{");
    if (opens) this.#noteCodeFrom(start);
  }

  #readBraces(): void {
    const sigil = this.#framework === "svelte" ? this.#take(/\{\s*(#|\/(?![/*]))/y)?.at(-1) : undefined;
    if (sigil === "#") this.#open.push(SVELTE_BLOCK);
    if (sigil === "/") this.#close(SVELTE_BLOCK.name);
    this.#readExpression();
  }

  /** From its opening brace, or from inside it. */
  #readExpression(): void {
    const start = this.#offset;
    const endOfElement =
      this.#framework === "astro"
        ? (at: number): number => new Scanner(this.#text, "astro", at).skipElement()
        : undefined;
    this.#offset = findInCode(this.#text, start + Number(this.#sees("{")), "}", endOfElement) + 1;
    this.#noteCodeFrom(start);
  }

  #readTag(name: string): Tag {
    const attributes = new Map<string, string>();
    for (this.#take(BEFORE_ATTRIBUTE); this.#offset < this.#text.length; this.#take(BEFORE_ATTRIBUTE)) {
      const closer = this.#take(/\/?>/y);
      if (closer) return { name, attributes, isSelfClosing: closer === "/>" };
      if (this.#framework !== "vue" && this.#sees("{")) {
        this.#readExpression();
        attributes.set("{}", "");
        continue;
      }
      const key = this.#take(ATTRIBUTE_NAME)!;
      const valueStart = this.#offset;
      attributes.set(key, this.#take(EQUALS) ? this.#readValue(name) : "");
      if (this.#framework === "vue" && VUE_DIRECTIVE_PREFIXES.some((prefix) => key.startsWith(prefix)))
        this.#noteCodeFrom(valueStart);
    }
    return { name, attributes, isSelfClosing: true };
  }

  #readValue(tagName: string): string {
    const quote = this.#take(this.#framework === "astro" ? /["'`]/y : /["']/y);
    const hasExpressions = this.#framework === "svelte" ? tagName !== "script" : this.#framework === "astro" && !quote;
    const isAtEnd = (): boolean =>
      quote ? this.#sees(quote) : endOfMatch(UNQUOTED_END, this.#text, this.#offset) !== undefined;
    const start = this.#offset;
    while (this.#offset < this.#text.length && !isAtEnd()) {
      if (hasExpressions && this.#sees("{")) this.#readExpression();
      else this.#offset++;
    }
    const value = this.#text.slice(start, this.#offset);
    if (quote) this.#offset++;
    return value;
  }

  #isRawText({ name, attributes }: Tag): boolean {
    if (RAW_TEXT_ELEMENTS.has(name) || attributes.has("is:raw")) return true;
    if (name === "template") return (attributes.get("lang") || "html") !== "html";
    return this.#framework === "vue" && (!this.#open.length || name === "textarea");
  }

  /** Astro leaves a script with any attribute as it is. The others take one at the top level for the component's. */
  #isCompiled({ attributes }: Tag): boolean {
    if (this.#framework !== "astro") return !this.#open.length;
    return !attributes.size && !this.#open.some(({ name }) => KEEP_SCRIPTS_AS_WRITTEN.has(name));
  }

  #isInstance({ attributes }: Tag): boolean {
    if (this.#framework !== "svelte") return attributes.has("setup");
    return !attributes.has("module") && attributes.get("context") !== "module";
  }

  #readElement(tag: Tag): void {
    const { name, attributes } = tag;
    if (this.#framework !== "vue" && isEndedBy(this.#open.at(-1)?.name ?? "", name)) this.#open.pop();
    const source = this.#framework === "vue" && name === "script" && !this.#open.length && attributes.get("src");
    if (source) this.#markup.sources.push(source);
    if (tag.isSelfClosing || VOID_ELEMENTS.has(name)) return;
    if (!this.#isRawText(tag)) return void this.#open.push(tag);

    const start = this.#offset;
    const closer = new RegExp(`</${name.replace(/\W/g, "\\$&")}\\s*>`, this.#framework === "svelte" ? "g" : "gi");
    closer.lastIndex = start;
    const end = closer.exec(this.#text)?.index;
    if (end === undefined) throw new Error(`its <${name}> is never closed`);
    this.#offset = closer.lastIndex;
    const [isSeparate, isInstance] = [this.#framework === "astro", this.#isInstance(tag)];
    if (name === "script" && this.#isCompiled(tag))
      this.#markup.blocks.push({ start, end, attributes, isSeparate, isInstance });
    else if (name === "script" || name === "template") this.#markup.otherCode.push({ start, end });
  }
}

/** Throws if a block is never closed. */
export function scanMarkup(text: string, framework: Framework): Markup {
  return new Scanner(text, framework, 0).readFile();
}
