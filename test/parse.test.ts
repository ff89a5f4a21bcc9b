import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { descendants } from "../src/syntax/nodes.js";
import { parse, parseOrExplain } from "../src/syntax/parse.js";

test.each([
  ["a.tsx", "@sealed class A<T> { #x = <b c={1} {...d}>e</b>; /** @param {T} f */ g(f: T[keyof T]) { h: for (;;); } }"],
  ["a.js", "/** @typedef {{ a: 1 }} A */ export const [b, { c = `d${e}` }] = await f?.(/** @type {A} */ (g));"],
])("every node of %s has the parent that the compiler would give it", (name, text) => {
  const parentsIn = (file) => descendants(file).map(({ parent }) => parent && [parent.kind, parent.pos, parent.end]);
  expect(parentsIn(parse(name, text))).toEqual(
    parentsIn(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true)),
  );
});

test("nesting is limited to 500 levels, of which an operator chain is one", () => {
  const nested = (levels) => `${"[".repeat(levels - 1)}${"]".repeat(levels - 1)};`;
  expect(parseOrExplain("a.ts", nested(500)).statements).toHaveLength(1);
  expect(() => parseOrExplain("a.ts", nested(501))).toThrow("500 levels");
  expect(parseOrExplain("a.ts", `a${" + a".repeat(20_000)};`).statements).toHaveLength(1);
});

test("Flow is named, and not called a syntax error", () => {
  const code = "type Size = {| width: number |};";
  expect(() => parseOrExplain("a.js", `// @flow strict\n${code}`)).toThrow("written in Flow");
  expect(() => parseOrExplain("a.js", code)).toThrow("syntax error at 1:");
});
