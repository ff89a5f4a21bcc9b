import fc from "fast-check";

/*
 * Reducers made of the shapes that the transforms rewrite, mixed with the hazards that must stop them:
 * values that read the accumulator, calls with effects, throws that are caught midway, aliases and shared seeds.
 */

const pick = (...options) => fc.constantFrom(...options);
const mostly = (usual, rare, odds = 6) => fc.oneof({ arbitrary: usual, weight: odds }, { arbitrary: rare, weight: 1 });

/** Fills each `$name` in a template from the arbitrary of that name. */
function filled(templates, holes) {
  return pick(...templates).chain((template) => {
    const parts = template.split(/\$(\w+)/);
    return fc
      .tuple(...parts.map((part, index) => (index % 2 ? holes[part] : fc.constant(part))))
      .map((all) => all.join(""));
  });
}

/** Parameters of every generated function. The harness in behaviour.test.ts supplies them. */
export const SIGNATURE = `(xs: number[], env: {
  keys: string[]; shared: any; nextKey(): string; note(n: number): number; risky(n: number): number;
  several(n: number): Iterable<number>; patch(n: number): Record<string, number>; keep(value: unknown): void; log(value: unknown): void;
})`;

const COLLECTIONS = [
  {
    type: "number[]",
    seeds: ["[]", "[7]"],
    sharedSeeds: ["env.shared.list as number[]"],
    reads: ["acc.length", "acc.indexOf(x)", "(acc[0] ?? 0)", "acc.filter((n) => n > x).length", "[...acc].length"],
    copies: [
      "[...acc, $value]",
      "[...acc, $value, $value]",
      "[...acc, ...$list]",
      "[...acc, $value, ...$list, $value]",
      "acc.concat($value)",
      "acc.concat([$value, $value])",
      "acc.concat(xs, $value)",
      "acc.concat($value).concat(xs)",
      "[$value, ...acc]",
      "[...acc, $value, ...acc]",
      "[...acc, ...($test ? [$value] : [])]",
      "[...acc, ...acc.slice(-1)]",
      "[...acc, acc.pop() ?? 0]",
      "[...acc]",
    ],
    bare: "[...acc]",
    writes: [
      "acc.push($value)",
      "acc.push($value, $value)",
      "acc.push(...$list)",
      "acc.unshift($value)",
      "acc.pop()",
      "acc.reverse()",
      "acc[i] = $value",
      "acc[x - 2] = $value",
      "env.log(acc.push($value))",
    ],
    inner: ["acc"],
  },
  {
    type: "Record<string, number>",
    seeds: ["{}", "{ a: 1, b: 2 }", "{ ...env.shared.counts }"],
    sharedSeeds: ["env.shared.counts as Record<string, number>", "Object.create(null)"],
    reads: ["Number(acc[k] ?? 0)", "(acc.a ?? 0)", "(acc.b ?? 0)", "Object.keys(acc).length", "Number(k in acc)"],
    copies: [
      "{ ...acc, [$key]: $value }",
      "{ ...acc, a: $value, b: $value }",
      "{ ...acc, [$key]: $value, [$key]: $value }",
      "{ ...acc, ...env.patch(x) }",
      "{ ...acc, ...env.patch(x), [$key]: $value }",
      "{ ...acc, ...($test && { a: $value }) }",
      "{ ...acc, ...($test ? { [$key]: $value } : { b: $value }) }",
      "Object.assign({}, acc, { [$key]: $value })",
      "Object.assign({}, acc, env.patch(x), { a: $value })",
      "{ [$key]: $value, ...acc }",
      "{ ...acc, a: $value, ...acc }",
      "{ ...acc, x }",
      "{ ...acc, a: acc.a + $value }",
    ],
    bare: "{ ...acc }",
    writes: [
      "acc[$key] = $value",
      "acc.a = $value",
      "acc.b = $value",
      "acc[$key] += $value",
      "acc.a -= $value + 1",
      "acc[$key]++",
      "acc[$key] ??= $value",
      "delete acc[$key]",
      "Object.assign(acc, env.patch(x))",
      "Object.assign(acc, { a: $value }, { [$key]: $value })",
    ],
    inner: ["acc"],
  },
  {
    type: "Record<string, number[]>",
    seeds: ["{}", "{ a: [], b: [1] }"],
    sharedSeeds: ["{ a: env.shared.list }"],
    reads: ["(acc[k]?.length ?? 0)", "Object.keys(acc).length", "Object.values(acc).flat().length"],
    copies: [
      "{ ...acc, [k]: [...(acc[k] ?? []), $value] }",
      "{ ...acc, [$key]: [...(acc[$key] || []), $value] }",
      "{ ...acc, [k]: (acc[k] ?? []).concat($value) }",
      "{ ...acc, [k]: acc[k] ? [...acc[k], x] : [x] }",
      "{ ...acc, [k]: [...(acc[k] ?? []), ...$list] }",
      "{ ...acc, [x % 2]: [...(acc[x % 2] ?? []), ...$list] }",
      "{ ...acc, [k]: [...acc[k], $value] }",
      "{ ...acc, [k]: [$value] }",
      "{ ...acc, [k]: xs }",
      "{ ...acc, b: acc.a ?? [] }",
    ],
    bare: "{ ...acc }",
    writes: [
      "(acc[$key] ??= []).push($value)",
      "if (!acc[k]) acc[k] = [];\nacc[k].push($value)",
      "acc[k] = acc[k] || [];\nacc[k].push($value)",
      "acc[k] = [...(acc[k] ?? []), $value]",
      "if (!(k in acc)) acc[k] = [];\nacc[k].unshift($value)",
      "acc[k].push($value)",
      "acc[k]?.push($value)",
      "acc[k] = xs",
      "acc.b = acc.a ?? []",
      "acc[k] = [$value]",
    ],
    inner: ["acc", "acc[k]", "Object.values(acc)"],
  },
  {
    type: "{ sum: number; list: number[]; seen: Record<string, number> }",
    seeds: ["{ sum: 0, list: [], seen: {} }"],
    sharedSeeds: ["{ sum: 0, list: env.shared.list, seen: env.shared.counts }"],
    reads: ["acc.sum", "acc.list.length", "Object.keys(acc.seen).length"],
    copies: [
      "{ ...acc, sum: acc.sum + $value }",
      "{ ...acc, list: [...acc.list, $value] }",
      "{ ...acc, list: [...acc.list, $value], sum: $value }",
      "{ ...acc, sum: $value, list: acc.list.concat(xs) }",
      "{ ...acc, seen: { ...acc.seen, [$key]: $value } }",
      "{ sum: acc.sum + $value, list: [...acc.list, $value], seen: acc.seen }",
      "{ list: [...acc.list, x], sum: acc.sum, seen: acc.seen }",
      "{ ...acc, list: xs }",
      "{ ...acc, list: [...acc.list, ...acc.list.slice(0, 1)] }",
    ],
    bare: "{ ...acc }",
    writes: [
      "acc.sum += $value",
      "acc.sum *= $value - 1",
      "--acc.sum",
      "acc.list.push($value)",
      "acc.seen[$key] = $value",
      "acc.seen[k] += 1",
      "acc.list = [...acc.list, $value]",
      "acc.list = xs",
      "acc.list.sort()",
    ],
    inner: ["acc", "acc.list", "acc.seen", "{ ...acc }"],
  },
  {
    type: "Map<string, number[]>",
    seeds: ["new Map()"],
    sharedSeeds: ["new Map([['a', env.shared.list]])"],
    reads: ["acc.size", "(acc.get(k)?.length ?? 0)"],
    copies: [
      "new Map(acc).set($key, [$value])",
      "new Map([...acc, [$key, [$value]]])",
      "new Map(acc).set(k, [...(acc.get(k) ?? []), $value])",
      "acc.set(k, [...(acc.get(k) ?? []), $value])",
      "acc.set($key, [...(acc.get($key) ?? []), $value])",
      "new Map(acc).set($key, [$value]).set($key, [$value])",
      "acc.set(k, xs)",
    ],
    bare: "new Map(acc)",
    writes: [
      "acc.set($key, [$value])",
      "if (!acc.has(k)) acc.set(k, []);\nacc.get(k)!.push($value)",
      "acc.get(k)!.push($value)",
      "acc.delete($key)",
      "acc.set(k, [...(acc.get(k) ?? []), $value])",
    ],
    inner: ["acc", "acc.get(k)", "acc.keys()"],
  },
  {
    type: "Set<number>",
    seeds: ["new Set()", "new Set([1])"],
    sharedSeeds: ["env.shared.set as Set<number>"],
    reads: ["acc.size", "Number(acc.has(x))"],
    copies: [
      "new Set([...acc, $value])",
      "new Set([...acc, $value, $value])",
      "new Set([...acc, ...$list])",
      "new Set(acc).add($value)",
      "new Set([$value, ...acc])",
    ],
    bare: "new Set(acc)",
    writes: ["acc.add($value)", "acc.add($value).add($value)", "acc.delete($value)"],
    inner: ["acc", "acc.values()"],
  },
];

