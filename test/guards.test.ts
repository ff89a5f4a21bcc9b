import { expect, test } from "vitest";
import { guardOn } from "../src/analysis/values/guards.js";
import { descendants } from "../src/syntax/nodes.js";
import { parse } from "../src/syntax/parse.js";

test.each([
  ["truthy", "if (!list) return; use(list);"],
  ["truthy", "if (list) other = 1; else return; use(list);"],
  ["truthy", "if (other) return; else if (!row.list) throw other; use(row.list);"],
  ["array", "while (Array.isArray(list)) use(list);"],
  [undefined, "if (other) other = 1; else if (!list) return; use(list);"],
  [undefined, "if (other) row.list = null; else if (!row.list) return; use(row.list);"],
  [undefined, "while (row.list) { row.list = other; use(row.list); }"],
  [undefined, "do use(list); while (list);"],
  [undefined, "later(); if (!list) return; function later() { use(list); }"],
])("what is used is known as %s in: %s", (expected, body) => {
  const file = parse("a.js", `function f(list, row, other) { ${body} }`);
  const use = descendants(file).find((node) => node.arguments && node.expression.getText() === "use");
  expect(guardOn(use.arguments[0])).toBe(expected);
});
