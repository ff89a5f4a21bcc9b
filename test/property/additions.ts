/* Reducers that only add to a collection, among the things that decide which standard function can stand for them. */

import fc from "fast-check";
import { filled, mostly, pick } from "./arbitraries.js";

const COLLECTIONS = [
  {
    type: "number[]",
    seeds: ["[]", "[]", "[]", "[7]", "[env.note(0)]"],
    copies: [
      "[...acc, $value]",
      "[...acc, x]",
      "[...acc, $value, ...$iterable]",
      "[...acc, ...$iterable]",
      "[...acc, ...($test ? [$value] : [])]",
      "acc.concat($value)",
      "acc.concat($list)",
      "acc.concat($list, $value)",
      "acc.concat([$value, $value])",
    ],
    writes: ["acc.push($value)", "acc.push(x)", "acc.push(...$iterable)", "acc.push($value, $value)"],
  },
  {
    type: "Record<string, number>",
    seeds: ["{}", "{}", "{}", "Object.create(null)"],
    copies: [
      "{ ...acc, [$key]: $value }",
      "Object.assign({}, acc, { [$key]: $value })",
      "{ ...acc, ...($test && { [$key]: $value }) }",
    ],
    writes: ["acc[$key] = $value", "Object.assign(acc, { [$key]: $value })"],
  },
  {
    type: "Map<string, number>",
    seeds: ["new Map()"],
    copies: ["new Map(acc).set($key, $value)", "new Map([...acc, [$key, $value]])", "acc.set($key, $value)"],
    writes: ["acc.set($key, $value)"],
  },
  {
    type: "Set<number>",
    seeds: ["new Set()"],
    copies: ["new Set([...acc, $value])", "new Set([...acc, ...$iterable])", "acc.add(x)"],
    writes: ["acc.add($value)"],
  },
];

/** Each gives the reducer an `x`. */
const WALKS = [
  ["xs", "x"],
  ["xs", "x"],
  ["xs.filter((n) => n !== 3)", "x"],
  ["[1, , 4].map((n) => n ?? 0)", "x"],
  ["xs.map((n) => ({ x: n, other: n + 1 }))", "{ x, other }"],
  ["Object.entries({ a: 1, b: xs.length })", "[name, x]"],
];

function additionsTo(collection) {
  const holes = {
    // The shared list and counter let a value change what a later test sees, and the other way round.
    value: fc.oneof(
      pick("x", "i", "x * 2", "1", "guessedNumber"),
      pick(
        "env.note(x)",
        "env.risky(x)",
        "Number(env.shared.list.length)",
        "Number(env.shared.list.push(x))",
        "count",
        "++count",
      ),
      mostly(pick("x + 1"), pick("(xs.pop() ?? 0)", "xs.push(9)"), 4),
    ),
    key: mostly(pick("env.keys[x % 4]", "`p${x}`", "String(i)"), pick("env.nextKey()"), 3),
    list: pick(
      "xs",
      "[x]",
      "guessedList",
      "env.lists[x]",
      "env.rows[x]?.list",
      "env.rows[x % 3].list",
      "(env.find(x) ?? [])",
    ),
    iterable: pick("xs", "env.several(x)", "env.lists[x]", "guessedList", "env.rows[x % 3].list", "new Set([x, i])"),
    test: pick(
      "x % 2 === 0",
      "i > 1",
      "!(x > 2)",
      "x",
      "x === 1 || !i",
      "x !== 2 && !i",
      "env.note(x) > 1",
      "count < 2",
      "count++ % 2",
      "env.shared.list.length < 3",
      "env.risky(x) > 0",
    ),
  };
  holes.copy = filled(collection.copies, holes);
  holes.write = filled(collection.writes, holes);
  holes.ending = filled(
    [
      "return $copy;",
      "$write;\nreturn acc;",
      "return $test ? $copy : acc;",
      "return $test ? acc : $copy;",
      "return $test ? $copy : $copy;",
      "if ($test) $write;\nreturn acc;",
      "if ($test) {\n$write;\n} else {\n$write;\n}\nreturn acc;",
      "if ($test) {\nconst y = $value;\nif (y) $write;\n}\nreturn acc;",
      "if ($test) {\nreturn $copy;\n} else {\nconst x = 5;\nreturn $copy;\n}",
      "($test) && ($write);\nreturn acc;",
      "acc = $copy;\nreturn acc;",
      "$write;\n$write;\nreturn acc;",
    ],
    holes,
  );
  const opening = filled(
    [
      "if ($test) return acc;",
      "// note\nif ($test) {\nreturn acc;\n}",
      "x = $value;",
      "if (x === 6) throw new RangeError();",
    ],
    holes,
  );
  return fc
    .tuple(pick(...collection.seeds), fc.constantFrom(...WALKS), fc.array(opening, { maxLength: 2 }), holes.ending)
    .map(([seed, [list, item], openings, ending]) => {
      const body = [...openings, ending].join("\n");
      return `let count = 0;\nconst result = ${list}.reduce«<${collection.type}>»((acc, ${item}, i) => {\n${body}\n}, ${seed});\nreturn [result, count];`;
    });
}

const answers = filled(
  [
    "return xs.reduce((acc, x, i) => acc || $test, false);",
    "return xs.reduce((acc, x, i) => acc && $test && $test, true);",
    "return xs.reduce((acc, x, i) => $test || acc, false);",
    "return xs.reduce«<unknown[]>»((acc, x, i) => {\nacc[i] = $test;\nreturn acc;\n}, []);",
    "return xs.reduce«<number[]>»((acc, x, i) => ($test && !acc.includes(x) ? [...acc, x] : acc), []);",
    "return xs.reduce«<string[]>»((acc, x, i) => {\nif ($test) return acc;\nconst y = String(env.note(x) % 3);\nif (acc.indexOf(y) < 0) acc.push(y);\nreturn acc;\n}, []);",
    "return env.rows.map((row) => row.extra ?? row.list).reduce«<number[]>»((acc, row) => acc.concat(row), []);",
    "return xs.map((x) => env.lists[x]).reduce«<number[]>»((acc, row) => [...acc, ...row], []);",
  ],
  { test: pick("x > 3", "i === 2", "env.note(x) > 1", "env.risky(x) > 3", "x") },
);

export const additions = () =>
  mostly(fc.oneof(...COLLECTIONS.map(additionsTo), additionsTo(COLLECTIONS[0])), answers, 15);
