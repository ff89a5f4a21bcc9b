/* An object that has every property and can be called, and that tells its world of each call and write. */

import { LIST_METHODS } from "./hints.js";
import type { ObjectShape } from "./type-guide.js";
import type { Place, World } from "./world.js";

/** Thrown where a stand-in is used as an array, which it cannot answer for. Such a run says nothing. */
export class NotAList extends Error {}

export function standIn(world: World, place: Place, shape?: ObjectShape): object {
  const { label, route, name } = place;
  const ownKeys = new Set<string | symbol>(shape?.keys ?? ["k", "m"]);
  const written = new Map<string | symbol, unknown>();

  const read = (key: string | symbol): unknown => {
    if (written.has(key) || typeof key === "symbol") return written.get(key);
    const isNamed = world.setting.hints.has(key) || !world.setting.hints.has(`${name}[]`);
    const guide = shape?.property(key);
    return world.valueAt({
      label: `${label}.${key}`,
      route: `${route}.${key}`,
      name: isNamed ? key : `${name}[]`,
      guide,
    });
  };
  const write = (key: string | symbol, value: unknown): true => {
    world.effects.push(`${label}.${String(key)} = ${world.describe(value)}`);
    ownKeys.add(key);
    written.set(key, value);
    return true;
  };
  const call = (prefix: string, args: unknown[]): Place => {
    const effect = `${prefix}${label}(${args.map((each) => world.describe(each)).join()})`;
    world.effects.push(effect);
    return { label: effect, route: `${prefix}${route}()`, name: `${name}()`, guide: shape?.result };
  };

  // A bound function can be called and constructed, and has no property that a proxy must report.
  const callable = function () {}.bind(undefined);
  const isCallable = !shape || shape.result || world.setting.hints.get(name) === "function";
  const proxy: object = new Proxy(isCallable ? callable : {}, {
    get(_, key) {
      if (key === Symbol.toPrimitive) return (hint: string) => (hint === "number" ? world.roll(label, 9) : label);
      if (key === Symbol.iterator) return () => ["0", "1"].map(read).values();
      if (key === "then" && !world.setting.hints.has("then")) return undefined;
      if (typeof key === "string" && LIST_METHODS.has(key) && !shape?.property(key)) throw new NotAList();
      return read(key);
    },
    set: (_, key, value) => write(key, value),
    defineProperty: (_, key, { value }) => write(key, value),
    deleteProperty(_, key) {
      world.effects.push(`delete ${label}.${String(key)}`);
      ownKeys.delete(key);
      written.set(key, undefined);
      return true;
    },
    has: (_, key) => ownKeys.has(key) || world.roll(`${label} has ${String(key)}`, 2) === 0,
    ownKeys: () => [...ownKeys],
    getOwnPropertyDescriptor: (_, key) =>
      ownKeys.has(key) ? { value: read(key), enumerable: true, configurable: true, writable: true } : undefined,
    getPrototypeOf: () => world.setting.realm.Object.prototype,
    apply: (_, __, args) => world.valueAt(call("", args)),
    construct: (_, args) => standIn(world, call("new ", args)),
  });
  world.labels.set(proxy, label);
  return proxy;
}
