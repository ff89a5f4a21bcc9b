/* Puts a fixture into a component, and asks the framework's own compiler what is wrong with one. */

import * as astro from "@astrojs/compiler";
import * as svelte from "svelte/compiler";
import { ts } from "ts-morph";
import * as vue from "vue/compiler-sfc";
import { namesBoundBy } from "../../../stand-ins/syntax.js";
import { rename } from "./disturbances.js";
import { callsIn, edited, inserting, isTyped, parse, replacing } from "./syntax.js";

/** The body of `run` moves to the top level, where the frameworks give code a meaning of their own. */
function scriptOf(source, random) {
  const run = parse(source).statements.find((node) => ts.isFunctionDeclaration(node) && node.name?.text === "run");
  const last = run?.body.statements.at(-1);
  const staysWhole = !last || !ts.isReturnStatement(last) || random.oneIn(4);
  const unwrapping = () => [
    { start: run.getStart(), end: run.body.getStart() + "{".length, text: "" },
    { start: last.getStart(), end: last.getStart() + "return".length, text: "const shown =" },
    { start: run.end - "}".length, end: run.end, text: "" },
  ];
  const { text } = staysWhole ? source : edited(source, unwrapping());
  // A script need not end in a semicolon.
  const ending = random.oneIn(4) ? "const blank = () => ({})\n" : "";
  return { ...source, text: `${text.replace(/^export /gm, "")}\n${ending}` };
}

const variablesOf = (script) =>
  parse(script)
    .statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.flatMap(({ name }) => namesBoundBy(name)));

const paragraphsFor = (script, attribute) =>
  variablesOf(script)
    .map((name) => `<p ${attribute(name)}></p>`)
    .join("");

function inVue(script) {
  const template = paragraphsFor(script, (name) => `:class="${name}"`);
  return `<script setup lang="${script.extension.slice(1)}">\n${script.text}</script>\n<template><div>${template}</div></template>\n`;
}

/** Reads the list through a store that is named like the reducer's item, or through a prop. */
function withSvelteInput(script, random) {
  const call = random.pick(callsIn(parse(script)));
  const item = call?.arguments[0].parameters[1]?.name;
  if (!item || !ts.isIdentifier(item)) return script;
  const identity = isTyped(script) ? "<T,>(list: T): T => list" : "(list) => list";
  const [name, declaration] = random.pick([
    [`$${item.text}`, `import { readable } from "svelte/store";\nconst ${item.text} = readable(${identity});`],
    ["pass", `let { pass = ${identity} }${isTyped(script) ? ": { pass?: <T>(list: T) => T }" : ""} = $props();`],
  ]);
  const list = call.expression.expression;
  const { text } = edited(script, [replacing(list, `${name}(${list.getText()})`)]);
  return { ...script, text: `${declaration}\n${text}` };
}

function inSvelte(plain, random) {
  const script = random.oneIn(3) ? plain : withSvelteInput(plain, random);
  const markup = paragraphsFor(script, (name) => `class={${name}}`);
  return `<script${isTyped(script) ? ' lang="ts"' : ""}>\n${script.text}</script>\n${markup}\n`;
}

/** Astro hoists each export by itself, and goes by line breaks to find its end. A long name brings those about. */
function withExports(plain) {
  const item = callsIn(parse(plain))[0]?.arguments[0].parameters[1]?.name.getText();
  const script = rename(plain, item, `${item}WithANameThatFillsTheLine`);
  const variables = parse(script).statements.filter(ts.isVariableStatement);
  return edited(
    script,
    variables.map((statement) => inserting(statement.getStart(), "\nexport ")),
  );
}

function inAstro(plain, random) {
  const script = random.oneIn(4) ? plain : withExports(plain);
  return `---\n${script.text}---\n${paragraphsFor(script, (name) => `class={${name}}`)}\n`;
}

/** Vue does not warn of a binding that it takes for a literal, but it stops updating it. */
function complaintsOfVue(text) {
  const { descriptor, errors } = vue.parse(text);
  const { bindings } = vue.compileScript(descriptor, { id: "a", inlineTemplate: true });
  const literals = Object.keys(bindings).filter((name) => /^(setup|literal)-const$/.test(bindings[name]));
  return { errors: errors.map(String), warnings: literals.map((name) => `${name} is static`) };
}

const complaintsOfSvelte = (text) => ({
  errors: [],
  warnings: svelte.compile(text, { generate: false }).warnings.map(({ code }) => code),
});

/** Astro's compiler does not parse the front matter, so what it breaks shows only in its output. */
async function complaintsOfAstro(text) {
  const { code, diagnostics } = await astro.transform(text);
  const { parseDiagnostics } = parse({ text: code, extension: ".ts" });
  return {
    errors: parseDiagnostics.map(({ messageText }) => messageText),
    warnings: diagnostics.map((each) => each.text),
  };
}

const framework = (extension, wrap, complaintsOf) => ({
  extension,
  wrap: (source, random) => wrap(scriptOf(source, random), random),
  async complaintsOf(text) {
    try {
      return await complaintsOf(text);
    } catch (error) {
      return { errors: [error.message], warnings: [] };
    }
  },
});

export const FRAMEWORKS = {
  "in a Vue file": framework(".vue", inVue, complaintsOfVue),
  "in a Svelte file": framework(".svelte", inSvelte, complaintsOfSvelte),
  "in an Astro file": framework(".astro", inAstro, complaintsOfAstro),
};
