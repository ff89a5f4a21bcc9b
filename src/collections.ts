export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) remember(groups, keyOf(item), () => []).push(item);
  return groups;
}

interface Store<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/**
 * A WeakMap whose values live on their keys. V8's quick collections keep all that a WeakMap's values refer to,
 * so with one of those every syntax tree would be copied about until the next full collection.
 */
export class Attached<K extends object, V> implements Store<K, V> {
  readonly #slot = Symbol();

  has(key: K): boolean {
    return Object.hasOwn(key, this.#slot);
  }

  get(key: K): V | undefined {
    return Reflect.get(key, this.#slot) as V | undefined;
  }

  set(key: K, value: V): void {
    // Not enumerable, so that a spread of the key does not take it along.
    Object.defineProperty(key, this.#slot, { value, writable: true });
  }
}

/** The value stored under `key`, computed on first use. */
export function remember<K, V>(store: Store<K, V>, key: NoInfer<K>, compute: () => NoInfer<V>): V {
  if (!store.has(key)) store.set(key, compute());
  return store.get(key) as V;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** The first item for each key, in order. */
export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  return Array.from(groupBy(items, keyOf).values(), (same) => same[0]!);
}

/** Code-unit order, which is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
