/*
 * What a suite can ask of each fixture that it rewrites. A check is given both sides, each with its `source`, its
 * compiler `errors`, the `resultType` of `run`, and what `execute` saw when it ran.
 */

import { expect } from "vitest";
import { emit } from "./programs.js";

/** An unchecked file has only guessed types, which may change. */
const typesOf = ({ errors, resultType, isJavaScript }) => ({ errors, resultType: isJavaScript || resultType });

export function keepsTypes(before, after) {
  expect(typesOf(after)).toEqual(typesOf(before));
}

/** A Record may be spelled as an index signature, and a bare `{}` may get sharper. */
export function keepsTypesOrRespells(before, after) {
  const record = after.resultType.replace(/^\{ \[k: string\]: (.*); \}$/, "Record<string, $1>");
  keepsTypes(before, { ...after, resultType: before.resultType === "{}" && !/\bany\b/.test(record) ? "{}" : record });
}

export function compiles(_, after) {
  expect(after.errors).toEqual([]);
}

export function emitsTheSameCode(before, after) {
  expect(emit(after.source).replace(/\s/g, "")).toBe(emit(before.source).replace(/\s/g, ""));
}

export function removesACall(before, after) {
  const callsIn = ({ source }) => source.split(".reduce").length;
  expect(callsIn(after)).toBeLessThan(callsIn(before));
}

export function copiesNoMore(_, after) {
  expect(after.copies).toBe(false);
}

export function mutatesNoMore(_, after) {
  expect(after.mutates).toBe(false);
}
