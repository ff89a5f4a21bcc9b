/*
 * Reducers made of the shapes that the transforms rewrite, mixed with the hazards that must stop them: values that read
 * the accumulator, calls with effects, throws that are caught midway, aliases, shared seeds, and lists that are missing
 * or are no lists.
 */

import fc from "fast-check";
import { filled, mostly, pick } from "./arbitraries.js";
import { COLLECTIONS } from "./collections.js";

/** Helpers that are handed the accumulator. Only the first two leave it alone. */
export const PRELUDE = `const sizeOf = (held«: any») => Object.keys(held ?? {}).length + (held?.size ?? 0);
function isLarge(held«: any») { return sizeOf(held) > 1; }
const same = «<T,>»(held«: T») => held;
const later = (held«: any») => () => sizeOf(held);
const stash = (held«: any», env«: Env») => { env.keep(held); return 1; };
const firstOf = (held«: any») => held?.list ?? held?.a ?? held?.[0];
const orEmpty = (held«: any») => (held ||= []);
const shorten = (held«: any») => Number(held?.pop?.() ?? 0);`;

/** Typed as lists, and at times missing or something else. */
const DOUBTFUL = [
  "env.lists[k]",
  "env.lists[k]?.map((n) => n + 1)",
  "(env.lists[k] && env.lists[k].slice())",
  "env.rows[x]?.list",
  "env.rows[x % 3].list",
  "env.rows[x % 3].extra«!»",
  "env.find(x)«!»",
  "same(env.lists[k])",
  "guessedList",
  "(guessedList || [])",
  "guessedList.slice()",
];

function holesFor(collection, { isStrict }) {
  const read = mostly(pick(...collection.reads), pick("sizeOf(acc)", "Number(isLarge(acc))"));
  const plain = fc.oneof(pick("x", "i", "x * 2"), pick("env.note(x)", "env.risky(x)", "/*#__PURE__*/ env.note(i)"));
  const plainTest = pick("x % 2 === 0", "i > 1", "!(x > 2)", "env.note(x) > 1");
  const holes = {
    plain,
    plainTest,
    read,
    value: mostly(plain, read, 2),
    key: mostly(pick("k", "env.keys[i % 4]", "`p${x}`"), pick("env.nextKey()"), 3),
    list: pick("xs", "env.several(x)", "xs.slice(x)"),
    doubtful: pick(
      ...DOUBTFUL,
      ...(isStrict ? [] : ["(x > 2 && [x])", "env.rows[x % 3].extra", "env.rows[x % 3].extra?.slice()"]),
    ),
    test: fc.oneof(plainTest, filled(["$read > 1"], { read })),
    inner: pick(...collection.inner),
  };
  holes.copy = filled(collection.copies, holes);
  holes.write = filled(collection.writes, holes);
  holes.result = filled(
    ["$copy", "$copy", "$copy", "$test ? $copy : acc", "$test ? acc : $copy", "$test ? $copy : $copy"],
    holes,
  );
  // Around the use of a constant named `list`.
  holes.between = mostly(
    fc.constant(""),
    filled(
      [
        "env.log(list);",
        "env.log(sizeOf(list));",
        "env.keep(list);",
        "env.log($read);",
        "$write;",
        "if ($test) return acc;",
      ],
      holes,
    ),
    1,
  );
  holes.hazard = filled(
    [
      "env.keep($inner);",
      "env.keep(() => $read);",
      "env.keep(([]« as unknown[]»).concat(xs, $inner));",
      "env.keep(same($inner));",
      "env.keep(later($inner));",
      "env.keep(orEmpty($inner));",
      "env.keep(firstOf(acc));",
      "stash($inner, env);",
      "shorten($inner);",
      "{\nconst old = $inner;\n$write;\nenv.log(old);\n}",
      "{\nconst old = $inner;\nacc = $copy;\nenv.log(old);\n}",
      "{\nconst { ...old } = acc;\nenv.keep(old);\n}",
      "if ($test) return env.shared.list.length ? acc : $copy;",
    ],
    holes,
  );
  return holes;
}

function statementFor(direction, holes) {
  const own =
    direction === "mutating"
      ? ["return $result;", "return $result;", "acc = $result;", "$write;"]
      : ["$write;", "$write;", "$write;\n$write;", "$write;\nreturn acc;"];
  holes.step = mostly(filled([...own, "env.log($read);"], holes), holes.hazard, 6);
  holes.effect = filled(direction === "mutating" ? ["acc = $copy;"] : ["$write;"], holes);
  return mostly(
    filled(
      [
        "$effect",
        "$hazard",
        "if ($test) {\n$step\n}",
        "if ($test) {\n$step\n} else {\n$step\n}",
        "if ($test) return acc;",
        "// note\n$effect",
      ],
      holes,
    ),
    filled(
      [
        "try {\n$step\n} catch {\nenv.log($read);\n}",
        "try {\n$step\n} catch {\nreturn acc;\n}",
        "try {\n$step\n} finally {\nenv.log($read);\n}",
        "for (const j of [1, 2]) {\n$step\n}",
        "[1, 2].forEach(() => {\n$effect\n});",
        "switch (x % 3) {\ncase 0:\n$effect\nbreak;\ncase 1:\n$step\ndefault:\n$step\n}",
      ],
      holes,
    ),
    2,
  );
}

