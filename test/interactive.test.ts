import { stripVTControlCharacters } from "node:util";
import { spawn } from "@lydell/node-pty";
import { expect, test } from "vitest";
import { isIgnored } from "../src/analysis/call/opt-out.js";
import { reduceCallsIn } from "../src/analysis/call/reduce-call.js";
import { runReviewed } from "../src/pipeline/run.js";
import { parse } from "../src/syntax/parse.js";
import { applyEdits } from "../src/text/edits.js";
import { ignoreCommentFor } from "../src/engine/outcomes/ignore-comment.js";
import { LAUNCH } from "./support/command-line.js";
import { IS_WINDOWS } from "./support/platform.js";
import { CAST, MOVED, project } from "./support/workspace.js";

const named = (name, text) => text.replace("labels", name);
const casts = (...names) => names.map((name) => named(name, CAST)).join("");

/** The pseudo-terminal of Windows repaints the screen, so its output does not tell how often a menu was shown. */
const testInTerminal = test.skipIf(IS_WINDOWS);

/** Runs the CLI on a pseudo-terminal, and types the next keys each time that the menu appears. */
function typing(folder, keys, args = []) {
  const terminal = spawn(process.execPath, [...LAUNCH, "-i", ...args], { cwd: folder.root, cols: 200, rows: 40 });
  let output = "";
  let typed = 0;
  terminal.onData((data) => {
    output += data;
    const menus = stripVTControlCharacters(output).split("q quit").length - 1;
    if (typed < menus) terminal.write(keys[typed++] ?? "\x03");
  });
  return new Promise((resolve) =>
    terminal.onExit(({ exitCode }) => resolve({ exitCode, screen: stripVTControlCharacters(output) })),
  );
}

testInTerminal("applies, skips, ignores, goes back and quits, and passes over other keys", async () => {
  const folder = project({ "a.ts": casts("a", "b", "c"), "b.ts": casts("d", "e") });
  const { exitCode, screen } = await typing(folder, ["x\rbn", "y", "b", "i", "y", "n", "q"]);
  expect(screen.match(/\[\d\/5\]/g).join("")).toBe("[1/5][2/5][3/5][2/5][3/5][4/5][5/5]");
  expect(screen).toContain("Rewrote 1 call in 1 file, 4 declined");
  expect(folder.read("a.ts")).toBe(`${casts("a")}// reduce-codemod-ignore\n${casts("b")}${named("c", MOVED)}`);
  expect([exitCode, folder.read("b.ts")]).toEqual([0, casts("d", "e")]);
});

testInTerminal("steps through a call's forms, each with its assumptions, and applies the rest", async () => {
  const keyed = (name) =>
    `export const ${name} = ["a"].reduce((acc, key) => ({ ...acc, [key]: 1 }), {} as Record<string, number>);\n`;
  const folder = project({ "a.ts": keyed("first"), "b.ts": keyed("second") });
  const { screen } = await typing(folder, ["f", "a"], ["-t", "type-argument,mutating"]);
  expect(screen).toMatch(
    /mutating \(form 1 of 2\)[^]*Assumes no-proto-key[^]*type-argument \(form 2 of 2\)[^]*Assumes nothing/,
  );
  expect(folder.read("a.ts")).toContain("reduce<Record<string, number>>((acc, key) => ({ ...acc, [key]: 1 }), {})");
  expect(folder.read("b.ts")).toContain("acc[key] = 1;");
});

test("a call that one transform removes can take the next one's form", async () => {
  const source = "export const copy = (list: number[]) => list.reduce((acc, n) => [...acc, n + 1], [] as number[]);\n";
  const folder = project({ "a.ts": source });
  let forms;
  await runReviewed({ cwd: folder.root, transforms: ["recommended"] }, async ([question]) => {
    forms = question.forms.map(({ sites }) => sites.map(({ transform }) => transform).join());
    return [1];
  });
  expect(forms).toEqual(["builtin", "type-argument,mutating", "type-argument"]);
  expect(folder.read("a.ts")).toContain("acc.push(n + 1);");
});

