/*
 * What the standard library's methods and functions do. A name proves nothing: `add` writes on a Set and copies on a
 * Decimal. So `methodNamed` serves to be careful, and a rewrite that relies on a row asks `knownMethodOf`.
 */

import type { ts } from "#ts";
import type { TypeKind } from "../checker/interface.js";
import { globalCalled } from "../syntax/scope.js";

export type Resizing = "grows" | "shrinks";

export interface StandardMethod {
  /** The receivers that have it. */
  on: readonly TypeKind[];
  /** What it does to its receiver. After "moves", items may be at other indexes. */
  writes?: readonly (Resizing | "moves" | "overwrites")[];
  /** A "copy" is a new array of the receiver's items, and an "array" a new one of other values. */
  gives: "receiver" | "item" | "copy" | "array" | "iterator" | "any" | "nullish" | "boolean" | "number" | "string";
  /** Whether its first argument is a function that it calls for the items. */
  callsBack?: true;
  /** Whether the result holds none but the receiver's items. */
  keepsItems?: true;
  keepsLength?: true;
  /** What becomes of the receiver's holes, where its arguments have no say. */
  holes?: "kept" | "dropped";
}

const ARRAY = ["array"] as const;
const STRING = ["string"] as const;
const SEQUENCES = ["array", "string"] as const;
const KEYED = ["map", "set"] as const;
const COLLECTIONS = ["array", "map", "set"] as const;

// prettier-ignore
const METHODS = {
  push:           { on: ARRAY, writes: ["grows"], gives: "number" },
  unshift:        { on: ARRAY, writes: ["grows", "moves"], gives: "number" },
  pop:            { on: ARRAY, writes: ["shrinks"], gives: "item" },
  shift:          { on: ARRAY, writes: ["shrinks", "moves"], gives: "item" },
  splice:         { on: ARRAY, writes: ["grows", "shrinks", "moves"], gives: "copy", holes: "kept" },
  sort:           { on: ARRAY, writes: ["moves"], gives: "receiver", callsBack: true, keepsItems: true, keepsLength: true, holes: "kept" },
  reverse:        { on: ARRAY, writes: ["moves"], gives: "receiver", keepsItems: true, keepsLength: true, holes: "kept" },
  fill:           { on: ARRAY, writes: ["overwrites"], gives: "receiver", keepsLength: true },
  copyWithin:     { on: ARRAY, writes: ["overwrites", "moves"], gives: "receiver" },
  set:            { on: ["map"], writes: ["grows", "overwrites"], gives: "receiver" },
  add:            { on: ["set"], writes: ["grows"], gives: "receiver" },
  delete:         { on: KEYED, writes: ["shrinks"], gives: "boolean" },
  clear:          { on: KEYED, writes: ["shrinks"], gives: "nullish" },

  slice:          { on: SEQUENCES, gives: "copy", keepsItems: true, holes: "kept" },
  concat:         { on: SEQUENCES, gives: "copy" },
  flat:           { on: ARRAY, gives: "copy", holes: "dropped" },
  with:           { on: ARRAY, gives: "copy", holes: "dropped" },
  toSpliced:      { on: ARRAY, gives: "copy", holes: "dropped" },
  toReversed:     { on: ARRAY, gives: "copy", keepsItems: true, keepsLength: true, holes: "dropped" },
  toSorted:       { on: ARRAY, gives: "copy", callsBack: true, keepsItems: true, keepsLength: true, holes: "dropped" },
  filter:         { on: ARRAY, gives: "copy", callsBack: true, keepsItems: true, holes: "dropped" },
  map:            { on: ARRAY, gives: "array", callsBack: true, keepsLength: true, holes: "kept" },
  flatMap:        { on: ARRAY, gives: "array", callsBack: true, holes: "dropped" },
  split:          { on: STRING, gives: "array", holes: "dropped" },

  at:             { on: SEQUENCES, gives: "item" },
  get:            { on: ["map"], gives: "item" },
  find:           { on: ARRAY, gives: "item", callsBack: true },
  findLast:       { on: ARRAY, gives: "item", callsBack: true },
  keys:           { on: COLLECTIONS, gives: "iterator" },
  values:         { on: COLLECTIONS, gives: "iterator" },
  entries:        { on: COLLECTIONS, gives: "iterator" },
  forEach:        { on: COLLECTIONS, gives: "nullish", callsBack: true },
  reduce:         { on: ARRAY, gives: "any", callsBack: true },
  reduceRight:    { on: ARRAY, gives: "any", callsBack: true },

  some:           { on: ARRAY, gives: "boolean", callsBack: true },
  every:          { on: ARRAY, gives: "boolean", callsBack: true },
  findIndex:      { on: ARRAY, gives: "number", callsBack: true },
  findLastIndex:  { on: ARRAY, gives: "number", callsBack: true },
  indexOf:        { on: SEQUENCES, gives: "number" },
  lastIndexOf:    { on: SEQUENCES, gives: "number" },
  includes:       { on: SEQUENCES, gives: "boolean" },
  has:            { on: KEYED, gives: "boolean" },
  hasOwnProperty: { on: COLLECTIONS, gives: "boolean" },
  startsWith:     { on: STRING, gives: "boolean" },
  endsWith:       { on: STRING, gives: "boolean" },
  join:           { on: ARRAY, gives: "string" },
  toString:       { on: ["string", "number"], gives: "string" },
  toFixed:        { on: ["number"], gives: "string" },
  charAt:         { on: STRING, gives: "string" },
  substring:      { on: STRING, gives: "string" },
  toLowerCase:    { on: STRING, gives: "string" },
  toUpperCase:    { on: STRING, gives: "string" },
  trim:           { on: STRING, gives: "string" },
} as const satisfies Record<string, StandardMethod>;