function reducerFor(collection, direction) {
  const read = pick(...collection.reads);
  const holes = {
    value: fc.oneof(pick("x", "i", "x * 2"), pick("env.note(x)", "env.risky(x)"), read),
    key: mostly(pick("k", "env.keys[i % 4]", "`p${x}`"), pick("env.nextKey()"), 3),
    list: pick("xs", "env.several(x)"),
    test: fc.oneof(
      pick("x % 2 === 0", "i > 1", "!(x > 2)", "env.note(x) > 1"),
      read.map((code) => `${code} > 1`),
    ),
    inner: pick(...collection.inner),
    read,
  };
  holes.copy = filled(collection.copies, holes);
  holes.write = filled(collection.writes, holes);
  holes.result = filled(
    ["$copy", "$copy", "$copy", "$test ? $copy : acc", "$test ? acc : $copy", "$test ? $copy : $copy"],
    holes,
  );
  const hazard = filled(
    [
      "env.keep($inner);",
      "env.keep(() => $read);",
      "{\nconst old = $inner;\n$write;\nenv.log(old);\n}",
      "{\nconst old = $inner;\nacc = $copy;\nenv.log(old);\n}",
      "if ($test) return env.shared.list.length ? acc : $copy;",
    ],
    holes,
  );
  const own =
    direction === "mutating"
      ? ["return $result;", "return $result;", "acc = $result;", "$write;"]
      : ["$write;", "$write;", "$write;\n$write;", "$write;\nreturn acc;"];
  holes.step = mostly(filled([...own, "env.log($read);"], holes), hazard, 10);
  holes.effect = filled(direction === "mutating" ? ["acc = $copy;"] : ["$write;"], holes);
  const statement = mostly(
    filled(
      [
        "$effect",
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
  const workingCopy = holes.write.map(
    (write) => `const next = ${collection.bare};\n${write.replaceAll("acc", "next")};\nreturn next;`,
  );
  const ending =
    direction === "mutating"
      ? mostly(filled(["return $result;", "if ($test) return $copy;\nelse return $result;"], holes), workingCopy)
      : mostly(
          filled(["$write;\nreturn acc;", "return acc;"], holes),
          filled(["return $copy;", "throw new RangeError();"], holes),
        );
  return fc
    .tuple(fc.array(statement, { maxLength: 2 }), ending)
    .map(([statements, last]) => [...statements, last].join("\n"));
}

function programFor(collection, direction) {
  const seed = mostly(pick(...collection.seeds), pick(...collection.sharedSeeds), 8).map(String);
  const flavour = mostly(fc.constant("plain"), pick("async", "named", "right", "no-semicolons"), 2);
  return fc.tuple(reducerFor(collection, direction), seed, flavour).map(([steps, start, kind]) => {
    const { type } = collection;
    const body = /\bk\b/.test(steps) ? `const k = env.keys[x % env.keys.length];\n${steps}` : steps;
    if (kind === "async")
      return `return xs.reduce<Promise<${type}>>(async (pending, x, i) => {\nlet acc = await pending;\n${body}\n}, Promise.resolve<${type}>(${start}));`;
    if (kind === "named")
      return `const step = (acc: ${type}, x: number, i: number): ${type} => {\n${body}\n};\nreturn xs.reduce<${type}>(step, ${start});`;
    const code = `return xs.${kind === "right" ? "reduceRight" : "reduce"}<${type}>((acc, x, i) => {\n${body}\n}, ${start});`;
    return kind === "no-semicolons" ? code.replace(/;$/gm, "").replace(/^[([]/gm, ";$&") : code;
  });
}

export const programs = (direction) => fc.oneof(...COLLECTIONS.map((collection) => programFor(collection, direction)));

export const inputs = fc.record({
  xs: fc.array(fc.nat(6), { maxLength: 6 }),
  // Integer-like keys test key order, and "constructor" what plain objects inherit.
  keys: fc.array(mostly(pick("a", "b", "c", "2", "1"), pick("constructor"), 20), { minLength: 4, maxLength: 4 }),
});
