import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import type { FileTypes } from "../../checker/interface.js";

/**
 * Whether the accumulator has the items' type and not the seed's. A seed that fits the items selects the overload
 * with no type parameter, as `0` does for `(number | undefined)[]`, and anything does for `unknown[]`.
 */
export function takesItemType({ callback, seed, library }: ReduceCall, types: FileTypes): boolean {
  if (!callback || !seed || library) return false;
  const accumulator = types.givenTextOf(callback, 0);
  return (
    accumulator !== undefined &&
    accumulator === types.givenTextOf(callback, 1) &&
    accumulator !== types.widenedTextOf(seed)
  );
}
