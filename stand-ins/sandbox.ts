/* Runs programs in a context that has the language's own globals and nothing else. */

import vm from "node:vm";
import { THIS } from "./program.js";
import { NotAList } from "./stand-in.js";
import { COUNTER } from "./statements.js";
import { placeOf, type Realm, type World } from "./world.js";

export type Program = (scope: object) => unknown;

export interface Observation {
  /** The most steps that the rewritten call took at one go. */
  steps: number;
  ending: "returns" | "throws" | "says nothing";
  /** The result, or what was thrown. */
  value: string;
  effects: string[];
  /** The outer variables and collections that it changed. */
  changes: string[];
}

const TIMEOUT_MS = 10_000;
const REAL_GLOBALS = new Set(
  `Object Array Map Set WeakMap WeakSet String Number Boolean Symbol BigInt RegExp Error TypeError RangeError JSON Math
  Promise Reflect Infinity NaN undefined parseInt parseFloat isNaN isFinite encodeURIComponent decodeURIComponent`.split(
    /\s+/,
  ),
);

const SETUP = new vm.Script(`
  Math.random = () => 0.5;
  Map.groupBy ??= (items, keyOf) => {
    const groups = new Map();
    let index = 0;
    for (const item of items) {
      const key = keyOf(item, index++);
      groups.set(key, [...(groups.get(key) ?? []), item]);
    }
    return groups;
  };
  globalThis;
`);

/** The context's own microtasks run before the script ends, so a promise is settled by then. */
const RUN = new vm.Script(`{
  const { start, end } = job;
  const fail = (error) => end("throws", error);
  try {
    const result = start();
    if (result instanceof Promise) result.then((value) => end("returns", value), fail);
    else end("returns", result);
  } catch (error) {
    fail(error);
  }
}`);

const WORK = new vm.Script("work()");
const timed = vm.createContext();

/** Nothing if the work does not come to its end. Each limit starts a thread, so one serves many observations. */
export function unlessItHangs<T>(work: () => T): T | undefined {
  timed["work"] = work;
  try {
    return WORK.runInContext(timed, { timeout: TIMEOUT_MS }) as T;
  } catch {
    return undefined;
  }
}

export class Sandbox {
  private readonly context = vm.createContext(
    {},
    { codeGeneration: { strings: false }, microtaskMode: "afterEvaluate" },
  );
  readonly realm = SETUP.runInContext(this.context) as Realm;

  load(source: string): Program {
    return vm.runInContext(source, this.context) as Program;
  }

  observe(program: Program, world: World): Observation {
    const seen: Observation = { steps: 0, ending: "says nothing", value: "", effects: world.effects, changes: [] };
    const countSteps = (reducer: (...args: unknown[]) => unknown): unknown => {
      let steps = 0;
      return (...args: unknown[]) => {
        seen.steps = Math.max(seen.steps, ++steps);
        return reducer(...args);
      };
    };
    const assigned = new Map<string | symbol, unknown>();
    const scope = new Proxy(
      {},
      {
        has: (_, name) => !REAL_GLOBALS.has(String(name)),
        get(_, name) {
          if (name === COUNTER) return countSteps;
          if (name === THIS) return world.valueAt(placeOf("this"));
          return assigned.has(name) || typeof name === "symbol" ? assigned.get(name) : world.valueAt(placeOf(name));
        },
        set: (_, name, value) => Boolean(assigned.set(name, value)),
      },
    );
    const end = (ending: "returns" | "throws", value: unknown): void => {
      if (value instanceof NotAList) return;
      Object.assign(seen, { ending, value: world.describe(value) });
    };

    this.context["job"] = { start: () => program(scope), end };
    RUN.runInContext(this.context);
    const variables = [...assigned].map(([name, value]) => `${String(name)} is ${world.describe(value)}`);
    return { ...seen, changes: [...variables.sort(), ...world.changedInputs()] };
  }
}