function endingFor(collection, direction, holes) {
  // Its target is the copy, and what it reads is either.
  holes.onCopy = fc
    .tuple(holes.write, fc.boolean())
    .map(([write, readsOriginal]) => (readsOriginal ? write.replace("acc", "next") : write.replaceAll("acc", "next")));
  const usual = {
    mutating: mostly(
      filled(
        [
          "return $result;",
          "return $result;",
          "if ($test) return $copy;\nelse return $result;",
          "if ($test) {\nreturn $result;\n}\nreturn acc;",
          "if ($test) {\nreturn $copy;\n} else if ($test) {\n$write;\nreturn acc;\n} else {\nreturn acc;\n}",
        ],
        holes,
      ),
      filled(
        [
          "$onCopy;",
          "$onCopy;\n$onCopy;",
          "if ($test) {\n$onCopy;\n} else {\n$onCopy;\n}",
          "$onCopy;\nif ($test) return acc;",
          "for (const j of [1, 2]) {\n$onCopy;\n}",
        ].map((middle) => `const next = ${collection.bare};\n${middle}\nreturn next;`),
        holes,
      ),
      4,
    ),
    immutable: mostly(
      filled(["$write;\nreturn acc;", "return acc;"], holes),
      filled(["return $copy;", "throw new RangeError();"], holes),
    ),
  }[direction];
  const whole = collection.whole?.[direction];
  return whole ? mostly(usual, filled(whole, holes), 2) : usual;
}

const withKey = (steps) => (/\bk\b/.test(steps) ? `const k = env.keys[x % env.keys.length];\n${steps}` : steps);

function destructuring({ type, patterns }, seed, holes) {
  const [[pattern, results]] = Object.entries(patterns);
  const own = { ...holes, next: filled(results, holes), seed };
  own.first = mostly(fc.constant(""), pick("env.log(list);\n", "env.keep(list);\n", "list.push(x);\n"), 2);
  const steps = ["return $next;", "return $plainTest ? $next : $next;", "if ($plainTest) return $next;\nreturn $next;"];
  return fc
    .tuple(own.first, filled(steps, own), seed)
    .map(
      ([first, last, start]) =>
        `return xs.reduce«<${type}>»((${pattern}, x, i) => {\n${withKey(first + last)}\n}, ${String(start)});`,
    );
}

function programFor(collection, direction, setting) {
  const { type } = collection;
  const holes = holesFor(collection, setting);
  const seed = mostly(pick(...collection.seeds), pick(...collection.sharedSeeds), 8);
  const statements = fc.array(statementFor(direction, holes), { maxLength: 2 });
  const body = fc
    .tuple(mostly(statements, fc.constant([]), 2), endingFor(collection, direction, holes))
    .map(([first, last]) => withKey([...first, last].join("\n")));
  const reduce = (steps, start, method = "reduce") =>
    `xs.${method}«<${type}>»((acc, x, i) => {\n${steps}\n}, ${start})`;
  const all = { ...holes, body, seed };
  all.outer = mostly(fc.constant(""), filled(["$hazard\n", "$write;\n", "if ($test) return $result;\n"], holes), 1);
  const flavours = [
    `return xs.reduce«<Promise<${type}>>»(async (pending, x, i) => {\nlet acc = await pending;\n$body\n}, Promise.resolve«<${type}>»($seed));`,
    `const step = (acc«: ${type}», x«: number», i«: number»)«: ${type}» => {\n$body\n};\nreturn xs.reduce«<${type}>»(step, $seed);`,
    `return ${reduce("$body", "$seed", "reduceRight")};`,
    `return ${reduce("$body", reduce("$body", "$seed"))};`,
    ...[
      `return ${reduce("$body", "acc")};`,
      `const made = ${reduce("$body", "acc")};\nenv.log($read);\nreturn made;`,
      `const outer = acc;\nreturn ${reduce("env.log(outer);\n$body", "acc")};`,
    ].map((inner) =>
      `return ${reduce(`const k = env.keys[x % 4];\n$outer ${inner}`, "$seed")};`.replace("xs.", "xs.slice(-2)."),
    ),
  ];
  const usual = mostly(filled([`return ${reduce("$body", "$seed")};`], all), filled(flavours, all), 2);
  return collection.patterns && direction === "mutating"
    ? mostly(usual, destructuring(collection, seed, holes), 2)
    : usual;
}

export const programs = (direction, setting) =>
  fc.oneof(...COLLECTIONS.map((collection) => programFor(collection, direction, setting)));
