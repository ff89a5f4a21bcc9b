import { remember } from "../../collections.js";
import type { ApiChecker } from "./compiler-api.js";

/** Answers by each argument in turn. */
interface Memory extends Map<unknown, Memory> {
  answer?: [unknown];
}

/**
 * The analyses repeat their questions freely, and many nodes have the same type, so a compiler is asked each thing once.
 * Both give one object for each type and node.
 */
export function withMemory(checker: ApiChecker): ApiChecker {
  const root: Memory = new Map();
  return new Proxy(checker, {
    get:
      (_, method: keyof ApiChecker) =>
      (...args: unknown[]) => {
        let memory = root;
        for (const key of [method, ...args]) memory = remember(memory, key, () => new Map());
        return (memory.answer ??= [Reflect.apply(checker[method], checker, args)])[0];
      },
  });
}
