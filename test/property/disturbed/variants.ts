/* Draws disturbed fixtures, each with a way to judge what the tool makes of it. */

import path from "node:path";
import vm from "node:vm";
import fc from "fast-check";
import { emit } from "../../support/programs.js";
import { show } from "../../support/runtime.js";
import { FRAMEWORKS } from "./components.js";
import { DISTURBANCES } from "./disturbances.js";

export const KINDS = [...Object.keys(DISTURBANCES), ...Object.keys(FRAMEWORKS)];

const ATTEMPTS = 6;
/** A variant of one kind has each other disturbance too, once in so many times. */
const STACKING_ODDS = 6;

export function randomFrom(seed) {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true }), { seed, numRuns: 1 });
  const below = (limit) => numbers.next().value % limit;
  return { pick: (choices) => choices[below(choices.length)], oneIn: (times) => below(times) === 0 };
}

/** A clash of names can make a loop endless. */
async function resultOf({ text, extension }) {
  try {
    const script = `((exports) => {${emit(text, extension)}\nreturn exports.run();})({})`;
    return show(await vm.runInThisContext(script, { timeout: 2000 }));
  } catch (error) {
    return String(error);
  }
}

/** Nothing, if each attempt changed nothing or changed what the program gives. */
async function disturbed(source, disturb, expected, random) {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const next = disturb(source, random);
    if (next.text !== source.text && (await resultOf(next)) === expected) return next;
  }
}

function scriptVariant(source, expected) {
  const faultsIn = async (text) => {
    const result = await resultOf({ ...source, text });
    return result === expected ? [] : [`gave ${expected}\nand now gives ${result}`];
  };
  return { ...source, isValid: () => true, faultsIn };
}

/** Compiling is slow, so it waits until the tool has changed or refused the file. */
function componentVariant(source, { extension, wrap, complaintsOf }, random) {
  const text = wrap(source, random);
  const isValid = async () => (await complaintsOf(text)).errors.length === 0;
  const faultsIn = async (rewritten) => {
    const { errors, warnings } = await complaintsOf(rewritten);
    if (!errors.length && !warnings.length) return [];
    const before = await complaintsOf(text);
    const isNew = (warning) =>
      !before.warnings.includes(warning) || !before.warnings.splice(before.warnings.indexOf(warning), 1);
    return before.errors.length ? [] : [...errors, ...warnings.filter(isNew)];
  };
  return { text, extension, isValid, faultsIn };
}

const originalResults = new Map();

/** `{ text, extension, isValid(), faultsIn(rewritten) }`, or nothing if the fixture cannot be disturbed so. */
export async function variantOf({ name, input }, kind, random) {
  let source = { text: input.replace(/^\/\/ expect: .*\r?\n/, ""), extension: path.extname(name) };
  if (!originalResults.has(input)) originalResults.set(input, await resultOf(source));
  const expected = originalResults.get(input);
  if (/^\w*Error: /.test(expected)) return undefined;
  for (const [each, disturb] of Object.entries(DISTURBANCES)) {
    if (each !== kind && !random.oneIn(STACKING_ODDS)) continue;
    const next = await disturbed(source, disturb, expected, random);
    if (!next && each === kind) return undefined;
    source = next ?? source;
  }
  return kind in FRAMEWORKS ? componentVariant(source, FRAMEWORKS[kind], random) : scriptVariant(source, expected);
}