testInTerminal.each([
  ["Ctrl-C", "\x03"],
  ["Ctrl-D", "\x04"],
])("%s writes nothing", async (_, key) => {
  const folder = project({ "a.ts": casts("a", "b", "c") });
  const { exitCode, screen } = await typing(folder, ["y", "i", key]);
  expect(screen).toContain("Nothing was written");
  expect([exitCode, folder.read("a.ts")]).toEqual([130, casts("a", "b", "c")]);
});

test("with no terminal it is bad usage", () => {
  const { status, stderr } = project({ "a.ts": CAST }).bin(["-i"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("needs a terminal")]);
});

test("calls that share a reducer are one question", async () => {
  const source = `const step = (acc: number[], n: number): number[] => [...acc, n];
export const a = [1].reduce(step, []);
export const b = [2].reduce(step, []);
`;
  const folder = project({ "a.ts": source });
  const { review } = await runReviewed({ cwd: folder.root, transforms: ["mutating"] }, async () => ["skip", 0]);
  expect([review, folder.read("a.ts")]).toEqual([{ offered: 1, accepted: 0, ignored: 0 }, source]);
});

test("a component takes rewrites and ignore comments in its script", async () => {
  const component = (script) => `<script lang="ts">${script}</script>\n<template><p /></template>\n`;
  const folder = project({ "A.vue": component(casts("a", "b", "c")) });
  await runReviewed({ cwd: folder.root }, async () => ["ignore", 0, "ignore"]);
  const inline = casts("a").replace(".reduce", " /* reduce-codemod-ignore */.reduce");
  expect(folder.read("A.vue")).toBe(component(`${inline}${named("b", MOVED)}// reduce-codemod-ignore\n${casts("c")}`));
});

test("a rewrite that relied on a skipped one is not written", async () => {
  const source = `const ids = ["a"].reduce((acc, id) => acc.set(id, id.length), new Map());
export const sizes = [...ids.values()].map((size) => ({ size })).reduce((acc, each) => [...acc, each], []);
`;
  const folder = project({ "a.ts": source });
  const warnings = [];
  const options = { cwd: folder.root, transforms: ["infer-type"], onWarning: (line) => warnings.push(line) };
  await runReviewed(options, async () => ["skip", 0]);
  expect([warnings, folder.read("a.ts")]).toEqual([[expect.stringMatching(/^a.ts:2:\d+: not applied/)], source]);
});

test.each([
  ["function f() {\n\treturn a.R;\n}", "function f() {\n\t// IGNORE\n\treturn a.R;\n}"],
  ["const x = a\r\n  .map(f)\r\n  ?.R;", "const x = a\r\n  .map(f)\r\n  // IGNORE\r\n  ?.R;"],
  ["// eslint-disable-next-line x\nconst x = a.R;", "// IGNORE\n// eslint-disable-next-line x\nconst x = a.R;"],
  ["const x = {\n  a: a.R,\n  b: b.R,\n};", "const x = {\n  // IGNORE\n  a: a.R,\n  b: b.R,\n};"],
  ["const x = a.R + b.R;", "const x = a /* IGNORE */.R + b.R;"],
  ["a.R.R;", "a /* IGNORE */.R.R;"],
  ["<p>\n  {a.R}\n</p>;", "<p>\n  {a /* IGNORE */.R}\n</p>;"],
  ["`text\n${a.R}`;", "`text\n${a /* IGNORE */.R}`;"],
])("an ignore comment covers the first call of %j alone", (before, after) => {
  const spelled = (text) => text.replaceAll(".R", ".reduce(f, 0)").replace("IGNORE", "reduce-codemod-ignore");
  const callsIn = (text) => reduceCallsIn(parse("/a.tsx", text)).toSorted((a, b) => a.node.end - b.node.end);
  const text = applyEdits(spelled(before), [ignoreCommentFor(callsIn(spelled(before))[0])]);
  expect(text).toBe(spelled(after));
  expect(callsIn(text).map(isIgnored)).toEqual(callsIn(text).map((_, index) => index === 0));
});
