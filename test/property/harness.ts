/* Rewrites generated programs, and runs each one before and after on the same inputs. */

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../src/index.js";
import { emit } from "../support/programs.js";
import { tsconfig, workspace } from "../support/workspace.js";
import { PROGRAMS, SEED } from "./length.js";
import { BREAKS_ASSUMPTION, inputs, TYPED_PARAMETERS, TYPES, UNTYPED_PARAMETERS } from "./world.js";

/** A project is opened for each batch, and a compiler run for each file, so both are large. */
const LARGEST_BATCH = 500;
const PROGRAMS_IN_FILE = 10;
const INPUTS = 16;

const SETTINGS = [
  { name: "strict", isTyped: true, isStrict: true },
  { name: "loose", isTyped: true, isStrict: false },
  { name: "javascript", isTyped: false, isStrict: true },
];

const START = "// program\n";

/** Each way in which JavaScript can show that its receiver is an array. */
const OPENINGS = [
  ["", 'if (!Array.isArray(xs)) throw new TypeError("no array");\n'],
  ["/** @param {number[]} xs */\n", ""],
];

function sourceOf(bodies, fileIndex, prelude, { isTyped }) {
  const functions = bodies.map((body, index) => {
    const [above, first] = isTyped ? ["", ""] : OPENINGS[index % OPENINGS.length];
    const parameters = isTyped ? TYPED_PARAMETERS : UNTYPED_PARAMETERS;
    return `${START}${above}export function program${index}(${parameters}) {\n${first}${body}\n}\n`;
  });
  const code = [`«${TYPES}»\n${prelude}\n`, ...functions].join("").replace(/«([^»]*)»/g, isTyped ? "$1" : "");
  return fileIndex % 6 === 5 ? code.replace(/;$/gm, "").replace(/^[([]/gm, ";$&") : code;
}

/** Each program's source, and code that loads it alone, so that a syntax error costs only that one. */
function programsIn(source, { isTyped }) {
  const [top, ...sources] = source.split(START);
  const script = source.replaceAll(/^export /gm, "");
  const [prelude, ...functions] = (isTyped ? emit(script) : script).split(/^function program\d+/m);
  let line = top.split("\n").length;
  return sources.map((text, index) => {
    const firstLine = line;
    line += text.split("\n").length;
    const code = `"use strict";${prelude}\nreturn function ${functions[index]}`;
    return { text, firstLine, endLine: line, code };
  });
}

const observer = new Worker(new URL("observer.js", import.meta.url));
observer.unref();

const annotationsIn = (text) => String(text.match(/__PURE__\*\/\s*[\w.]+/g)?.sort());

async function differenceBetween(before, after, samples, setting) {
  if (annotationsIn(before.text) !== annotationsIn(after.text)) return "an annotation moved";
  observer.postMessage({ before: before.code, after: after.code, samples, setting });
  const [difference] = await once(observer, "message");
  return difference;
}

async function checkBatch({ programs, prelude = "", leastRewritten, options }, setting, seed, size) {
  const bodies = fc.sample(programs(setting), { seed, numRuns: size, unbiased: true });
  const samples = fc.sample(inputs, { seed, numRuns: INPUTS * 8, unbiased: true });
  const sources = new Map(
    Array.from({ length: Math.ceil(size / PROGRAMS_IN_FILE) }, (_, index) => [
      `${index}.${setting.isTyped ? "ts" : "js"}`,
      sourceOf(bodies.slice(index * PROGRAMS_IN_FILE, (index + 1) * PROGRAMS_IN_FILE), index, prelude, setting),
    ]),
  );
  const folder = workspace({
    "tsconfig.json": tsconfig({ strict: setting.isStrict, allowJs: true, lib: ["es2024"] }),
    ...Object.fromEntries(sources),
  });
  const warnings = [];
  const request = { ...options, cwd: folder.root, onWarning: (message) => warnings.push(message) };
  const result = await run({ ...request, write: true });
  expect([...result.errors, ...warnings]).toEqual([]);

  const faults = [];
  let changed = 0;
  for (const { path, sites } of result.files) {
    const [befores, afters] = [programsIn(sources.get(path), setting), programsIn(folder.read(path), setting)];
    for (const [index, before] of befores.entries()) {
      const own = sites.filter(({ line }) => before.firstLine <= line && line < before.endLine);
      // A rewrite that only verification stopped is a slip in the transform.
      const slip = own.find(({ reason, message }) => reason === "unfaithful-edit" || /SyntaxError/.test(message ?? ""));
      if (slip) faults.push(`${before.text}is skipped: ${slip.message}`);
      if (before.text === afters[index].text) continue;
      const excuses = own.flatMap(({ assumes = [] }) => assumes.flatMap((each) => BREAKS_ASSUMPTION[each] ?? []));
      const from = (changed++ % 8) * INPUTS;
      const fair = samples.slice(from, from + INPUTS).filter((input) => !excuses.some((breaks) => breaks(input)));
      const difference = await differenceBetween(before, afters[index], fair, setting);
      if (difference) faults.push(`${before.text}became\n${afters[index].text}${difference}`);
    }
  }
  if (faults.length) expect.fail(faults.join("\n=====\n"));
  expect(changed / size).toBeGreaterThan(leastRewritten);
  expect((await run(request)).files.flatMap(({ diff }) => diff ?? [])).toEqual([]);
}

/**
 * Declares the tests for one grammar.
 * - `programs(setting)` is an arbitrary of function bodies over the parameters in world.ts. Text in «…» is TypeScript's alone.
 * - `prelude` is code for the top of each file, `options` go to `run`, and `leastRewritten` is a share of the programs.
 */
export function keepsBehaviour(name, grammar) {
  const share = Math.ceil(PROGRAMS / SETTINGS.length);
  const count = Math.ceil(share / LARGEST_BATCH);
  const batches = SETTINGS.flatMap((setting, offset) =>
    Array.from({ length: count }, (_, index) => [setting.name, (SEED + index) * SETTINGS.length + offset, setting]),
  );
  test.each(batches)(`${name} keeps behaviour (%s, seed %i)`, (_, seed, setting) =>
    checkBatch(grammar, setting, seed, Math.ceil(share / count)),
  );
}