type MethodName = keyof typeof METHODS;

export type Mutator = {
  [Name in MethodName]: (typeof METHODS)[Name] extends { writes: unknown } ? Name : never;
}[MethodName];

/** What a method of that name does if its receiver is one of the standard library's. */
export function methodNamed(name: string | undefined): StandardMethod | undefined {
  return name !== undefined && Object.hasOwn(METHODS, name) ? METHODS[name as MethodName] : undefined;
}

export const isMutator = (name: string | undefined): name is Mutator => methodNamed(name)?.writes !== undefined;

/** Whether a method of that name answers a question, and hands nothing of its receiver to anyone. */
export function isQuery(name: string | undefined): boolean {
  const method = methodNamed(name);
  return (
    method !== undefined &&
    !method.writes &&
    !method.callsBack &&
    ["boolean", "number", "string"].includes(method.gives)
  );
}

export interface StandardFunction {
  /** It "converts" or "reads" an argument and keeps nothing of it, or "copies" its contents into the result. */
  argument?: "converts" | "reads" | "copies";
  /** The new, plain collection that it gives. */
  makes?: "object" | "array" | "map" | "set";
  /** Whether that is an array with no holes. */
  isDense?: true;
}

const CONVERTERS = [
  "String",
  "Number",
  "Boolean",
  "Number.isFinite",
  "Number.isInteger",
  "Number.isNaN",
  ...Object.getOwnPropertyNames(Math).flatMap((name) => (name === "random" ? [] : [`Math.${name}`])),
];

const FUNCTIONS = new Map<string | undefined, StandardFunction>([
  ...CONVERTERS.map((name) => [name, { argument: "converts" }] as const),
  ["Array.isArray", { argument: "reads" }],
  ["Object.hasOwn", { argument: "reads" }],
  ["Object.getOwnPropertyNames", { argument: "reads" }],
  ["Reflect.has", { argument: "reads" }],
  ["Reflect.ownKeys", { argument: "reads" }],
  ["Object.keys", { argument: "reads", makes: "array", isDense: true }],
  ["Object.values", { argument: "copies", makes: "array", isDense: true }],
  ["Object.entries", { argument: "copies", makes: "array", isDense: true }],
  ["Object.fromEntries", { argument: "copies", makes: "object" }],
  ["Object.assign", { argument: "copies" }],
  ["Array.from", { argument: "copies", makes: "array", isDense: true }],
  ["new Map", { argument: "copies", makes: "map" }],
  ["new Set", { argument: "copies", makes: "set" }],
  ["Array.of", { makes: "array", isDense: true }],
  ["Array", { makes: "array" }],
  ["new Array", { makes: "array" }],
]);

/** The global function that a node calls, if the file does not shadow it. */
export function functionCalledBy(node: ts.Node): StandardFunction | undefined {
  return FUNCTIONS.get(globalCalled(node));
}

/** Whether a call of a global function keeps nothing of its arguments. */
export function onlyLooksAtArguments(node: ts.Node): boolean {
  const argument = functionCalledBy(node)?.argument;
  return argument === "converts" || argument === "reads";
}

export function resizesArray(name: string | undefined, way: Resizing): boolean {
  const method = methodNamed(name);
  return Boolean(method?.on.includes("array") && method.writes?.includes(way));
}
