import { types } from "node:util";

const DEEPEST = 6;

/** Text that differs when two values do, in key order, holes and a missing prototype too. A stand-in is its label. */
export function describe(value: unknown, labels: WeakMap<object, string>, open: readonly object[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Object(value) !== value) return Object.is(value, -0) ? "-0" : String(value);
  const object = value as object;
  if (labels.has(object)) return `<${labels.get(object)}>`;
  if (open.includes(object) || open.length > DEEPEST) return "…";
  if (typeof object === "function") return "function";

  const inner = (each: unknown): string => describe(each, labels, [...open, object]);
  const kind = Object.prototype.toString.call(object).slice("[object ".length, -1);
  const entries = types.isMap(object) || types.isSet(object) ? inner([...object]) : "";
  const fields = Object.getOwnPropertyNames(object).filter((key) => key !== "stack");
  const symbols = types.isPromise(object) ? [] : Object.getOwnPropertySymbols(object);
  const properties = [...fields, ...symbols].map(
    (key) => `${String(key)}:${inner(Object.getOwnPropertyDescriptor(object, key)!.value)}`,
  );
  return `${kind}${Object.getPrototypeOf(object) ? "" : " without prototype"}${entries}{${properties.join()}}`;
}
